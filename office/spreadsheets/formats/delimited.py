"""CSV in any usual encoding and with any usual separator, read as a stream."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from io import TextIOWrapper
from itertools import islice
from typing import BinaryIO

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.encodings import CYRILLIC_ENCODINGS, blocks_of
from office.spreadsheets.formats.sheet import Sheet, SheetRow
from office.text import Message

FORMULA_STARTS = "=+-@\t\r"  # Excel runs a cell that starts with one, unless an apostrophe comes first
_ESCAPED = re.compile(f"'+[{re.escape(FORMULA_STARTS)}]")
_SEPARATORS = "\t;,|"
_DECLARATION = re.compile(r'"?sep=(?P<separator>[^\w"\r\n])"?[;,\t ]*\s*', re.IGNORECASE)
_QUOTED = r'"(?:[^"]|"")*+"'


def open_delimited(file: BinaryIO, encoding: str, count_headings: Callable[[SheetRow], int]) -> Sheet:
    """Open a CSV file as a sheet. The separator is the one under which `count_headings` scores best."""
    text = _CsvFile(file, encoding)
    if declaration := _DECLARATION.fullmatch(text.first_line()):
        text = replace(text, separator=declaration["separator"], declared=True)
    else:
        trials = [replace(text, separator=separator) for separator in _SEPARATORS]
        text = max(trials, key=partial(_score, count_headings))
    name = CYRILLIC_ENCODINGS.get(encoding)
    notes = (Message("The file was read as {encoding}.", encoding=name),) if name else ()
    return Sheet("", text.rows, notes=notes, count_filled_rows=text.count_filled_rows)


@dataclass(frozen=True, slots=True)
class _CsvFile:
    file: BinaryIO
    encoding: str
    separator: str = ","
    declared: bool = False  # Excel hides a `sep=;` line, and does not number it

    def lines(self) -> Iterator[str]:
        self.file.seek(0)
        text = _NonClosingReader(self.file, self.encoding, newline="")
        lines = iter(partial(text.readline, limits.MAX_ROW_LENGTH + 1), "")
        return islice(lines, 1, None) if self.declared else lines

    def first_line(self) -> str:
        for line in islice(self.lines(), limits.MAX_TITLE_ROWS):
            if line.strip():
                return line
        return ""

    def count_filled_rows(self) -> int:
        """Count the filled lines, up to the first line break inside quotation marks: there lines stop being rows."""
        if sum(block.count(b"\n") for block in blocks_of(self.file)) < limits.MAX_ROWS:
            return 0  # too few to be worth counting
        count, blank = 0, f'{self.separator}" \t\r\n'
        for line in islice(self.lines(), limits.MAX_EXTENT):
            if '"' in line and line.count('"') % 2:
                break
            count += bool(line.strip(blank))
        return count

    def rows(self) -> Iterator[SheetRow]:
        lines, separator = self.lines(), self.separator
        longest, last, widest = limits.MAX_ROW_LENGTH, limits.MAX_EXTENT, limits.MAX_COLUMNS
        for number, line in enumerate(lines, 1):
            if len(line) > longest:
                raise limits.too_long(number)
            if number > last:
                raise limits.too_sparse()
            if '"' in line or "'" in line:
                cells = self._quoted_cells(line, lines, number)
            else:  # as most lines are; splitting is several times faster than the csv module
                cells = line.rstrip("\r\n").split(separator)
            if len(cells) > widest:
                if "".join(cells[widest:]).strip():
                    raise limits.too_wide(number)
                del cells[widest:]
            if len(cells) > 1 or cells[0] not in ("", "\x1a"):  # DOS ended a file with this sign
                yield tuple.__new__(SheetRow, (number, cells))  # SheetRow(number, cells), at half the cost

    def _quoted_cells(self, line: str, following: Iterator[str], number: int) -> list[str]:
        """Split a row with quotation marks, which may go on over the following lines."""
        try:
            cells = None if ' "' in line else next(csv.reader([line], delimiter=self.separator, strict=True))
        except csv.Error:
            cells = None
        if cells is None:
            cells = _split_leniently(line, following, self.separator, number)
        elif "'" not in line:
            return cells
        return [cell[1:] if _ESCAPED.match(cell) else cell for cell in cells]


def _split_leniently(line: str, following: Iterator[str], separator: str, number: int) -> list[str]:
    """Split a row as a person would read it.

    Spaces may stand around a quoted cell. One such as `"Ромашка" ООО` is not quoted, and keeps its marks.
    """
    text, cells, start = line.rstrip("\r\n"), [], 0
    while start <= len(text):
        cell = _cell_pattern(separator).match(text, start)
        if cell is None:  # it goes on in the next line
            line += _up_to_closing_mark(following, limits.MAX_ROW_LENGTH - len(line), number)
            text = line.rstrip("\r\n")
            continue
        if cell["quoted"]:
            cells.append(cell["quoted"][1:-1].replace('""', '"'))
        elif "\n" in cell[0] or "\r" in cell[0]:  # a stray mark would swallow the rows below it into one cell
            raise _never_closed(number)
        else:
            cells.append(cell[0])
        start = cell.end() + 1
    return cells


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    sign = re.escape(separator)
    return re.compile(rf' *(?P<quoted>{_QUOTED}) *(?={sign}|\Z)|(?: *{_QUOTED}|(?! *"))[^{sign}]*')


def _up_to_closing_mark(lines: Iterator[str], room: int, number: int) -> str:
    text = ""
    for line in lines:
        text += line
        if len(text) > room:
            raise limits.too_long(number)
        if '"' in line.replace('""', ""):
            return text
    raise _never_closed(number)


def _never_closed(number: int) -> Unreadable:
    return Unreadable(Message("Row {row} has a quotation mark that is never closed.", row=str(number)))


class _NonClosingReader(TextIOWrapper):
    def close(self) -> None:
        """Leave the file open: it is the caller's, and is read more than once."""


def _score(count_headings: Callable[[SheetRow], int], text: _CsvFile) -> tuple[int, int]:
    """Score a separator by the headings that are recognised, and else by how many rows have the same width."""
    rows: list[SheetRow] = []
    try:
        rows.extend(islice(text.rows(), limits.MAX_TITLE_ROWS + 1))
    except Unreadable:  # met again, and reported, if this separator wins
        if any(line.count(text.separator) >= limits.MAX_COLUMNS for line in islice(text.lines(), 10)):
            return max(map(count_headings, rows), default=0), limits.MAX_COLUMNS
    headings = max(map(count_headings, rows), default=0)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return (headings, 0) if headings else (0, max(widths.values(), default=0))
