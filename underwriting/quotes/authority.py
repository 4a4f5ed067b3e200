"""How far a user may go without a senior, and where a quote goes further."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import Any

from django.db.models import Q
from django.utils import timezone

from office.text import Message, Money, Percent, as_decimal
from tariffs.rating.calculation import LOAD, Calculation
from tariffs.rating.phrases import days_in_words
from underwriting.accounts.models import User
from underwriting.quotes.models import AuthorityLimit

_DISCOUNT_DECIMALS = 4


@dataclass(frozen=True, slots=True)
class Authority:
    """None is no limit."""

    total_sum: Decimal | None
    discount: Decimal | None
    backdating: int | None
    premium: Decimal | None = None


def authority_of(user: User, product: str) -> Authority:
    """Each figure comes from the narrowest limit that states it: the user's before the role's, then by product."""
    rows = AuthorityLimit.objects.filter(Q(user=user) | Q(role=user.role), Q(product__code=product) | Q(product=None))
    limits = sorted(rows.order_by(), key=lambda limit: (limit.user_id is None, limit.product_id is None))

    def narrowest(figure: str) -> Any:
        return next((value for limit in limits if (value := getattr(limit, figure)) is not None), None)

    return Authority(narrowest("total_sum"), narrowest("discount"), narrowest("backdating"), narrowest("premium"))


def deepest_discount(calculation: Calculation) -> Fraction:
    """In per cent, on the line where the chosen coefficients and the load factor take off the most."""
    chosen = [step for step in calculation.steps if step.allowed is not None or step.code == LOAD]
    multipliers = (
        prod((Fraction(step.value) for step in chosen if step.applies_to(risk)), start=Fraction(1))
        for risk in calculation.by_risk()
    )
    return 100 * (1 - min(multipliers))


def breaches(user: User, calculation: Calculation, day: date | None = None) -> list[Message]:
    """Empty when the user may issue this on that day, today by default."""
    authority, found = authority_of(user, calculation.tariff.product), []
    if authority.total_sum is not None and (total := calculation.total_sum) > authority.total_sum:
        values = {"value": Money(total), "limit": Money(authority.total_sum)}
        found.append(Message("The total sum insured is {value}, and the limit is {limit}.", **values))
    if authority.discount is not None and (discount := deepest_discount(calculation)) > authority.discount:
        shown = Percent(as_decimal(discount, _DISCOUNT_DECIMALS))
        found.append(
            Message(
                "The discount is {value}, and the limit is {limit}.", value=shown, limit=Percent(authority.discount)
            )
        )
    days = ((day or timezone.localdate()) - calculation.request.start).days
    if authority.backdating is not None and days > authority.backdating:
        periods = {"value": days_in_words(days), "limit": days_in_words(authority.backdating)}
        found.append(Message("The start is backdated by {value}, and the limit is {limit}.", **periods))
    return found
