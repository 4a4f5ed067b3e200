"""The use of a tariff, added up over its quotes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from typing import Any

from office.text import Text, as_decimal
from tariffs.models import Factor
from underwriting.portfolio.usage.quotes import QuoteUse

_MOST_MONTHS = 24  # a longer time is told by years


@dataclass(slots=True)
class Group:
    """The quotes of a period, of an underwriter, or all of them."""

    name: str
    counts: Counter[str] = field(default_factory=Counter)
    charged: Decimal = Decimal()
    neutral: Decimal = Decimal()

    def add(self, use: QuoteUse) -> None:
        self.counts.update(use.marks)
        self.counts["at_bound"] += any(side for _, _, side in use.choices)
        self.counts["left_out"] += bool(use.left_out)
        if use.premiums:
            self.charged += use.premiums[0]
            self.neutral += use.premiums[1]

    @property
    def change(self) -> Fraction | None:
        """What the choices added to the premium, as a share. Below 0 they took it off."""
        return Fraction(self.charged) / Fraction(self.neutral) - 1 if self.neutral else None

    def as_data(self) -> list[Any]:
        return [self.name, dict(self.counts), self.charged, self.neutral]


@dataclass(frozen=True, slots=True)
class ChoiceUse:
    name: Text
    quotes: int
    spread: list[Decimal]  # the lowest value, the three quartiles and the highest; empty if it was never chosen
    at_lower: Fraction | None
    at_upper: Fraction | None


@dataclass(frozen=True, slots=True)
class TableUse:
    name: Text
    applied: int
    left_out: int

    @property
    def share(self) -> Fraction | None:
        return Fraction(self.left_out, self.applied + self.left_out) if self.applied + self.left_out else None


def summarize(uses: Iterable[QuoteUse], factors: Mapping[str, Factor]) -> dict[str, Any]:
    """Add the quotes up into what the job stores. `factors` are the product's, each in its latest version."""
    total = Group("")
    groups: dict[str, dict[str, Group]] = {"months": {}, "years": {}, "authors": {}}
    values: dict[str, Counter[Fraction]] = defaultdict(Counter)
    counts: Counter[tuple[str, object]] = Counter()
    for use in uses:
        if not use.marks:  # a plain draft
            continue
        total.add(use)
        for kind, name in (("months", f"{use.day:%Y-%m}"), ("years", f"{use.day:%Y}"), ("authors", use.author)):
            groups[kind].setdefault(name, Group(name)).add(use)
        for code, value, side in use.choices:
            values[code][value] += 1
            counts[code, side] += 1
        counts.update((code, "chosen") for code in {code for code, _, _ in use.choices})
        counts.update((code, "applied") for code in use.applied)
        counts.update((code, "left_out") for code in use.left_out)

    choices, tables = [], []
    for code, factor in factors.items():
        if factor.kind == Factor.Kind.RANGE or code in values:
            made = values[code].total()
            shares = [Fraction(counts[code, side], made) if made else None for side in (-1, 1)]
            choices.append([factor.name, counts[code, "chosen"], _spread(values[code]), *shares])
        if factor.kind != Factor.Kind.RANGE:
            tables.append([factor.name, counts[code, "applied"], counts[code, "left_out"]])
    periods = groups["months"] if len(groups["months"]) <= _MOST_MONTHS else groups["years"]
    return {
        "total": total.as_data(),
        "periods": [group.as_data() for _, group in sorted(periods.items())],
        "authors": [group.as_data() for _, group in sorted(groups["authors"].items())],
        "choices": choices,
        "tables": tables,
    }


def _spread(values: Counter[Fraction]) -> list[Decimal]:
    """Return the lowest value, the quartiles and the highest. Nothing is interpolated, so each was really chosen."""
    if not values:
        return []
    ordered = sorted(values)
    reached = list(zip(ordered, accumulate(values[value] for value in ordered), strict=True))
    quartiles = (next(value for value, count in reached if 4 * count >= part * values.total()) for part in range(5))
    return [as_decimal(value, 6) for value in quartiles]


@dataclass(frozen=True)
class Usage:
    total: Group
    periods: list[Group]
    authors: list[Group]
    choices: list[ChoiceUse]
    tables: list[TableUse]

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Usage":
        def group(name: str, counts: dict[str, int], charged: Decimal, neutral: Decimal) -> Group:
            return Group(name, Counter(counts), charged, neutral)

        periods, authors = ([group(*each) for each in data[kind]] for kind in ("periods", "authors"))
        choices, tables = [ChoiceUse(*each) for each in data["choices"]], [TableUse(*each) for each in data["tables"]]
        return cls(group(*data["total"]), periods, authors, choices, tables)
