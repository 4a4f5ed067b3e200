"""A quote's own page, and the steps that are taken from it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET, require_POST

from office.downloads import document_language, not_printed
from office.faults import Blocked, Refused
from office.form_fields import whole_or_none
from office.i18n import current_language, localize
from office.printing import PrintingUnavailable
from underwriting.accounts.access import UserRequest, only_for
from underwriting.quotes import issuing
from underwriting.quotes.authority import breaches
from underwriting.quotes.documents import justification_response
from underwriting.quotes.drafting import delete_quote
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.overview import choices_of, facts_of
from underwriting.quotes.results import Result

_QUEUE_PAGE = 50


def visible_quote(request: UserRequest, pk: int) -> Quote:
    return get_object_or_404(Quote.objects.visible_to(request.user).select_related("version__product"), pk=pk)


def seen_revision(request: UserRequest) -> int | None:
    return whole_or_none(request.POST.get("revision", ""))


@contextmanager
def refusals_as_messages(request: UserRequest) -> Iterator[None]:
    try:
        yield
    except Blocked as blocked:
        messages.error(request, localize(blocked.message))
    except Refused as refusal:
        _report_faults(request, refusal)


def _report_faults(request: UserRequest, refusal: Refused) -> None:
    for fault in refusal.faults:
        messages.error(request, localize(fault.message))


@require_GET
@only_for("makes_quotes")
def detail(request: UserRequest, pk: int) -> HttpResponse:
    return _page(request, visible_quote(request, pk))


def _page(request: UserRequest, quote: Quote, comment: str = "") -> HttpResponse:
    summary = quote.evidence[current_language()]
    events = list(quote.events.select_related("user"))
    context = {
        "quote": quote,
        "result": Result(quote.tariff, summary, quote.request["lines"]),
        "facts": facts_of(quote),
        "choices": choices_of(quote, summary),
        "events": events,
        "last_event": events[-1] if events else None,
        "may_decide": quote.status == Status.REFERRED and issuing.may_decide(quote, request.user),
        "comment": comment,
    }
    if quote.number is None:
        context["obstacle"] = issuing.obstacle_to_issue(quote)
    if quote.status == Status.DRAFT:
        context["breaches"] = breaches(request.user, quote.calculation())
    return render(request, "quotes/detail.html", context)


@require_POST
@only_for("makes_quotes")
def issue(request: UserRequest, pk: int) -> HttpResponse:
    return issue_and_report(request, visible_quote(request, pk), seen_revision(request))


def issue_and_report(request: UserRequest, quote: Quote, revision: int | None) -> HttpResponse:
    with refusals_as_messages(request):
        try:
            _report(request, issuing.issue_quote(quote, request.user, revision))
        except Refused as refusal:  # such as a missing reason, which only the form can mend
            _report_faults(request, refusal)
            return redirect("quotes:edit", quote.pk)
    return redirect(quote)


def _report(request: UserRequest, quote: Quote) -> None:
    if quote.number:
        messages.success(request, gettext("The quote is issued as No. %(number)s.") % {"number": quote.number})


@require_POST
@only_for("oversees_quotes")
def decide(request: UserRequest, pk: int) -> HttpResponse:
    quote, comment = visible_quote(request, pk), request.POST.get("comment", "")
    step = issuing.approve_quote if request.POST.get("decision") == "approve" else issuing.decline_quote
    with refusals_as_messages(request):
        _report(request, step(quote, request.user, comment, seen_revision(request)))
        return redirect(quote)
    return _page(request, visible_quote(request, pk), comment)


@require_POST
@only_for("makes_quotes")
def withdraw(request: UserRequest, pk: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        issuing.withdraw_referral(quote, request.user)
    return redirect(quote)


@require_POST
@only_for("makes_quotes")
def delete(request: UserRequest, pk: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        delete_quote(quote)
        messages.success(request, gettext("The draft is deleted."))
        return redirect("home")
    return redirect(quote)


@require_GET
@only_for("makes_quotes")
def justification(request: UserRequest, pk: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    try:
        return justification_response(quote, document_language(request))
    except PrintingUnavailable as error:
        return not_printed(request, error.message)


@require_GET
@only_for("oversees_quotes")
def referrals(request: UserRequest) -> HttpResponse:
    """The oldest quote first."""
    sent = Prefetch("events", QuoteEvent.objects.filter(kind=QuoteEvent.Kind.REFERRED), to_attr="referrals")
    queue = Quote.objects.filter(status=Status.REFERRED).for_list().prefetch_related(sent).order_by("pk")
    return render(
        request, "quotes/referrals.html", {"page": Paginator(queue, _QUEUE_PAGE).get_page(request.GET.get("page"))}
    )
