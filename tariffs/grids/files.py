"""A table to and from a spreadsheet."""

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
from office.parsing.units import Unit
from office.spreadsheets import limits, writing
from office.spreadsheets.columns import Column, HeaderMatcher, normalize_heading
from office.spreadsheets.headings import unit_note
from office.spreadsheets.tables import SheetRow, SheetTable, read_table
from office.text import Listed, Message, Wording
from tariffs.grids.comparing import cells_by_headings
from tariffs.grids.headings import HeadingFormat, unit_of_key
from tariffs.grids.reading import FaultyGrid, read_grid, refuse_oversize
from tariffs.grids.texts import as_texts
from tariffs.rating.operations import Role
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tables import Table
from tariffs.versions.titles import role_name

MAX_BYTES = 30 * limits.MEGABYTE  # a table is read while its user waits

_AS_TEXT = "@"  # keeps Excel from turning 5-10 into a date
_ASIDES = ("№", "№ п/п", "#", "no.", "примечание", "примечания", "комментарий", "note", "notes", "remarks")
_DATE_AS_TEXT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


class FaultyTableFile(Exception):
    """Each fault is a whole sentence that names its place."""

    def __init__(self, faults: Sequence[Wording]) -> None:
        super().__init__(faults)
        self.faults = faults


@dataclass(frozen=True, slots=True)
class UploadedTable:
    table: Table
    notes: tuple[Wording, ...]  # what was skipped


def table_as_xlsx(table: Table, role: Role, title: str) -> bytes:
    header, rows = _written(table, role)
    columns = []
    for place, text in enumerate(header):
        width = 32 if place < len(table.row_keys) else max(16, min(len(text), 40))
        columns.append(writing.OutputColumn(text, width=width, number_format=_AS_TEXT))
    file = BytesIO()
    writing.write_xlsx(file, [writing.OutputSheet(title, columns, rows, titles=[title], wraps=True)])
    return file.getvalue()


def table_as_csv(table: Table, role: Role) -> bytes:
    file = BytesIO()
    writing.write_csv(file, *_written(table, role), current_language())
    return file.getvalue()


def _written(table: Table, role: Role) -> tuple[list[str], list[list[Decimal | str]]]:
    """Return the header and the rows. A fixed value stays a number, for the spreadsheet to compute with."""
    count = len(table.row_keys)
    header, *lines = as_texts(replace(table, cells=((),) * len(table.rows)))
    corners = [localize(key.label_with_unit) for key in table.row_keys]
    if len(set(map(normalize_heading, corners))) < count:
        corners = [key.code for key in table.row_keys]
    columns = header[count:] if table.column_key else [localize(role_name(role))]
    rows = [[*headings, *map(_written_cell, cells)] for headings, cells in zip(lines, table.cells, strict=True)]
    return corners + columns, rows


def _written_cell(cell: Interval | None) -> Decimal | str:
    if cell is None or cell.point is None:
        return as_typed(cell)
    return cell.point


def read_table_file(content: bytes, current: Table, role: Role) -> UploadedTable:
    """Read the table that a file would put in place of `current`. Raises `FaultyTableFile`."""
    count = len(current.row_keys)
    try:
        if len(content) > MAX_BYTES:
            raise limits.too_large(MAX_BYTES)
        sheet = _find_table(content, current)
        columns = _columns_in_order(sheet, current)
        units, notes = _units_of_keys(sheet, current)
        refuse_oversize(sheet.row_count, len(columns) - count)
    except Unreadable as error:
        raise FaultyTableFile([error.message]) from error
    rows = _rows_with_header(sheet, columns, current)
    conventions = {key.code: replace(sheet.conventions, unit=units.get(key.code)) for key in current.keys}
    try:
        table = read_grid([row.cells for row in rows], current, role, conventions)
    except FaultyGrid as error:
        faults = [_placed(sheet, rows[row].number, columns[at], why) for (row, at), why in error.faults.items()]
        raise FaultyTableFile(faults) from error
    notes[:0] = sheet.notes
    unread = [quoted(name) for at, name in enumerate(sheet.header) if at not in columns]
    if unread:
        notes.append(Message("Columns that were not read: {names}.", names=Listed(unread)))
    return UploadedTable(_with_digits_of(current, table), tuple(notes))


def _key_columns(table: Table) -> list[Column]:
    return [
        Column(key.code, key.label, aliases=(Listed([key.label_with_unit]),), unit=unit_of_key(key))
        for key in table.row_keys
    ]


def _units_of_keys(sheet: SheetTable, current: Table) -> tuple[dict[str, Unit], list[Wording]]:
    """Find the unit of each key of money, and say so. One whose column names none takes the file's «тыс.» or «млн»."""
    units = dict(sheet.units)
    notes: list[Wording] = []
    multiples = sorted(unit for unit in sheet.named_units if unit.multiplier > 1)
    money_keys = [key for key in current.keys if unit_of_key(key)]
    unnamed = [key for key in money_keys if key.code not in sheet.positions]
    if multiples and not money_keys:
        why = Message(
            "The file names a unit, {unit}, but its figures are read as they are written.", unit=multiples[0].name
        )
        notes.append(why)
    elif multiples and unnamed:
        if len(multiples) > 1 or len(money_keys) > 1:
            raise Unreadable(
                Message("It is unclear which figures are in {unit}. Write them out in full.", unit=multiples[0].name)
            )
        units[unnamed[0].code] = multiples[0]
        notes.append(unit_note(in_quotes(unnamed[0].label), multiples[0]))
    return units, notes


def _find_table(content: bytes, current: Table) -> SheetTable:
    """Find the header. Corners that name the row keys tell it from any title, but people's tables may lack them."""
    try:
        sheet = read_table(content, _key_columns(current))
    except Unreadable:
        return read_table(content)
    return sheet if sum(map(bool, sheet.header)) > 1 else read_table(content)


def _columns_in_order(sheet: SheetTable, current: Table) -> list[int]:
    """List the columns to read: those of the row keys, wherever they stand, and then those of the values.

    A key that the header does not name takes the first free column. A column that numbers or annotates the rows is
    left out.
    """
    matcher = HeaderMatcher(_key_columns(current))
    named: dict[str, int] = {}
    free = []
    for at, name in enumerate(sheet.header):
        code = matcher.code_for(name)
        if code and code not in named and (sheet.positions or at < len(current.row_keys)):
            named[code] = at
        elif normalize(name) not in _ASIDES or _heads_column(name, current):
            free.append(at)
    if len(named) + len(free) <= len(current.row_keys):
        raise Unreadable(_no_table(current))
    keys = [named[key.code] if key.code in named else free.pop(0) for key in current.row_keys]
    return keys + free


def _heads_column(name: Cell, current: Table) -> bool:
    return current.column_key is not None and HeadingFormat(current.column_key).can_read(name)


def _rows_with_header(sheet: SheetTable, columns: Sequence[int], current: Table) -> list[SheetRow]:
    """Return the block for `read_grid`: the line that heads the columns, and then the rows."""
    count = len(current.row_keys)
    header = SheetRow(sheet.header_row, [_as_it_was(sheet.header[at]) for at in columns])
    body = _body(sheet, columns)
    rows = [header, *body]
    if current.column_key is None:
        starts_with_heading = HeadingFormat(current.row_keys[0]).can_read(header.cells[0])
        if not sheet.positions and (starts_with_heading or str(header.cells[count])[:1].isdigit()):
            rows.insert(0, SheetRow(0, [""] * len(columns)))  # the file has no header
    elif any(_heads_column(cell, current) for cell in header.cells[:count]):
        rows = []  # a column of headings is missing
    elif body and is_blank(body[0].cells[0]) and not any(header.cells[count + 1 :]):
        # On paper the columns' key is named once, in a merged cell above their headings.
        rows = rows if _heads_column(header.cells[count], current) else body
    if len(rows) < 2:
        raise FaultyTableFile([_no_table(current)])
    return rows


def _body(sheet: SheetTable, columns: Sequence[int]) -> list[SheetRow]:
    """Read the rows, refusing any whose cells have shifted."""
    body, faults = [], []
    for row in sheet.rows():
        try:
            sheet.check(row)
        except Unreadable as error:
            faults.append(error.message)
        body.append(SheetRow(row.number, [row.cells[at] for at in columns]))
    if faults:
        raise FaultyTableFile(faults)
    return body


def _no_table(current: Table) -> Wording:
    return Message(
        "The file holds no table: it needs a column of headings for each of {keys}, and then the values.",
        keys=Listed(in_quotes(key.label) for key in current.row_keys),
    )


def _as_it_was(heading: str) -> Cell:
    """Undo the reader's making text of a header: a band that Excel turned into a date must be told from a typo."""
    try:
        return datetime.fromisoformat(heading) if _DATE_AS_TEXT.match(heading) else heading
    except ValueError:
        return heading


def _placed(sheet: SheetTable, row: int, column: int, why: Wording) -> Wording:
    place = Listed((sheet.place(row), Message("column {letter}", letter=sheet.letter(column))))
    return Listed((place, why), ": ")


def _with_digits_of(current: Table, table: Table) -> Table:
    """Keep the stored digits of each value that is equal: a spreadsheet holds 0.90 as 0.9, and that is no edit."""
    stored = cells_by_headings(current)
    cells = []
    for row, values in zip(table.rows, table.cells, strict=True):
        old = stored.get(row, {})
        pairs = zip(table.columns, values, strict=True)
        cells.append(tuple(old.get(column) if old.get(column) == value else value for column, value in pairs))
    return replace(table, cells=tuple(cells))
