"""How a table from a file differs from the stored one, laid out as a table."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from office.intervals import Interval
from tariffs.grids.headings import HeadingFormat
from tariffs.rating.tables import Table, TableHeading

_Line = TypeVar("_Line")
_Cells = dict[tuple[TableHeading, ...], dict[TableHeading, Interval | None]]

_MAX_SHOWN_CELLS = 2_000


@dataclass(frozen=True, slots=True)
class Change:
    """A heading or a cell in two tables. Typed digits count: 0.90 is a change from 0.9."""

    before: object
    after: object

    @property
    def kind(self) -> str:
        if self.before is None:
            return "same" if self.after is None else "added"
        if self.after is None:
            return "removed"
        return "same" if str(self.before) == str(self.after) else "changed"


@dataclass(frozen=True, slots=True)
class TableComparison:
    """The new table, with the rows and columns that it drops at its end.

    Of a large table, `rows` holds only the first of those that change.
    """

    columns: list[Change]
    rows: list[tuple[list[Change], list[Change]]]  # the headings and the cells of each
    cell_counts: Counter[str]  # by the kind of change
    changed_rows: int
    is_abridged: bool
    is_reordered: bool

    @property
    def is_empty(self) -> bool:
        same_columns = all(change.kind == "same" for change in self.columns)
        return same_columns and not self.changed_rows and not self.is_reordered


def compare_tables(old: Table, new: Table) -> TableComparison:
    """Compare two tables that have the same keys."""
    old_cells, new_cells = cells_by_headings(old), cells_by_headings(new)
    rows, columns = _united(old.rows, new.rows), _united(old.columns, new.columns)
    max_rows = max(_MAX_SHOWN_CELLS // max(len(columns), 1), 1)
    is_abridged = len(rows) > max_rows
    formats = [HeadingFormat(key) for key in new.row_keys]
    counts: Counter[str] = Counter()
    shown: list[tuple[list[Change], list[Change]]] = []
    changed_rows = 0
    for row in rows:
        before, after = old_cells.get(row, {}), new_cells.get(row, {})
        cells = [Change(before.get(column), after.get(column)) for column in columns]
        kinds = [cell.kind for cell in cells]
        counts.update(kinds)
        was_there, is_there = row in old_cells, row in new_cells
        is_changed = was_there != is_there or any(kind != "same" for kind in kinds)
        changed_rows += is_changed
        if (is_changed or not is_abridged) and len(shown) < max_rows:
            headings = [_heading_change(*pair, was_there, is_there) for pair in zip(formats, row, strict=True)]
            shown.append((headings, cells))
    column_changes = [Change(None, None)]
    if new.column_key:
        key_format = HeadingFormat(new.column_key)
        column_changes = [_heading_change(key_format, at, at in old.columns, at in new.columns) for at in columns]
    is_reordered = _is_reordered(old.rows, new.rows) or _is_reordered(old.columns, new.columns)
    return TableComparison(column_changes, shown, counts, changed_rows, is_abridged, is_reordered)


def cells_by_headings(table: Table) -> _Cells:
    """Map the headings of each row to its cells, by the heading of their column."""
    rows = zip(table.rows, table.cells, strict=True)
    return {row: dict(zip(table.columns, cells, strict=True)) for row, cells in rows}


def _united(old: Sequence[_Line], new: Sequence[_Line]) -> list[_Line]:
    return list(dict.fromkeys((*new, *old)))


def _heading_change(key_format: HeadingFormat, heading: TableHeading, was_there: bool, is_there: bool) -> Change:
    words = key_format.write(heading)
    return Change(words if was_there else None, words if is_there else None)


def _is_reordered(old: Sequence[_Line], new: Sequence[_Line]) -> bool:
    shared = set(old) & set(new)
    return [line for line in old if line in shared] != [line for line in new if line in shared]
