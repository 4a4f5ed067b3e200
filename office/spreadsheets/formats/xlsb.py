"""Excel's binary workbook, xlsb. It is laid out as xlsx is, with records in place of XML ([MS-XLSB])."""

import struct
from collections.abc import Iterator
from functools import partial
from itertools import islice

from office.parsing.cells import ERRORS_BY_CODE, BrokenCell, Cell
from office.spreadsheets import limits
from office.spreadsheets.formats import package
from office.spreadsheets.formats.archive import LARGEST_ELEMENT, Archive, refusing_damage
from office.spreadsheets.formats.parsed import parsed_once
from office.spreadsheets.formats.sheet import UNCOMPUTED, Markup, Sheet, SheetRow, damaged, put_cell
from office.spreadsheets.formats.styles import PLAIN, Style, number_cell, read_style

# The kinds of record.
_ROW, _BLANK, _PACKED_NUMBER, _ERROR, _BOOL, _NUMBER, _TEXT, _SHARED_TEXT = range(8)
_FORMULAS = {8: _TEXT, 9: _NUMBER, 10: _BOOL, 11: _ERROR}  # each holds its value as a plain cell of that kind does
_SHORT_CELLS = range(12, 19)  # the plain cells again, without their column
_SHARED_ITEM, _NUMBER_FORMAT, _CELL_FORMAT, _COLUMNS, _RICH_TEXT = 19, 44, 47, 60, 62
_END_OF_SHEET, _BOOK_PROPERTIES, _SHEET, _CALCULATION, _MERGE, _CELL_FORMATS = 130, 153, 156, 157, 176, 617

_NO_TEXT = 0xFFFFFFFF


def open_xlsb(archive: Archive, location: str) -> list[Sheet]:
    links = package.links_of(archive, location)
    book = _Book(archive, links)
    listed = []
    for kind, body in _records(archive, location):
        if kind == _BOOK_PROPERTIES and body[0] & 1:
            book.serial_year = 1904
        elif kind == _CALCULATION:
            book.awaits_calculation = bool(body[24] & 1)
        elif kind == _SHEET:
            link_id, end = _text_at(body, 8)
            if link_id and links[link_id][0] == "worksheet":
                listed.append((_text_at(body, end)[0], links[link_id][1], body[0] != 0))
        if len(listed) > limits.MAX_SHEETS:
            raise limits.too_many_sheets()
    return [
        parsed_once(name, partial(book.rows, part), hidden=hidden, serial_year=book.serial_year)
        for name, part, hidden in listed
    ]


class _Book:
    def __init__(self, archive: Archive, links: package.Links) -> None:
        self.archive = archive
        part = package.shared_texts_part(archive, links)
        items = _records(archive, part) if part else ()
        self.texts = package.SharedTexts(_text_at(body, 1)[0] for kind, body in items if kind == _SHARED_ITEM)
        self.styles = _styles(archive, package.part_of_kind(links, "styles"))
        self.serial_year = 1900
        self.awaits_calculation = False

    def rows(self, part: str, markup: Markup) -> Iterator[SheetRow]:
        row, position = SheetRow(0, []), -1
        with refusing_damage():
            for kind, body in _records(self.archive, part):
                if kind == _ROW:
                    yield row
                    row, position = SheetRow(_row_number(body, row.number), []), -1
                    if body[11] & 0x10:
                        markup.hide_rows(row.number, row.number)
                elif kind in _SHORT_CELLS:
                    position += 1
                    put_cell(row.cells, position, self._cell(kind - _SHORT_CELLS.start + _BLANK, body), row.number)
                elif kind < _SHORT_CELLS.start or kind == _RICH_TEXT:
                    position = int.from_bytes(body[:4], "little")
                    put_cell(row.cells, position, self._cell(kind, body[4:]), row.number)
                elif kind == _END_OF_SHEET:
                    yield row
                    return
                else:
                    _note_markup(kind, body, markup)
        raise damaged()

    def _cell(self, kind: int, body: bytes) -> Cell:
        """Read a cell's record, from its style on."""
        is_formula, kind = kind in _FORMULAS, _FORMULAS.get(kind, kind)
        if kind in (_NUMBER, _PACKED_NUMBER):
            number = struct.unpack_from("<d", body, 4)[0] if kind == _NUMBER else _unpack_number(body[4:8])
            if is_formula and self.awaits_calculation and not number:
                return UNCOMPUTED
            return number_cell(number, self.styles.get(int.from_bytes(body[:3], "little"), PLAIN), self.serial_year)
        if kind == _SHARED_TEXT:
            return self.texts[int.from_bytes(body[4:8], "little")]
        if kind in (_TEXT, _RICH_TEXT):
            return _text_at(body, 4 if kind == _TEXT else 5)[0]
        if kind == _ERROR:
            return BrokenCell(ERRORS_BY_CODE.get(body[4], "#N/A"))
        return bool(body[4]) if kind == _BOOL else ""


def _row_number(body: bytes, above: int) -> int:
    number = int.from_bytes(body[:4], "little") + 1
    if number <= above:
        raise damaged()
    if number > limits.MAX_EXTENT:
        raise limits.too_sparse()
    return number


def _note_markup(kind: int, body: bytes, markup: Markup) -> None:
    if kind == _MERGE:
        top, bottom, left, right = struct.unpack_from("<4I", body)
        markup.merge(top + 1, left, bottom + 1, right)
    elif kind == _COLUMNS and body[16] & 1:
        markup.hide_columns(*struct.unpack_from("<2I", body))


def _unpack_number(packed: bytes) -> float:
    """Read four bytes that hold an integer or the top of a float, and may ask for it to be divided by 100."""
    (bits,) = struct.unpack("<i", packed)
    number: float = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0]
    return number / 100 if bits & 1 else number


def _text_at(body: bytes, start: int) -> tuple[str, int]:
    """Read a text that follows its length. Return it, and where it ends."""
    (length,) = struct.unpack_from("<I", body, start)
    end = start + 4 + (0 if length == _NO_TEXT else 2 * length)
    if end > len(body):
        raise damaged()
    return body[start + 4 : end].decode("utf-16-le", errors="replace"), end


def _styles(archive: Archive, part: str) -> dict[int, Style]:
    if part not in archive:
        return {}
    formats, used = dict(package.BUILT_IN_STYLES), []
    is_for_cells = False  # the formats of named styles come first
    for kind, body in islice(_records(archive, part), 10 * package.MAX_STYLES):
        is_for_cells = is_for_cells or kind == _CELL_FORMATS
        if kind == _NUMBER_FORMAT:
            formats[int.from_bytes(body[:2], "little")] = read_style(_text_at(body, 2)[0])
        elif kind == _CELL_FORMAT and is_for_cells:
            used.append(int.from_bytes(body[2:4], "little"))
    return {style: formats.get(code, PLAIN) for style, code in enumerate(used)}


def _records(archive: Archive, part: str) -> Iterator[tuple[int, bytes]]:
    """Yield each record's kind and body."""
    data, start = b"", 0
    for block in archive.blocks(part):
        data, start = data[start:] + block, 0
        while True:
            try:
                kind, at = _number_at(data, start)
                length, at = _number_at(data, at)
            except IndexError:  # the head goes on in the next block
                break
            if length > LARGEST_ELEMENT:
                raise limits.too_large_element(LARGEST_ELEMENT)
            if at + length > len(data):
                break
            start = at + length
            yield kind, data[at:start]
    if start < len(data):
        raise damaged()


def _number_at(data: bytes, at: int) -> tuple[int, int]:
    """Read a number of up to four bytes, with seven bits in each. Return it, and where it ends."""
    number = 0
    for shift in (0, 7, 14, 21):
        byte, at = data[at], at + 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, at
