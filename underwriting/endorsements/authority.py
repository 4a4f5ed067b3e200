"""An endorsement is no way round the limits that a quote is issued within."""

from decimal import Decimal

from django.utils import timezone

from office.faults import Blocked
from office.text import Listed, Message, Money, Wording
from tariffs.rating.endorsements import PricedChange
from tariffs.rating.phrases import days_in_words
from underwriting.accounts.models import User
from underwriting.quotes.authority import authority_of, with_roubles
from underwriting.quotes.exchange import in_roubles
from underwriting.quotes.models import Quote

BEYOND_AUTHORITY = "beyond_authority"


def obstacle_to_endorse(user: User, quote: Quote, priced: PricedChange) -> Blocked | None:
    """Say why a change is beyond a user's authority. An amount that a senior has approved may stay or fall."""
    authority = authority_of(user, quote.tariff.product)
    before, after = priced.before, priced.after
    found: list[Wording] = []

    def grows_beyond(limit: Decimal | None, old: Decimal, new: Decimal) -> dict[str, Wording] | None:
        if limit is None or new <= old or in_roubles(new, quote.exchange_rate) <= limit:
            return None
        return {"value": with_roubles(new, quote.currency, quote.exchange_rate), "limit": Money(limit)}

    if sums := grows_beyond(authority.total_sum, before.total_sum, after.total_sum):
        found.append(Message("The total sum insured would be {value}, and the limit is {limit}.", **sums))
    if premiums := grows_beyond(authority.premium, before.total_premium, after.total_premium):
        found.append(Message("The premium would be {value}, and the limit is {limit}.", **premiums))
    if not user.oversees_quotes:
        found += [referral.message for referral in priced.referrals]
    days = (timezone.localdate() - priced.change.effective).days
    if authority.backdating is not None and days > authority.backdating:
        periods = {"value": days_in_words(days), "limit": days_in_words(authority.backdating)}
        found.append(Message("The change is backdated by {value}, and the limit is {limit}.", **periods))
    if not found:
        return None
    why = Message(
        "This is beyond your authority. {breaches} A senior underwriter with a wider limit can make this change.",
        breaches=Listed(found, " "),
    )
    return Blocked(BEYOND_AUTHORITY, why)
