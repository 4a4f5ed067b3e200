"""The pages of an issued quote's later life. An amount is always seen, with its formula, before it is confirmed."""

import json
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from office.downloads import document_language, not_printed
from office.faults import Blocked, Refused
from office.form_fields import whole_or_none
from office.i18n import localize, typing_conventions
from office.printing import PrintingUnavailable
from office.printing.fonts import unprintable_warnings
from office.text import Message, Money
from tariffs.rating.endorsements import FIELDS, Change, Contract, Kind, PricedChange, allowed_kinds
from tariffs.rating.endorsements.changes import direction_of
from tariffs.rating.endorsements.checks import not_offered
from underwriting.accounts.access import UserRequest, only_for
from underwriting.endorsements import endorsing
from underwriting.endorsements.authority import BEYOND_AUTHORITY
from underwriting.endorsements.changed_lines import changed_lines
from underwriting.endorsements.documents import pdf_response
from underwriting.endorsements.forms import LINES_TO_CHOOSE_FROM, ChangeForm, VoidForm, typed_values
from underwriting.endorsements.history import contract_of, price_change_of, priced_change_of
from underwriting.endorsements.lines import present_lines, table_context
from underwriting.endorsements.parsing import ChangeRequest, read_change
from underwriting.endorsements.working import summary, working_of
from underwriting.quotes.models import Quote
from underwriting.quotes.shortcuts import refusals_as_messages, visible_quote

_LINES_ON_A_PAGE = 50
_LINES_IN_A_WORKING = 10


@require_http_methods(["GET", "POST"])
@only_for("makes_quotes")
def new(request: UserRequest, pk: int, kind: str) -> HttpResponse:
    quote = visible_quote(request, pk)
    if kind not in tuple(Kind):
        raise Http404
    requested = read_change(quote.tariff, typed_values(Kind(kind), request.POST), Kind(kind), typing_conventions())
    if "confirm" in request.POST:
        if _confirm(request, quote, requested):
            return redirect(quote)
        quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        endorsing.require_issued(quote)
        if kind not in allowed_kinds(quote.tariff):
            raise Refused([not_offered(quote.tariff, Kind(kind))])
        return _form_page(request, quote, requested.change)
    return redirect(quote)


def _confirm(request: UserRequest, quote: Quote, requested: ChangeRequest) -> bool:
    """Make the endorsement if it is the one that was previewed, and say whether it was made."""
    after = whole_or_none(request.POST["confirm"])
    if after is None or request.POST.get("previewed") != _fingerprint(requested.change):
        messages.warning(
            request, localize(Message("You changed the values after the calculation. Check the new amount."))
        )
        return False
    try:
        made = endorsing.endorse_quote(quote, ChangeRequest(requested.change, requested.reason, after), request.user)
    except (Blocked, Refused) as refusal:
        if isinstance(refusal, Blocked) and refusal.code == endorsing.STALE:  # the next page says all the others
            messages.error(request, localize(refusal.message))
        return False
    values = {"title": made.title, "direction": made.direction, "amount": Money(abs(made.amount), quote.currency)}
    messages.success(request, localize(Message("{title} is made. {direction}: {amount}.", **values)))
    return True


def _fingerprint(change: Change) -> str:
    return json.dumps(change.as_data())


def _form_page(request: UserRequest, quote: Quote, change: Change) -> HttpResponse:
    contract, kind, posted = contract_of(quote), change.kind, request.POST if request.method == "POST" else None
    line = _chosen_line(request, contract)
    searches = "line" in FIELDS[kind] and len(contract.lines) > LINES_TO_CHOOSE_FROM
    if searches and line is None:
        return redirect("endorsements:lines", quote.pk)
    form = ChangeForm(contract, kind, line, posted)
    context = {"quote": quote, "kind": kind, "form": form, "searches": searches}
    if posted is not None:
        try:
            context |= _preview(request, quote, price_change_of(quote, contract, change))
        except Refused as refusal:
            form.add_faults(refusal.faults)
    return render(request, "endorsements/new.html", context)


def _chosen_line(request: UserRequest, contract: Contract) -> int | None:
    line = whole_or_none(request.POST.get("line") or request.GET.get("line", ""))
    return line if line is not None and line < len(contract.lines) else None


def _preview(request: UserRequest, quote: Quote, priced: PricedChange) -> dict[str, Any]:
    warnings = endorsing.warnings_of_change(request.user, quote, priced)
    warnings += unprintable_warnings(request.POST.dict())
    return {
        **_explanation(priced),
        "warnings": warnings,
        "may_confirm": all(warning.code != BEYOND_AUTHORITY for warning in warnings),
        "previewed": _fingerprint(priced.change),
    }


def _explanation(priced: PricedChange) -> dict[str, Any]:
    table = changed_lines(priced, _LINES_IN_A_WORKING)
    return {
        "priced": priced,
        "summary": summary(priced),
        "direction": direction_of(priced.change.kind, priced.amount),
        "size": abs(priced.amount),
        "working": [*working_of(priced), *([table] if table else [])],
    }


@require_GET
@only_for("makes_quotes")
def detail(request: UserRequest, pk: int, number: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    endorsement = get_object_or_404(quote.endorsements.defer("evidence"), number=number)
    with refusals_as_messages(request):
        context = {"quote": quote, "endorsement": endorsement, **_explanation(priced_change_of(endorsement))}
        return render(request, "endorsements/detail.html", context)
    return redirect(quote)


@require_GET
@only_for("makes_quotes")
def pdf(request: UserRequest, pk: int, number: int) -> HttpResponse:
    endorsement = get_object_or_404(visible_quote(request, pk).endorsements.defer("evidence"), number=number)
    try:
        return pdf_response(endorsement, document_language(request))
    except (PrintingUnavailable, Blocked) as error:
        return not_printed(request, error.message)


@require_GET
@only_for("makes_quotes")
def lines(request: UserRequest, pk: int) -> HttpResponse:
    quote, query = visible_quote(request, pk), request.GET.get("q", "")
    if quote.number is None:
        return redirect(quote)
    contract = contract_of(quote)
    page = Paginator(present_lines(contract, query), _LINES_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"quote": quote, "query": query, "page": page, "table": table_context(contract)}
    return render(request, "endorsements/lines.html", context)


@require_http_methods(["GET", "POST"])
@only_for("makes_quotes")
def void(request: UserRequest, pk: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    form = VoidForm(request.POST if request.method == "POST" else None)
    with refusals_as_messages(request):
        if form.is_bound and _void(request, quote, form):
            return redirect(quote)
        endorsing.require_voidable(quote)
        return render(request, "endorsements/void.html", {"quote": quote, "form": form})
    return redirect(quote)


def _void(request: UserRequest, quote: Quote, form: VoidForm) -> bool:
    try:
        endorsing.void_quote(quote, request.user, {"reason": request.POST.get("reason")})
    except Refused as refusal:
        form.add_faults(refusal.faults)
        return False
    messages.success(request, localize(Message("The quote has been voided.")))
    return True
