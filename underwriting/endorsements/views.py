"""The pages of an issued quote's later life. An amount is always seen, with its formula, before it is confirmed."""

from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from office.downloads import document_language, not_printed
from office.faults import Blocked, Code, Refused
from office.form_fields import whole_or_none
from office.i18n import localize, typing_conventions
from office.printing import PrintingUnavailable
from office.text import Message
from tariffs.rating.endorsements import FIELDS, Change, Contract, Kind
from tariffs.rating.endorsements.changes import change_fault
from tariffs.rating.endorsements.checks import require_possible
from underwriting.accounts.access import UserRequest, only_for
from underwriting.endorsements import endorsing
from underwriting.endorsements.amending.filling import state_form
from underwriting.endorsements.documents import AGREEMENT, pdf_response
from underwriting.endorsements.forms import LINES_TO_CHOOSE_FROM, ChangeForm, VoidForm, typed_values
from underwriting.endorsements.history import contract_of, price_change_of, priced_change_of
from underwriting.endorsements.lines import present_lines, table_context
from underwriting.endorsements.parsing import ChangeRequest, read_change
from underwriting.endorsements.previews import (
    CHANGED_SINCE_PREVIEW,
    explanation,
    preview_context,
    report_made,
    was_previewed,
)
from underwriting.endorsements.state import state_on
from underwriting.quotes.form.list_download import list_response
from underwriting.quotes.models import Quote
from underwriting.quotes.shortcuts import refusals_as_messages, visible_quote
from underwriting.quotes.transitions import STALE

_LINES_ON_A_PAGE = 50


@require_http_methods(["GET", "POST"])
@only_for("makes_quotes")
def new(request: UserRequest, pk: int, kind: str) -> HttpResponse:
    quote = visible_quote(request, pk)
    if kind not in tuple(Kind):
        raise Http404
    if kind == Kind.AMENDMENT:
        return redirect("endorsements:amend", pk)
    requested = _read_form(request, quote, Kind(kind))
    if "confirm" in request.POST:
        if _confirm(request, quote, requested):
            return redirect(quote)
        quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        endorsing.require_issued(quote)
        require_possible(contract_of(quote), Kind(kind))
        return _form_page(request, quote, requested.change)
    return redirect(quote)


def _read_form(request: UserRequest, quote: Quote, kind: Kind) -> ChangeRequest:
    """Read the form. Unlike the API, it never takes the premium as paid."""
    requested = read_change(quote.tariff, typed_values(kind, request.POST), kind, typing_conventions(), quote.currency)
    if kind is not Kind.TERMINATION or requested.change.paid is not None:
        return requested
    unpaid = change_fault(quote.tariff, "paid", Code.REQUIRED, Message("fill this in."))
    change = replace(requested.change, parse_errors=[*requested.change.parse_errors, unpaid])
    return replace(requested, change=change)


def _confirm(request: UserRequest, quote: Quote, requested: ChangeRequest) -> bool:
    """Make the endorsement if it is the one that was previewed, and say whether it was made."""
    after = whole_or_none(request.POST["confirm"])
    if after is None or not was_previewed(request, requested.change):
        messages.warning(request, localize(CHANGED_SINCE_PREVIEW))
        return False
    try:
        made = endorsing.endorse_quote(quote, replace(requested, after=after), request.user)
    except (Blocked, Refused) as refusal:
        if isinstance(refusal, Blocked) and refusal.code == STALE:  # the page that follows reports any other refusal
            messages.error(request, localize(refusal.message))
        return False
    report_made(request, made)
    return True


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
            context |= preview_context(request, quote, price_change_of(quote, contract, change))
        except Refused as refusal:
            form.add_faults(refusal.faults)
    return render(request, "endorsements/new.html", context)


def _chosen_line(request: UserRequest, contract: Contract) -> int | None:
    line = whole_or_none(request.POST.get("line") or request.GET.get("line", ""))
    return line if line is not None and line < len(contract.lines) else None


@require_GET
@only_for("makes_quotes")
def detail(request: UserRequest, pk: int, number: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    endorsement = get_object_or_404(quote.endorsements.defer("evidence"), number=number)
    with refusals_as_messages(request):
        context = {"quote": quote, "endorsement": endorsement, **explanation(priced_change_of(endorsement))}
        return render(request, "endorsements/detail.html", context)
    return redirect(quote)


@require_GET
@only_for("makes_quotes")
def pdf(request: UserRequest, pk: int, number: int, which: str = AGREEMENT) -> HttpResponse:
    endorsement = get_object_or_404(visible_quote(request, pk).endorsements.defer("evidence"), number=number)
    try:
        return pdf_response(endorsement, document_language(request), which)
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


@require_GET
@only_for("makes_quotes")
def list_on_day(request: UserRequest, pk: int) -> HttpResponse:
    """Download what is insured on the day `?on=`."""
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        state = state_on(quote, request.GET.get("on"), typing_conventions())
        return list_response(quote.tariff, state_form(state, quote.tariff))
    return redirect(quote)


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
