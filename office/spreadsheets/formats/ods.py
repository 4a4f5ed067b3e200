"""LibreOffice's ods. All sheets are in one part, and equal rows and cells are written once with a count."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial

from office.parsing.cells import EXCEL_ERRORS, BrokenCell, Cell
from office.parsing.numbers import MAX_DIGITS
from office.spreadsheets import limits
from office.spreadsheets.formats.archive import Archive, Element, local_name, refusing_damage
from office.spreadsheets.formats.package import MAX_STYLES
from office.spreadsheets.formats.parsed import parsed_once
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow, encrypted, not_a_table, put_cell
from office.spreadsheets.formats.styles import (
    PERCENT,
    PLAIN,
    Style,
    currency_shown,
    moment_cell,
    number_cell,
    read_style,
)

CONTENT = "content.xml"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_SIGNS = {"s": " ", "tab": "\t", "line-break": "\n"}
_MANIFEST = "META-INF/manifest.xml"


def open_ods(archive: Archive) -> list[Sheet]:
    if "mimetype" in archive and b"spreadsheet" not in next(archive.blocks("mimetype"), b""):
        raise not_a_table()
    if _MANIFEST in archive and b"encryption-data" in next(archive.blocks(_MANIFEST), b""):
        raise encrypted()
    sheets: list[Sheet] = []
    styles = _styles(archive)
    hidden_styles = set()
    filled = 0
    for element in archive.elements(CONTENT, "table-properties", "table-row", "table", skipping=("style",)):
        kind = local_name(element)
        if kind == "table-row":
            if element.find(f"*/{_TEXT}p") is not None:
                filled += _repeats(element, "rows")
            if filled > limits.MAX_WORKBOOK_ROWS + limits.MAX_OTHER_ROWS:
                raise limits.too_many_rows(limits.MAX_WORKBOOK_ROWS)
        elif kind == "table":
            hidden = element.get(f"{_TABLE}style-name", "") in hidden_styles
            rows = partial(_rows, archive, len(sheets), styles)
            sheets.append(parsed_once(element.get(f"{_TABLE}name", ""), rows, hidden=hidden))
            filled = 0
        elif element.get(f"{_TABLE}display") == "false":
            hidden_styles.add(element.getparent().get(f"{_STYLE}name"))
        if len(sheets) > limits.MAX_SHEETS:
            raise limits.too_many_sheets()
    return sheets


def _styles(archive: Archive) -> dict[str, Style]:
    """Read what each style of a cell makes of a number, by the style's name. The styles stand before the rows."""
    formats: dict[str, Style] = {}
    styles: dict[str, Style] = {}
    for part in ("styles.xml", CONTENT) if "styles.xml" in archive else (CONTENT,):
        for element in archive.elements(part, "number-style", "currency-style", "style", "table-row"):
            kind, name = local_name(element), element.get(f"{_STYLE}name", "")
            if kind == "table-row" or len(formats) + len(styles) > MAX_STYLES:
                break
            if kind != "style":
                formats[name] = read_style("".join(map(_format_piece, element)))
            elif data_style := element.get(f"{_STYLE}data-style-name"):
                styles[name] = formats.get(data_style, PLAIN)
            else:
                styles[name] = styles.get(element.get(f"{_STYLE}parent-style-name", ""), PLAIN)
    return styles


def _format_piece(element: Element) -> str:
    """Write a piece of a number's style as Excel would."""
    kind, text = local_name(element), (element.text or "").replace('"', "")
    if kind == "number":
        digits = "0" * min(int(element.get(f"{_NUMBER}min-integer-digits", 1)), MAX_DIGITS) or "#"
        decimals = ".0" if element.get(f"{_NUMBER}decimal-places", "0") != "0" else ""
        return digits + decimals + ("," if element.get(f"{_NUMBER}display-factor") else "")
    if kind == "currency-symbol":
        return f"[${text}]"
    return f'"{text}"' if kind == "text" else ""


def _rows(archive: Archive, wanted: int, styles: dict[str, Style], markup: Markup) -> Iterator[SheetRow]:
    sheet = number = 0
    column_styles: list[Style] = []
    with refusing_damage():
        for element in archive.elements(CONTENT, "table-column", "table-row", "table", skipping=("style",)):
            kind, is_hidden = local_name(element), element.get(f"{_TABLE}visibility", "visible") != "visible"
            if kind == "table":
                sheet += 1
                if sheet > wanted:
                    return
            elif sheet == wanted and kind == "table-column":
                count = min(_repeats(element, "columns"), limits.MAX_COLUMNS - len(column_styles))
                if is_hidden:
                    markup.hide_columns(len(column_styles), len(column_styles) + count - 1)
                column_styles += [styles.get(element.get(f"{_TABLE}default-cell-style-name", ""), PLAIN)] * count
            elif sheet == wanted:
                first, number = number + 1, number + _repeats(element, "rows")
                if is_hidden:
                    markup.hide_rows(first, number)
                if cells := _cells(element, first, markup, styles, column_styles):
                    if number > limits.MAX_EXTENT:
                        raise limits.too_sparse()
                    yield from (SheetRow(copy, list(cells)) for copy in range(first, number + 1))


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _cells(
    row: Element, number: int, markup: Markup, styles: dict[str, Style], column_styles: list[Style]
) -> list[Cell]:
    cells: list[Cell] = []
    position = 0
    for element in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        usual = column_styles[position] if position < len(column_styles) else PLAIN
        cell = _cell(element, styles.get(element.get(f"{_TABLE}style-name", ""), usual))
        count = _repeats(element, "columns")
        rows, columns = (int(element.get(f"{_TABLE}number-{what}-spanned", 1)) for what in ("rows", "columns"))
        markup.merge(number, position, number + rows - 1, position + columns - 1)
        if cell != "":
            for copy in range(min(count, limits.MAX_COLUMNS + 1)):
                put_cell(cells, position + copy, cell, number)
        position += count
    return cells


def _cell(element: Element, style: Style) -> Cell:
    kind, formula = element.get(f"{_OFFICE}value-type"), element.get(f"{_TABLE}formula")
    if element.get(f"{_CALC}value-type") == "error" or (formula and _cell_text(element) in EXCEL_ERRORS):
        return BrokenCell(_cell_text(element))
    if kind in ("float", "currency", "percentage") and (value := element.get(f"{_OFFICE}value")):
        if currency := element.get(f"{_OFFICE}currency"):
            style = replace(style, currency=currency_shown(currency) or currency)
        return number_cell(float(value), PERCENT if kind == "percentage" else style)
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
