"""The actions after issue: endorsing, terminating and voiding. Repeating an action gives the same answer."""

from collections.abc import Mapping
from decimal import Decimal
from hashlib import sha256
from typing import Any

from office.faults import Blocked, Caution, Code, Fault, Refused
from office.text import Message, Money
from tariffs.models import Insurer
from tariffs.rating.endorsements import Kind, PricedChange
from tariffs.rating.endorsements.changes import change_fault
from tariffs.rating.endorsements.checks import needs_reason
from underwriting.accounts.models import User
from underwriting.endorsements.authority import obstacle_to_endorse
from underwriting.endorsements.documents import keep_endorsement
from underwriting.endorsements.history import contract_of, price_change_of
from underwriting.endorsements.models import Endorsement
from underwriting.endorsements.parsing import ChangeRequest, read_void_reason
from underwriting.endorsements.working import outcome_of
from underwriting.quotes.exchange import in_roubles
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.models.quotes import signer
from underwriting.quotes.policy_numbers import policy_number_of
from underwriting.quotes.transitions import STALE, blocked_by_status, is_recorded, lock_quote, record_event, set_status


def preview_change(quote: Quote, requested: ChangeRequest) -> PricedChange:
    """Price a change as `endorse_quote` would now. It stores nothing, and asks for no authority."""
    require_issued(quote)
    contract = contract_of(quote)
    if requested.after is not None and requested.after != contract.last_number:
        why = Message("The contract was changed after this amount was worked out. Check the new amount first.")
        raise Blocked(STALE, why)
    return price_change_of(quote, contract, requested.change)


def missing_reason(quote: Quote, requested: ChangeRequest) -> list[Fault]:
    """Return the fault of an amendment that chooses a value and gives no reason. A preview may lack one."""
    if requested.reason or not needs_reason(quote.tariff, requested.change):
        return []
    return [change_fault(quote.tariff, "reason", Code.REQUIRED, Message("give the reason for the values chosen."))]


def warnings_of_change(user: User, quote: Quote, priced: PricedChange) -> list[Caution]:
    found = []
    if obstacle := obstacle_to_endorse(user, quote, priced):
        found.append(Caution(obstacle.code, obstacle.message))
    is_same = priced.after.request_in_force == priced.before.request_in_force
    if not priced.amount and is_same and priced.change.kind is not Kind.TERMINATION:
        found.append(Caution("no_change", Message("This endorsement changes neither what is insured nor the premium.")))
    return found


def endorse_quote(quote: Quote, requested: ChangeRequest, user: User, key: str = "") -> Endorsement:
    """Make the next endorsement, or the termination. `key` is the sender's own name for this request."""
    submission = sha256(key.encode()).hexdigest() if key else None
    with lock_quote(quote) as quote:
        if made := _find_repeat(quote, requested, user, submission):
            return made
        priced = preview_change(quote, requested)
        if faults := missing_reason(quote, requested):
            raise Refused(faults)
        if obstacle := obstacle_to_endorse(user, quote, priced):
            raise obstacle
        endorsement = quote.endorsements.create(
            number=priced.number,
            kind=requested.change.kind.value,
            effective=requested.change.effective,
            request=requested.change.as_data(),
            reason=requested.reason,
            amount=priced.amount,
            converted_amount=_amount_in_roubles(priced, quote) if quote.in_other_currency else None,
            evidence=priced.as_evidence(),
            author=user,
            parties={
                "insurer": Insurer.current().snapshot(),
                "prepared_by": signer(user),
                "policy_number": policy_number_of(quote),
            },
            submission=submission,
        )
        if requested.change.kind is Kind.TERMINATION:
            set_status(quote, Status.TERMINATED)
        _record_endorsement(endorsement, priced)
    keep_endorsement(endorsement)
    return endorsement


def void_quote(quote: Quote, user: User, data: Mapping[str, Any]) -> Quote:
    """Void a quote that was never taken up. It keeps its number and its documents."""
    reason = read_void_reason(data)
    with lock_quote(quote) as quote:
        if is_recorded(quote, QuoteEvent.Kind.VOIDED, user, reason):
            return quote
        require_voidable(quote)
        set_status(quote, Status.VOIDED)
        record_event(quote, QuoteEvent.Kind.VOIDED, user, comment=reason)
    return quote


def require_issued(quote: Quote) -> None:
    if quote.status != Status.ISSUED:
        raise blocked_by_status(quote)


def require_voidable(quote: Quote) -> None:
    require_issued(quote)
    if quote.endorsements.exists():
        raise Blocked("endorsed", Message("The contract has an endorsement, so it was taken up and cannot be voided."))


def _amount_in_roubles(priced: PricedChange, quote: Quote) -> Decimal:
    """Convert the totals and subtract, so that the rounding of many endorsements does not pile up."""
    before = in_roubles(priced.before.total_premium, quote.exchange_rate)
    after = in_roubles(priced.after.total_premium, quote.exchange_rate)
    return after - before


def _find_repeat(quote: Quote, requested: ChangeRequest, user: User, submission: str | None) -> Endorsement | None:
    """Find the endorsement that a repeated request has made already.

    A repeat is known by its key, by the place in the series that it asks for, or by being the one termination.
    """
    keyed = quote.endorsements.filter(submission=submission).first() if submission else None
    if keyed:
        if _is_same_change(keyed, requested):
            return keyed
        why = Message(
            "This Idempotency-Key has made endorsement No. {number} from another request. Send a new key.",
            number=str(keyed.number),
        )
        raise Blocked("key_reused", why)
    own = quote.endorsements.filter(author=user)
    if requested.change.kind is Kind.TERMINATION:
        twin = own.filter(kind=Kind.TERMINATION).first()
    elif requested.after is not None:
        twin = own.filter(number=requested.after + 1).first()
    else:
        return None
    return twin if twin and _is_same_change(twin, requested) else None


def _is_same_change(endorsement: Endorsement, requested: ChangeRequest) -> bool:
    if requested.change.parse_errors:
        return False
    return endorsement.change == requested.change and endorsement.reason == requested.reason


def _record_endorsement(endorsement: Endorsement, priced: PricedChange) -> None:
    terminates = endorsement.kind == Kind.TERMINATION
    direction, size = outcome_of(priced)
    detail = Message(
        "No. {number}, effective {day}. {kind}. {direction}: {amount}.",
        number=str(endorsement.number),
        day=endorsement.effective,
        kind=endorsement.kind_label,
        direction=direction,
        amount=Money(size, endorsement.quote.currency),
    )
    kind = QuoteEvent.Kind.TERMINATED if terminates else QuoteEvent.Kind.ENDORSED
    record_event(endorsement.quote, kind, endorsement.author, detail, endorsement.reason)
