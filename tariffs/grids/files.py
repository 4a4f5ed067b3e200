"""A grid to and from a spreadsheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from io import BytesIO

from office.form_fields import as_typed
from office.i18n import current_language, localize
from office.intervals import Interval
from office.parsing.cells import Cell, is_blank
from office.parsing.choices import normalize
from office.parsing.errors import Unreadable, quoted
from office.spreadsheets import limits, writing
from office.spreadsheets.tables import Column, SheetRow, SheetTable, read_table
from office.text import Listed, Message, Wording
from tariffs.grids.grid import Grid
from tariffs.grids.reading import FaultyGrid, is_heading, read_grid, refuse_oversize
from tariffs.grids.texts import as_texts

MAX_BYTES = 5 * limits.MEGABYTE  # a table is read while its user waits

_AS_TEXT = "@"  # keeps Excel from turning 5-10 into a date
_ASIDES = ("№", "№ п/п", "#", "no.", "примечание", "примечания", "комментарий", "note", "notes", "remarks")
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
    headings = [
        writing.OutputColumn(text, width=max(16, min(len(text), 40)), number_format=_AS_TEXT) for text in header
    ]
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
    columns = header[1:] if grid.column_input else [localize(Message("Coefficient"))]
    rows = [[texts[0], *map(_written_cell, cells)] for texts, cells in zip(body, grid.cells, strict=True)]
    return [localize(grid.row_input.label_with_unit), *columns], rows


def _written_cell(cell: Interval | None) -> Decimal | str:
    return as_typed(cell) if cell is None or cell.point is None else cell.point


def read_grid_file(content: bytes, current: Grid) -> Upload:
    """The table that a file would put in place of `current`."""
    try:
        if len(content) > MAX_BYTES:
            raise limits.too_large(MAX_BYTES)
        table = _find_table(content, current)
        refuse_oversize(table.row_count + 1, len(table.header))
    except Unreadable as error:
        raise FaultyTableFile([error.message]) from error
    if shifted := [fault for row in table.rows() if (fault := _shift(table, row))]:
        raise FaultyTableFile(shifted)
    columns = _columns_in_order(table, current)
    rows = _rows_with_header(table, columns, current)
    try:
        grid = read_grid([row.cells for row in rows], current.row_input, current.column_input, table.conventions)
    except FaultyGrid as error:
        faults = [_placed(table, rows[row].number, columns[at], why) for (row, at), why in error.faults.items()]
        raise FaultyTableFile(faults) from error
    aside = [quoted(name) for at, name in enumerate(table.header) if at not in columns]
    notes = [Message("Columns that were not read: {names}.", names=Listed(aside))] if aside else []
    return Upload(_with_digits_of(current, grid), (*table.notes, *notes))


def _find_table(content: bytes, current: Grid) -> SheetTable:
    """A corner that names the rows' input tells the header from any title. People's own tables may lack one."""
    spec = current.row_input
    corner = Column(spec.code, spec.label, aliases=(Listed([spec.label_with_unit]),))
    try:
        table = read_table(content, [corner])
    except Unreadable:
        return read_table(content)
    return table if sum(map(bool, table.header)) > 1 else read_table(content)


def _columns_in_order(table: SheetTable, current: Grid) -> list[int]:
    """The rows' headings first, wherever they stand. A column that numbers or annotates the rows is left out."""
    columns = [
        at for at, name in enumerate(table.header) if normalize(name) not in _ASIDES or _heads_column(name, current)
    ]
    return sorted(columns, key=lambda at: at not in table.positions.values())


def _heads_column(name: Cell, current: Grid) -> bool:
    return current.column_input is not None and is_heading(current.column_input, name)


def _rows_with_header(table: SheetTable, columns: Sequence[int], current: Grid) -> list[SheetRow]:
    header = SheetRow(table.header_row, [_as_it_was(table.header[at]) for at in columns])
    body = [SheetRow(row.number, [row.cells[at] for at in columns]) for row in table.rows()]
    if len(columns) < 2 or _heads_column(header.cells[0], current):
        rows = []
    elif current.column_input is None:
        is_data = is_heading(current.row_input, header.cells[0]) or str(header.cells[1])[:1].isdigit()
        rows = [SheetRow(0, [""] * len(columns)), header, *body] if is_data and not table.positions else [header, *body]
    else:
        # On paper the columns' input is named once, in a merged cell above their headings.
        is_merged = body and is_blank(body[0].cells[0]) and not any(header.cells[2:])
        rows = body if is_merged and not _heads_column(header.cells[1], current) else [header, *body]
    if len(rows) < 2:
        why = Message("The file holds no table: its first column must head the rows, and the next hold coefficients.")
        raise FaultyTableFile([why])
    return rows


def _as_it_was(heading: str) -> Cell:
    """The reader gives a header as text, and a band that Excel turned into a date must be told from a typo."""
    try:
        return datetime.fromisoformat(heading) if _DATE_AS_TEXT.match(heading) else heading
    except ValueError:
        return heading


def _shift(table: SheetTable, row: SheetRow) -> Wording | None:
    try:
        table.check(row)
    except Unreadable as error:
        return error.message
    return None


def _placed(table: SheetTable, row: int, column: int, why: Wording) -> Wording:
    place = Listed((table.place(row), Message("column {letter}", letter=table.letter(column))))
    return Listed((place, why), ": ")


def _with_digits_of(current: Grid, grid: Grid) -> Grid:
    """A spreadsheet holds 0.90 as 0.9, and that is no edit."""

    def kept(row: int, column: int, cell: Interval | None) -> Interval | None:
        stored = current.cell(grid.rows[row], grid.columns[column])
        return stored if stored == cell else cell

    cells = (tuple(kept(row, *placed) for placed in enumerate(cells)) for row, cells in enumerate(grid.cells))
    return replace(grid, cells=tuple(cells))
