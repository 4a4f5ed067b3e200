"""The rows of an xlsx sheet, written as XML a column at a time. Cell by cell takes several times as long."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice, zip_longest
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from office.parsing.cells import AmountCell, PercentCell
from office.parsing.dates import SERIAL_EPOCHS
from office.spreadsheets.limits import MAX_ROW_LENGTH
from office.text import Money, round_half_up

DATE_FORMAT = "dd.mm.yyyy"
MONEY_FORMAT = "#,##0.00"

_BATCH = 250
_EXCEL_DIGITS = 15
_FIRST_EXCEL_YEAR = 1901
_REMEMBERED_CELLS = 20_000
_LONGEST_REMEMBERED = 200
_UNFIT_FOR_XML = re.compile("_(?=x[0-9a-fA-F]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_HALF_OF_A_PAIR = re.compile("[\ud800-\udfff]")


class StreamedWorksheet(Worksheet):  # type: ignore[misc]
    """A sheet in XlsxWriter's constant-memory mode, to whose temporary file whole rows are added.

    This is the one place that relies on XlsxWriter's internals.
    """

    def add_rows(self, first: int, rows: Iterable[Sequence[object]], cells: "CellWriter") -> int:
        """Add rows below all that is written, from the one of this index on. Return how many there were."""
        self._write_single_row(first)
        remaining, count = iter(rows), 0
        while batch := list(islice(remaining, min(_BATCH, self.xls_rowmax - first - count))):
            self.fh.write(cells.rows_xml(first + count + 1, batch))
            count += len(batch)
            self._check_dimensions(first + count - 1, max(1, *map(len, batch)) - 1)
        return count

    @staticmethod
    def style_attribute(cell_format: Any) -> str:
        return f' s="{cell_format._get_xf_index()}"' if cell_format else ""


class CellWriter:
    """Writes what follows a cell's address. Text is only ever written as text, so none can become a formula.

    `format_of` gives XlsxWriter's format for a number format.
    """

    def __init__(self, format_of: Callable[[str], Any], text_format: Any = None) -> None:
        self._number_style = _Remembered(lambda code: StreamedWorksheet.style_attribute(format_of(code)))
        self._text_style = StreamedWorksheet.style_attribute(text_format)
        self._texts = _Remembered(self._text)
        self._numbers = _Remembered(self._number)
        self._days = _Remembered(self._cell)

    def rows_xml(self, first_number: int, rows: Sequence[Sequence[object]]) -> str:
        numbers = list(map(str, range(first_number, first_number + len(rows))))
        columns = [[f'<row r="{number}">' for number in numbers]]
        for position, cells in enumerate(zip_longest(*rows)):
            start = f'<c r="{xl_col_to_name(position)}'
            pairs = zip(numbers, self._column(cells), strict=True)
            columns.append([rest and f'{start}{number}"{rest}' for number, rest in pairs])
        return "</row>".join([*map("".join, zip(*columns, strict=True)), ""])

    def _column(self, cells: Sequence[Any]) -> Iterable[str]:
        """Write each cell of a column. One of a single type, as most are, costs a fraction of `_cell` for each."""
        kinds = set(map(type, cells))
        if kinds == {str}:
            return map(self._texts.__getitem__, cells)
        if kinds == {date}:
            return map(self._days.__getitem__, cells)
        if kinds <= {Decimal, int, type(None)}:
            return map(self._numbers.__getitem__, map(str, cells))
        return map(self._cell, cells)

    def _cell(self, cell: object) -> str:
        if cell is None:
            return ""
        if isinstance(cell, Money):
            return self._number(str(round_half_up(cell.amount, 2)), MONEY_FORMAT)
        if isinstance(cell, bool):
            return f' t="b"><v>{cell:d}</v></c>'
        if isinstance(cell, Decimal | int):
            return self._numbers[str(cell)]
        if isinstance(cell, AmountCell):
            unit = cell.unit.replace('"', "")
            return self._number(str(cell.number), f'{_format_of(f"{cell.number:f}")} "{unit}"')
        if isinstance(cell, PercentCell) and _fits_excel(shown := f"{cell.shown:f}"):
            return self._value(f"{Decimal(f'{shown}E-2'):f}", f"{_format_of(shown)}%")
        if isinstance(cell, time):
            return self._moment(datetime.combine(SERIAL_EPOCHS[1900], cell), "hh:mm:ss")
        if isinstance(cell, datetime) and cell.year >= _FIRST_EXCEL_YEAR:
            return self._moment(cell, f"{DATE_FORMAT} hh:mm")
        if isinstance(cell, date) and cell.year >= _FIRST_EXCEL_YEAR:
            return self._value(str((cell - SERIAL_EPOCHS[1900].date()).days), DATE_FORMAT)
        return self._texts[str(cell)]

    def _number(self, digits: str, number_format: str = "") -> str:
        """Write a number, given as `str` writes it. By default its format shows the digits that it came with."""
        if digits == "None":
            return ""
        if "E" in digits:
            digits = f"{Decimal(digits):f}"
        if len(digits) > _EXCEL_DIGITS and not _fits_excel(digits):
            return self._text(digits)
        return self._value(digits, number_format or _format_of(digits))

    def _moment(self, moment: datetime, number_format: str) -> str:
        days = (moment.replace(tzinfo=None) - SERIAL_EPOCHS[1900]) / timedelta(days=1)
        return self._value(repr(days), number_format)

    def _value(self, digits: str, number_format: str) -> str:
        return f"{self._number_style[number_format]}><v>{digits}</v></c>"

    def _text(self, text: str) -> str:
        if not text:
            return ""
        text = text[:MAX_ROW_LENGTH]
        if not text.isprintable() or "_x" in text:
            text = _UNFIT_FOR_XML.sub(lambda sign: f"_x{ord(sign[0]):04X}_", _HALF_OF_A_PAIR.sub("\ufffd", text))
        space = "" if text == text.strip() else ' xml:space="preserve"'
        return f'{self._text_style} t="inlineStr"><is><t{space}>{escape(text)}</t></is></c>'


class _Remembered(dict[Any, str]):
    """A function's results by their argument, which a dictionary gives faster than `lru_cache` does."""

    def __init__(self, write: Callable[[Any], str]) -> None:
        self.write = write

    def __missing__(self, key: Any) -> str:
        if len(self) == _REMEMBERED_CELLS:
            self.clear()
        written = self.write(key)
        if len(written) <= _LONGEST_REMEMBERED:
            self[key] = written
        return written


def _fits_excel(digits: str) -> bool:
    """Tell whether Excel would keep every digit of a number."""
    return len(digits.replace(".", "").strip("-0")) <= _EXCEL_DIGITS


def _format_of(digits: str) -> str:
    decimals = len(digits.partition(".")[2])
    return "0." + "0" * decimals if decimals else "0"
