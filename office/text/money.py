"""Amounts and prices in any currency, as they are written in figures."""

from dataclasses import dataclass
from decimal import Decimal

from office.text.figures import NO_BREAK_SPACE, Number, as_decimal, format_number, round_half_up, without_zeros

ROUBLES = "RUB"

_SIGNS = {"RUB": "₽", "USD": "$", "EUR": "€"}


def currency_sign(code: str) -> str:
    """Return the sign of a currency, or its ISO code where it has no sign that every reader knows."""
    return _SIGNS.get(code, code)


@dataclass(frozen=True, slots=True)
class Money:
    """An amount, written with two decimals and its currency's sign."""

    amount: Number
    currency: str = ROUBLES

    def in_language(self, language: str) -> str:
        return _with_sign(round_half_up(self.amount, 2), self.currency, language)


@dataclass(frozen=True, slots=True)
class Price:
    """A rate in money, written with two decimals or as many as it has. A computed fraction gets at most ten."""

    amount: Number
    currency: str = ROUBLES

    def in_language(self, language: str) -> str:
        shown = without_zeros(self.amount) if isinstance(self.amount, Decimal) else as_decimal(self.amount)
        to_two_decimals = round_half_up(shown, 2)
        if to_two_decimals == shown:
            shown = to_two_decimals
        return _with_sign(shown, self.currency, language)


def _with_sign(amount: Decimal, currency: str, language: str) -> str:
    return f"{format_number(amount, language)}{NO_BREAK_SPACE}{currency_sign(currency)}"
