"""What a rate is measured in, and what becomes of one that passes a bound."""

from decimal import Decimal
from enum import StrEnum

from office.text import Percent, Price, Wording
from office.text.figures import Number

ZERO_AMOUNT = Decimal("0.00")  # a sum that starts from it is written with two decimals


class RateUnit(StrEnum):
    PERCENT = "percent"  # of the sum insured
    MONEY = "money"  # for one person or thing

    def describe(self, rate: Number, currency: str) -> Wording:
        """Return a rate with its per cent sign or its currency."""
        return Percent(rate) if self is RateUnit.PERCENT else Price(rate, currency)


class BeyondBounds(StrEnum):
    REFUSE = "refuse"
    HOLD = "hold"
