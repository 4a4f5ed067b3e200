"""Dates as people type them, and as Excel and 1C save them."""

import re
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NoReturn

from office.faults import Code
from office.parsing.cells import refuse_broken
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.text import Message

FIRST_YEAR = 1990
FIRST_YEAR_OF_ANY_DATE = 1900
LAST_YEAR = 2100
SECONDS_IN_DAY = 86_400
SERIAL_EPOCHS = {1900: datetime(1899, 12, 30), 1904: datetime(1904, 1, 1)}  # noqa: DTZ001 - a workbook's day 0

_FIRST_SERIAL, _PAST_LAST_SERIAL = 3_000, 100_000
_LONGEST_TEXT = 100
_MONTH_NAMES = (
    "января январь янв january jan",
    "февраля февраль фев февр february feb",
    "марта март мар march mar",
    "апреля апрель апр april apr",
    "мая май may",
    "июня июнь июн june jun",
    "июля июль июл july jul",
    "августа август авг august aug",
    "сентября сентябрь сен сент september sep sept",
    "октября октябрь окт october oct",
    "ноября ноябрь ноя нояб november nov",
    "декабря декабрь дек december dec",
)
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<year>[0-9]{4})([-./])(?P<month>[0-9]{1,2})\2(?P<day>[0-9]{1,2})",
        rf"(?P<day>[0-9]{{1,2}})\. ?(?P<month>[0-9]{{1,2}})\. ?{_YEAR}",
        rf"[«\"]?(?P<day>[0-9]{{1,2}})[»\"]?[ .-]?(?P<month>[a-zа-я]+)\.?,?[ -]?{_YEAR}",
        r"(?P<month>[a-z]+)\.? (?P<day>[0-9]{1,2}),? (?P<year>[0-9]{4})",
        rf"(?P<day>[0-9]{{1,2}}),(?P<month>[0-9]{{1,2}}),{_YEAR}",
        r"(?P<year>(?:19|20)[0-9]{2})(?P<month>0[1-9]|1[0-2])(?P<day>[0-9]{2})",  # no year begins with a month
        r"(?P<day>[0-9]{2})(?P<month>[0-9]{2})(?P<year>[0-9]{4})",
    )
]
_EITHER_ORDER = re.compile(rf"(?P<first>[0-9]{{1,2}})([/-])(?P<second>[0-9]{{1,2}})\2{_YEAR}")
_CLOCK = re.compile(r"[ t]([0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[ap]m)?)z?$")
# The times of day that each kind of date may have. 1C closes a period with the last second of its last day.
_WHOLE_DAY = r"0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?am|23:59:59(?:\.[0-9]+)?"
_END_OF_DAY = rf"{_WHOLE_DAY}|23:59(?::00)?|24:00(?::00)?|11:59(?::00|:59)? ?pm"
_ANY_TIME = r"(?:[01]?[0-9]|2[0-3]):[0-5][0-9].*|24:00(?::00)?"
_YEAR_WORD = re.compile(r" ?(?:года|г\.?)$")


def read_date(value: object, conventions: Conventions = UNSETTLED) -> date:
    """Read a date of a contract, from 1990 to 2100. A two-digit year is taken as 1990 to 2089."""
    return _read(value, conventions, FIRST_YEAR, _WHOLE_DAY)


def read_last_day(value: object, conventions: Conventions = UNSETTLED) -> date:
    """Read the last day of a period, which may end at 23:59 or 24:00."""
    return _read(value, conventions, FIRST_YEAR, _END_OF_DAY)


def read_event_day(value: object, conventions: Conventions = UNSETTLED) -> date:
    """Read the day on which something happened, at whatever time."""
    return _read(value, conventions, FIRST_YEAR, _ANY_TIME)


def read_any_date(value: object, conventions: Conventions = UNSETTLED) -> date:
    """Read a date such as a date of birth, from 1900 to 2100. A two-digit year is refused as ambiguous."""
    return _read(value, conventions, FIRST_YEAR_OF_ANY_DATE, _WHOLE_DAY)


def looks_like_date(text: str) -> bool:
    """Tell whether a text is written as a date, be it a true one or not."""
    bare, _ = _split_clock(text[:_LONGEST_TEXT])
    return any(form.fullmatch(bare) for form in (*_FORMS, _EITHER_ORDER))


def has_time_of_day(value: str | datetime) -> bool:
    """Tell whether a date has a time other than midnight."""
    clock = _split_clock(value[:_LONGEST_TEXT])[1] if isinstance(value, str) else value.time().isoformat()
    return bool(clock.strip("0:."))


def detect_day_first(text: str) -> bool | None:
    """Tell whether the text proves that the day comes first: `25/02/2027` does, and `01/02/2027` proves nothing."""
    bare, _ = _split_clock(text[:_LONGEST_TEXT])
    if match := _EITHER_ORDER.fullmatch(bare):
        first, second = int(match["first"]), int(match["second"])
        return None if (first > 12) == (second > 12) else first > 12
    return True if _FORMS[1].fullmatch(bare) else None


def _read(value: object, conventions: Conventions, first_year: int, times: str) -> date:
    if isinstance(value, str) and len(value) <= _LONGEST_TEXT:
        return _parse(value, conventions.day_first, first_year, times)
    if isinstance(value, Decimal) and conventions.serial_year:
        if 10**6 <= value < 10**8 and value == int(value):  # 01012027 in a cell of numbers, which drops the zero
            return _parse(f"{value:08.0f}", conventions.day_first, first_year, times)
        value = _serial_moment(value, conventions.serial_year, first_year)
    if not isinstance(value, date):
        _refuse(value)
    if isinstance(value, datetime) and not re.fullmatch(times, value.time().isoformat()):
        _refuse_clock(value)
    return _build(value.year, value.month, value.day, value, first_year)


def _serial_moment(serial: Decimal, serial_year: int, first_year: int) -> datetime:
    """Convert a date whose cell has lost its format. A number that may be a year or an age is refused."""
    if not _FIRST_SERIAL <= serial < _PAST_LAST_SERIAL:
        _refuse(serial)
    moment = SERIAL_EPOCHS[serial_year] + timedelta(seconds=round(serial * SECONDS_IN_DAY))
    if not first_year <= moment.year <= LAST_YEAR:
        _refuse(serial)
    return moment


@lru_cache(maxsize=32_768)  # a portfolio of any size has few different days, even with dates of birth
def _parse(typed: str, day_first: bool | None, first_year: int, times: str) -> date:
    text, clock = _split_clock(typed)
    year, month, day = _split_date(text, day_first, typed)
    if clock and not re.fullmatch(times, clock):
        _refuse_clock(typed)
    return _build(_full_year(year, first_year, typed), month, day, typed, first_year)


def _split_clock(typed: str) -> tuple[str, str]:
    """Split the text into its date and its time of day, which may be empty."""
    text = " ".join(typed.lower().split())
    clock = _CLOCK.search(text) if ":" in text else None
    if clock is None:
        return _YEAR_WORD.sub("", text), ""
    return _YEAR_WORD.sub("", text[: clock.start()].rstrip(",")), clock[1]


def _split_date(text: str, day_first: bool | None, typed: str) -> tuple[str, int, int]:
    """Split a date into the year as it was typed, the month and the day."""
    match = _EITHER_ORDER.fullmatch(text)
    if match:
        day, month = _order(int(match["first"]), int(match["second"]), day_first, typed)
        return match["year"], month, day
    for form in _FORMS:
        match = form.fullmatch(text)
        if match:
            break
    else:
        _refuse(typed)
    month = int(match["month"]) if match["month"].isdigit() else MONTHS.get(match["month"], 0)
    return match["year"], month, int(match["day"])


def _full_year(digits: str, first_year: int, typed: str) -> int:
    year = int(digits)
    if len(digits) == 4:
        return year
    if first_year < FIRST_YEAR:
        raise Unreadable(
            Message(
                "{value} is ambiguous: the year may be {early} or {late}. Write all four digits of the year.",
                value=quoted(typed),
                early=str(1900 + year),
                late=str(2000 + year),
            )
        )
    return 1900 + year if 1900 + year >= first_year else 2000 + year


def _order(first: int, second: int, day_first: bool | None, typed: str) -> tuple[int, int]:
    if day_first is None and first != second and 1 <= min(first, second) <= max(first, second) <= 12:
        raise Unreadable(
            Message(
                "{value} is ambiguous: the day or the month may come first. Write it as DD.MM.YYYY.",
                value=quoted(typed),
            )
        )
    if day_first is None:
        day_first = first > 12
    return (first, second) if day_first else (second, first)


def _build(year: int, month: int, day: int, typed: object, first_year: int) -> date:
    if not first_year <= year <= LAST_YEAR:
        raise Unreadable(
            Message(
                "{value} is outside the years {first}–{last}.",
                value=quoted(typed),
                first=str(first_year),
                last=str(LAST_YEAR),
            ),
            Code.OUT_OF_RANGE,
        )
    try:
        return date(year, month, day)
    except ValueError:
        raise Unreadable(Message("{value} is not a day of the calendar.", value=quoted(typed))) from None


def _refuse_clock(value: object) -> NoReturn:
    raise Unreadable(Message("{value} has a time of day, but only a date is needed.", value=quoted(value)))


def _refuse(value: object) -> NoReturn:
    refuse_broken(value)
    raise Unreadable(Message("{value} is not a date. Write it as DD.MM.YYYY.", value=quoted(value)))
