"""What rates and amounts are measured in, and how a premium follows from a rate."""

from collections.abc import Collection, Iterator, Sequence

from office.printing.blocks import Content
from office.text import ROUBLES, Listed, Message, currency_sign
from tariffs.rating.units import RateUnit

PREMIUM = {RateUnit.PERCENT: "C * N * T / 100", RateUnit.MONEY: "N * T"}


def rate_units(units: Collection[RateUnit], currencies: Sequence[str]) -> Iterator[Message]:
    """Say what the rates of these units are measured in."""
    money = unit_sign(RateUnit.MONEY, currencies)
    if RateUnit.MONEY not in units:
        yield Message("Rates are in per cent of the sum insured.")
    elif RateUnit.PERCENT not in units:
        yield Message("Rates are prices in money ({currency}) for one insured person or object.", currency=money)
    else:
        yield Message(
            "A rate in per cent is a share of the sum insured. A rate in money ({currency}) is the price for one "
            "insured person or object.",
            currency=money,
        )


def unit_sign(unit: RateUnit, currencies: Sequence[str]) -> Content:
    if unit is RateUnit.PERCENT:
        return "%"
    if len(currencies) > 1:
        return Message("in the contract's currency")
    return currency_sign(currencies[0])


def with_unit(heading: Content, sign: Content) -> Content:
    """Return a heading such as "Premium, €"."""
    return Listed((heading, sign), ",\u00a0")


def premium_rounding(decimals: int, currencies: Sequence[str]) -> Message:
    if decimals == 0:
        return Message("The premium of each risk is rounded half up to a whole number.")
    if list(currencies) == [ROUBLES]:
        return Message("The premium of each risk is rounded half up to the kopeck.")
    return Message("The premium of each risk is rounded half up to two decimal places.")
