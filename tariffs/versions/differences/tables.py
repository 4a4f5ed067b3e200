"""How a factor's table differs between two versions."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from office.text import Message, Wording
from tariffs.models import Factor, TableColumn, TableRow
from tariffs.versions.differences.sides import Change, Side, compare_order, pair_rows
from tariffs.versions.titles import TableTitles

_Line = TypeVar("_Line", TableRow, TableColumn)


class TableComparison:
    """The headings and cells of a factor in two versions. Only what differs is put into words."""

    def __init__(self, old_side: Side, old: Factor | None, new_side: Side, new: Factor) -> None:
        self.old_side, self.old, self.new_side, self.new = old_side, old, new_side, new
        self.old_titles = TableTitles(old or new, old_side.facts)
        self.new_titles = TableTitles(new, new_side.facts)

    def changes(self) -> Iterator[Change]:
        old, new = self.old, self.new
        rows = pair_rows(old.rows.all() if old else (), new.rows.all(), _headings, renamed=True)
        columns = pair_rows(old.columns.all() if old else (), new.columns.all(), _headings, renamed=True)
        if old:
            yield from self._lines(Message("Order of the rows"), list(old.rows.all()), rows)
            yield from self._lines(Message("Order of the columns"), list(old.columns.all()), columns)
        for old_row, new_row in rows:
            yield from self._cells(old_row, new_row, columns)

    def _lines(
        self, order: Wording, old: Sequence[_Line], pairs: Sequence[tuple[_Line | None, _Line | None]]
    ) -> Iterator[Change]:
        for before, after in pairs:
            if before and after:
                if before.headings != after.headings:
                    yield self.old_titles.line(before), self.old_titles.name(before), self.new_titles.name(after)
            elif before:
                yield self.old_titles.line(before), self.old_titles.name(before), None
            elif after:
                yield self.new_titles.line(after), None, self.new_titles.name(after)
        yield from compare_order(order, old, pairs, self.old_titles.name)

    def _cells(
        self,
        old_row: TableRow | None,
        new_row: TableRow | None,
        columns: Sequence[tuple[TableColumn | None, TableColumn | None]],
    ) -> Iterator[Change]:
        old_cells = self.old_side.cells.get(old_row.pk, {}) if old_row else {}
        new_cells = self.new_side.cells.get(new_row.pk, {}) if new_row else {}
        titles, row = (self.new_titles, new_row) if new_row else (self.old_titles, old_row)
        assert row is not None
        if str(old_cells.get(None)) != str(new_cells.get(None)):
            yield titles.cell(row, None), old_cells.get(None), new_cells.get(None)
        for old_column, new_column in columns:
            before = old_cells.get(old_column.pk) if old_column else None
            after = new_cells.get(new_column.pk) if new_column else None
            if str(before) != str(after):
                yield titles.cell(row, new_column or old_column), before, after


def _headings(line: TableRow | TableColumn) -> tuple[str, ...]:
    return tuple(line.headings)
