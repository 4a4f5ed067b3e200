"""The tables of a web page, which reports are often saved as and named `.xls`.

Each table is a sheet, with the text above it as its titles. One that begins as the table before it did goes on from it.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from lxml import etree

from office.parsing.cells import Cell
from office.spreadsheets import limits
from office.spreadsheets.formats.archive import refusing_damage
from office.spreadsheets.formats.parsed import parsed_now
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow, not_a_table, put_cell

_UNSEEN = frozenset({"script", "style", "title", "xml"})
_BREAKS = frozenset({"br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"})
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_SPACES = re.compile(r"[ \t\r\n]+")
_MOST_CELLS = 20 * limits.MAX_COLUMNS


@dataclass(slots=True)
class _Cell:
    height: int = 1
    width: int = 1
    text: str = ""


@dataclass(slots=True)
class _Row:
    is_hidden: bool = False
    cells: list[_Cell] = field(default_factory=list)
    sheet: int = 0


def open_html(pieces: Iterable[str]) -> list[Sheet]:
    sheets: list[Sheet] = []
    for number, rows in groupby(_parse(pieces), key=lambda row: row.sheet):
        if number > limits.MAX_SHEETS:
            raise limits.too_many_sheets()
        sheets.append(parsed_now(str(number), partial(_placed_rows, rows), serial_year=None))
    if not sheets:
        raise not_a_table()
    return sheets


def _parse(pieces: Iterable[str]) -> Iterator[_Row]:
    page = _Page()
    parser = etree.HTMLParser(target=page, no_network=True)
    with refusing_damage():
        for piece in filter(None, pieces):
            parser.feed(piece)
            yield from page.take_rows()
        parser.close()
    yield from page.take_rows()


class _Page:
    """Gathers rows from what the parser reports. A table inside a cell ends the row that holds it."""

    def __init__(self) -> None:
        self._rows: list[_Row] = []
        self._row: _Row | None = None
        self._cell: _Cell | None = None
        self._outside = _Cell()  # the text since the last table
        self._unseen = self._sheet = 0
        self._first_texts: list[str] = []  # of the sheet's first row
        self._opens_table = True

    def take_rows(self) -> list[_Row]:
        rows, self._rows = self._rows, []
        return rows

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in ("td", "th"):
            self._row = self._row or _Row()
            self._cell = _Cell(_span(attributes.get("rowspan")), _span(attributes.get("colspan")))
            if len(self._row.cells) < _MOST_CELLS:
                self._row.cells.append(self._cell)
        elif tag in ("tr", "table"):
            self._end_row()
            self._opens_table = self._opens_table or tag == "table"
            if tag == "tr":
                self._row = _Row("hidden" in attributes or bool(_HIDDEN.search(attributes.get("style", ""))))
        elif tag in _BREAKS:
            self._add_text("\n")
        self._unseen += tag in _UNSEEN

    def end(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._cell = None
        elif tag in ("tr", "table"):
            self._end_row()
        self._unseen -= tag in _UNSEEN

    def data(self, text: str) -> None:
        if not self._unseen:
            self._add_text(_SPACES.sub(" ", text))

    def close(self) -> None:
        self._end_row()
        if self._sheet:
            self._add_outside_text()

    def _add_text(self, text: str) -> None:
        cell = self._cell or self._outside
        if len(cell.text) <= limits.MAX_ROW_LENGTH and (self._cell or text != " " or not cell.text.endswith(" ")):
            cell.text += text

    def _end_row(self) -> None:
        row, self._row, self._cell = self._row, None, None
        if row is None:
            return
        if self._opens_table:
            texts = [cell.text.strip() for cell in row.cells]
            # A table of one column holds titles, or lays the page out.
            follows_other_table = texts != self._first_texts and len(self._first_texts) > 1
            if follows_other_table or not self._sheet:
                self._sheet += 1
            self._first_texts, self._opens_table = texts, False
            self._add_outside_text()
        row.sheet = self._sheet
        self._rows.append(row)

    def _add_outside_text(self) -> None:
        lines = filter(str.strip, self._outside.text.split("\n"))
        self._rows += [_Row(cells=[_Cell(width=limits.MAX_COLUMNS, text=line)], sheet=self._sheet) for line in lines]
        self._outside = _Cell()


def _span(text: str | None) -> int:
    return max(1, int(text)) if text and text.isascii() and text.isdigit() and len(text) < 10 else 1


def _placed_rows(rows: Iterable[_Row], markup: Markup) -> Iterator[SheetRow]:
    """Put each cell into the first column that no cell above reaches down into."""
    taken_until = [0] * limits.MAX_COLUMNS  # for each column, the number of a row
    for number, row in enumerate(rows, 1):
        if number > limits.MAX_EXTENT:
            raise limits.too_sparse()
        cells: list[Cell] = []
        left = 0
        for cell in row.cells:
            while left < limits.MAX_COLUMNS and taken_until[left] >= number:
                left += 1
            put_cell(cells, left, cell.text.replace(" \n", "\n").replace("\n ", "\n").strip(), number)
            if cell.height > 1 or cell.width > 1:
                bottom, beyond = number + cell.height - 1, min(left + cell.width, limits.MAX_COLUMNS)
                markup.merge(number, left, bottom, beyond - 1)
                taken_until[left:beyond] = [bottom] * (beyond - left)
            left += cell.width
        if row.is_hidden:
            markup.hide_rows(number, number)
        yield SheetRow(number, cells)
