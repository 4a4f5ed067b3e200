"""Writing xlsx. Text is only ever written as text, so no value can become a formula or a link."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_range_abs

from office.spreadsheets.limits import MAX_WORKBOOK_ROWS
from office.spreadsheets.sheet_rows import CellWriter, StreamedWorksheet
from office.text import Money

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
        with Workbook(target, {"constant_memory": True}) as workbook:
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
        sheet = self.workbook.add_worksheet(self._unique_sheet_name(output.name), StreamedWorksheet)
        columns = [OutputColumn(column) if isinstance(column, str) else column for column in output.header]
        rows = iter(output.rows)
        sample = list(islice(rows, _SAMPLED_ROWS))
        for row, title in enumerate(output.titles):
            self._write_text(sheet, row, 0, title, self.workbook.add_format({"bold": row == 0}))
        header_row = len(output.titles)
        self._write_header(sheet, header_row, columns, sample)
        text_style = self.workbook.add_format({"text_wrap": True, "valign": "top"}) if output.wraps else None
        last_row = header_row + sheet.add_rows(
            header_row + 1, chain(sample, rows), CellWriter(self._format, text_style)
        )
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

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take it for its own markup, and write it unescaped.
            sheet.write_rich_string(row, column, text[:1], self.plain_text, text[1:])
        else:
            sheet.write_string(row, column, text, style)


def _width(title: str, column: int, sample: Sequence[Sequence[object]]) -> int:
    """Estimate a column's width in characters from its title and its first cells."""
    cells = (row[column] for row in sample if column < len(row))
    lengths = (len(cell.in_language("en") if isinstance(cell, Money) else str(cell)) for cell in cells)
    longest_word = max(map(len, title.split()), default=0)
    return min(60, max(8, longest_word, len(title) // 3, *lengths) + 3)
