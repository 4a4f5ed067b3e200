"""How many quotes a selection holds, and what their premiums come to."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db.models import BigIntegerField, Count, Sum
from django.db.models.functions import Cast

from office.text import round_half_up
from underwriting.endorsements.models import with_total_premium
from underwriting.quotes.models import Status
from underwriting.quotes.models.quotes import QuoteQuerySet

# A hundred of the largest premiums overflow SQLite's 64 bits, so their high and low digits are added apart.
_SPLIT = 10**9
_AMOUNTS = ("premium", "total_premium")


@dataclass(frozen=True, slots=True)
class Total:
    status: Status | None  # None for all of them together
    count: int
    premium: Decimal
    total_premium: Decimal  # to date


def totals_of(quotes: QuoteQuerySet) -> list[Total]:
    """All of them together, and then each status that is among them. One query, so the figures agree."""
    parts: dict[str, Sum] = {}
    for amount in _AMOUNTS:
        kopecks = Cast(amount, BigIntegerField())
        parts |= {f"{amount}_high": Sum(kopecks / _SPLIT), f"{amount}_low": Sum(kopecks % _SPLIT)}
    groups = list(with_total_premium(quotes).order_by().values("status").annotate(count=Count("*"), **parts))
    by_status = {group["status"]: group for group in groups}
    return [_total(None, groups), *(_total(status, [by_status[status]]) for status in Status if status in by_status)]


def _total(status: Status | None, groups: list[Any]) -> Total:
    def added(amount: str) -> Decimal:
        kopecks = sum(int(group[f"{amount}_high"]) * _SPLIT + int(group[f"{amount}_low"]) for group in groups)
        return round_half_up(Fraction(kopecks, 100), 2)

    return Total(status, sum(group["count"] for group in groups), *map(added, _AMOUNTS))
