"""The one table type: rows picked by one or more facts, and perhaps columns picked by another."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from office.intervals import Interval
from office.text import Listed, Wording
from tariffs.rating.inputs import NUMBER_TYPES, Facts, Input, InputType
from tariffs.rating.phrases import in_quotes

# A band of a number, the code of a choice, or None, which holds any value and a missing one too.
TableHeading = Interval | str | None
ANY = "*"  # how None is written

Finder = Callable[[Facts], int | None]
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Table:
    """A table's keys, headings and cells. The first row and the first column that hold the facts are taken."""

    row_keys: tuple[Input, ...]
    column_key: Input | None = None
    rows: tuple[tuple[TableHeading, ...], ...] = ()  # each with a heading for each of `row_keys`
    columns: tuple[TableHeading, ...] = (None,)  # with no `column_key`, the one column holds anything
    cells: tuple[tuple[Interval | None, ...], ...] = ()  # by row, then column; a fixed value is a point
    interpolate: bool = False

    @property
    def keys(self) -> tuple[Input, ...]:
        return (*self.row_keys, self.column_key) if self.column_key else self.row_keys

    @cached_property
    def find_row(self) -> Finder:
        """The function from the facts to the position of their row. The nearest row is never guessed."""
        return _finder(self.row_keys, list(enumerate(self.rows)))

    @cached_property
    def find_column(self) -> Finder:
        if self.column_key is None:
            return lambda facts: 0
        return _finder((self.column_key,), [(at, (heading,)) for at, heading in enumerate(self.columns)])

    @cached_property
    def points(self) -> list[Decimal]:
        """The rising numbers that head the rows of an interpolated table."""
        return [row[0].low for row in self.rows if isinstance(row[0], Interval) and row[0].low is not None]

    def row_below(self, facts: Facts) -> int | None:
        """Return the row of an interpolated table after which the fact lies, if it lies between two rows."""
        fact = facts.get(self.row_keys[0].code)
        if fact is None or not self.points[0] < fact < self.points[-1]:
            return None
        return bisect_left(self.points, fact) - 1

    def interpolated(self, facts: Facts, row: int, column: int) -> Fraction | None:
        """Return the value on the straight line from a cell to the one under it. None if either is empty."""
        first, second = self.cells[row][column], self.cells[row + 1][column]
        if first is None or second is None or first.low is None or second.low is None:
            return None
        low, high = Fraction(self.points[row]), Fraction(self.points[row + 1])
        share = (Fraction(facts[self.row_keys[0].code]) - low) / (high - low)
        return Fraction(first.low) + share * (Fraction(second.low) - Fraction(first.low))

    def headings_of(self, key: Input) -> list[TableHeading]:
        """Return the different headings of one key, in their order."""
        if key is self.column_key:
            return list(dict.fromkeys(self.columns))
        at = self.row_keys.index(key)
        return list(dict.fromkeys(row[at] for row in self.rows))

    def place(self, row: int, column: int) -> Iterator[tuple[Input, TableHeading]]:
        """Yield each key with its heading at a cell."""
        yield from zip(self.row_keys, self.rows[row], strict=True)
        if self.column_key:
            yield self.column_key, self.columns[column]

    def describe_row(self, row: int) -> Wording:
        pairs = zip(self.row_keys, self.rows[row], strict=True)
        return Listed(in_quotes(key.describe_band(heading)) for key, heading in pairs)

    def describe_cell(self, row: int, column: int) -> Wording:
        return Listed(in_quotes(key.describe_band(heading)) for key, heading in self.place(row, column))

    @cached_property
    def has_ranges(self) -> bool:
        """Whether the underwriter chooses the value in some cell."""
        return any(cell is not None and cell.point is None for row in self.cells for cell in row)

    @cached_property
    def span(self) -> Interval | None:
        """The interval from the lowest to the highest value in the table."""
        edges: list[Decimal] = []
        for row in self.cells:
            for cell in filter(None, row):
                edges += cell.edges
        return Interval(min(edges), max(edges)) if edges else None


def heading_holds(heading: TableHeading, fact: Any) -> bool:
    if heading is None:
        return True
    if isinstance(heading, str):
        return bool(heading == fact)
    return fact is not None and heading.holds(fact)


def store_heading(heading: TableHeading) -> str:
    """Write a heading as the database keeps it: `*`, a choice's code, or a band such as `(1, 3]`."""
    return ANY if heading is None else str(heading)


def load_heading(key: Input, stored: str) -> TableHeading:
    """Read what `store_heading` wrote. Raises ValueError if it is no value of the key, as a draft's may not be."""
    if stored == ANY:
        return None
    if key.type is InputType.CHOICE and stored in key.choices:
        return stored
    if key.type in NUMBER_TYPES and stored and not stored[0].isalpha():
        try:
            return Interval.parse(stored)
        except ArithmeticError:
            pass
    raise ValueError(f"{stored!r} is not a heading for {key.code}")


def _finder(keys: Sequence[Input], lines: Sequence[tuple[int, Sequence[TableHeading]]]) -> Finder:
    """Build the function that finds the first of the numbered lines whose headings all hold the facts.

    The lines are grouped by their first heading, and each group is searched by the remaining keys. So a look-up
    costs a dictionary access or a bisection for each key, whatever the size of the table.
    """
    groups: dict[TableHeading, list[tuple[int, Sequence[TableHeading]]]] = defaultdict(list)
    for position, headings in lines:
        groups[headings[0]].append((position, headings[1:]))
    if len(keys) == 1:
        return _lookup(keys[0], {heading: group[0][0] for heading, group in groups.items()}, _first)
    finders = _lookup(keys[0], {heading: _finder(keys[1:], group) for heading, group in groups.items()}, tuple)

    def find(facts: Facts) -> int | None:
        first = None
        for find_in_group in finders(facts):
            position = find_in_group(facts)
            if position is not None and (first is None or position < first):
                first = position
        return first

    return find


def _first(positions: list[int]) -> int | None:
    return positions[0] if positions else None


def _lookup(
    key: Input, entries: dict[TableHeading, Any], pick: Callable[[list[Any]], _Found]
) -> Callable[[Facts], _Found]:
    """Build the function from the facts to what `pick` makes of the entries whose headings hold the key's fact."""
    if key.type is not InputType.CHOICE:
        return _band_lookup(key, entries, pick)
    any_value = [entries[None]] if None in entries else []
    by_code: dict[TableHeading, _Found] = {}
    follows_any = False
    for heading, entry in entries.items():
        if heading is None:
            follows_any = True
        else:
            by_code[heading] = pick([*any_value, entry] if follows_any else [entry, *any_value])
    code, otherwise = key.code, pick(any_value)
    return lambda facts: by_code.get(facts.get(code), otherwise)


def _band_lookup(key: Input, entries: dict[Any, Any], pick: Callable[[list[Any]], _Found]) -> Callable[[Facts], _Found]:
    """Build `_lookup` for bands, by bisection.

    The bands' edges cut the number line into pieces: below the first edge, that edge, up to the next, and so on.
    Each piece lies in a band wholly or not at all.
    """
    cuts = sorted({edge for band in entries if band for edge in band.edges})
    piece_of = {edge: 2 * at + 1 for at, edge in enumerate(cuts)}
    pieces: list[list[Any]] = [[] for _ in range(2 * len(cuts) + 1)]
    for heading, entry in entries.items():
        band = heading or Interval()
        first = 0 if band.low is None else piece_of[band.low] + (not band.includes_low)
        last = len(pieces) - 1 if band.high is None else piece_of[band.high] - (not band.includes_high)
        for piece in pieces[first : last + 1]:
            piece.append(entry)
    found = [pick(piece) for piece in pieces]
    below_edge, on_edge, count = found[::2], found[1::2], len(cuts)
    code, if_missing = key.code, pick([entries[None]] if None in entries else [])
    is_whole = key.type is InputType.WHOLE
    edges = [int(edge) if is_whole and edge == int(edge) else edge for edge in cuts]  # like types compare faster

    def find(facts: Facts) -> _Found:
        fact = facts.get(code)
        if fact is None:
            return if_missing
        at = bisect_left(edges, fact)
        return on_edge[at] if at < count and edges[at] == fact else below_edge[at]

    return find
