"""An issued quote as its endorsements have left it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Self

from office.text import round_half_up
from tariffs.rating.calculation import Calculation
from tariffs.rating.request import Line
from tariffs.rating.tariff import Tariff


@dataclass(frozen=True, slots=True)
class Payment:
    """An amount that pays for cover from `effective` to the end of the period. A refund is negative."""

    effective: date
    amount: Decimal


@dataclass(frozen=True, slots=True)
class Contract:
    issued: Calculation
    lines: tuple[Line, ...]
    payments: tuple[Payment, ...]  # the premium as first issued, then one for each endorsement

    @classmethod
    def as_issued(cls, calculation: Calculation) -> Self:
        request = calculation.request
        return cls(calculation, tuple(request.lines), (Payment(request.start, calculation.premium),))

    @property
    def tariff(self) -> Tariff:
        return self.issued.tariff

    @property
    def start(self) -> date:
        return self.issued.request.start

    @property
    def end(self) -> date:
        return self.issued.request.end

    @property
    def last_number(self) -> int:
        """Of its endorsements, which count from 1."""
        return len(self.payments) - 1

    @property
    def earliest_change(self) -> date:
        return self.payments[-1].effective

    @property
    def total_premium(self) -> Decimal:
        return round_half_up(sum(Fraction(payment.amount) for payment in self.payments), 2)

    @property
    def total_sum(self) -> Decimal:
        return round_half_up(sum(cover(line) for line in self.lines), 2)

    def annual_rate(self, position: int) -> Fraction:
        """A line's rate without the term factor."""
        return self.issued.lines[position].rate / self.issued.term_factor


def cover(line: Line) -> Fraction:
    return Fraction(line.sum_insured) * line.count
