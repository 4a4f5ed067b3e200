"""The columns that a portfolio is studied by, and the level of a row in each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from office.coverage import overlaps
from office.intervals import Interval
from office.parsing.cells import Cell, cell_text
from office.parsing.choices import match_key
from office.parsing.conventions import Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.intervals import read_band
from office.parsing.numbers import read_amount
from office.spreadsheets.tables import Layout, SheetRow
from office.text import Listed, Message
from tariffs.actuarial.tallies import MAX_COLUMNS, MAX_LEVELS
from tariffs.grids.headings import in_order
from tariffs.models.parts import MAX_PART_NAME_LENGTH

TOO_MANY_COLUMNS = Message("At most {limit} columns are studied at once.", limit=MAX_COLUMNS)
_MAX_BANDS = 100


@dataclass(frozen=True, slots=True)
class Grouping:
    """A column by its heading. With `bands` it holds a number, and a level is a band in the stored notation."""

    heading: str
    bands: tuple[Interval, ...] = ()

    def name_of(self, level: str) -> object:
        if not level:
            return Message("not stated, or in no band") if self.bands else Message("not stated")
        return Interval.parse(level).in_words() if self.bands else level

    def place_of(self, level: str) -> tuple[bool, int, str]:
        """Return a key that sorts bands as they were given, whole numbers by size, and words by the alphabet."""
        if self.bands and level:
            return False, self.bands.index(Interval.parse(level)), ""
        return not level, len(level) if level.isdecimal() else MAX_PART_NAME_LENGTH, match_key(level)


def read_bands(typed: str) -> tuple[Interval, ...]:
    """Read bands with semicolons between them. Bare numbers are the edges at which bands begin. Raises `Unreadable`."""
    bands = [in_order(read_band(text), text) for text in typed.split(";")[: _MAX_BANDS + 1] if text.strip()]
    if len(bands) > _MAX_BANDS:
        raise Unreadable(Message("A column has at most {limit} bands.", limit=_MAX_BANDS))
    edges = sorted({band.point for band in bands if band.point is not None})
    if bands and all(band.point is not None for band in bands):
        bands = [Interval(low, high, includes_high=False) for low, high in pairwise([None, *edges, None])]
    bands = [Interval.parse(str(band)) for band in bands]
    for first, second, _ in overlaps(bands, False):
        raise Unreadable(
            Message("The bands “{first}” and “{second}” overlap.", first=first.in_words(), second=second.in_words())
        )
    return tuple(bands)


def levels_reader(layout: Layout, groupings: Sequence[Grouping]) -> Callable[[SheetRow], tuple[str, ...]]:
    """Return what reads a row's level in each column. Raises `Unreadable` if the file lacks one of them."""
    readers = [(position_of(layout, each.heading), _level_reader(each, layout.conventions)) for each in groupings]
    return lambda row: tuple([read(row.cells[position]) for position, read in readers])


def position_of(layout: Layout, heading: str) -> int:
    for position, own in enumerate(layout.header):
        if match_key(own) == match_key(heading):
            return position
    if heading in layout.positions:
        return layout.positions[heading]
    why = Message(
        "The file has no column {heading}. It has: {known}.", heading=quoted(heading), known=Listed(layout.header)
    )
    raise Unreadable(why)


def _level_reader(grouping: Grouping, conventions: Conventions) -> Callable[[Cell], str]:
    @lru_cache(maxsize=4096, typed=True)
    def read(cell: Cell) -> str:
        if not grouping.bands:
            return "".join(filter(str.isprintable, " ".join(cell_text(cell).split())))[:MAX_PART_NAME_LENGTH].strip()
        try:
            number = read_amount(cell, conventions)
        except Unreadable:
            return ""
        return next((str(band) for band in grouping.bands if number in band), "")

    return read


class Spellings:
    """Brings the levels that differ only in case or in look-alike letters to their first spelling."""

    def __init__(self, columns: int) -> None:
        self.first: list[dict[str, str]] = [{} for _ in range(columns)]
        self._key = lru_cache(maxsize=8192)(match_key)

    def __call__(self, levels: Sequence[str]) -> tuple[str, ...]:
        spelled = []
        for first, level in zip(self.first, levels, strict=True):
            key = self._key(level)
            spelled.append(first.setdefault(key, level) if len(first) < MAX_LEVELS else first.get(key, level))
        return tuple(spelled)
