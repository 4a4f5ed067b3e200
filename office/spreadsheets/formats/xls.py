"""The binary workbook of Excel 95–2003, which 1C still saves by default."""

import re
import struct
from collections.abc import Iterator
from functools import partial
from io import StringIO
from typing import Any

import xlrd

from office.parsing.cells import ERRORS_BY_CODE, BrokenCell, Cell
from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.parsed import parsed_once
from office.spreadsheets.formats.sheet import UNCOMPUTED, Markup, Sheet, SheetRow, damaged, not_a_table, put_cell
from office.spreadsheets.formats.styles import DATE, PLAIN, Style, number_cell, read_style

# The kinds of record ([MS-XLS]).
_FORMULA, _END, _UNCALCULATED, _CALCULATED_BY = 0x06, 0x0A, 0x5E, 0x1C1
_WESTERN_ENCODINGS = ("cp1252", "iso-8859-1")  # xlrd takes the second where a file names none
_WESTERN_WORD = re.compile("[a-zA-Z][À-ÿ]|[À-ÿ][a-zA-Z]")


def open_xls(content: bytes) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # 1C's files have a harmless flaw in their container
        )
    except Exception as error:  # xlrd meets damage with exceptions of every kind
        raise _refusal(error) from error
    if book.nsheets > limits.MAX_SHEETS:
        raise limits.too_many_sheets()
    # The public way to learn that a sheet is hidden is to load it.
    states = zip(book.sheet_names(), book._sheet_visibility, strict=False)
    sheets = []
    for position, (name, visibility) in enumerate(states):
        rows = partial(_rows, book, position)
        sheets.append(parsed_once(_text(book, name), rows, hidden=bool(visibility), serial_year=_serial_year(book)))
    return sheets


def _refusal(error: Exception) -> Unreadable:
    return not_a_table() if "Can't find workbook" in str(error) else damaged()


def _serial_year(book: Any) -> int:
    return 1904 if book.datemode else 1900


def _rows(book: Any, position: int, markup: Markup) -> Iterator[SheetRow]:
    try:
        sheet = book.sheet_by_index(position)
        book.unload_sheet(position)
        uncomputed = _uncomputed_formulas(book, position)
    except Exception as error:
        raise damaged() from error
    formats = {key: read_style(_text(book, known.format_str or "")) for key, known in book.format_map.items()}
    styles = {style.xf_index: formats.get(style.format_key, PLAIN) for style in book.xf_list}
    for top, below, left, beyond in sheet.merged_cells:
        markup.merge(top + 1, left, below, beyond - 1)
    for index, row in sheet.rowinfo_map.items():
        if row.hidden:
            markup.hide_rows(index + 1, index + 1)
    for index, column in sheet.colinfo_map.items():
        if column.hidden:
            markup.hide_columns(index, index)
    for index in range(sheet.nrows):
        cells: list[Cell] = []
        for at, cell in enumerate(sheet.row(index)):
            value = UNCOMPUTED if (index, at) in uncomputed else _cell(book, cell, styles.get(cell.xf_index, PLAIN))
            put_cell(cells, at, value, index + 1)
        yield SheetRow(index + 1, cells)


def _cell(book: Any, cell: Any, style: Style) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return number_cell(cell.value, PLAIN if style.is_date else style)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return number_cell(cell.value, DATE, _serial_year(book))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return BrokenCell(ERRORS_BY_CODE.get(cell.value, "#N/A"))
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else _text(book, str(cell.value))


def _text(book: Any, text: str) -> str:
    """Mend a text of Excel 95. 1C writes Windows-1251, and names no code page or the Western one."""
    if book.biff_version < 80 and book.encoding in _WESTERN_ENCODINGS and not _WESTERN_WORD.search(text):
        return text.encode(book.encoding, errors="replace").decode("cp1251", errors="replace")
    return text


def _uncomputed_formulas(book: Any, position: int) -> set[tuple[int, int]]:
    """Find the row and column of each formula that was never computed, which xlrd does not tell.

    A program that cannot compute leaves 0 or empty text in every formula, and no record of a calculation.
    """
    was_calculated = any(kind == _CALCULATED_BY for kind, _ in _records(book.mem, book.base))
    placeholders, is_marked = set(), False
    for kind, start in _records(book.mem, book._sh_abs_posn[position]):
        is_marked = is_marked or kind == _UNCALCULATED
        if kind == _FORMULA:
            row, column, value = struct.unpack_from("<HH2x8s", book.mem, start)
            if value == bytes(8) or (value[0] == 3 and value.endswith(b"\xff\xff")):
                placeholders.add((row, column))
            else:
                was_calculated = True
    return placeholders if is_marked or not was_calculated else set()


def _records(stream: bytes, start: int) -> Iterator[tuple[int, int]]:
    """Yield the kind of each record of a sheet or of the workbook, and where its body starts."""
    kind = None
    while kind != _END and start + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, start)
        yield kind, start + 4
        start += 4 + length
