"""Issuing a quote, by its underwriter or through a senior. Repeating an action gives the same answer."""

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from office.faults import Blocked, Refused
from office.i18n import localize
from office.text import Listed, Message
from tariffs.rating.evidence import Evidence, differences, evidence_of, store_evidence
from tariffs.rating.parsing import FieldReader
from tariffs.versions.in_force import version_in_force
from underwriting.accounts.models import User
from underwriting.quotes.authority import breaches
from underwriting.quotes.documents import keep_justification
from underwriting.quotes.exchange import conversion_of
from underwriting.quotes.models import NumberSeries, Quote, QuoteEvent, Status
from underwriting.quotes.transitions import blocked_by_status, lock_quote, record_event, require_revision, set_status
from underwriting.quotes.validation import MAX_REASON_LENGTH, missing_reasons


def issue_quote(quote: Quote, user: User, revision: int | None = None) -> Quote:
    """Issue a draft, or refer it to a senior if it is beyond the user's authority."""
    with lock_quote(quote) as quote:
        require_revision(quote, revision)
        if quote.status in (Status.ISSUED, Status.REFERRED):
            return quote
        if quote.status != Status.DRAFT:
            raise blocked_by_status(quote)
        evidence = checked_evidence(quote)
        if faults := missing_reasons(quote.tariff, evidence, quote.reasons):
            raise Refused(faults)
        if beyond := breaches(user, evidence, quote.start, conversion_of(quote)):
            set_status(quote, Status.REFERRED)
            record_event(quote, QuoteEvent.Kind.REFERRED, user, Listed(beyond, " "))
            return quote
        _give_number(quote, evidence, user)
    keep_justification(quote)
    return quote


def approve_quote(quote: Quote, senior: User, comment: object = "", revision: int | None = None) -> Quote:
    """Approve a referral, which issues the quote. It must lie within the senior's own authority."""
    _require_right_to_decide(quote, senior)
    words = _read_comment(comment, required=False)
    with lock_quote(quote) as quote:
        if quote.status == Status.ISSUED and quote.approved_by == senior:
            return quote
        referral = _pending_referral(quote, revision)
        evidence = checked_evidence(quote)
        referred_on = timezone.localdate(referral.at)  # the wait in the queue is not backdating
        if beyond := breaches(senior, evidence, quote.start, conversion_of(quote), referred_on):
            why = Message("This is beyond your authority too. {breaches}", breaches=Listed(beyond, " "))
            raise Blocked("beyond_authority", why)
        record_event(quote, QuoteEvent.Kind.APPROVED, senior, comment=words)
        _give_number(quote, evidence, senior)
    keep_justification(quote)
    return quote


def decline_quote(quote: Quote, senior: User, comment: object, revision: int | None = None) -> Quote:
    _require_right_to_decide(quote, senior)
    words = _read_comment(comment, required=True)
    with lock_quote(quote) as quote:
        if quote.status == Status.DECLINED and quote.events.filter(user=senior, comment=words).exists():
            return quote
        _pending_referral(quote, revision)
        set_status(quote, Status.DECLINED)
        record_event(quote, QuoteEvent.Kind.DECLINED, senior, comment=words)
    return quote


def withdraw_referral(quote: Quote, user: User) -> Quote:
    with lock_quote(quote) as quote:
        if quote.status != Status.DRAFT:
            _pending_referral(quote, None)
            set_status(quote, Status.DRAFT)
            record_event(quote, QuoteEvent.Kind.WITHDRAWN, user)
    return quote


def may_decide(quote: Quote, user: User) -> bool:
    return user.oversees_quotes and quote.author_id != user.pk


def obstacle_to_issue(quote: Quote) -> Blocked | None:
    """Say why a quote cannot be issued as it was saved: its product was closed, or another version is in force."""
    try:
        version = version_in_force(quote.version.product.code, quote.start)
    except Refused as refusal:
        return Blocked("closed", refusal.faults[0].message)
    if version.pk == quote.version_id:
        return None
    why = Message(
        "The quote was priced under version {old}, and version {new} has come into force for it since. "
        "Open it, check the new premium and save it.",
        old=quote.version.number,
        new=version.number,
    )
    return Blocked("version_changed", why)


def checked_evidence(quote: Quote) -> Evidence:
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


def _read_comment(comment: object, required: bool) -> str:
    reader = FieldReader(None)
    words = reader.text("comment", comment, MAX_REASON_LENGTH, required)
    if reader.faults:
        raise Refused(reader.faults)
    return words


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
    quote.approved_by = None if user == quote.author else user
    quote.parties = quote.present_parties()
    set_status(quote, Status.ISSUED)
    detail = Message("No. {number}, premium {premium}.", number=quote.number, premium=quote.premium_with_currency)
    record_event(quote, QuoteEvent.Kind.ISSUED, user, detail)
