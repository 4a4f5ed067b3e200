"""How far a user may go without a senior, and where a quote goes further."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db.models import Q
from django.utils import timezone

from office.text import ROUBLES, Message, Money, Percent, Price, Wording, as_decimal
from tariffs.rating.evidence import Evidence
from tariffs.rating.phrases import days_in_words
from underwriting.accounts.models import User
from underwriting.quotes.exchange import Conversion, in_roubles, latest_rate
from underwriting.quotes.models import AuthorityLimit

BEYOND_AUTHORITY = "beyond_authority"
EXCHANGE_TOLERANCE = 5  # per cent by which an underwriter's own exchange rate may differ from the kept one
_EXACT_DECIMALS = 4


@dataclass(frozen=True, slots=True)
class Authority:
    """A user's limits for one product. Amounts are in roubles, and None is no limit."""

    total_sum: Decimal | None = None
    discount: Decimal | None = None
    backdating: int | None = None
    premium: Decimal | None = None
    refund: Decimal | None = None


def authority_of(user: User, product: str) -> Authority:
    """Take each figure from the narrowest limit that states it: the user's before the role's, then by product."""
    rows = AuthorityLimit.objects.filter(Q(user=user) | Q(role=user.role), Q(product__code=product) | Q(product=None))
    narrowest_first = sorted(rows.order_by(), key=lambda limit: (limit.user_id is None, limit.product_id is None))
    figures: dict[str, Any] = {}
    for limit in narrowest_first:
        for field in fields(Authority):
            value = getattr(limit, field.name)
            if value is not None:
                figures.setdefault(field.name, value)
    return Authority(**figures)


def breaches(
    user: User, evidence: Evidence, start: date, exchange: Conversion | None, day: date | None = None
) -> list[Wording]:
    """Say where a price is beyond a user's authority on a day, today by default. Empty when they may issue it.

    While the exchange rate is unknown, amounts are not judged.
    """
    authority = authority_of(user, evidence.product)
    found: list[Wording] = []
    if exchange:
        found += _amount_breaches(authority, evidence, exchange.rate)
    found += discount_breach(authority, evidence.deepest_discount)
    found += backdating_breach(authority, start, day)

    if not user.oversees_quotes:
        found += [referral.message for referral in evidence.referrals]
        if exchange and exchange.is_own:
            found += _exchange_breaches(evidence.currency, exchange.rate)
    return found


def discount_breach(authority: Authority, discount: Fraction) -> Iterator[Message]:
    if authority.discount is not None and discount > authority.discount:
        shares = {"value": _shown_above(discount, authority.discount), "limit": Percent(authority.discount)}
        yield Message("The discount is {value}, and the limit is {limit}.", **shares)


def backdating_breach(authority: Authority, start: date, day: date | None = None) -> Iterator[Message]:
    if periods := excess_backdating(authority, start, day):
        yield Message("The start is backdated by {value}, and the limit is {limit}.", **periods)


def excess_backdating(authority: Authority, effective: date, day: date | None = None) -> dict[str, Wording] | None:
    """Word the `value` and the `limit` if a date lies too far before a day, today by default."""
    days = ((day or timezone.localdate()) - effective).days
    if authority.backdating is None or days <= authority.backdating:
        return None
    return {"value": days_in_words(days), "limit": days_in_words(authority.backdating)}


def with_roubles(amount: Decimal, currency: str, exchange_rate: Decimal) -> Wording:
    """Word an amount, and for another currency what it comes to in roubles, which the limits are in."""
    if currency == ROUBLES:
        return Money(amount)
    roubles = Money(in_roubles(amount, exchange_rate))
    return Message("{amount} ({roubles})", amount=Money(amount, currency), roubles=roubles)


def _amount_breaches(authority: Authority, evidence: Evidence, exchange_rate: Decimal) -> Iterator[Message]:
    if authority.total_sum is not None and in_roubles(evidence.total_sum, exchange_rate) > authority.total_sum:
        value = with_roubles(evidence.total_sum, evidence.currency, exchange_rate)
        limit = Money(authority.total_sum)
        yield Message("The total sum insured is {value}, and the limit is {limit}.", value=value, limit=limit)
    if authority.premium is not None and in_roubles(evidence.premium, exchange_rate) > authority.premium:
        value = with_roubles(evidence.premium, evidence.currency, exchange_rate)
        yield Message("The premium is {value}, and the limit is {limit}.", value=value, limit=Money(authority.premium))


def _exchange_breaches(currency: str, own_rate: Decimal) -> Iterator[Message]:
    kept = latest_rate(currency)
    if kept is None:
        yield Message(
            "The exchange rate of {value} was entered by hand, and no rate of {currency} is kept to check it against.",
            value=Price(own_rate),
            currency=currency,
        )
    elif 100 * abs(Fraction(own_rate) / Fraction(kept.rate) - 1) > EXCHANGE_TOLERANCE:
        yield Message(
            "The exchange rate of {value} is more than {limit} from that of {day}, {kept}.",
            value=Price(own_rate),
            limit=Percent(EXCHANGE_TOLERANCE),
            day=kept.day,
            kept=Price(kept.rate),
        )


def _shown_above(share: Fraction, limit: Decimal) -> Percent:
    """Show a short share whole, and a long one to as few decimals as still tell it from the limit."""
    if as_decimal(share, _EXACT_DECIMALS) == share:
        return Percent(share)
    decimals = 1
    while as_decimal(share, decimals) <= limit:
        decimals += 1
    return Percent(as_decimal(share, decimals))
