"""The values of a table, and how two tables differ."""

from collections.abc import Sequence
from dataclasses import dataclass

from office.intervals import Interval
from tariffs.rating.inputs import Input

Heading = Interval | str | None  # a band, a choice's code, or the lone column of a table with one input


@dataclass(frozen=True, slots=True)
class Grid:
    row_input: Input
    column_input: Input | None
    rows: tuple[Heading, ...] = ()
    columns: tuple[Heading, ...] = ()
    cells: tuple[tuple[Interval | None, ...], ...] = ()  # by row, then column

    def cell(self, row: Heading, column: Heading) -> Interval | None:
        if row not in self.rows or column not in self.columns:
            return None
        return self.cells[self.rows.index(row)][self.columns.index(column)]


@dataclass(frozen=True, slots=True)
class Change:
    """A heading or a cell in two tables. Typed digits count: 0.90 is a change from 0.9."""

    before: object
    after: object

    @property
    def kind(self) -> str:
        if str(self.before) == str(self.after):
            return "same"
        return "added" if self.before is None else "removed" if self.after is None else "changed"


@dataclass(frozen=True, slots=True)
class Comparison:
    """The new table, with the rows and columns that it drops at its end."""

    columns: list[Change]
    rows: list[tuple[Change, list[Change]]]
    reordered: bool

    @property
    def is_empty(self) -> bool:
        changes = [*self.columns, *(change for heading, cells in self.rows for change in (heading, *cells))]
        return not self.reordered and all(change.kind == "same" for change in changes)


def compare_grids(old: Grid, new: Grid) -> Comparison:
    rows, columns = _united(old.rows, new.rows), _united(old.columns, new.columns)
    return Comparison(
        columns=[_heading_change(new.column_input, column, old.columns, new.columns) for column in columns],
        rows=[
            (
                _heading_change(new.row_input, row, old.rows, new.rows),
                [Change(old.cell(row, column), new.cell(row, column)) for column in columns],
            )
            for row in rows
        ],
        reordered=_is_reordered(old.rows, new.rows) or _is_reordered(old.columns, new.columns),
    )


def _united(old: Sequence[Heading], new: Sequence[Heading]) -> list[Heading]:
    return list(dict.fromkeys((*new, *old)))


def _heading_change(spec: Input | None, heading: Heading, old: Sequence[Heading], new: Sequence[Heading]) -> Change:
    if spec is None or heading is None:
        return Change(None, None)
    words = spec.describe_heading(heading)
    return Change(words if heading in old else None, words if heading in new else None)


def _is_reordered(old: Sequence[Heading], new: Sequence[Heading]) -> bool:
    return [heading for heading in old if heading in new] != [heading for heading in new if heading in old]
