"""How many quotes a selection holds, and what their premiums come to in roubles."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db.models import BigIntegerField, Count, Q, Sum
from django.db.models.functions import Cast

from office.text import ROUBLES, round_half_up
from underwriting.endorsements.models import with_total_premium
from underwriting.quotes.models import QuoteQuerySet, Status
from underwriting.quotes.models.quotes import CONTRACTS

# A hundred of the largest premiums overflow SQLite's 64 bits, so their high and low digits are added apart.
_SPLIT = 10**9
_NOT_WON = (Status.LOST, Status.VOIDED)


@dataclass(frozen=True, slots=True)
class StatusTotal:
    status: Status | None  # None for several of them together
    count: int
    converted: int  # how many of them are in another currency
    offered: int  # how many have been offered to a client
    premium: Decimal
    total_premium: Decimal  # to date


@dataclass(frozen=True, slots=True)
class Totals:
    everything: StatusTotal
    issued: StatusTotal  # with the terminated ones: the premium that was really written
    by_status: list[StatusTotal]

    @property
    def offers_closed(self) -> int:
        """The offers that have been won or lost."""
        return self.issued.offered + sum(total.offered for total in self.by_status if total.status in _NOT_WON)


def totals_of(quotes: QuoteQuerySet) -> Totals:
    """Total the quotes of each status. It is one query, so the figures agree."""
    aggregates: dict[str, Count | Sum] = {
        "count": Count("*"),
        "converted": Count("pk", filter=~Q(currency=ROUBLES)),
        "offered": Count("offered_at"),
    }
    for column in ("premium_rub", "total_premium_rub"):
        kopecks = Cast(column, BigIntegerField())
        aggregates[f"{column}_high"] = Sum(kopecks / _SPLIT)
        aggregates[f"{column}_low"] = Sum(kopecks % _SPLIT)
    groups = with_total_premium(quotes).order_by().values("status").annotate(**aggregates)
    by_status = {group["status"]: group for group in groups}
    return Totals(
        everything=_total(None, list(by_status.values())),
        issued=_total(None, [by_status[status] for status in CONTRACTS if status in by_status]),
        by_status=[_total(status, [by_status[status]]) for status in Status if status in by_status],
    )


def _total(status: Status | None, groups: list[Any]) -> StatusTotal:
    return StatusTotal(
        status=status,
        count=sum(group["count"] for group in groups),
        converted=sum(group["converted"] for group in groups),
        offered=sum(group["offered"] for group in groups),
        premium=_add_up(groups, "premium_rub"),
        total_premium=_add_up(groups, "total_premium_rub"),
    )


def _add_up(groups: list[Any], column: str) -> Decimal:
    kopecks = 0
    for group in groups:
        kopecks += int(group[f"{column}_high"]) * _SPLIT + int(group[f"{column}_low"])
    return round_half_up(Fraction(kopecks, 100), 2)
