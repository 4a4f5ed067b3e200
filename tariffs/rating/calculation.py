"""A priced request: its covers, each with its trace, and its premium."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.faults import Fault
from office.text import round_half_up
from office.text.figures import EXACT
from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.objects import total_sum
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.rating.units import RateUnit

_MONEY = RateUnit.MONEY  # a member is slow to look up
_PER_CENT = Decimal("0.01")


@dataclass(slots=True)
class Calculation:
    """What `price` returns. `Evidence.of` makes of it what is shown and stored."""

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
        return round_half_up(total_sum(self.objects), 2)

    @property
    def average_rate(self) -> Fraction | None:
        """100 × the unrounded premiums / the total sum insured. None where there is no sum."""
        if not (insured := total_sum(self.objects)):
            return None
        premiums = Fraction()
        for cover in self.covers:
            dividend, divisor = exact_premium(cover)
            premiums += Fraction(dividend) / divisor
        return 100 * premiums / Fraction(insured)


def exact_premium(cover: PricedCover) -> tuple[Decimal, int]:
    """Return a cover's premium before it is rounded, as a dividend and a divisor."""
    dividend = EXACT.multiply(cover.trace.dividend, cover.insured.count)
    if cover.risk.rate_unit is not _MONEY:
        dividend = EXACT.multiply(EXACT.multiply(dividend, cover.sum_insured or 0), _PER_CENT)
    return dividend, cover.trace.divisor
