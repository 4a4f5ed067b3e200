from datetime import date, timedelta
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.rating.terms import count_months, term_end, whole_years, years_and_days
from tests.rating.reference import age_on, last_day_of_term, months_of, term_in_years


@pytest.mark.parametrize(
    ("start", "end", "months"),
    [
        (date(2027, 4, 15), date(2027, 12, 14), 8),
        (date(2027, 4, 15), date(2027, 12, 15), 9),
        (date(2027, 1, 31), date(2027, 2, 28), 1),
        (date(2028, 1, 1), date(2028, 12, 31), 12),
        (date(2027, 5, 5), date(2027, 5, 5), 1),
    ],
)
def test_a_started_month_counts_whole(start, end, months):
    assert count_months(start, end) == months


def test_months_are_counted_right_around_every_end_of_a_term_in_a_leap_winter():
    for start in (date(2027, 11, 25) + timedelta(days) for days in range(130)):
        for months in range(1, 15):
            last = last_day_of_term(start, months)
            assert term_end(start, months) == last
            assert (count_months(start, last), count_months(start, last + timedelta(1))) == (months, months + 1)


@given(st.dates(date(1990, 1, 1), date(2050, 1, 1)), st.integers(0, 4000))
def test_months_are_counted_right_for_any_period(start, days):
    assert count_months(start, start + timedelta(days)) == months_of(start, start + timedelta(days))


def test_years_are_counted_right_around_every_anniversary_in_a_leap_winter():
    for start in (date(2028, 2, 26) + timedelta(days) for days in range(6)):
        for end in (start + timedelta(days) for days in (0, 30, *range(362, 368), *range(1458, 1463))):
            years, days = years_and_days(start, end)
            assert years + Fraction(days, 365) == term_in_years(start, end)
            assert (whole_years(start, end), whole_years(end + timedelta(1), start)) == (age_on(start, end), 0)
