"""Excel's xlsx. A cell's format, its error and a formula's missing value all change what it means."""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache, partial
from itertools import islice

from office.parsing.cells import BrokenCell, Cell
from office.spreadsheets import limits
from office.spreadsheets.formats.archive import Archive, Element, local_name, refusing_damage
from office.spreadsheets.formats.parsed import parsed_once
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow, damaged, not_a_table
from office.spreadsheets.formats.styles import DATE, PERCENT, PLAIN, Style, moment_cell, number_cell, read_style

# Formats that a workbook uses by number, without spelling them out (ECMA-376, part 1, 18.8.30).
_BUILT_IN = dict.fromkeys((9, 10), PERCENT) | dict.fromkeys(
    (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)), DATE
)
_MAX_STYLES = 70_000  # Excel itself stops at 65 490
_MAX_SHARED_TEXTS = 3_000_000
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")


def open_xlsx(archive: Archive) -> list[Sheet]:
    location = _part_of_kind(_links(archive, ""), "officeDocument") or "xl/workbook.xml"
    if location not in archive or not location.lower().endswith("workbook.xml"):
        raise not_a_table()
    links = _links(archive, location)
    book = _Book(archive, links)
    sheets = []
    for element in archive.elements(location, "workbookPr", "sheet", skipping=("definedName",)):
        if local_name(element) == "workbookPr":
            book.dates_from_1904 |= element.get("date1904") in ("1", "true")
            continue
        link_id = next((value for key, value in element.items() if key.endswith("}id")), "")
        kind, part = links[link_id]
        if kind == "worksheet":
            sheet = parsed_once(
                element.get("name", ""),
                partial(book.rows, part),
                hidden=element.get("state", "visible") != "visible",
                count_filled_rows=partial(book.count_filled_rows, part),
            )
            sheets.append(sheet)
        if len(sheets) > limits.MAX_SHEETS:
            raise limits.too_many_sheets()
    return sheets


class _Book:
    def __init__(self, archive: Archive, links: dict[str, tuple[str, str]]) -> None:
        self.archive = archive
        self.texts = _shared_texts(archive, _part_of_kind(links, "sharedStrings"))
        self.styles = _styles(archive, _part_of_kind(links, "styles"))
        self.dates_from_1904 = False
        self.number = lru_cache(maxsize=20_000)(self._number)

    def count_filled_rows(self, part: str) -> int:
        """Count the filled rows without parsing. One that straddles two blocks is missed, so the count errs low."""
        count = 0
        for block in self.archive.blocks(part):
            for row in block.split(b"</row>")[:-1]:
                if b"</v>" in row or b"</is>" in row:
                    count += 1
        return count

    def rows(self, part: str, markup: Markup) -> Iterator[SheetRow]:
        number = 0
        trailing = ("hyperlink", "dataValidation", "conditionalFormatting")
        with refusing_damage():
            for row in self.archive.elements(part, "row", "mergeCell", "col", skipping=trailing):
                if local_name(row) == "mergeCell":
                    if ends := re.fullmatch(r"([A-Z]+)([0-9]+):([A-Z]+)([0-9]+)", row.get("ref", "")):
                        markup.merge(int(ends[2]), _position(ends[1]), int(ends[4]), _position(ends[3]))
                    continue
                is_hidden = row.get("hidden") in ("1", "true")
                if local_name(row) == "col":
                    if is_hidden:
                        markup.hide_columns(int(row.get("min", 1)) - 1, int(row.get("max", 0)) - 1)
                    continue
                above, number = number, int(row.get("r") or number + 1)
                if number <= above:  # rows are told apart by their numbers, and some would be lost
                    raise damaged()
                if number > limits.MAX_EXTENT:
                    raise limits.too_sparse()
                if is_hidden:
                    markup.hide_rows(number, number)
                if cells := self._cells(row, number):
                    yield SheetRow(number, cells)

    def _cells(self, row: Element, number: int) -> list[Cell]:
        cells: list[Cell] = []
        position = -1
        for element in row:
            address = element.get("r")
            position = _position(address.rstrip("0123456789")) if address else position + 1
            cell = self._cell(element) if len(element) else ""
            if cell == "":
                continue
            if position >= limits.MAX_COLUMNS:
                raise limits.too_wide(number)
            if position != len(cells):
                cells += [""] * (position - len(cells))
            cells[position : position + 1] = (cell,)
        return cells

    def _cell(self, element: Element) -> Cell:
        kind = element.get("t", "n")
        if kind == "inlineStr":
            return "".join(_text(inline) for inline in element.iterchildren("{*}is"))
        last = element[-1]
        value = last.text if last.tag[-2:] == "}v" else element.findtext("{*}v")
        if not value:
            formula = element.findtext("{*}f")
            gave_empty_text = kind == "str" and element.find("{*}v") is not None
            return "" if formula is None or gave_empty_text else BrokenCell(f"={formula}")
        if kind == "n":
            return self.number(value, element.get("s", "0"))
        if kind == "s":
            return self.texts[int(value)]
        if kind == "b":
            return value in ("1", "true")
        if kind == "d":
            return moment_cell(datetime.fromisoformat(value).replace(tzinfo=None)) if "-" in value else value
        return BrokenCell(value) if kind == "e" else _unescape(value)

    def _number(self, value: str, style: str) -> Cell:
        return number_cell(float(value), self.styles.get(style, PLAIN), self.dates_from_1904)


@lru_cache(maxsize=16_384)
def _position(letters: str) -> int:
    """Convert a column's letters to its position from 0."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _links(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """Read the kind and the place of each part that this one refers to, by the link's id."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    if listing not in archive:
        return {}
    return {
        link.get("Id", ""): (
            posixpath.basename(link.get("Type", "")),
            posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
        )
        for link in islice(archive.elements(listing, "Relationship"), 10 * limits.MAX_SHEETS)
    }


def _part_of_kind(links: dict[str, tuple[str, str]], wanted: str) -> str:
    return next((part for kind, part in links.values() if kind == wanted), "")


def _shared_texts(archive: Archive, part: str) -> list[str]:
    if part not in archive:
        return []
    if archive.size(part) > limits.MAX_SHARED_TEXT_SIZE:
        raise limits.too_large_unpacked(limits.MAX_SHARED_TEXT_SIZE)
    return [_text(item) for item in islice(archive.elements(part, "si"), _MAX_SHARED_TEXTS)]


def _text(item: Element) -> str:
    """Join an item's plain text, or its runs in different fonts. A phonetic guide is no part of it."""
    pieces = (piece for piece in item.iter("{*}t") if local_name(piece.getparent()) != "rPh")
    return _unescape("".join(piece.text or "" for piece in pieces))


def _unescape(text: str) -> str:
    """Restore the characters that XML cannot hold, which are written as `_x000D_`."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _styles(archive: Archive, part: str) -> dict[str, Style]:
    if part not in archive:
        return {}
    formats, used = dict(_BUILT_IN), []
    others = ("font", "fill", "border", "cellStyle", "dxf")
    for element in islice(archive.elements(part, "numFmt", "xf", skipping=others), 3 * _MAX_STYLES):
        parent, code = local_name(element.getparent()), int(element.get("numFmtId", 0))
        if parent == "numFmts":
            formats[code] = read_style(element.get("formatCode", ""))
        elif parent == "cellXfs":
            used.append(code)
    return {str(style): formats.get(code, PLAIN) for style, code in enumerate(used)}
