"""Excel's xlsx. A cell's format, its error and a formula's missing value all change what it means."""

import re
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from functools import partial
from itertools import islice

from office.parsing.cells import BrokenCell, Cell
from office.spreadsheets import limits
from office.spreadsheets.formats import package
from office.spreadsheets.formats.archive import Archive, Element, ElementStream, local_name, refusing_damage
from office.spreadsheets.formats.parsed import parsed_once
from office.spreadsheets.formats.plain_rows import PlainRow, PlainRows, column_position
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow, damaged, put_cell
from office.spreadsheets.formats.styles import PLAIN, Style, moment_cell, number_cell, read_style

_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
_RANGE = re.compile(r"\$?([A-Z]+)\$?([0-9]+):\$?([A-Z]+)\$?([0-9]+)", re.IGNORECASE)
_is_short_number = re.compile(r"0|[1-9][0-9]{0,10}(?:\.[0-9]{0,3}[1-9])?").fullmatch  # just as Excel shows it
_TRUE = ("1", "true")
_OF_NO_USE = ("hyperlink", "dataValidation", "conditionalFormatting")


def open_xlsx(archive: Archive, location: str) -> list[Sheet]:
    links = package.links_of(archive, location)
    book = _Book(archive, links)
    listed = []
    for element in archive.elements(location, "workbookPr", "calcPr", "sheet", skipping=("definedName",)):
        if element.get("date1904") in _TRUE:
            book.serial_year = 1904
        if element.get("fullCalcOnLoad") in _TRUE:
            book.awaits_calculation = True
        link_id = next((value for key, value in element.items() if key.endswith("}id")), "")
        if link_id and links[link_id][0] == "worksheet":  # a module of macros has no link
            listed.append((element.get("name", ""), links[link_id][1], element.get("state", "visible") != "visible"))
        if len(listed) > limits.MAX_SHEETS:
            raise limits.too_many_sheets()
    return [book.sheet(name, part, hidden) for name, part, hidden in listed]


class _Book:
    def __init__(self, archive: Archive, links: package.Links) -> None:
        self.archive = archive
        part = package.shared_texts_part(archive, links)
        self.texts = package.SharedTexts(map(_text, archive.elements(part, "si")) if part else ())
        self.styles = _styles(archive, package.part_of_kind(links, "styles"))
        self.serial_year = 1900
        self.awaits_calculation = False  # a program wrote it, and left a 0 in place of each formula's value

    def sheet(self, name: str, part: str, hidden: bool) -> Sheet:
        return parsed_once(
            name,
            partial(self._rows, part),
            hidden=hidden,
            serial_year=self.serial_year,
            count_filled_rows=partial(self._count_filled_rows, part),
        )

    def _count_filled_rows(self, part: str) -> int:
        """Count the filled rows without parsing, and refuse too many merged ranges. Both counts err low."""
        rows = merges = 0
        for block in self.archive.blocks(part):
            rows += block.count(b"</row>")
            merges += block.count(b"<mergeCell ")
        if merges > limits.MAX_MERGES:
            raise limits.too_many_merges()
        if rows <= limits.MAX_WORKBOOK_ROWS + limits.MAX_OTHER_ROWS:
            return 0  # too few to be worth counting
        count = 0
        for block in self.archive.blocks(part):
            for row in block.split(b"</row>")[:-1]:
                count += b"</v>" in row or b"</is>" in row
        return count

    def _rows(self, part: str, markup: Markup) -> Iterator[SheetRow]:
        above = 0
        with refusing_damage():
            for number, is_hidden, cells in self._written_rows(part, markup):
                if number <= above:  # rows are told apart by their numbers, and some would be lost
                    raise damaged()
                if number > limits.MAX_EXTENT:
                    raise limits.too_sparse()
                if is_hidden:
                    markup.hide_rows(number, number)
                above = number
                yield SheetRow(number, cells)

    def _written_rows(self, part: str, markup: Markup) -> Iterator[PlainRow]:
        """Yield the rows that `PlainRows` reads, and give all else to the XML parser."""
        stream = ElementStream("row", "mergeCell", "col", skipping=_OF_NO_USE)
        number = 0
        for piece in PlainRows(self._cell).split(self.archive.blocks(part)):
            if not isinstance(piece, bytes):
                number = piece[0]
                yield piece
                continue
            for element in stream.feed(piece):
                if local_name(element) == "row":
                    number = int(element.get("r") or number + 1)
                    yield number, element.get("hidden") in _TRUE, self._cells(element, number)
                else:
                    _note_markup(element, markup)
        stream.close()

    def _cells(self, row: Element, number: int) -> list[Cell]:
        cells: list[Cell] = []
        position = -1
        for element in row.iterchildren("{*}c"):
            address = element.get("r")
            position = column_position(address.rstrip("0123456789").upper()) if address else position + 1
            kind = element.get("t", "n")
            if kind == "inlineStr":
                put_cell(cells, position, "".join(map(_text, element.iterchildren("{*}is"))), number)
            elif len(element):
                cell = self._cell(kind, element.get("s", "0"), element.findtext("{*}v"), element.findtext("{*}f"))
                put_cell(cells, position, cell, number)
        return cells

    def _cell(self, kind: str, style: str, value: str | None, formula: str | None) -> Cell:
        if formula is not None and self._lacks_value(kind, value):
            return BrokenCell(f"={formula}")
        if not value:
            return ""
        if kind == "n":
            meaning = self.styles.get(style, PLAIN)
            if meaning is PLAIN and _is_short_number(value):
                return Decimal(value)
            return number_cell(float(value), meaning, self.serial_year)
        if kind == "s":
            return self.texts[int(value)]
        if kind == "b":
            return value in _TRUE
        if kind == "d":
            return moment_cell(datetime.fromisoformat(value).replace(tzinfo=None)) if "-" in value else value
        return BrokenCell(value) if kind == "e" else _unescape(value)

    def _lacks_value(self, kind: str, value: str | None) -> bool:
        if self.awaits_calculation and value in ("", "0", "0.0"):
            return True
        return value is None or (value == "" and kind != "str")


def _note_markup(element: Element, markup: Markup) -> None:
    if local_name(element) == "col":
        if element.get("hidden") in _TRUE:
            markup.hide_columns(int(element.get("min", 1)) - 1, int(element.get("max", 0)) - 1)
    elif ends := _RANGE.fullmatch(element.get("ref", "").upper()):
        markup.merge(int(ends[2]), column_position(ends[1]), int(ends[4]), column_position(ends[3]))


def _text(item: Element) -> str:
    """Join an item's plain text, or its runs in different fonts. A phonetic guide is no part of it."""
    if len(item) == 1 and item[0].tag[-2:] == "}t":
        return _unescape(item[0].text or "")
    pieces = (piece for piece in item.iter("{*}t") if local_name(piece.getparent()) != "rPh")
    return _unescape("".join(piece.text or "" for piece in pieces))


def _unescape(text: str) -> str:
    """Restore the characters that XML cannot hold, which are written as `_x000D_`."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _styles(archive: Archive, part: str) -> dict[str, Style]:
    if part not in archive:
        return {}
    formats, used = dict(package.BUILT_IN_STYLES), []
    others = ("font", "fill", "border", "cellStyle", "dxf")
    for element in islice(archive.elements(part, "numFmt", "xf", skipping=others), 3 * package.MAX_STYLES):
        parent, code = local_name(element.getparent()), int(element.get("numFmtId", 0))
        if parent == "numFmts":
            formats[code] = read_style(element.get("formatCode", ""))
        elif parent == "cellXfs":
            used.append(code)
    return {str(style): formats.get(code, PLAIN) for style, code in enumerate(used)}
