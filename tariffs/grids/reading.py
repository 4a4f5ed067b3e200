"""From a block of cells to a table. The block's first line heads the columns, and its first columns the rows."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeVar

from office.coverage import overlaps
from office.intervals import Interval
from office.parsing.cells import Cell, PercentCell, is_blank, is_empty
from office.parsing.choices import normalize
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.intervals import read_cell
from office.parsing.numbers import read_percent
from office.text import Listed, Message, Wording
from tariffs.grids.headings import HeadingFormat, in_order
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.limits import MAX_CELLS
from tariffs.rating.operations import Role
from tariffs.rating.tables import Table, TableHeading

Place = tuple[int, int]  # the line and the column in the block, from 0
_Headings = tuple[TableHeading, ...]
_T = TypeVar("_T")

_UP_TO_INCLUSIVE = re.compile(r"\b(?:вкл\w*|incl\w*)[.)]*$")
_PLAIN_FROM = re.compile(r"(?:от|from) (?![^a-zа-я]*(?:вкл|incl))")


class FaultyGrid(Exception):
    def __init__(self, faults: Mapping[Place, Wording]) -> None:
        super().__init__(faults)
        self.faults = faults


def refuse_oversize(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise Unreadable(Message("A table may have at most {limit} cells.", limit=MAX_CELLS))


def read_grid(
    block: Sequence[Sequence[Cell]], shape: Table, role: Role, conventions: Mapping[str, Conventions] | None = None
) -> Table:
    """Read a table with the keys of `shape`, leaving out blank rows and columns. Raises `FaultyGrid`.

    A file gives its `conventions` for each key, by the key's code.
    """
    reader = _Reader(block, role, conventions or {})
    count = len(shape.row_keys)
    rows = [row for row in range(1, len(block)) if not all(map(is_blank, block[row]))]
    headed = [0, *rows] if shape.column_key else rows
    columns = [at for at in range(count, len(block[0])) if not all(is_blank(block[row][at]) for row in headed)]
    column_headings: list[_Headings] = [(None,)]
    if shape.column_key:
        column_headings = reader.headings([shape.column_key], [[(0, column)] for column in columns])
    else:
        reader.refuse_filled(rows, columns[1:])
        columns = columns[:1] or [count]
    table = replace(
        shape,
        rows=tuple(reader.headings(shape.row_keys, [[(row, at) for at in range(count)] for row in rows])),
        columns=tuple(headings[0] for headings in column_headings),
        cells=tuple(tuple(reader.read((row, column), reader.value) for column in columns) for row in rows),
    )
    if table.interpolate:
        reader.check_interpolation(table, rows, columns)
    if reader.faults:
        raise FaultyGrid(dict(sorted(reader.faults.items())))
    return table


def read_value(value: Cell, role: Role) -> Interval | None:
    """Read a cell: a number, a range to choose in, or nothing, which on paper is a dash. Raises `Unreadable`."""
    if is_empty(value):
        return None
    bare = value
    if role in (Role.BASE, Role.ADDITION) and isinstance(value, str):
        bare = value.replace("%", "")
    elif role in (Role.BASE, Role.ADDITION) and isinstance(value, PercentCell):
        bare = read_percent(value)
    cell = in_order(read_cell(bare).ascending(), value)
    if role is not Role.ADDITION and cell.low is not None and cell.low <= 0:
        raise Unreadable(
            Message("{value} is not above 0. Leave the cell empty if it has no value.", value=quoted(value))
        )
    return cell


def _overlap(band: Interval, other: Interval, shared: Interval) -> Wording:
    why = Message("the band “{other}” holds {shared} too.", other=other.in_words(), shared=shared.in_words())
    if band.point is not None or band.low is None or shared.point != band.low:
        return why
    advice = Message("To leave that edge out, write “{band}”.", band=replace(band, includes_low=False).in_words())
    return Listed((why, advice), " ")


class _Reader:
    """Reads the cells of a block, and goes on past a fault so that all of them are shown at once."""

    def __init__(self, block: Sequence[Sequence[Cell]], role: Role, conventions: Mapping[str, Conventions]) -> None:
        self.block = block
        self.role = role
        self.conventions = conventions
        self.faults: dict[Place, Wording] = {}
        self._values: dict[tuple[type, str], Interval | None] = {}  # a large table repeats a few

    def read(self, place: Place, reader: Callable[[Cell], _T]) -> _T | None:
        cells = self.block[place[0]]
        try:
            return reader(cells[place[1]] if place[1] < len(cells) else None)
        except Unreadable as error:
            self.faults[place] = error.message
            return None

    def value(self, cell: Cell) -> Interval | None:
        key = (type(cell), str(cell))
        if key not in self._values:
            self._values[key] = read_value(cell, self.role)
        return self._values[key]

    def headings(self, keys: Sequence[Input], lines: Sequence[Sequence[Place]]) -> list[_Headings]:
        """Read the headings of the rows or of the columns. Each line is the places of its headings."""
        readers = [HeadingFormat(key, self.conventions.get(key.code, UNSETTLED)).read for key in keys]
        every: list[_Headings] = []
        sound: dict[_Headings, Sequence[Place]] = {}
        for places in lines:
            headings = tuple(map(self.read, places, readers))
            if every:
                headings = tuple(map(self._as_filed, headings, places, every[-1], lines[len(every) - 1]))
            every.append(headings)
            if any(place in self.faults for place in places):
                continue
            if headings in sound:
                self.faults[places[-1]] = Message("the table already has this heading.")
            else:
                sound[headings] = places
        for position, key in enumerate(keys):
            if key.type is not InputType.CHOICE:
                self._refuse_overlaps(sound, position, key.type is InputType.WHOLE)
        return every

    def _as_filed(self, band: TableHeading, place: Place, before: TableHeading, place_before: Place) -> TableHeading:
        """Read «от 1 до 2» as over 1, where the band before it says «до 1 включительно»."""
        if not isinstance(band, Interval) or not isinstance(before, Interval) or band.low is None or band.point:
            return band
        text, text_before = (normalize(str(self.read(at, str))) for at in (place, place_before))
        if text == text_before:  # as down the first of several keys
            return before
        follows = band.low == before.high and _UP_TO_INCLUSIVE.search(text_before) and _PLAIN_FROM.match(text)
        return replace(band, includes_low=False) if follows else band

    def _refuse_overlaps(self, lines: Mapping[_Headings, Sequence[Place]], position: int, whole: bool) -> None:
        """Mark the bands that overlap in lines whose other headings are alike. The checks find the rarer overlaps."""
        groups: dict[_Headings, dict[Interval, Place]] = defaultdict(dict)
        for headings, places in lines.items():
            band = headings[position]
            if isinstance(band, Interval) and None not in headings:
                groups[headings[:position] + headings[position + 1 :]][band] = places[position]
        overlaps_among = cache(lambda bands: list(overlaps(bands, whole)))  # groups tend to have the same bands
        for bands in groups.values():
            for other, band, shared in overlaps_among(tuple(bands)):
                self.faults[bands[band]] = _overlap(band, other, shared)

    def refuse_filled(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        for row in rows:
            for column in columns:
                if not is_blank(self.block[row][column]):
                    self.faults[row, column] = Message("nothing picks the column, so the table has only one.")

    def check_interpolation(self, table: Table, rows: Sequence[int], columns: Sequence[int]) -> None:
        last = None
        for row, headings, cells in zip(rows, table.rows, table.cells, strict=True):
            point = headings[0].point if isinstance(headings[0], Interval) else None
            if point is None or (last is not None and point <= last):
                why = Message("to interpolate, head each row with one number, above the one before.")
                self.faults.setdefault((row, 0), why)
            last = last if point is None else point
            for column, cell in zip(columns, cells, strict=True):
                if cell is not None and cell.point is None:
                    self.faults[row, column] = Message("to interpolate, write one number and not a range.")
