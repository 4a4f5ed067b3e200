"""XML Spreadsheet 2003, which many accounting systems write and name `.xls`."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import partial
from itertools import takewhile

from office.parsing.cells import BrokenCell, Cell
from office.spreadsheets import limits
from office.spreadsheets.formats.archive import Element, ElementStream, local_name, refusing_damage
from office.spreadsheets.formats.parsed import parsed_now
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow, damaged, put_cell
from office.spreadsheets.formats.styles import DATE, PERCENT, PLAIN, Style, moment_cell, number_cell, read_style

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_NAMED_STYLES = {"Percent": PERCENT, "Euro Currency": Style(currency="EUR")}
_NAMED_DATES = ("Date", "Time")


def open_spreadsheet_ml(pieces: Iterable[str]) -> list[Sheet]:
    # Programs misname the encoding, and put spaces before the declaration.
    blocks = (piece.lstrip().encode() if at == 0 else piece.encode() for at, piece in enumerate(pieces))
    elements = ElementStream("Style", "Column", "Row", "Worksheet", encoding="utf-8").read(blocks)
    styles: dict[str, Style] = {}
    sheets: list[Sheet] = []
    for element in elements:
        if local_name(element) == "Style":
            styles[_get(element, "ID")] = _style(element, styles)
        elif local_name(element) != "Worksheet":
            name = next((_get(sheet, "Name") for sheet in element.iterancestors("{*}Worksheet")), "")
            own = _of_one_sheet(element, elements)
            sheets.append(parsed_now(name, partial(_rows, own, styles)))
            for _ in own:  # those past a fault
                pass
        if len(sheets) > limits.MAX_SHEETS:
            raise limits.too_many_sheets()
    return sheets


def _of_one_sheet(first: Element, following: Iterator[Element]) -> Iterator[Element]:
    yield first
    yield from takewhile(lambda element: local_name(element) != "Worksheet", following)


def _get(element: Element, name: str) -> str:
    """Return an attribute, which some programs write without its namespace."""
    return element.get(f"{{{NAMESPACE}}}{name}") or element.get(name) or ""


def _count(element: Element, name: str) -> int:
    return max(0, int(_get(element, name) or 0))


def _style(element: Element, styles: dict[str, Style]) -> Style:
    number_format = next((_get(child, "Format") for child in element.iterchildren("{*}NumberFormat")), "")
    if not number_format:
        return styles.get(_get(element, "Parent"), PLAIN)
    if number_format.replace(" ", "").replace("/", "").isalpha() and number_format.istitle():  # such as "Standard"
        return DATE if number_format.endswith(_NAMED_DATES) else _NAMED_STYLES.get(number_format, PLAIN)
    return read_style(number_format)


def _rows(elements: Iterator[Element], styles: dict[str, Style], markup: Markup) -> Iterator[SheetRow]:
    last = {"Row": 0, "Column": 0}  # the numbers so far, from 1
    column_styles: dict[int, str] = {}
    with refusing_damage():
        for element in elements:
            kind = local_name(element)
            first = _count(element, "Index") or last[kind] + 1
            if first <= last[kind]:
                raise damaged()
            last[kind] = first + _count(element, "Span")
            is_hidden = _get(element, "Hidden") == "1"
            if kind == "Column":
                positions = range(first - 1, min(last[kind], limits.MAX_COLUMNS))
                column_styles |= dict.fromkeys(positions, _get(element, "StyleID"))
                if is_hidden:
                    markup.hide_columns(first - 1, last[kind] - 1)
                continue
            if first > limits.MAX_EXTENT:
                raise limits.too_sparse()
            if is_hidden:
                markup.hide_rows(first, last[kind])
            cells: list[Cell] = []
            for position, cell in _placed_cells(element, first, markup):
                style = _get(cell, "StyleID") or _get(element, "StyleID") or column_styles.get(position, "")
                put_cell(cells, position, _cell(cell, styles.get(style, PLAIN)), first)
            yield SheetRow(first, cells)


def _placed_cells(row: Element, number: int, markup: Markup) -> Iterator[tuple[int, Element]]:
    right = -1
    for cell in row.iterchildren("{*}Cell"):
        left = (_count(cell, "Index") or right + 2) - 1
        right = left + _count(cell, "MergeAcross")
        markup.merge(number, left, number + _count(cell, "MergeDown"), right)
        yield left, cell


def _cell(element: Element, style: Style) -> Cell:
    data = element.find("{*}Data")
    kind, text = ("", "") if data is None else (_get(data, "Type"), "".join(data.itertext()))
    if not text:
        formula = _get(element, "Formula")
        return BrokenCell(formula) if formula and kind != "String" else ""
    if kind == "Number":
        return number_cell(float(text), style)
    if kind == "DateTime":
        return moment_cell(datetime.fromisoformat(text).replace(tzinfo=None, microsecond=0))
    if kind == "Boolean":
        return text == "1"
    return BrokenCell(text) if kind == "Error" else text
