"""A priced request: its covers, each with its trace, and its premium."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.faults import Fault
from office.text import round_half_up
from office.text.figures import EXACT, round_quotient
from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.objects import total_sum
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Trace
from tariffs.rating.units import ZERO_AMOUNT, RateUnit

_MONEY = RateUnit.MONEY  # an enum's member is slow to look up
_PER_CENT = Decimal("0.01")
_multiply = EXACT.multiply


@dataclass(slots=True)
class Calculation:
    """What `price` returns. `evidence_of` makes of it what is shown and stored."""

    context: PricingContext
    objects: Sequence[Sequence[PricedCover]]  # the covers of each object
    covers: Sequence[PricedCover]  # all of them, in order
    premium: Decimal
    minimum_top_up: Decimal  # the part of the premium that only the minimum adds

    @property
    def tariff(self) -> Tariff:
        return self.context.tariff

    @property
    def request(self) -> QuoteRequest:
        return self.context.request

    @property
    def faults(self) -> list[Fault]:
        """Empty, unless it comes from `try_price`."""
        return list(self.context.faults.values())

    @property
    def currency(self) -> str:
        return self.context.currency

    @property
    def months(self) -> int:
        return int(self.context.facts["months"])

    @property
    def days(self) -> int:
        return int(self.context.facts["days"])

    @property
    def load(self) -> Decimal | None:
        return self.tariff.load if self.request.load is None else self.request.load

    @property
    def total_sum(self) -> Decimal:
        return round_half_up(total_sum(self.tariff, self.request.objects), 2)

    @property
    def average_rate(self) -> Fraction | None:
        """100 × the unrounded premiums / the total sum insured. None where there is no sum."""
        if not (insured := total_sum(self.tariff, self.request.objects)):
            return None
        premiums = Fraction()
        for cover in self.covers:
            dividend = _premium_dividend(cover.trace, cover.risk.rate_unit, cover.sum_insured, cover.insured.count)
            premiums += Fraction(dividend) / cover.trace.divisor
        return 100 * premiums / Fraction(insured)


def premium_at(tariff: Tariff, trace: Trace, unit: RateUnit, sum_insured: Decimal | None, count: int) -> Decimal:
    """Return a cover's premium at a trace's rate, rounded half up. It is written with two decimals in any case."""
    dividend = _premium_dividend(trace, unit, sum_insured, count)
    return ZERO_AMOUNT + round_quotient(dividend, trace.divisor, tariff.premium_decimals)


def _premium_dividend(trace: Trace, unit: RateUnit, sum_insured: Decimal | None, count: int) -> Decimal:
    """Return the unrounded premium times the trace's divisor."""
    dividend = trace.dividend if count == 1 else _multiply(trace.dividend, count)
    if unit is not _MONEY:
        dividend = _multiply(_multiply(dividend, sum_insured or 0), _PER_CENT)
    return dividend
