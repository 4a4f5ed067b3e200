"""From a block of cells to a grid. The block's first row heads the columns, and its first column the rows."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from office.coverage import common_part, overlaps
from office.intervals import Interval
from office.parsing.cells import Cell, is_blank
from office.parsing.choices import normalize, read_choice, spellings_of
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.intervals import read_band, read_cell
from office.text import LANGUAGES, Listed, Message, Wording
from tariffs.grids.grid import Grid, Heading
from tariffs.rating.inputs import Input, InputType

MAX_CELLS = 10_000  # headings included: each is a field of one form

Place = tuple[int, int]  # the row and the column in the block, from 0
_T = TypeVar("_T")
_DASHES = frozenset("-–—−")
_DECLINED_UNITS = (
    {"год", "года", "годы", "лет", "year", "years"},
    {"месяц", "месяца", "месяцы", "месяцев", "мес", "month", "months"},
    {"день", "дня", "дни", "дней", "day", "days"},
    {"₽", "руб", "рубля", "рубли", "рублей"},
)


class FaultyGrid(Exception):
    def __init__(self, faults: Mapping[Place, Wording]) -> None:
        super().__init__(faults)
        self.faults = faults


def refuse_oversize(height: int, width: int) -> None:
    if height * width > MAX_CELLS:
        raise Unreadable(Message("A table may have at most {limit} cells, headings included.", limit=MAX_CELLS))


def read_grid(
    block: Sequence[Sequence[Cell]], row_input: Input, column_input: Input | None, conventions: Conventions = UNSETTLED
) -> Grid:
    """Rows and columns that are wholly blank are left out. Raises `FaultyGrid` with every fault."""
    reader = _Reader(block, conventions)
    rows = [row for row in range(1, len(block)) if not all(map(is_blank, block[row]))]
    headed = [0, *rows] if column_input else rows
    columns = [at for at in range(1, len(block[0])) if not all(is_blank(block[row][at]) for row in headed)]
    if column_input is None:
        reader.refuse_all(
            [(row, column) for row in rows for column in columns[1:]],
            Message("a table with one input has one column of coefficients."),
        )
        columns = columns[:1] or [1]
    grid = Grid(
        row_input,
        column_input,
        rows=reader.headings(row_input, [(row, 0) for row in rows]),
        columns=reader.headings(column_input, [(0, column) for column in columns]) if column_input else (None,),
        cells=tuple(tuple(reader.read((row, column), read_coefficient) for column in columns) for row in rows),
    )
    if reader.faults:
        raise FaultyGrid(dict(sorted(reader.faults.items())))
    return grid


def read_heading(spec: Input, value: Cell, conventions: Conventions = UNSETTLED) -> Interval | str:
    if is_blank(value):
        raise Unreadable(Message("the heading is empty."))
    if spec.type is not InputType.CHOICE:
        return _in_order(read_band(_without_unit(spec, value), conventions), value)
    try:
        return read_choice(value, spellings_of(spec.choices))
    except Unreadable:
        why = Message(
            "{value} is not a choice of the input “{input}”, which has: {choices}.",
            value=quoted(value),
            input=spec.label,
            choices=Listed(spec.choices.values(), "; "),
        )
        raise Unreadable(why) from None


def _without_unit(spec: Input, value: Cell) -> Cell:
    """On paper a band names its unit: «до 5 лет». Any unit but the input's own is left for the reader to refuse."""
    units = {normalize(spec.unit.in_language(language)).rstrip(".") for language in LANGUAGES} - {""}
    if not units or not isinstance(value, str):
        return value
    units = units.union(*(forms for forms in _DECLINED_UNITS if forms & units))
    spelled = "|".join(map(re.escape, sorted(units, key=len, reverse=True)))
    bare, found = re.subn(rf"(?<=[0-9]) ?(?:{spelled})(?!\w)\.?", "", normalize(value))
    return bare if found else value


def is_heading(spec: Input, value: Cell) -> bool:
    try:
        read_heading(spec, value)
    except Unreadable:
        return False
    return True


def read_coefficient(value: Cell) -> Interval | None:
    """On paper an empty cell holds a dash."""
    if is_blank(value) or (isinstance(value, str) and value.strip() in _DASHES):
        return None
    cell = _in_order(read_cell(value), value)
    if cell.low is not None and cell.low <= 0:
        raise Unreadable(Message("{value} is not above 0, as a coefficient must be.", value=quoted(value)))
    return cell


def _in_order(interval: Interval, typed: Cell) -> Interval:
    if common_part([interval]) is None:
        raise Unreadable(Message("{value} holds no value: write the lower edge first.", value=quoted(typed)))
    return interval


def _overlap(band: Interval, other: Interval, shared: Interval) -> Wording:
    why = Message("the band “{other}” holds {shared} too.", other=other.in_words(), shared=shared.in_words())
    if band.point is not None or band.low is None or shared.point != band.low:
        return why
    advice = Message("To leave that edge out, write “{band}”.", band=replace(band, includes_low=False).in_words())
    return Listed((why, advice), " ")


class _Reader:
    """Goes on past a fault, so that all of them are shown at once."""

    def __init__(self, block: Sequence[Sequence[Cell]], conventions: Conventions) -> None:
        self.block, self.conventions = block, conventions
        self.faults: dict[Place, Wording] = {}

    def read(self, place: Place, reader: Callable[[Cell], _T]) -> _T | None:
        cells = self.block[place[0]]
        try:
            return reader(cells[place[1]] if place[1] < len(cells) else None)
        except Unreadable as error:
            self.faults[place] = error.message
            return None

    def headings(self, spec: Input, places: Sequence[Place]) -> tuple[Heading, ...]:
        reader = partial(read_heading, spec, conventions=self.conventions)
        headings = tuple(self.read(place, reader) for place in places)
        seen: set[Heading] = set()
        for place, heading in zip(places, headings, strict=True):
            if heading is not None and heading in seen:
                self.faults[place] = Message("the table already has this heading.")
            seen.add(heading)
        bands = {band: place for place, band in zip(places, headings, strict=True) if isinstance(band, Interval)}
        for other, band, shared in overlaps(bands, whole=spec.type is InputType.WHOLE):
            self.faults[bands[band]] = _overlap(band, other, shared)
        return headings

    def refuse_all(self, places: Sequence[Place], why: Wording) -> None:
        self.faults |= {(row, column): why for row, column in places if not is_blank(self.block[row][column])}
