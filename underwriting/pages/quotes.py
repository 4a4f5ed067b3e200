"""A quote's own page, and the actions that are taken from it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET, require_POST

from office.downloads import document_language, not_printed
from office.faults import Blocked
from office.form_fields import as_typed
from office.printing import PrintingUnavailable
from underwriting.accounts.access import UserRequest, only_for
from underwriting.endorsements.state import contract_state
from underwriting.pages.overview import choices_of, facts_of
from underwriting.quotes import issuing
from underwriting.quotes.authority import breaches
from underwriting.quotes.conversation import MAX_ATTACHMENT_MEGABYTES, last_step
from underwriting.quotes.documents import justification_response
from underwriting.quotes.drafting import delete_quote
from underwriting.quotes.exchange import conversion_of
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.offering import longest_validity
from underwriting.quotes.policy_numbers import policy_number_of, set_policy_number
from underwriting.quotes.results import Result
from underwriting.quotes.shortcuts import (
    issue_and_report,
    refusals_as_messages,
    report_outcome,
    seen_revision,
    visible_quote,
)
from underwriting.quotes.slips import questions_about
from underwriting.register.renewals import premium_change

_QUEUE_PAGE = 50


@require_GET
@only_for("makes_quotes")
def detail(request: UserRequest, pk: int) -> HttpResponse:
    return quote_page(request, visible_quote(request, pk))


def quote_page(request: UserRequest, quote: Quote, comment: str = "") -> HttpResponse:
    events = list(quote.events.select_related("user"))
    context = {
        "quote": quote,
        "result": Result(quote.tariff, quote.stored_evidence, Result.position_asked(request.GET)),
        "facts": list(facts_of(quote)),
        "choices": list(choices_of(quote)),
        "events": events,
        "last_step": last_step(quote),
        "attachments": quote.attachments.select_related("user").defer("content"),
        "attachment_limit": MAX_ATTACHMENT_MEGABYTES,
        "policy_number": policy_number_of(quote),
        "renewals": Quote.objects.visible_to(request.user).filter(renews=quote).for_list(),
        "may_decide": quote.status == Status.REFERRED and issuing.may_decide(quote, request.user),
        "comment": comment,
        "state": contract_state(quote),
        "renewal": premium_change(quote),
    }
    if quote.number is None:
        context["obstacle"] = issuing.obstacle_to_issue(quote)
        context["longest_validity"] = as_typed(longest_validity())
    if quote.status == Status.DRAFT:
        context["questions"] = questions_about(quote)
        context["breaches"] = breaches(request.user, quote.stored_evidence, quote.start, conversion_of(quote))
    return render(request, "pages/quote.html", context)


@require_POST
@only_for("makes_quotes")
def issue(request: UserRequest, pk: int) -> HttpResponse:
    return issue_and_report(request, visible_quote(request, pk), seen_revision(request))


@require_POST
@only_for("oversees_quotes")
def decide(request: UserRequest, pk: int) -> HttpResponse:
    quote, comment = visible_quote(request, pk), request.POST.get("comment", "")
    step = issuing.approve_quote if request.POST.get("decision") == "approve" else issuing.decline_quote
    with refusals_as_messages(request):
        report_outcome(request, step(quote, request.user, comment, seen_revision(request)))
        return redirect(quote)
    return quote_page(request, visible_quote(request, pk), comment)


@require_POST
@only_for("makes_quotes")
def withdraw(request: UserRequest, pk: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        issuing.withdraw_referral(quote, request.user)
    return redirect(quote)


@require_POST
@only_for("makes_quotes")
def policy_number(request: UserRequest, pk: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        set_policy_number(quote, request.user, request.POST.get("policy_number"))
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
    except (PrintingUnavailable, Blocked) as error:
        return not_printed(request, error.message)


@require_GET
@only_for("oversees_quotes")
def referrals(request: UserRequest) -> HttpResponse:
    """List the quotes that wait for a decision, the oldest first."""
    sent = Prefetch("events", QuoteEvent.objects.filter(kind=QuoteEvent.Kind.REFERRED), to_attr="referrals")
    queue = Quote.objects.filter(status=Status.REFERRED).for_list().prefetch_related(sent).order_by("pk")
    return render(
        request, "pages/referrals.html", {"page": Paginator(queue, _QUEUE_PAGE).get_page(request.GET.get("page"))}
    )
