"""Issuing a quote, by its underwriter or through a senior. Repeating an action gives the same answer."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from office.faults import Blocked, Refused
from office.i18n import localize
from office.text import Listed, Message, Wording
from tariffs.models import Version
from tariffs.rating.evidence import FORMAT, Evidence, differences, evidence_of, store_evidence
from tariffs.rating.parsing import read_comment
from tariffs.versions.in_force import version_in_force
from underwriting.accounts.models import User
from underwriting.quotes.authority import BEYOND_AUTHORITY, authority_of, backdating_breach, breaches
from underwriting.quotes.documents import keep_justification
from underwriting.quotes.exchange import conversion_of
from underwriting.quotes.mail import announce
from underwriting.quotes.models import NumberSeries, Quote, QuoteEvent, Status
from underwriting.quotes.transitions import (
    blocked_by_status,
    is_recorded,
    lock_quote,
    record_event,
    require_revision,
    set_status,
)
from underwriting.quotes.validation import missing_reasons


def issue_quote(quote: Quote, user: User, revision: int | None = None) -> Quote:
    """Issue a draft or an offer, or refer it to a senior if it is beyond the user's authority."""
    with lock_quote(quote) as quote:
        require_revision(quote, revision)
        if quote.status in (Status.ISSUED, Status.REFERRED):
            return quote
        if quote.status not in (Status.DRAFT, Status.OFFERED):
            raise blocked_by_status(quote)
        evidence, beyond = check_draft(quote, user) if quote.status == Status.DRAFT else _check_offer(quote, user)
        if beyond:
            refer(quote, user, beyond)
            return quote
        _give_number(quote, evidence, user)
    keep_justification(quote)
    return quote


def check_draft(quote: Quote, user: User) -> tuple[Evidence, list[Wording]]:
    """Check all that issuing or offering needs. Return the evidence, and where it is beyond the user's authority."""
    evidence = _checked_evidence(quote)
    if faults := missing_reasons(quote.tariff, evidence, quote.reasons):
        raise Refused(faults)
    return evidence, breaches(user, evidence, quote.start, conversion_of(quote))


def refer(quote: Quote, user: User, beyond: Sequence[Wording]) -> None:
    set_status(quote, Status.REFERRED)
    announce(record_event(quote, QuoteEvent.Kind.REFERRED, user, Listed(beyond, " ")))


def make_offer(quote: Quote, user: User) -> None:
    """Mark a checked quote as offered until its `valid_until`. Whoever offers a colleague's answers for it."""
    if quote.stored_evidence.format != FORMAT:  # a draft of an earlier release
        quote.evidence = store_evidence(quote.exact_evidence)
    quote.offered_at = timezone.now()
    quote.approved_by = None if user == quote.author else user
    set_status(quote, Status.OFFERED)
    detail = Message(
        "Premium {premium}, valid until {day}.", premium=quote.premium_with_currency, day=quote.valid_until
    )
    record_event(quote, QuoteEvent.Kind.OFFERED, user, detail)


def approve_quote(quote: Quote, senior: User, comment: object = "", revision: int | None = None) -> Quote:
    """Approve a referral, which issues the quote or offers it. It must lie within the senior's own authority."""
    _require_right_to_decide(quote, senior)
    words = read_comment(comment, required=False)
    with lock_quote(quote) as quote:
        if quote.status in (Status.ISSUED, Status.OFFERED) and quote.approved_by == senior:
            return quote
        referred_on = timezone.localdate(_pending_referral(quote, revision).at)  # waiting is not backdating
        if quote.offered_at:
            evidence, beyond = _check_offer(quote, senior, referred_on)
        else:
            evidence = _checked_evidence(quote)
            beyond = breaches(senior, evidence, quote.start, conversion_of(quote), referred_on)
        if beyond:
            why = Message("This is beyond your authority too. {breaches}", breaches=Listed(beyond, " "))
            raise Blocked(BEYOND_AUTHORITY, why)
        announce(record_event(quote, QuoteEvent.Kind.APPROVED, senior, comment=words))
        if quote.is_referred_for_offer:
            _require_valid(quote, timezone.localdate())
            make_offer(quote, senior)
            return quote
        quote.approved_by = senior
        _give_number(quote, evidence, senior)
    keep_justification(quote)
    return quote


def decline_quote(quote: Quote, senior: User, comment: object, revision: int | None = None) -> Quote:
    _require_right_to_decide(quote, senior)
    words = read_comment(comment, required=True)
    with lock_quote(quote) as quote:
        if quote.status == Status.DECLINED and is_recorded(quote, QuoteEvent.Kind.DECLINED, senior, words):
            return quote
        _pending_referral(quote, revision)
        set_status(quote, Status.DECLINED)
        announce(record_event(quote, QuoteEvent.Kind.DECLINED, senior, comment=words))
    return quote


def withdraw_referral(quote: Quote, user: User) -> Quote:
    """Take a referral back. The quote is again the draft, or the offer, that it was."""
    with lock_quote(quote) as quote:
        if quote.status != Status.DRAFT:
            _pending_referral(quote, None)
            if quote.is_referred_for_offer:
                quote.withdraw_offer()
            set_status(quote, Status.OFFERED if quote.offered_at else Status.DRAFT)
            record_event(quote, QuoteEvent.Kind.WITHDRAWN, user)
    return quote


def may_decide(quote: Quote, user: User) -> bool:
    return user.oversees_quotes and quote.author_id != user.pk


def obstacle_to_issue(quote: Quote) -> Blocked | None:
    """Say why a quote cannot be issued as it was saved: its product was closed, or another version is in force.

    An offer outlives its version, unless that is withdrawn.
    """
    if Version.objects.filter(pk=quote.version_id).exclude(withdrawn_at=None).exists():
        why = Message(
            "Version {number} of the tariff has been withdrawn. Open the quote, check the new premium and save it.",
            number=quote.version.number,
        )
        return Blocked("version_withdrawn", why)
    try:
        version = version_in_force(quote.version.product.code, quote.start)
    except Refused as refusal:
        return Blocked("closed", refusal.faults[0].message)
    if version.pk == quote.version_id or quote.offered_at:
        return None
    why = Message(
        "The quote was priced under version {old}, and version {new} has come into force for it since. "
        "Open it, check the new premium and save it.",
        old=quote.version.number,
        new=version.number,
    )
    return Blocked("version_changed", why)


def _checked_evidence(quote: Quote) -> Evidence:
    """Price a draft again just before it is issued. Raises `Blocked` unless the saved price still stands.

    A release may have corrected the calculator since the draft was saved.
    """
    if obstacle := obstacle_to_issue(quote):
        raise obstacle
    try:
        evidence = evidence_of(quote.reprice())
    except Refused:
        evidence = None
    if evidence is None or any(differences(quote.stored_evidence, evidence)):
        why = Message(
            "The quote was saved with a premium of {premium}, and pricing it today does not give the same figures. "
            "Open it, check the new premium and save it.",
            premium=quote.premium_with_currency,
        )
        raise Blocked("price_changed", why)
    return evidence


def _require_right_to_decide(quote: Quote, user: User) -> None:
    if not may_decide(quote, user):
        raise PermissionDenied(localize(Message("A referral is decided by a senior other than its author.")))


def _check_offer(quote: Quote, user: User, day: date | None = None) -> tuple[Evidence, list[Wording]]:
    """Check an offer on the day of its issue. Its price stands, and of its authority only backdating can have moved."""
    _require_valid(quote, day or timezone.localdate())
    if obstacle := obstacle_to_issue(quote):
        raise obstacle
    return quote.stored_evidence, list(backdating_breach(authority_of(user, quote.tariff.product), quote.start, day))


def _require_valid(quote: Quote, day: date) -> None:
    if quote.valid_until is not None and quote.valid_until < day:
        raise Blocked(
            "expired", Message("The offer was valid until {day}. Offer the quote anew.", day=quote.valid_until)
        )


def _pending_referral(quote: Quote, revision: int | None) -> QuoteEvent:
    if quote.status != Status.REFERRED:
        raise blocked_by_status(quote)
    require_revision(quote, revision)
    return quote.events.filter(kind=QuoteEvent.Kind.REFERRED).latest("pk")


def _give_number(quote: Quote, evidence: Evidence, user: User) -> None:
    """Number and freeze a quote. Whoever issues a colleague's quote answers for it as its approver."""
    if quote.stored_evidence.format != evidence.format:  # a draft of an earlier release
        quote.evidence = store_evidence(evidence)
    quote.issued_at = timezone.now()
    series, _ = NumberSeries.objects.select_for_update().get_or_create(year=timezone.localdate(quote.issued_at).year)
    series.last += 1
    series.save()
    quote.number = f"{series.year}-{series.last:06}"
    quote.approved_by = quote.approved_by or (None if user == quote.author else user)
    quote.parties = quote.present_parties()
    set_status(quote, Status.ISSUED)
    detail = Message("No. {number}, premium {premium}.", number=quote.number, premium=quote.premium_with_currency)
    record_event(quote, QuoteEvent.Kind.ISSUED, user, detail)
