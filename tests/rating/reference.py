"""The arithmetic of pricing in its plainest form, with no code of the product, for the tests to compare with."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import floor


def last_day_of_term(start, months):
    year, month = start.year + (start.month - 1 + months) // 12, (start.month - 1 + months) % 12 + 1
    try:
        return date(year, month, start.day) - timedelta(days=1)
    except ValueError:
        return date(year + month // 12, month % 12 + 1, 1) - timedelta(days=1)


def months_of(start, end):
    return next(months for months in count(1) if last_day_of_term(start, months) >= end)


def in_kopecks(roubles):
    return Decimal(floor(Fraction(roubles) * 100 + Fraction(1, 2))).scaleb(-2)


def term_in_years(start, end):
    years = next(years for years in count() if last_day_of_term(start, 12 * (years + 1)) > end)
    return years + Fraction((end - last_day_of_term(start, 12 * years)).days, 365)


def age_on(birth, day):
    leap = day.year % 4 == 0
    birthday = (2, 28) if (birth.month, birth.day) == (2, 29) and not leap else (birth.month, birth.day)
    return max(0, day.year - birth.year - ((day.month, day.day) < birthday))


def half_up(value, decimals):
    return Fraction(floor(value * 10**decimals + Fraction(1, 2)), 10**decimals)
