"""The binary workbook of Excel 97–2003, which 1C still saves by default."""

from collections.abc import Iterator
from functools import partial
from io import StringIO
from typing import Any

import xlrd

from office.parsing.cells import BrokenCell, Cell
from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.parsed import parsed_once
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow, damaged, encrypted, not_a_table
from office.spreadsheets.formats.styles import DATE, PLAIN, Style, number_cell, read_style


def open_xls(content: bytes) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # 1C's files have a harmless flaw in their container
            encoding_override="cp1251",  # for Excel 95 only, where 1C does not name the code page
        )
    except Exception as error:  # xlrd meets damage with exceptions of every kind
        raise _refusal(content, error) from error
    if book.nsheets > limits.MAX_SHEETS:
        raise limits.too_many_sheets()
    # The public way to learn that a sheet is hidden is to load it.
    states = zip(book.sheet_names(), book._sheet_visibility, strict=False)
    sheets = []
    for position, (name, visibility) in enumerate(states):
        sheets.append(parsed_once(name, partial(_rows, book, position), hidden=bool(visibility)))
    return sheets


def _refusal(content: bytes, error: Exception) -> Unreadable:
    if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in content:
        return encrypted()
    return not_a_table() if "Can't find workbook" in str(error) else damaged()


def _rows(book: Any, position: int, markup: Markup) -> Iterator[SheetRow]:
    try:
        sheet = book.sheet_by_index(position)
        book.unload_sheet(position)
    except Exception as error:
        raise damaged() from error
    formats = {key: read_style(known.format_str or "") for key, known in book.format_map.items()}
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
        cells = [_cell(cell, styles.get(cell.xf_index, PLAIN), book.datemode == 1) for cell in sheet.row(index)]
        if any(cell != "" for cell in cells[limits.MAX_COLUMNS :]):
            raise limits.too_wide(index + 1)
        yield SheetRow(index + 1, cells[: limits.MAX_COLUMNS])


def _cell(cell: Any, style: Style, dates_from_1904: bool) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return number_cell(cell.value, style)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return number_cell(cell.value, DATE, dates_from_1904)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return BrokenCell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value)
