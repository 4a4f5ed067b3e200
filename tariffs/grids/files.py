"""A grid to and from a spreadsheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from io import BytesIO

from tariffs.forms import as_typed
from tariffs.grids.grid import Grid
from tariffs.grids.reading import FaultyGrid, is_heading, read_grid, refuse_oversize
from tariffs.grids.texts import as_texts
from tariffs.language import Listed, Message, Wording
from tariffs.rating.bands import Interval
from tariffs.reading import writing
from tariffs.reading.cells import Cell, is_blank
from tariffs.reading.errors import Unreadable
from tariffs.reading.sheets import Source
from tariffs.reading.tables import Column, Row, Table, read_table
from tariffs.speech import current_language, say

_AS_TEXT = "@"  # keeps Excel from turning 5-10 into a date
_DATE_AS_TEXT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


class FaultyTableFile(Exception):
    """Each fault is a whole sentence that names its place."""

    def __init__(self, faults: Sequence[Wording]) -> None:
        super().__init__(faults)
        self.faults = faults


@dataclass(frozen=True, slots=True)
class Upload:
    grid: Grid
    notes: tuple[Wording, ...]  # what was skipped


def grid_as_xlsx(grid: Grid, title: str) -> bytes:
    header, rows = _written(grid)
    headings = [writing.Heading(text, width=max(16, min(len(text), 40)), number_format=_AS_TEXT) for text in header]
    headings[0] = replace(headings[0], width=40)
    file = BytesIO()
    writing.write_xlsx(file, [writing.OutputSheet(title, headings, rows, titles=[title], wraps=True)])
    return file.getvalue()


def grid_as_csv(grid: Grid) -> bytes:
    file = BytesIO()
    writing.write_csv(file, *_written(grid), current_language())
    return file.getvalue()


def _written(grid: Grid) -> tuple[list[str], list[list[Decimal | str]]]:
    header, *body = as_texts(grid)
    columns = header[1:] if grid.column_input else [say(Message("Coefficient"))]
    rows = [[texts[0], *map(_written_cell, cells)] for texts, cells in zip(body, grid.cells, strict=True)]
    return [say(grid.row_input.label_with_unit), *columns], rows


def _written_cell(cell: Interval | None) -> Decimal | str:
    return as_typed(cell) if cell is None or cell.point is None else cell.point


def read_grid_file(source: Source, current: Grid) -> Upload:
    """The table that a file would put in place of `current`."""
    try:
        table = _find_table(source, current)
        refuse_oversize(table.row_count + 1, len(table.header))
    except Unreadable as error:
        raise FaultyTableFile([error.message]) from error
    rows = _rows_with_header(table, current)
    if len(rows) < 2 or len(table.header) < 2:
        why = Message("The file holds no table: its first column must head the rows, and the next hold coefficients.")
        raise FaultyTableFile([why])
    if shifted := [fault for row in rows if (fault := _shift(table, row))]:
        raise FaultyTableFile(shifted)
    try:
        grid = read_grid([row.cells for row in rows], current.row_input, current.column_input, table.conventions)
    except FaultyGrid as error:
        faults = [_placed(table, rows[row].number, column, why) for (row, column), why in error.faults.items()]
        raise FaultyTableFile(faults) from error
    return Upload(_with_digits_of(current, grid), table.notes)


def _find_table(source: Source, current: Grid) -> Table:
    """A corner that names the rows' input tells the header from any title. People's own tables may lack one."""
    spec = current.row_input
    corner = Column(spec.code, spec.label, aliases=(Listed([spec.label_with_unit]),))
    try:
        table = read_table(source, [corner])
    except Unreadable:
        return read_table(source)
    return table if table.positions[spec.code] == 0 and any(table.header[1:]) else read_table(source)


def _rows_with_header(table: Table, current: Grid) -> list[Row]:
    header = Row(table.header_row, [_as_it_was(text) for text in table.header])
    body = list(table.rows())
    if current.column_input is None:
        is_data = is_heading(current.row_input, header.cells[0]) or table.header[-1][:1].isdigit()
        lacks_header = is_data and not table.positions
        return [Row(0, [""] * len(header.cells)), header, *body] if lacks_header else [header, *body]
    if body and is_blank(body[0].cells[0]) and sum(map(bool, table.header[1:])) == 1:
        return body  # on paper the columns' input is named once, in a merged cell above their headings
    return [header, *body]


def _as_it_was(heading: str) -> Cell:
    """The reader gives a header as text, and a band that Excel turned into a date must be told from a typo."""
    try:
        return datetime.fromisoformat(heading) if _DATE_AS_TEXT.match(heading) else heading
    except ValueError:
        return heading


def _shift(table: Table, row: Row) -> Wording | None:
    try:
        table.check(row)
    except Unreadable as error:
        return error.message
    return None


def _placed(table: Table, row: int, column: int, why: Wording) -> Wording:
    place = Listed((table.place(row), Message("column {letter}", letter=table.letter(column))))
    return Listed((place, why), ": ")


def _with_digits_of(current: Grid, grid: Grid) -> Grid:
    """A spreadsheet holds 0.90 as 0.9, and that is no edit."""

    def kept(row: int, column: int, cell: Interval | None) -> Interval | None:
        stored = current.cell(grid.rows[row], grid.columns[column])
        return stored if stored == cell else cell

    cells = (tuple(kept(row, *placed) for placed in enumerate(cells)) for row, cells in enumerate(grid.cells))
    return replace(grid, cells=tuple(cells))
