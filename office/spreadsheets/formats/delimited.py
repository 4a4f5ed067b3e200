"""CSV in any usual encoding and with any usual separator, read as a stream."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from io import TextIOWrapper
from itertools import islice
from typing import BinaryIO

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import Sheet, SheetRow, not_a_table
from office.text import Message

FORMULA_STARTS = "=+-@\t\r"  # Excel runs a cell that starts with one, unless an apostrophe comes first
_ESCAPED = re.compile(f"'+[{re.escape(FORMULA_STARTS)}]")
_SEPARATORS = "\t;,|"
_DECLARATION = re.compile(r'"?sep=(?P<separator>[^\w"\r\n])"?[;,\t ]*\s*', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(?:<(?:\?xml|!doctype|html|table|meta)|%PDF|\{\\rtf)", re.IGNORECASE)
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_BYTES_PER_ZERO = 100  # at most, in UTF-16: each digit, space and separator has one; fewer zeros are damage
_RUSSIAN_WORD_IN_UTF8 = re.compile(rb"(?:\xd0[\x90-\xbf]|\xd1[\x80-\x8f]){4}")


def open_delimited(file: BinaryIO, count_headings: Callable[[SheetRow], int]) -> Sheet:
    """Open a CSV file as a sheet. The separator is the one under which `count_headings` scores best."""
    encoding = find_encoding(file)
    text = _CsvFile(file, encoding)
    first_line = text.first_line()
    if _MARKUP.match(first_line):
        raise not_a_table()
    if declaration := _DECLARATION.fullmatch(first_line):
        text = replace(text, separator=declaration["separator"], declared=True)
    else:
        trials = [replace(text, separator=separator) for separator in _SEPARATORS]
        text = max(trials, key=partial(_score, count_headings))
    notes = (Message("The file was read as Windows-1251."),) if encoding == "cp1251" else ()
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
        if sum(block.count(b"\n") for block in _blocks(self.file)) < limits.MAX_ROWS:
            return 0  # too few to be worth counting
        count, blank = 0, f'{self.separator}" \t\r\n'
        for line in islice(self.lines(), limits.MAX_EXTENT):
            if '"' in line and line.count('"') % 2:
                break
            count += bool(line.strip(blank))
        return count

    def rows(self) -> Iterator[SheetRow]:
        lines, separator = self.lines(), self.separator
        for number, line in enumerate(lines, 1):
            if len(line) > limits.MAX_ROW_LENGTH:
                raise limits.too_long(number)
            if number > limits.MAX_EXTENT:
                raise limits.too_sparse()
            if '"' in line or "'" in line:
                cells = self._quoted_cells(line, lines, number)
            else:  # as most lines are; splitting is several times faster than the csv module
                cells = line.rstrip("\r\n").split(separator)
            if len(cells) > limits.MAX_COLUMNS:
                if "".join(cells[limits.MAX_COLUMNS :]).strip():
                    raise limits.too_wide(number)
                del cells[limits.MAX_COLUMNS :]
            if len(cells) > 1 or cells[0] not in ("", "\x1a"):  # DOS ended a file with this sign
                yield tuple.__new__(SheetRow, (number, cells))  # Row(number, cells), at half the cost

    def _quoted_cells(self, first: str, following: Iterator[str], number: int) -> list[str]:
        """Split a row with quotation marks, which may go on over the following lines."""
        row_lines = [first]

        def feed() -> Iterator[str]:
            yield first
            length = len(first)
            for line in following:
                length += len(line)
                if length > limits.MAX_ROW_LENGTH:
                    raise limits.too_long(number)
                row_lines.append(line)
                yield line
            row_lines.append("")

        cells = next(csv.reader(feed(), delimiter=self.separator))
        if len(row_lines) > 1:
            self._check_quotes(row_lines, number)
        if len(row_lines) > 1 or "'" in first:
            return [cell[1:] if _ESCAPED.match(cell) else cell for cell in cells]
        return cells

    def _check_quotes(self, lines: list[str], number: int) -> None:
        """Refuse a stray quotation mark, which would swallow the rows below it into one cell."""
        try:
            next(csv.reader(lines, delimiter=self.separator, strict=True))
        except csv.Error:
            message = Message("Row {row} has a quotation mark that is never closed.", row=str(number))
            raise Unreadable(message) from None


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


def find_encoding(file: BinaryIO) -> str:
    """Find the encoding: what the file marks, or else strict UTF-8, or else Windows-1251."""
    file.seek(0)
    start = file.read(limits.MEGABYTE)
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if start.startswith(mark)), None)
    zeros = start.count(0)
    if marked:
        candidates = [marked]
    elif zeros * _BYTES_PER_ZERO > len(start):
        candidates = ["utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"]
    else:
        is_utf8 = not start.isascii() and _RUSSIAN_WORD_IN_UTF8.search(start)
        candidates = ["utf-8"] if is_utf8 else ["utf-8", "cp1251"]
    for encoding in candidates:
        if _decodes(file, encoding):
            return encoding
    if not marked and zeros > 1 + start.count(b"\n"):
        raise not_a_table()
    raise Unreadable(Message("The file is damaged or mixes encodings. Save it again as CSV in UTF-8 or Windows-1251."))


def _blocks(file: BinaryIO) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, limits.MEGABYTE), b"")


def _decodes(file: BinaryIO, encoding: str) -> bool:
    try:
        return not any("\0" in text for text in codecs.iterdecode(_blocks(file), encoding))
    except UnicodeError:
        return False
