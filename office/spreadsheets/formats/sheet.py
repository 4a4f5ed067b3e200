"""What every format gives: sheets of rows, numbered as the spreadsheet numbers them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from office.parsing.cells import BrokenCell, Cell, PercentCell, decimal_of_float
from office.parsing.errors import Unreadable
from office.parsing.numbers import MAX_DIGITS
from office.text import Message, Wording

_SECONDS_IN_DAY = 86_400
_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900, so the days before it are numbered one less
# What a number format prints as it stands: quoted text, an escaped or padding sign, a colour or a locale.
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)


class SheetRow(NamedTuple):
    number: int
    cells: list[Cell]  # an empty cell is ""


@dataclass(frozen=True, slots=True)
class Sheet:
    """A sheet of a file. `rows` starts from the top at each call, and may leave empty rows out."""

    name: str  # a CSV file has none
    rows: Callable[[], Iterator[SheetRow]]
    hidden: bool = False
    notes: tuple[Wording, ...] = ()
    count_filled_rows: Callable[[], int] = lambda: 0  # quick, and never more than there are


class CellFormat(Enum):
    """What a cell's format makes of the number in it."""

    NUMBER = auto()
    PERCENT = auto()
    DATE = auto()


def classify_format(number_format: str) -> CellFormat:
    signs = _LITERALS.sub("", number_format).lower()
    if "%" in signs:
        return CellFormat.PERCENT
    return CellFormat.DATE if re.search("[dmyhs]", signs) else CellFormat.NUMBER


def number_cell(value: float, cell_format: CellFormat, dates_from_1904: bool = False) -> Cell:
    number = decimal_of_float(value * 100 if cell_format is CellFormat.PERCENT else value)
    if not number.is_finite() or abs(number.adjusted()) > 2 * MAX_DIGITS:
        return str(number)
    if cell_format is CellFormat.DATE:
        return _date_cell(value, dates_from_1904)
    return PercentCell(number) if cell_format is CellFormat.PERCENT else Decimal(f"{number:f}")


def moment_cell(moment: datetime) -> date | datetime:
    return moment.date() if moment.time() == time() else moment


def _date_cell(days: float, dates_from_1904: bool) -> Cell:
    if dates_from_1904:
        epoch = datetime(1904, 1, 1)  # noqa: DTZ001
    elif int(days) == _FALSE_LEAP_DAY:
        return "29.02.1900"
    elif 1 <= days < _FALSE_LEAP_DAY:
        epoch = datetime(1899, 12, 31)  # noqa: DTZ001
    else:
        epoch = datetime(1899, 12, 30)  # noqa: DTZ001
    try:
        moment = epoch + timedelta(seconds=round(days * _SECONDS_IN_DAY))
    except OverflowError:
        return BrokenCell("########")  # as Excel shows a date that it cannot
    return moment.time() if 0 <= days < 1 else moment_cell(moment)


def damaged() -> Unreadable:
    return Unreadable(Message("The workbook is damaged. Open it in Excel and save it again."))


def not_a_table() -> Unreadable:
    return Unreadable(Message("The file is not a table. Save it as xlsx, xls, ods or CSV."))


def encrypted() -> Unreadable:
    return Unreadable(Message("The workbook is protected by a password. Save a copy without one."))
