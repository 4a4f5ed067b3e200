"""What a draft does to a portfolio, added up. Only what both sides price is compared."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from office.text import round_half_up
from underwriting.portfolio.impact.repricing import Repriced

EDGES = (2, 5, 10, 20, 50)  # per cent, either way; an edge belongs to the band nearer to no change
UNCHANGED = len(EDGES) + 1  # the position of its band
MOVERS = 10
LISTED_REFUSALS = 50


@dataclass(slots=True)
class Change:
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


def change_of(item: Repriced) -> Change | None:
    old, new = item.old, item.new
    return None if old is None or new is None else Change(1, old, new)


def band_of(change: Change) -> int:
    if not change.amount:
        return UNCHANGED
    steps = 1 + bisect_left(EDGES, 100 * abs(change.amount), key=lambda edge: edge * change.before)
    return UNCHANGED + (steps if change.amount > 0 else -steps)


@dataclass
class Summary:
    total: Change = field(default_factory=Change)
    refused: Change = field(default_factory=Change)  # by the draft alone
    admitted: Change = field(default_factory=Change)  # priced by the draft alone
    unpriced: Change = field(default_factory=Change)  # by either
    by_risk: dict[str, Change] = field(default_factory=dict)
    bands: list[Change] = field(default_factory=lambda: [Change() for _ in range(2 * UNCHANGED + 1)])
    rises: list[Repriced] = field(default_factory=list)
    falls: list[Repriced] = field(default_factory=list)
    first_refused: list[Repriced] = field(default_factory=list)
    first_unpriced: list[Repriced] = field(default_factory=list)

    @classmethod
    def of(cls, items: Iterable[Repriced]) -> Self:
        summary = cls()
        for item in items:
            summary._add(item)
        summary._trim_movers()
        return summary

    @property
    def count(self) -> int:
        return sum(group.count for group in (self.total, self.refused, self.admitted, self.unpriced))

    def _add(self, item: Repriced) -> None:
        if change := change_of(item):
            self._compare(item, change)
        elif item.after:
            self.admitted.add(None, item.new)
        else:
            group, listed = (self.refused, self.first_refused) if item.before else (self.unpriced, self.first_unpriced)
            group.add(item.old, None)
            if len(listed) < LISTED_REFUSALS:
                listed.append(item)

    def _compare(self, item: Repriced, change: Change) -> None:
        before, after = item.before or {}, item.after or {}
        self.total.add(change.before, change.after)
        self.bands[band_of(change)].add(change.before, change.after)
        for risk in before | after:  # a file's label may name another risk in the draft
            self.by_risk.setdefault(risk, Change()).add(before.get(risk), after.get(risk))
        if change.amount:
            (self.rises if change.amount > 0 else self.falls).append(item)
            if len(self.rises) + len(self.falls) > 100 * MOVERS:
                self._trim_movers()

    def _trim_movers(self) -> None:
        for movers in (self.rises, self.falls):
            movers.sort(key=lambda item: -abs((item.new or 0) - (item.old or Decimal())))
            del movers[MOVERS:]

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
            **{name: [Repriced(*item) for item in data[name]] for name in _LISTS},
            "by_risk": {risk: Change(*change) for risk, change in data["by_risk"].items()},
            "bands": [Change(*band) for band in data["bands"]],
        }
        return cls(**fields)


_GROUPS = ("total", "refused", "admitted", "unpriced")
_LISTS = ("rises", "falls", "first_refused", "first_unpriced")
