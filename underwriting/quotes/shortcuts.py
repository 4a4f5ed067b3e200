"""What the views of a quote share: finding it, and turning the outcome of an action into messages."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext

from office.faults import Blocked, Refused
from office.form_fields import whole_or_none
from office.i18n import localize
from underwriting.accounts.access import UserRequest
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Quote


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


def issue_and_report(request: UserRequest, quote: Quote, revision: int | None) -> HttpResponse:
    with refusals_as_messages(request):
        try:
            report_issued(request, issue_quote(quote, request.user, revision))
        except Refused as refusal:  # such as a missing reason, which only the form can mend
            _report_faults(request, refusal)
            return redirect("quotes:edit", quote.pk)
    return redirect(quote)


def report_issued(request: UserRequest, quote: Quote) -> None:
    if quote.number:
        messages.success(request, gettext("The quote is issued as No. %(number)s.") % {"number": quote.number})
