"""A short cut through the XML of an xlsx sheet, which is several times faster than a parser.

Nearly all programs write rows in one plain way, and most cells repeat an earlier one in all but their address. So a
row is cut at its cells' addresses, and each different rest is read once. What is written in any other way is handed
back untouched, for the XML parser: without some whole rows, the document is as well formed as with them.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from operator import itemgetter
from typing import Any

from office.parsing.cells import Cell
from office.spreadsheets import limits

PlainRow = tuple[int, bool, list[Cell]]  # its number, whether it is hidden, and its cells
CellReader = Callable[[str, str, str | None, str | None], Cell]  # from a cell's kind, style, value and formula

_ROW_END = b"</row>"
_LONGEST_ROW = 256 * 1024
_REMEMBERED_CELLS = 50_000
_LONGEST_REMEMBERED = 400
_OTHER_ENCODING = re.compile(rb"encoding=[\"'](?!utf-8)", re.IGNORECASE)
_row_start = re.compile(r'\s*<row r="([0-9]+)"((?: [\w:]+="[^"<]*")*)>\s*').fullmatch
_split_at_addresses = re.compile(r'<c r="([A-Z]+)[0-9]+"').split
_rest_of_cell = re.compile(
    r'(?: s="(?P<style>[0-9]+)"| t="(?P<kind>\w+)")* ?(?:/>|>\s*(?:'
    r"(?:<f(?: [^<>/]*)?(?P<formula>/>|>[^<]*</f>)\s*)?(?:<v>(?P<value>[^<\r]*)</v>)?"
    r'|<is><t(?: xml:space="preserve")?>(?P<inline>[^<\r]*)</t></is>'
    r")\s*</c>)\s*"
).fullmatch
_REFERENCE = re.compile(r"&(#?\w*);?")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


class _NotPlain(ValueError):
    """The XML parser must read this row."""


class PlainRows(dict[str, Cell]):
    """Reads plain rows. As a dictionary, it gives a cell by what follows its address."""

    def __init__(self, read_cell: CellReader) -> None:
        self.read_cell = read_cell

    def split(self, blocks: Iterable[bytes]) -> Iterator[PlainRow | bytes]:
        """Yield each plain row as it is read, and all else as it came."""
        rest, is_plain = b"", None
        for block in blocks:
            text = rest + block
            if is_plain is None:
                is_plain = not _OTHER_ENCODING.search(text[:200])
            # In a comment, what looks like a row is none.
            is_plain = is_plain and b"<!" not in text and b"<?" not in text[4:] and len(rest) < _LONGEST_ROW
            if not is_plain:
                rest = b""
                yield text
                continue
            *rows, rest = text.split(_ROW_END)
            for row in rows:
                try:
                    yield self._row(row.decode())
                except (ValueError, LookupError):
                    yield row + _ROW_END
        yield rest

    def _row(self, xml: str) -> PlainRow:
        pieces = _split_at_addresses(xml)
        start = _row_start(pieces[0])
        if start is None or len(pieces) == 1:
            raise _NotPlain
        cells = list(map(self.__getitem__, pieces[2::2]))
        if arrange := _arrangement(tuple(pieces[1::2])):
            cells.append("")
            cells = list(arrange(cells))
        return int(start[1]), ' hidden="1"' in start[2] or ' hidden="true"' in start[2], cells

    def __missing__(self, xml: str) -> Cell:
        match = _rest_of_cell(xml)
        if match is None:
            raise _NotPlain
        style, kind, formula, value, inline = match.groups()
        if kind == "inlineStr":
            kind, value = "str", inline
        if formula:
            formula = _resolve_references(formula[1:].removesuffix("</f>").removeprefix(">"))
        if value and "&" in value:
            value = _resolve_references(value)
        cell = self.read_cell(kind or "n", style or "0", value, formula)
        if len(self) == _REMEMBERED_CELLS:
            self.clear()
        if len(xml) + (len(cell) if type(cell) is str else 0) <= _LONGEST_REMEMBERED:
            self[xml] = cell
        return cell


@lru_cache(maxsize=2_048)
def _arrangement(letters: tuple[str, ...]) -> Callable[[list[Cell]], Any] | None:
    """Return what puts a row's cells, with an empty one after them, into their columns. None where they are."""
    found = {column_position(column): at for at, column in enumerate(letters)}
    if max(found) >= limits.MAX_COLUMNS or len(found) < len(letters):
        raise _NotPlain
    order = [found.get(position, len(letters)) for position in range(max(found) + 1)]
    return None if order == list(range(len(letters))) else itemgetter(*order)


@lru_cache(maxsize=16_384)
def column_position(letters: str) -> int:
    """Convert a column's letters to its position from 0."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _resolve_references(text: str) -> str:
    return _REFERENCE.sub(lambda match: _character(match[1]), text)


@lru_cache(maxsize=1_024)
def _character(name: str) -> str:
    if not name.startswith("#"):
        return _ENTITIES[name]
    code = int(name[2:], 16) if name.startswith("#x") else int(name[1:])
    if code != 10 and not 32 <= code < 0xD800:
        raise _NotPlain
    return chr(code)
