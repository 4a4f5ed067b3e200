"""Offering a quote to a client, and closing an offer that was not taken. `issuing` issues one that was."""

from datetime import date, timedelta

from django.utils import timezone

from office.faults import Code
from office.parsing.conventions import API, Conventions
from office.parsing.dates import read_date
from office.text import Message
from tariffs.models import Insurer
from tariffs.rating.parsing import FieldReader, read_comment
from tariffs.rating.phrases import not_allowed
from underwriting.accounts.models import User
from underwriting.quotes.issuing import check_draft, make_offer, refer
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.transitions import (
    blocked_by_status,
    is_recorded,
    lock_quote,
    record_event,
    require_revision,
    set_status,
)


def offer_quote(
    quote: Quote, user: User, valid_until: object = None, revision: int | None = None, conventions: Conventions = API
) -> Quote:
    """Offer a draft, or refer it to a senior. An offer that is made again with another day is checked anew."""
    asked = _read_validity(valid_until, conventions)
    with lock_quote(quote) as quote:
        require_revision(quote, revision)
        if quote.status == Status.REFERRED:
            return quote
        if quote.status == Status.OFFERED and asked in (None, quote.valid_until) and not quote.has_lapsed:
            return quote
        if quote.status not in (Status.DRAFT, Status.OFFERED):
            raise blocked_by_status(quote)
        quote.withdraw_offer()
        _, beyond = check_draft(quote, user)
        quote.valid_until = asked or longest_validity()
        if beyond:
            refer(quote, user, beyond)
        else:
            make_offer(quote, user)
    return quote


def lose_offer(quote: Quote, user: User, reason: object) -> Quote:
    words = read_comment(reason, required=True, field="reason")
    with lock_quote(quote) as quote:
        if not is_recorded(quote, QuoteEvent.Kind.LOST, user, words):
            set_status(quote, Status.LOST)
            record_event(quote, QuoteEvent.Kind.LOST, user, comment=words)
    return quote


def longest_validity() -> date:
    return timezone.localdate() + timedelta(days=Insurer.current().offer_days)


def _read_validity(typed: object, conventions: Conventions) -> date | None:
    reader = FieldReader(None, conventions)
    day = reader.read("valid_until", typed, read_date)
    first, last = timezone.localdate(), longest_validity()
    if day is not None and not first <= day <= last:
        allowed = Message("from {start} to {end} inclusive", start=first, end=last)
        reader.refuse("valid_until", Code.OUT_OF_RANGE, not_allowed(day, allowed))
    reader.raise_faults()
    return day
