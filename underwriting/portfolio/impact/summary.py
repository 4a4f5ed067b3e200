"""What a draft does to a portfolio, added up. Only what both sides price is compared."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from office.text import round_half_up
from underwriting.portfolio.impact.items import RepricedItem

EDGES = (2, 5, 10, 20, 50)  # per cent, either way; an edge belongs to the band nearer to no change
UNCHANGED = len(EDGES) + 1  # the position of its band
LISTED_MOVERS = 10
LISTED_REFUSALS = 50


@dataclass(slots=True)
class Change:
    """How many items a group has, and their premiums before and under the draft."""

    count: int = 0
    before: Decimal = Decimal("0.00")
    after: Decimal = Decimal("0.00")

    def add(self, before: Decimal | None, after: Decimal | None) -> None:
        self.count += 1
        self.before += before or 0
        self.after += after or 0

    @property
    def amount(self) -> Decimal:
        return self.after - self.before

    @property
    def percent(self) -> Decimal | None:
        return round_half_up(100 * Fraction(self.amount) / Fraction(self.before), 2) if self.before else None

    def as_data(self) -> list[object]:
        return [self.count, self.before, self.after]


def change_of(item: RepricedItem) -> Change | None:
    old, new = item.old, item.new
    return None if old is None or new is None else Change(1, old, new)


def band_of(change: Change) -> int:
    """Find the position of the histogram's band that holds the change."""
    if not change.amount:
        return UNCHANGED
    steps = 1 + bisect_left(EDGES, 100 * abs(change.amount), key=lambda edge: edge * change.before)
    return UNCHANGED + (steps if change.amount > 0 else -steps)


@dataclass
class Summary:
    """The items of one currency, added up."""

    total: Change = field(default_factory=Change)
    refused: Change = field(default_factory=Change)  # by the draft alone
    admitted: Change = field(default_factory=Change)  # priced by the draft alone
    unpriced: Change = field(default_factory=Change)  # by either
    by_risk: dict[str, Change] = field(default_factory=dict)
    bands: list[Change] = field(default_factory=lambda: [Change() for _ in range(2 * UNCHANGED + 1)])
    rises: list[RepricedItem] = field(default_factory=list)
    falls: list[RepricedItem] = field(default_factory=list)
    first_refused: list[RepricedItem] = field(default_factory=list)
    first_unpriced: list[RepricedItem] = field(default_factory=list)

    @property
    def count(self) -> int:
        return sum(group.count for group in (self.total, self.refused, self.admitted, self.unpriced))

    def add(self, item: RepricedItem) -> None:
        change = change_of(item)
        if change:
            self._compare(item, change)
        elif item.after:
            self.admitted.add(None, item.new)
        elif item.before:
            self.refused.add(item.old, None)
            if len(self.first_refused) < LISTED_REFUSALS:
                self.first_refused.append(item)
        else:
            self.unpriced.add(None, None)
            if len(self.first_unpriced) < LISTED_REFUSALS:
                self.first_unpriced.append(item)

    def _compare(self, item: RepricedItem, change: Change) -> None:
        before, after = item.before or {}, item.after or {}
        self.total.add(change.before, change.after)
        self.bands[band_of(change)].add(change.before, change.after)
        for risk in before | after:  # a file's label may name another risk in the draft
            self.by_risk.setdefault(risk, Change()).add(before.get(risk), after.get(risk))
        if change.amount:
            movers = self.rises if change.amount > 0 else self.falls
            movers.append(item)
            if len(movers) > 100 * LISTED_MOVERS:
                self.trim_movers()

    def trim_movers(self) -> None:
        """Keep only the largest rises and falls, in order."""
        for movers in (self.rises, self.falls):
            movers.sort(key=lambda item: -abs((item.new or 0) - (item.old or Decimal())))
            del movers[LISTED_MOVERS:]

    def as_data(self) -> dict[str, Any]:
        return {
            **{name: getattr(self, name).as_data() for name in _GROUPS},
            **{name: [item.as_data() for item in getattr(self, name)] for name in _LISTS},
            "by_risk": {risk: change.as_data() for risk, change in self.by_risk.items()},
            "bands": [band.as_data() for band in self.bands],
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        fields: dict[str, Any] = {
            **{name: Change(*data[name]) for name in _GROUPS},
            **{name: [RepricedItem(*item) for item in data[name]] for name in _LISTS},
            "by_risk": {risk: Change(*change) for risk, change in data["by_risk"].items()},
            "bands": [Change(*band) for band in data["bands"]],
        }
        return cls(**fields)


def summarize(items: Iterable[RepricedItem]) -> dict[str, Summary]:
    """Add the items up by currency, since amounts in different ones are never added or compared."""
    summaries: dict[str, Summary] = defaultdict(Summary)
    for item in items:
        summaries[item.currency].add(item)
    for summary in summaries.values():
        summary.trim_movers()
    return dict(summaries)


_GROUPS = ("total", "refused", "admitted", "unpriced")
_LISTS = ("rises", "falls", "first_refused", "first_unpriced")
