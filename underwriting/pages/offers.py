"""Offering a quote or several variants from a page, losing an offer, and printing it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_GET, require_POST

from office.downloads import document_language, not_printed
from office.faults import Blocked, Refused
from office.form_fields import whole_or_none
from office.i18n import localize, typing_conventions
from office.printing import PrintingUnavailable
from office.text import Message, Wording
from tariffs.rating.phrases import about
from underwriting.accounts.access import UserRequest, only_for
from underwriting.quotes.models import Quote, Status
from underwriting.quotes.offer_document import MAX_VARIANTS, offer_response, variants_of
from underwriting.quotes.offering import lose_offer, offer_quote
from underwriting.quotes.shortcuts import commit_and_report, refusals_as_messages, seen_revision, visible_quote
from underwriting.quotes.slips import questions_about


@require_POST
@only_for("makes_quotes")
def offer(request: UserRequest, pk: int) -> HttpResponse:
    quote, day, revision = visible_quote(request, pk), request.POST.get("valid_until"), seen_revision(request)
    return commit_and_report(
        request, quote, lambda: offer_quote(quote, request.user, day, revision, typing_conventions())
    )


@require_POST
@only_for("makes_quotes")
def offer_variants(request: UserRequest) -> HttpResponse:
    """Offer each draft of a comparison, and say which of them need more first."""
    ids = [whole_or_none(given) or 0 for given in request.POST.getlist("quote")[:MAX_VARIANTS]]
    for quote in [visible_quote(request, pk) for pk in ids]:
        if quote.status == Status.DRAFT and (obstacle := _try_to_offer(request, quote)):
            messages.warning(request, localize(about(quote.variant or str(quote), obstacle)))
    return redirect(reverse("register:compare", query={"quote": ids}))


def _try_to_offer(request: UserRequest, quote: Quote) -> Wording | None:
    """Offer a draft, or else return why it was not offered."""
    if questions_about(quote):
        return Message("open it, and answer the questions.")
    try:
        offered = offer_quote(quote, request.user, revision=whole_or_none(request.POST.get(f"revision.{quote.pk}", "")))
    except Blocked as blocked:
        return blocked.message
    except Refused as refusal:
        return refusal.message
    if offered.status == Status.REFERRED:
        return Message("it is beyond your authority, and is referred to a senior.")
    return None


@require_POST
@only_for("makes_quotes")
def lose(request: UserRequest, pk: int) -> HttpResponse:
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        lose_offer(quote, request.user, request.POST.get("reason"))
    return redirect(quote)


@require_GET
@only_for("makes_quotes")
def document(request: UserRequest, pk: int, extension: str) -> HttpResponse:
    quote = visible_quote(request, pk)
    with refusals_as_messages(request):
        variants = variants_of(quote, request.GET.get("with", ""), Quote.objects.visible_to(request.user))
        try:
            return offer_response(variants, extension, document_language(request))
        except PrintingUnavailable as error:
            return not_printed(request, error.message)
    return redirect(quote)
