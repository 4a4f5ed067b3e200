"""Exact numbers: the one rounding rule, and how numbers and dates are written in each language."""

from dataclasses import dataclass
from datetime import date
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cache

Number = Decimal | Fraction | int

EXACT = Context(MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX)  # never rounds a product; not for dividing
NO_BREAK_SPACE = "\u00a0"
SHOWN_DECIMALS = 10
_RUSSIAN_MARKS = str.maketrans({",": NO_BREAK_SPACE, ".": ","})
_ENGLISH_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def round_ratio(numerator: int, denominator: int, decimals: int) -> Decimal:
    """Round numerator / denominator (above 0), halves away from zero, whatever the decimal context."""
    units = (2 * abs(numerator) * 10**decimals + denominator) // (2 * denominator)
    return EXACT.scaleb(-units if numerator < 0 else units, -decimals)


def round_quotient(dividend: Decimal, divisor: int, decimals: int) -> Decimal:
    """Round dividend / divisor. With nothing to divide by, as is usual, decimal arithmetic is several times faster."""
    if divisor == 1 and not dividend.is_signed():
        return dividend.quantize(_unit(decimals), ROUND_HALF_UP, EXACT)
    numerator, denominator = dividend.as_integer_ratio()
    return round_ratio(numerator, denominator * divisor, decimals)


@cache
def _unit(decimals: int) -> Decimal:
    return EXACT.scaleb(1, -decimals)


def round_half_up(value: Number, decimals: int) -> Decimal:
    return round_ratio(*value.as_integer_ratio(), decimals)


def share_of(amount: Decimal, percent: Number) -> Decimal:
    """Return so many per cent of an amount, rounded half up to two decimals."""
    return round_half_up(Fraction(amount) * Fraction(percent) / 100, 2)


def as_decimal(value: Number, decimals: int = SHOWN_DECIMALS) -> Decimal:
    """Round a computed value for showing: to at most `decimals` places, without trailing zeros."""
    return without_zeros(round_half_up(value, decimals))


def without_zeros(number: Decimal) -> Decimal:
    """Drop trailing zeros: 1.50 becomes 1.5, and 100.0 becomes 100."""
    short = number.normalize(EXACT)
    if short.adjusted() < 1:
        return short
    return EXACT.add(short, 0)  # or else it would be 1E+2


def exact_decimal(value: Fraction) -> Decimal | None:
    """Return the same number as a decimal, or None where its digits never end."""
    # A denominator of 2^a · 5^b needs max(a, b) places, which is less than its length in bits.
    shown = as_decimal(value, value.denominator.bit_length())
    return shown if shown == value else None


def plain(value: Number) -> str:
    """Write a number for programs: a dot and no exponent. A decimal keeps its digits; a fraction gets at most ten."""
    shown = value if isinstance(value, Decimal) else as_decimal(value)
    return f"{shown:f}"


def format_number(value: Number, language: str) -> str:
    """Write a number for people, without loss: a decimal keeps its digits, and an endless fraction reads 7/12."""
    if isinstance(value, Fraction):
        decimal = exact_decimal(value)
        if decimal is None:
            return str(value)
        value = decimal
    text = f"{Decimal(value):,f}".replace("-", "−")
    return text.translate(_RUSSIAN_MARKS) if language == "ru" else text


def format_date(value: date, language: str) -> str:
    if language == "ru":
        return f"{value:%d.%m.%Y}"
    return NO_BREAK_SPACE.join((str(value.day), _ENGLISH_MONTHS[value.month - 1], str(value.year)))


@dataclass(frozen=True, slots=True)
class Percent:
    """A rate or a share. A typed one keeps its digits; a computed fraction gets at most ten."""

    value: Number

    def in_language(self, language: str) -> str:
        shown = self.value if isinstance(self.value, Decimal) else as_decimal(self.value)
        return format_number(shown, language) + (f"{NO_BREAK_SPACE}%" if language == "ru" else "%")


def in_per_cent(share: Number | None) -> Decimal | None:
    """Return a share of 1 in per cent, to one decimal."""
    return None if share is None else round_half_up(100 * share, 1)
