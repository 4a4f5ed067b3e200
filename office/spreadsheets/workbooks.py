"""Writing xlsx. Text is only ever written as text, so no value can become a formula or a link."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from itertools import chain, islice
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_range_abs

from office.parsing.cells import AmountCell, PercentCell
from office.spreadsheets.limits import MAX_WORKBOOK_ROWS
from office.text import Money, round_half_up

DATE_FORMAT = "dd.mm.yyyy"
MONEY_FORMAT = "#,##0.00"

_EXCEL_DIGITS = 15
_FIRST_EXCEL_YEAR = 1901
_LONGEST_SHEET_NAME = 31
_LONGEST_HINT = 255
_SAMPLED_ROWS = 50
_CHOICES_SHEET = "_choices"
_HEADER_STYLE = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E9EEF5", "bottom": 1}


@dataclass(frozen=True, slots=True)
class OutputColumn:
    """A column of a workbook. All but the title and the width serve a sheet that people will fill in."""

    title: str
    width: int | None = None  # in characters; by default from the title and the first rows
    number_format: str | None = None  # of the empty cells; "@" keeps Excel from turning 5-10 into a date
    choices: Sequence[str] = ()  # a drop-down
    hint: str = ""  # shown while a cell of the column is selected


@dataclass(frozen=True, slots=True)
class OutputSheet:
    name: str  # shortened and made unique as Excel demands
    header: Sequence[OutputColumn | str]
    rows: Iterable[Sequence[object]] = ()
    titles: Sequence[str] = field(default=(), kw_only=True)  # lines above the header
    wraps: bool = field(default=False, kw_only=True)  # long texts break into lines


def write_xlsx(target: IO[bytes], sheets: Iterable[OutputSheet]) -> None:
    """Write a workbook, with numbers and dates as real cells. Rows are streamed, so memory stays constant."""
    try:
        with Workbook(target, {"constant_memory": True, "remove_timezone": True}) as workbook:
            writer = _WorkbookWriter(workbook)
            for sheet in sheets:
                writer.add(sheet)
            writer.add_choices()
    except FileCreateError as error:  # it wraps the OSError of a full disk
        raise error.args[0] from None


class _WorkbookWriter:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.formats: dict[str, Any] = {}
        self.choices: list[str] = []
        self.names = {_CHOICES_SHEET, "history"}  # Excel keeps the second for itself
        self.plain_text = workbook.add_format()

    def add(self, output: OutputSheet) -> None:
        sheet = self.workbook.add_worksheet(self._unique_sheet_name(output.name))
        columns = [OutputColumn(column) if isinstance(column, str) else column for column in output.header]
        rows = iter(output.rows)
        sample = list(islice(rows, _SAMPLED_ROWS))
        for row, title in enumerate(output.titles):
            self._write_text(sheet, row, 0, title, self.workbook.add_format({"bold": row == 0}))
        header_row = last_row = len(output.titles)
        self._write_header(sheet, header_row, columns, sample)
        text_style = self.workbook.add_format({"text_wrap": True, "valign": "top"}) if output.wraps else None
        for cells in chain(sample, rows):
            last_row += 1
            for position, cell in enumerate(cells):
                self._write(sheet, last_row, position, cell, text_style)
        sheet.freeze_panes(header_row + 1, 0)
        if last_row > header_row + 1 and not output.wraps:
            sheet.autofilter(header_row, 0, last_row, len(columns) - 1)

    def _write_header(
        self, sheet: Any, row: int, columns: Sequence[OutputColumn], sample: Sequence[Sequence[object]]
    ) -> None:
        style = self.workbook.add_format(_HEADER_STYLE)
        lines = 1
        for position, column in enumerate(columns):
            width = column.width or _width(column.title, position, sample)
            lines = max(lines, int(len(column.title) * 1.25 / width) + 1)
            sheet.set_column(position, position, width, self._format(column.number_format))
            self._write_text(sheet, row, position, column.title, style)
            self._add_validation(sheet, row + 1, position, column)
        sheet.set_row(row, 15 * lines + 3)

    def add_choices(self) -> None:
        """Add the drop-downs' hidden sheet: a list typed into one is limited to 255 characters, with no comma."""
        if self.choices:
            sheet = self.workbook.add_worksheet(_CHOICES_SHEET)
            sheet.hide()
            for row, choice in enumerate(self.choices):
                self._write_text(sheet, row, 0, choice, None)

    def _unique_sheet_name(self, wanted: str) -> str:
        name = stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:_LONGEST_SHEET_NAME].strip("' ") or "1"
        copy = 1
        while name.lower() in self.names:
            copy += 1
            name = f"{stem[: _LONGEST_SHEET_NAME - 4]} {copy}"
        self.names.add(name.lower())
        return name

    def _add_validation(self, sheet: Any, first_row: int, column: int, heading: OutputColumn) -> None:
        if not heading.choices and not heading.hint:
            return
        rule: dict[str, object] = {"validate": "any", "input_message": heading.hint[:_LONGEST_HINT]}
        if heading.choices:
            cells = xl_range_abs(len(self.choices), 0, len(self.choices) + len(heading.choices) - 1, 0)
            # Only a warning: a code, or a label in the other language, is as good as the listed one.
            rule |= {"validate": "list", "source": f"='{_CHOICES_SHEET}'!{cells}", "error_type": "warning"}
            self.choices += heading.choices
        sheet.data_validation(first_row, column, first_row + MAX_WORKBOOK_ROWS - 1, column, rule)

    def _format(self, number_format: str | None) -> Any:
        if number_format and number_format not in self.formats:
            self.formats[number_format] = self.workbook.add_format({"num_format": number_format})
        return self.formats.get(number_format or "")

    def _write(self, sheet: Any, row: int, column: int, cell: object, text_style: Any) -> None:
        if cell is None or cell == "":
            return
        if isinstance(cell, bool):
            sheet.write_boolean(row, column, cell)
        elif isinstance(cell, Decimal | int | Money | PercentCell | AmountCell):
            number, number_format = _as_number(cell)
            if len(f"{number:f}".replace(".", "").strip("-0")) > _EXCEL_DIGITS:  # Excel would round it
                sheet.write_string(row, column, str(cell) if isinstance(cell, PercentCell) else f"{number:f}")
            else:
                sheet.write_number(row, column, number, self._format(number_format))
        elif isinstance(cell, time):
            sheet.write_datetime(row, column, cell, self._format("hh:mm:ss"))
        elif isinstance(cell, date) and cell.year >= _FIRST_EXCEL_YEAR:
            clock = " hh:mm" if isinstance(cell, datetime) else ""
            sheet.write_datetime(row, column, cell, self._format(DATE_FORMAT + clock))
        else:
            self._write_text(sheet, row, column, str(cell), text_style)

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take it for its own markup, and write it unescaped.
            sheet.write_rich_string(row, column, text[:1], self.plain_text, text[1:])
        else:
            sheet.write_string(row, column, text, style)


def _as_number(cell: Decimal | int | Money | PercentCell | AmountCell) -> tuple[Decimal, str]:
    """Return the number to store, and a format that shows the digits that it came with."""
    if isinstance(cell, Money):
        return round_half_up(cell.amount, 2), MONEY_FORMAT
    if isinstance(cell, AmountCell):
        unit = cell.unit.replace('"', "")
        return cell.number, f'{_as_number(cell.number)[1]} "{unit}"'
    number = cell.shown if isinstance(cell, PercentCell) else Decimal(cell)
    decimals = len(f"{number:f}".partition(".")[2])
    number_format = "0." + "0" * decimals if decimals else "0"
    if isinstance(cell, PercentCell):
        return Decimal(f"{number:f}E-2"), f"{number_format}%"
    return number, number_format


def _width(title: str, column: int, sample: Sequence[Sequence[object]]) -> int:
    """Estimate a column's width in characters from its title and its first cells."""
    cells = (row[column] for row in sample if column < len(row))
    lengths = (len(cell.in_language("en") if isinstance(cell, Money) else str(cell)) for cell in cells)
    longest_word = max(map(len, title.split()), default=0)
    return min(60, max(8, longest_word, len(title) // 3, *lengths) + 3)
