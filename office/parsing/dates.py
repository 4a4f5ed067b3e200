"""Dates as people type them, and as Excel and 1C save them."""

import re
from datetime import date, datetime, time
from functools import lru_cache
from typing import NoReturn

from office.faults import Code
from office.parsing.cells import refuse_broken
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.text import Message

FIRST_YEAR = 1990
LAST_YEAR = 2100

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
    )
]
_EITHER_ORDER = re.compile(rf"(?P<first>[0-9]{{1,2}})([/-])(?P<second>[0-9]{{1,2}})\2{_YEAR}")
_CLOCK = re.compile(r"[ t]([0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[ap]m)?)z?$")
# 1C closes a period with the last second of its last day.
_WHOLE_DAY = re.compile(r"0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?am|23:59:59")
_YEAR_WORD = re.compile(r" ?(?:года|г\.?)$")


def read_date(value: object, conventions: Conventions = UNSETTLED) -> date:
    if isinstance(value, str) and len(value) <= _LONGEST_TEXT:
        return _parse(value, conventions.day_first)
    if not isinstance(value, date):
        _refuse(value)
    if isinstance(value, datetime) and value.time() not in (time(), time(23, 59, 59)):
        _refuse_clock(value)
    return _build(value.year, value.month, value.day, value)


def shown_day_first(text: str) -> bool | None:
    """The order that this text proves: day first for `25/02/2027` or `01.02.2027`, none for `01/02/2027`."""
    bare, _ = _split_clock(text[:_LONGEST_TEXT])
    if match := _EITHER_ORDER.fullmatch(bare):
        first, second = int(match["first"]), int(match["second"])
        return None if (first > 12) == (second > 12) else first > 12
    return True if _FORMS[1].fullmatch(bare) else None


@lru_cache(maxsize=8192)  # a portfolio of any size has few different days
def _parse(typed: str, day_first: bool | None) -> date:
    text, clock = _split_clock(typed)
    if match := _EITHER_ORDER.fullmatch(text):
        day, month = _order(int(match["first"]), int(match["second"]), day_first, typed)
    elif match := next(filter(None, (form.fullmatch(text) for form in _FORMS)), None):
        day = int(match["day"])
        month = int(match["month"]) if match["month"].isdigit() else MONTHS.get(match["month"], 0)
    else:
        _refuse(typed)
    if clock and not _WHOLE_DAY.fullmatch(clock):
        _refuse_clock(typed)
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 1900 if year >= FIRST_YEAR % 100 else 2000
    return _build(year, month, day, typed)


def _split_clock(typed: str) -> tuple[str, str]:
    text = " ".join(typed.lower().split())
    clock = _CLOCK.search(text)
    return _YEAR_WORD.sub("", text[: clock.start()] if clock else text), clock[1] if clock else ""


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


def _build(year: int, month: int, day: int, typed: object) -> date:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise Unreadable(
            Message(
                "{value} is outside the years {first}–{last}.",
                value=quoted(typed),
                first=str(FIRST_YEAR),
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
