"""Checking an endorsement against the user's limits, so that it is no way round those of issuing."""

from collections.abc import Iterator
from decimal import Decimal

from office.faults import Blocked
from office.text import Listed, Message, Money, Wording
from tariffs.rating.endorsements import PricedChange
from tariffs.rating.phrases import abridged
from underwriting.accounts.models import User
from underwriting.quotes.authority import (
    BEYOND_AUTHORITY,
    Authority,
    authority_of,
    discount_breach,
    excess_backdating,
    with_roubles,
)
from underwriting.quotes.exchange import in_roubles
from underwriting.quotes.models import Quote

_REFERRALS_SHOWN = 10


def obstacle_to_endorse(user: User, quote: Quote, priced: PricedChange) -> Blocked | None:
    """Say why a change is beyond a user's authority. A figure that a senior has approved may stay or fall."""
    authority = authority_of(user, quote.tariff.product)
    found: list[Wording] = [*_amount_breaches(authority, quote, priced)]
    if priced.exposures:
        found += discount_breach(authority, priced.exposures.deepened_discount)
    if priced.referrals and not user.oversees_quotes:
        found.append(abridged(priced.referrals, " ", _REFERRALS_SHOWN))
    if periods := excess_backdating(authority, priced.change.effective):
        found.append(Message("The change is backdated by {value}, and the limit is {limit}.", **periods))
    if not found:
        return None
    why = Message(
        "This is beyond your authority. {breaches} A senior underwriter with a wider limit can make this change.",
        breaches=Listed(found, " "),
    )
    return Blocked(BEYOND_AUTHORITY, why)


def _amount_breaches(authority: Authority, quote: Quote, priced: PricedChange) -> Iterator[Message]:
    def grows_beyond(limit: Decimal | None, old: Decimal, new: Decimal) -> dict[str, Wording] | None:
        if limit is None or new <= old or in_roubles(new, quote.exchange_rate) <= limit:
            return None
        return {"value": with_roubles(new, quote.currency, quote.exchange_rate), "limit": Money(limit)}

    before, after, exposures = priced.before, priced.after, priced.exposures
    sums, premiums = (before.total_sum, after.total_sum), (before.total_premium, after.total_premium)
    if exposures:  # every state of an amendment counts, and not only the last
        sums = exposures.accepted.total_sum, exposures.asked.total_sum
        premiums = exposures.accepted.premium, exposures.asked.premium
    if figures := grows_beyond(authority.total_sum, *sums):
        yield Message("The total sum insured would be {value}, and the limit is {limit}.", **figures)
    if figures := grows_beyond(authority.premium, *premiums):
        yield Message("The premium would be {value}, and the limit is {limit}.", **figures)
    if figures := grows_beyond(authority.refund, Decimal(), priced.refund):
        yield Message("The refund would be {value}, and the limit is {limit}.", **figures)
