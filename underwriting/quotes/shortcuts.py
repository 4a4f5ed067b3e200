"""What the views of a quote share: finding it, and turning the outcome of an action into messages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext

from office.faults import Blocked, Refused
from office.form_fields import whole_or_none
from office.i18n import localize
from office.text import Message
from underwriting.accounts.access import UserRequest
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Quote, Status
from underwriting.quotes.slips import questions_about


def visible_quote(request: UserRequest, pk: int) -> Quote:
    return get_object_or_404(Quote.objects.visible_to(request.user).select_related("version__product"), pk=pk)


def seen_revision(request: UserRequest) -> int | None:
    return whole_or_none(request.POST.get("revision", ""))


@contextmanager
def refusals_as_messages(request: UserRequest) -> Iterator[None]:
    """Show `Blocked` and `Refused` as error messages. After one of them, the code below the block runs."""
    try:
        yield
    except Blocked as blocked:
        messages.error(request, localize(blocked.message))
    except Refused as refusal:
        _report_faults(request, refusal)


def _report_faults(request: UserRequest, refusal: Refused) -> None:
    for fault in refusal.faults:
        messages.error(request, localize(fault.message))


def issue_and_report(request: UserRequest, quote: Quote, revision: int | None) -> HttpResponse:
    return commit_and_report(request, quote, lambda: issue_quote(quote, request.user, revision))


def commit_and_report(request: UserRequest, quote: Quote, step: Callable[[], Quote]) -> HttpResponse:
    """Issue or offer a quote, and lead to the page that follows. A draft with a likely slip is first asked about."""
    if quote.status == Status.DRAFT and not request.POST.get("checked") and questions_about(quote):
        messages.warning(request, gettext("The draft is saved, but goes no further until you answer the questions."))
        return redirect(quote)
    with refusals_as_messages(request):
        try:
            report_outcome(request, step())
        except Refused as refusal:
            _report_faults(request, refusal)
            if any(fault.field.startswith("reasons.") for fault in refusal.faults):  # only the form can mend that
                return redirect("quotes:edit", quote.pk)
    return redirect(quote)


def report_outcome(request: UserRequest, quote: Quote) -> None:
    if quote.number:
        messages.success(request, gettext("The quote is issued as No. %(number)s.") % {"number": quote.number})
    elif quote.status == Status.OFFERED:
        messages.success(request, localize(Message("The offer is valid until {day} inclusive.", day=quote.valid_until)))
