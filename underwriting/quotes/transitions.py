"""What every action on a quote is made of: the lock, the allowed changes of status, and the timeline."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from office.faults import Blocked
from office.text import Message, Wording
from underwriting.accounts.models import User
from underwriting.quotes.models import Quote, QuoteEvent, Status

STALE = "stale"  # the code of `Blocked` for an action on what has changed since its user saw it
TRANSITIONS: dict[str, set[Status]] = {
    Status.DRAFT: {Status.REFERRED, Status.OFFERED, Status.ISSUED},
    Status.REFERRED: {Status.DRAFT, Status.DECLINED, Status.OFFERED, Status.ISSUED},
    Status.DECLINED: {Status.DRAFT},
    Status.OFFERED: {Status.DRAFT, Status.REFERRED, Status.OFFERED, Status.LOST, Status.ISSUED},
    Status.LOST: set(),
    Status.ISSUED: {Status.TERMINATED, Status.VOIDED},
    Status.TERMINATED: set(),
    Status.VOIDED: set(),
}
_STATUS_MESSAGES: dict[str, Message] = {
    Status.DRAFT: Message("The quote is a draft: it has been neither issued nor referred."),
    Status.REFERRED: Message("The quote is waiting for a senior's decision."),
    Status.DECLINED: Message("The quote was declined. Change it before you issue it again."),
    Status.OFFERED: Message("The quote has been offered to the client. Issue it, edit it, or mark it as lost."),
    Status.LOST: Message("The offer was lost. Copy the quote to make a new one."),
    Status.ISSUED: Message("The quote has been issued, and an issued quote never changes."),
    Status.TERMINATED: Message("The contract has been terminated."),
    Status.VOIDED: Message("The quote has been voided."),
}


@contextmanager
def lock_quote(quote: Quote) -> Iterator[Quote]:
    """Reread a quote under a row lock, in a transaction that other actions on it wait for."""
    with transaction.atomic():
        locking = Quote.objects.select_for_update(of=("self",)).select_related("version__product")
        found = locking.filter(pk=quote.pk).first()
        if found is None:
            raise Blocked("deleted", Message("The quote has been deleted."))
        yield found


def blocked_by_status(quote: Quote) -> Blocked:
    return Blocked(quote.status, _STATUS_MESSAGES[quote.status])


def set_status(quote: Quote, status: Status) -> None:
    if status not in TRANSITIONS[quote.status]:
        raise blocked_by_status(quote)
    quote.status = status
    quote.save()


def require_revision(quote: Quote, seen: int | None) -> None:
    """Raise `Blocked` if the quote was edited after the user saw it: nobody acts on what they have not seen."""
    if seen is not None and seen != quote.revision:
        raise Blocked(STALE, Message("The quote was changed after you opened it. Look it over and try again."))


def record_event(
    quote: Quote, kind: QuoteEvent.Kind, user: User, detail: Wording | None = None, comment: str = ""
) -> QuoteEvent:
    """Add an event to the quote's timeline, with its detail in both languages."""
    russian = detail.in_language("ru") if detail else ""
    english = detail.in_language("en") if detail else ""
    return quote.events.create(kind=kind, user=user, comment=comment, detail_ru=russian, detail_en=english)


def is_recorded(quote: Quote, kind: QuoteEvent.Kind, user: User, comment: str) -> bool:
    """Tell whether the timeline holds this very action, as it does when a request is sent twice."""
    return quote.events.filter(kind=kind, user=user, comment=comment).exists()
