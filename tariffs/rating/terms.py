"""The length of a period in days, months and years, and the rules by which a product charges for it."""

from calendar import isleap, monthrange
from datetime import date, timedelta
from enum import StrEnum

MONTHS_IN_YEAR = 12
DAYS_IN_YEAR = 365


class TermRule(StrEnum):
    TABLE = "table"
    MONTHS = "months"
    DAYS = "days"
    NONE = "none"


class TermBeyondYear(StrEnum):
    """How the rule `table` goes on past 12 months."""

    DAYS = "days"
    MONTHS = "months"
    TABLE = "table"


def count_days(start: date, end: date) -> int:
    """Count the days of a period. Both dates belong to it."""
    return (end - start).days + 1


def count_months(start: date, end: date) -> int:
    """Count the months of a period. A started month counts whole."""
    # A term of this many months ends in the month of `end` (or on the eve of it), before `start.day`.
    months = (end.year - start.year) * MONTHS_IN_YEAR + end.month - start.month
    return months if end.day < start.day else months + 1


def term_end(start: date, months: int) -> date:
    """Return a term's last day: the eve of the same date `months` later, or that month's last day if it has none."""
    year, month_index = divmod(start.year * MONTHS_IN_YEAR + start.month - 1 + months, MONTHS_IN_YEAR)
    last_day = monthrange(year, month_index + 1)[1]
    if start.day > last_day:
        return date(year, month_index + 1, last_day)
    return date(year, month_index + 1, start.day) - timedelta(days=1)


def add_months(day: date, months: int) -> date:
    """Return the same date `months` later, or that month's last day if it has no such date."""
    year, month_index = divmod(day.year * MONTHS_IN_YEAR + day.month - 1 + months, MONTHS_IN_YEAR)
    return date(year, month_index + 1, min(day.day, monthrange(year, month_index + 1)[1]))


def whole_years(since: date, until: date) -> int:
    """Count the anniversaries of `since` up to and including `until`. That of 29 February is 28 February."""
    years = until.year - since.year
    anniversary = (since.month, since.day)
    if anniversary == (2, 29) and not isleap(until.year):
        anniversary = (2, 28)
    if anniversary > (until.month, until.day):
        years -= 1
    return max(years, 0)


def years_and_days(start: date, end: date) -> tuple[int, int]:
    """Split a period into whole years and the days that remain."""
    years = count_months(start, end) // MONTHS_IN_YEAR
    if term_end(start, years * MONTHS_IN_YEAR) > end:
        years -= 1
    return years, (end - term_end(start, years * MONTHS_IN_YEAR)).days


def whole_months(start: date, end: date) -> int:
    """Count the months of a period without a started one."""
    months = count_months(start, end)
    return months if term_end(start, months) == end else months - 1
