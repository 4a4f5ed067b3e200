"""The length of a period, and the factor that a product charges for it."""

from calendar import monthrange
from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

MONTHS_IN_YEAR = 12
DAYS_IN_YEAR = 365


class TermRule(StrEnum):
    TABLE = "table"
    MONTHS = "months"
    NONE = "none"


_NONE, _MONTHS = TermRule.NONE, TermRule.MONTHS  # a member is slow to look up


def count_days(start: date, end: date) -> int:
    """Both dates belong to the period."""
    return (end - start).days + 1


def count_months(start: date, end: date) -> int:
    """The shortest term in months that reaches `end`: a started month counts whole."""
    # A term of this many months ends in the month of `end` (or on the eve of it), before `start.day`.
    months = (end.year - start.year) * MONTHS_IN_YEAR + end.month - start.month
    return months if end.day < start.day else months + 1


def term_end(start: date, months: int) -> date:
    """The day before the same date `months` later, or that month's last day if it has no such date."""
    year, month_index = divmod(start.year * MONTHS_IN_YEAR + start.month - 1 + months, MONTHS_IN_YEAR)
    last_day = monthrange(year, month_index + 1)[1]
    if start.day > last_day:
        return date(year, month_index + 1, last_day)
    return date(year, month_index + 1, start.day) - timedelta(days=1)


def term_factor(rule: TermRule, table: Mapping[int, Decimal], months: int, days: int) -> Decimal | Fraction | None:
    """None where the product has no term rule."""
    if rule is _NONE:
        return None
    if rule is _MONTHS:
        return Fraction(months, MONTHS_IN_YEAR)
    return table[months] if months <= MONTHS_IN_YEAR else Fraction(days, DAYS_IN_YEAR)
