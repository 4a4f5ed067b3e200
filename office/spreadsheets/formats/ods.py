"""LibreOffice's ods. All sheets are in one part, and equal rows and cells are written once with a count."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import partial

from office.parsing.cells import EXCEL_ERRORS, BrokenCell, Cell
from office.spreadsheets import limits
from office.spreadsheets.formats.archive import Archive, Element, local_name, refusing_damage
from office.spreadsheets.formats.parsed import parsed_once
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow, encrypted, not_a_table
from office.spreadsheets.formats.styles import PERCENT, PLAIN, Style, moment_cell, number_cell

CONTENT = "content.xml"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_NUMBERS = {"float": PLAIN, "currency": PLAIN, "percentage": PERCENT}
_SIGNS = {"s": " ", "tab": "\t", "line-break": "\n"}
_MANIFEST = "META-INF/manifest.xml"


def open_ods(archive: Archive) -> list[Sheet]:
    if "mimetype" in archive and b"spreadsheet" not in next(archive.blocks("mimetype"), b""):
        raise not_a_table()
    if _MANIFEST in archive and b"encryption-data" in next(archive.blocks(_MANIFEST), b""):
        raise encrypted()
    sheets: list[Sheet] = []
    hidden_styles = set()
    filled = 0
    for element in archive.elements(CONTENT, "table-properties", "table-row", "table", skipping=("style",)):
        kind = local_name(element)
        if kind == "table-row":
            if element.find(f"*/{_TEXT}p") is not None:
                filled += _repeats(element, "rows")
            if filled > limits.MAX_WORKBOOK_ROWS + 2 * limits.MAX_TITLE_ROWS:
                raise limits.too_many_rows(limits.MAX_WORKBOOK_ROWS)
        elif kind == "table":
            hidden = element.get(f"{_TABLE}style-name", "") in hidden_styles
            sheets.append(parsed_once(element.get(f"{_TABLE}name", ""), partial(_rows, archive, len(sheets)), hidden))
            filled = 0
        elif element.get(f"{_TABLE}display") == "false":
            hidden_styles.add(element.getparent().get(f"{_STYLE}name"))
        if len(sheets) > limits.MAX_SHEETS:
            raise limits.too_many_sheets()
    return sheets


def _rows(archive: Archive, wanted: int, markup: Markup) -> Iterator[SheetRow]:
    sheet = number = 0
    with refusing_damage():
        for element in archive.elements(CONTENT, "table-row", "table", skipping=("style",)):
            if local_name(element) == "table":
                sheet += 1
                if sheet > wanted:
                    return
            elif sheet == wanted:
                first, number = number + 1, number + _repeats(element, "rows")
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    markup.hide_rows(first, number)
                if cells := _cells(element, first, markup):
                    if number > limits.MAX_EXTENT:
                        raise limits.too_sparse()
                    yield from (SheetRow(copy, list(cells)) for copy in range(first, number + 1))


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _cells(row: Element, number: int, markup: Markup) -> list[Cell]:
    cells: list[Cell] = []
    position = 0
    for element in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        cell, count = _cell(element), _repeats(element, "columns")
        rows, columns = (int(element.get(f"{_TABLE}number-{what}-spanned", 1)) for what in ("rows", "columns"))
        markup.merge(number, position, number + rows - 1, position + columns - 1)
        if cell != "":
            if position + count > limits.MAX_COLUMNS:
                raise limits.too_wide(number)
            cells += [""] * (position - len(cells))
            cells += [cell] * count
        position += count
    return cells


def _cell(element: Element) -> Cell:
    kind, formula = element.get(f"{_OFFICE}value-type"), element.get(f"{_TABLE}formula")
    if element.get(f"{_CALC}value-type") == "error" or (formula and _cell_text(element) in EXCEL_ERRORS):
        return BrokenCell(_cell_text(element))
    if kind in _NUMBERS and (value := element.get(f"{_OFFICE}value")):
        currency = element.get(f"{_OFFICE}currency")
        return number_cell(float(value), Style(currency=currency) if currency else _NUMBERS[kind])
    if kind == "date" and (value := element.get(f"{_OFFICE}date-value")):
        return moment_cell(datetime.fromisoformat(value).replace(tzinfo=None))
    if kind == "boolean":
        return element.get(f"{_OFFICE}boolean-value") in ("true", "1")
    if formula and kind != "string" and element.find(f"{_TEXT}p") is None:
        return BrokenCell(re.sub(r"^(?:\w+:)?=?", "=", formula, count=1))
    return element.get(f"{_OFFICE}string-value") or _cell_text(element)


def _cell_text(cell: Element) -> str:
    """Join the cell's own paragraphs. Those of a comment lie deeper, and are left out."""
    return "\n".join(_element_text(paragraph) for paragraph in cell.iterchildren(f"{_TEXT}p"))


def _element_text(element: Element) -> str:
    if sign := _SIGNS.get(local_name(element)):
        return sign * min(int(element.get(f"{_TEXT}c", 1)), limits.MAX_COLUMNS)
    return (element.text or "") + "".join(_element_text(child) + (child.tail or "") for child in element)
