from datetime import date, datetime
from decimal import Decimal

import pytest

from office.faults import Code
from office.parsing.conventions import TYPED_IN_RUSSIAN, Conventions
from office.parsing.dates import read_any_date, read_date
from office.parsing.errors import Unreadable
from office.spreadsheets.formats.styles import DATE, number_cell
from office.text import format_date

FIRST_OF_FEBRUARY = date(2027, 2, 1)


@pytest.mark.parametrize(
    "typed",
    [
        "01.02.2027",
        "1.2.27",
        "2027-02-01",
        "2027/02/01",
        "1 февраля 2027",
        "«01» Февраля 2027 г.",
        "01.фев.27",
        "01.02.2027 0:00",
        "01.02.2027 23:59:59",
        "2027-02-01T00:00:00",
        "February 1, 2027",
        format_date(FIRST_OF_FEBRUARY, "en"),
        FIRST_OF_FEBRUARY,
        datetime.fromisoformat("2027-02-01"),
    ],
)
def test_a_date_is_read_in_any_usual_spelling(typed):
    day = read_date(typed)
    assert (day, type(day)) == (FIRST_OF_FEBRUARY, date)


def test_slashes_follow_the_conventions():
    assert read_date("01/02/2027", TYPED_IN_RUSSIAN) == FIRST_OF_FEBRUARY
    assert read_date("01/02/2027", Conventions(day_first=False)) == date(2027, 1, 2)


@pytest.mark.parametrize(
    ("typed", "day"),
    [("13/02/2027", date(2027, 2, 13)), ("02/13/2027", date(2027, 2, 13)), ("2/2/27", date(2027, 2, 2))],
)
def test_slashes_with_one_possible_reading_need_no_conventions(typed, day):
    assert read_date(typed) == day


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("01/02/2027", "ambiguous"),
        ("29.02.2027", "not a day of the calendar"),
        ("1 smarch 2027", "not a day of the calendar"),
        ("01.02.2027 15:30", "time of day"),
        (datetime.fromisoformat("2027-02-01T15:30"), "time of day"),
        ("tomorrow", "not a date"),
        (Decimal(46419), "not a date"),
        ({"day": 1}, "not a date"),
    ],
)
def test_a_refusal_names_its_cause(typed, cause):
    with pytest.raises(Unreadable, match=cause) as refusal:
        read_date(typed)
    assert refusal.value.code == Code.INVALID


@pytest.mark.parametrize("typed", ["31.12.1989", "2101-01-01", "0000-01-01", date(1899, 12, 31)])
def test_a_year_outside_1990_to_2100_is_out_of_range(typed):
    with pytest.raises(Unreadable, match="1990–2100") as refusal:
        read_date(typed)
    assert refusal.value.code == Code.OUT_OF_RANGE


def test_the_first_and_the_last_allowed_days_are_read():
    assert (read_date("1.1.90"), read_date("31.12.2100")) == (date(1990, 1, 1), date(2100, 12, 31))


@pytest.mark.parametrize("typed", ["09.05.1945", "1945-05-09", "9 мая 1945 г.", date(1945, 5, 9)])
def test_a_date_of_birth_may_be_older_than_any_contract(typed):
    assert read_any_date(typed) == date(1945, 5, 9)
    with pytest.raises(Unreadable, match="outside the years 1990–2100"):
        read_date(typed)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("09.05.25", "may be 1925 or 2025"), ("31.12.1899", "years 1900–2100"), ("01.01.2101", "years 1900–2100")],
)
def test_a_doubtful_date_of_birth_is_refused_with_the_cause(typed, cause):
    with pytest.raises(Unreadable, match=cause):
        read_any_date(typed)


@pytest.mark.parametrize(("serial", "shown"), [(1, date(1900, 1, 1)), (59, date(1900, 2, 28)), (61, date(1900, 3, 1))])
def test_an_early_date_cell_is_the_day_that_excel_shows(serial, shown):
    assert read_any_date(number_cell(serial, DATE)) == shown


def test_excels_false_leap_day_is_refused():
    with pytest.raises(Unreadable, match="not a day of the calendar"):
        read_any_date(number_cell(60, DATE))
