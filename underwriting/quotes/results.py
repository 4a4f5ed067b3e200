"""A calculation's summary, arranged for a page: totals by risk, and a waterfall from base rate to final rate."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tariffs.rating.report import Summary

from office.text import Message, Percent, Text, as_decimal, plain
from tariffs.rating.calculation import CAP
from tariffs.rating.labels import field_label
from tariffs.rating.tariff import Tariff

_SCREEN_DECIMALS = 6
_SMALL_RATE = Decimal("0.01")  # below it, six decimals would leave too few digits


@dataclass(frozen=True, slots=True)
class ShownLine:
    name: str
    sum_insured: Decimal
    count: int
    premium: Decimal


@dataclass(frozen=True, slots=True)
class Bar:
    kind: str  # total, up, down or level
    label: object
    basis: str
    multiplier: Decimal | None
    rate: Percent
    left: str  # per cent of the chart's width, with a dot: these go into CSS
    width: str


@dataclass(frozen=True, slots=True)
class ShownRisk:
    code: str
    name: Text
    rate: Percent
    lines: list[ShownLine]
    bars: list[Bar]

    @property
    def count(self) -> int:
        return sum(line.count for line in self.lines)

    @property
    def total_sum(self) -> Fraction:
        return sum((Fraction(line.sum_insured) * line.count for line in self.lines), Fraction())

    @property
    def premium(self) -> Decimal:
        return sum((line.premium for line in self.lines), Decimal())


class Result:
    """Made from stored evidence as well as from a live calculation, so an issued quote shows what it was given."""

    def __init__(self, tariff: Tariff, summary: Summary, lines: Sequence[Mapping[str, Any]]) -> None:
        by_risk: dict[str, list[ShownLine]] = {}
        for line, premium in zip(lines, summary["premiums"], strict=True):
            shown = ShownLine(line.get("name", ""), Decimal(line["sum_insured"]), line["count"], Decimal(premium))
            by_risk.setdefault(line["risk"], []).append(shown)
        ratings = summary["risks"]
        self.risks = [
            ShownRisk(code, tariff.risks[code].name, _rate(ratings[code]["rate"]), own, list(_bars(ratings[code])))
            for code, own in by_risk.items()
        ]
        self.line_count = len(lines)
        self.count_label = field_label(tariff, "lines.0.count")
        self.total_sum = sum(risk.total_sum for risk in self.risks)
        self.premium = Decimal(summary["premium"])
        self.average_rate = _rate(summary["average_rate"])
        self.warnings = [warning["message"] for warning in summary["warnings"]]


def _shortened(stored: str) -> Decimal:
    value = Decimal(stored)
    shown = as_decimal(value, _SCREEN_DECIMALS + (2 if value < _SMALL_RATE else 0))
    return value if shown in (value, 0) else shown


def _rate(stored: str) -> Percent:
    return Percent(_shortened(stored))


def _bars(rating: Mapping[str, Any]) -> Iterator[Bar]:
    base, final, steps = rating["base_rate"], rating["rate"], rating["steps"]
    rates = [Fraction(rate) for rate in (base, *(step["rate"] for step in steps))]
    scale = 100 / max(rates)

    def place(one: Fraction, other: Fraction) -> tuple[str, str]:
        return plain(as_decimal(min(one, other) * scale, 2)), plain(as_decimal(abs(one - other) * scale, 2))

    yield Bar("total", Message("Base rate"), "", None, _rate(base), *place(Fraction(), rates[0]))
    for step, before, after in zip(steps, rates, rates[1:], strict=False):
        kind = "up" if after > before else "down" if after < before else "level"
        multiplier = None if step["code"] == CAP else _shortened(step["value"])
        yield Bar(kind, step["label"], step["basis"], multiplier, _rate(step["rate"]), *place(before, after))
    yield Bar("total", Message("Final rate"), "", None, _rate(final), *place(Fraction(), rates[-1]))
