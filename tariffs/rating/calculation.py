"""A priced request: its lines, and every step from the base rate to the premium."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.intervals import Ranges
from office.text.figures import SHOWN_DECIMALS, round_quotient, without_zeros
from tariffs.rating.formulas import Facts
from tariffs.rating.request import Line, QuoteRequest
from tariffs.rating.tariff import Factor, Risk, Tariff

# Codes of the steps that are not factors. No factor may take one.
LOAD, TERM, CAP = "load", "term", "cap"


@dataclass(slots=True)
class Step:
    """One multiplier of the rate; for the cap, the rate that it holds the line at."""

    code: str
    value: Decimal | Fraction
    factor: Factor | None = None
    allowed: Ranges | None = None  # set when the underwriter chose the value
    row: int | None = None
    column: int | None = None
    required: bool = False

    def applies_to(self, risk: str) -> bool:
        return self.factor is None or self.factor.applies_to(risk)


@dataclass(slots=True)
class PricedLine:
    line: Line
    risk: Risk
    dividend: Decimal  # the rate is dividend / divisor
    divisor: int
    premium: Decimal
    capped: bool

    @property
    def rate(self) -> Fraction:
        return Fraction(self.dividend) / self.divisor

    @property
    def shown_rate(self) -> Decimal:
        """As `as_decimal(rate)`, without the cost of a fraction."""
        return without_zeros(round_quotient(self.dividend, self.divisor, SHOWN_DECIMALS))


@dataclass(slots=True)
class Calculation:
    tariff: Tariff
    request: QuoteRequest
    facts: Facts  # the inputs with their defaults, and `months` and `days`
    steps: Sequence[Step]  # for all lines: see `trace` for one
    lines: Sequence[PricedLine]
    premium: Decimal

    @property
    def months(self) -> int:
        return int(self.facts["months"])

    @property
    def days(self) -> int:
        return int(self.facts["days"])

    @property
    def load(self) -> Decimal:
        return self.tariff.load if self.request.load is None else self.request.load

    @property
    def term_factor(self) -> Fraction:
        return next((Fraction(step.value) for step in self.steps if step.code == TERM), Fraction(1))

    @property
    def total_sum(self) -> Fraction:
        return total_sum(self.lines)

    @property
    def average_rate(self) -> Fraction:
        return average_rate(self.lines)

    def by_risk(self) -> dict[str, list[PricedLine]]:
        """Lines of one risk share their rate and their steps."""
        groups: dict[str, list[PricedLine]] = {}
        for priced in self.lines:
            groups.setdefault(priced.risk.code, []).append(priced)
        return groups

    def trace(self, priced: PricedLine) -> Iterator[tuple[Step, Fraction]]:
        """The steps that touch a line, each with the rate after it."""
        rate = Fraction(priced.risk.base_rate)
        for step in self.steps:
            if step.applies_to(priced.risk.code):
                rate *= Fraction(step.value)
                yield step, rate
        if priced.capped and self.tariff.cap is not None:
            yield Step(CAP, self.tariff.cap), priced.rate


def total_sum(lines: Sequence[PricedLine]) -> Fraction:
    return sum((Fraction(priced.line.sum_insured) * priced.line.count for priced in lines), Fraction())


def average_rate(lines: Sequence[PricedLine]) -> Fraction:
    """The lines' rates, weighted by sum insured × count."""
    weighted = sum((total_sum([priced]) * priced.rate for priced in lines), Fraction())
    return weighted / total_sum(lines)
