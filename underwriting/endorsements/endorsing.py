"""The steps after issue: endorsing, terminating and voiding. Repeating a step gives the same answer."""

from collections.abc import Mapping
from hashlib import sha256
from typing import Any

from office.faults import Blocked, Caution
from office.text import Message, Money
from tariffs.models import Insurer
from tariffs.rating.endorsements import Kind, PricedChange, price_change
from underwriting.accounts.models import User
from underwriting.endorsements.authority import obstacle_to_endorse
from underwriting.endorsements.documents import keep_endorsement
from underwriting.endorsements.entries import ChangeEntry, read_void_reason
from underwriting.endorsements.history import contract_of
from underwriting.endorsements.models import Endorsement
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.models.quotes import signer
from underwriting.quotes.steps import blocked_by_status, locked, move, record

STALE = "stale"


def preview_change(quote: Quote, entry: ChangeEntry) -> PricedChange:
    """What `endorse_quote` would come to now. It stores nothing, and asks for no authority."""
    require_issued(quote)
    contract = contract_of(quote)
    if entry.after is not None and entry.after != contract.last_number:
        why = Message("The contract was changed after this amount was worked out. Check the new amount first.")
        raise Blocked(STALE, why)
    return price_change(contract, entry.change)


def warnings_of_change(user: User, priced: PricedChange) -> list[Caution]:
    found = []
    if obstacle := obstacle_to_endorse(user, priced):
        found.append(Caution(obstacle.code, obstacle.message))
    if not priced.amount and priced.after.lines == priced.before.lines and priced.change.kind is not Kind.TERMINATION:
        found.append(Caution("no_change", Message("This endorsement changes neither the lines nor the premium.")))
    return found


def endorse_quote(quote: Quote, entry: ChangeEntry, user: User, key: str = "") -> Endorsement:
    """Make the next endorsement, or the termination. `key` is the sender's own name for this request."""
    submission = sha256(key.encode()).hexdigest() if key else None
    with locked(quote) as quote:
        if made := _made_before(quote, entry, user, submission):
            return made
        priced = preview_change(quote, entry)
        if obstacle := obstacle_to_endorse(user, priced):
            raise obstacle
        endorsement = quote.endorsements.create(
            number=priced.number,
            kind=entry.change.kind.value,
            effective=entry.change.effective,
            request=entry.change.as_data(),
            reason=entry.reason,
            amount=priced.amount,
            evidence=priced.as_evidence(),
            author=user,
            parties={"insurer": Insurer.current().snapshot(), "prepared_by": signer(user)},
            submission=submission,
        )
        if entry.change.kind is Kind.TERMINATION:
            move(quote, Status.TERMINATED)
        _record(endorsement)
    keep_endorsement(endorsement)
    return endorsement


def void_quote(quote: Quote, user: User, data: Mapping[str, Any]) -> Quote:
    """For a quote that was never taken up. It keeps its number and its documents."""
    reason = read_void_reason(data)
    with locked(quote) as quote:
        if quote.events.filter(kind=QuoteEvent.Kind.VOIDED, user=user, comment=reason).exists():
            return quote
        require_voidable(quote)
        move(quote, Status.VOIDED)
        record(quote, QuoteEvent.Kind.VOIDED, user, comment=reason)
    return quote


def require_issued(quote: Quote) -> None:
    if quote.status != Status.ISSUED:
        raise blocked_by_status(quote)


def require_voidable(quote: Quote) -> None:
    require_issued(quote)
    if quote.endorsements.exists():
        raise Blocked("endorsed", Message("The contract has an endorsement, so it was taken up and cannot be voided."))


def _made_before(quote: Quote, entry: ChangeEntry, user: User, submission: str | None) -> Endorsement | None:
    """A repeat is known by its key, by the place in the series that it asks for, or by being the one termination."""
    if submission and (keyed := quote.endorsements.filter(submission=submission).first()):
        if _holds(keyed, entry):
            return keyed
        why = Message(
            "This Idempotency-Key has made endorsement No. {number} from another request. Send a new key.",
            number=str(keyed.number),
        )
        raise Blocked("key_reused", why)
    own = quote.endorsements.filter(author=user)
    if entry.change.kind is Kind.TERMINATION:
        twin = own.filter(kind=Kind.TERMINATION).first()
    else:
        twin = None if entry.after is None else own.filter(number=entry.after + 1).first()
    return twin if twin and _holds(twin, entry) else None


def _holds(endorsement: Endorsement, entry: ChangeEntry) -> bool:
    return not entry.change.unread and (endorsement.change, endorsement.reason) == (entry.change, entry.reason)


def _record(endorsement: Endorsement) -> None:
    terminates = endorsement.kind == Kind.TERMINATION
    detail = Message(
        "No. {number}, effective {day}. {kind}. {direction}: {amount}.",
        number=str(endorsement.number),
        day=endorsement.effective,
        kind=endorsement.kind_label,
        direction=endorsement.direction,
        amount=Money(abs(endorsement.amount)),
    )
    kind = QuoteEvent.Kind.TERMINATED if terminates else QuoteEvent.Kind.ENDORSED
    record(endorsement.quote, kind, endorsement.author, detail, endorsement.reason)
