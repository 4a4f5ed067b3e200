"""A table to and from the rows, columns and cells of a factor."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from office.intervals import Interval
from office.text import Text
from tariffs.models import Cell, Factor, TableColumn, TableRow
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.tables import Table, TableHeading, load_heading, store_heading
from tariffs.versions.bulk import create_rows, delete_rows, update_rows
from tariffs.versions.compiling import load_cells

_Line = TypeVar("_Line", TableRow, TableColumn)


def empty_table(factor: Factor, facts: Mapping[str, Input]) -> Table:
    """Return a table with the factor's keys and no rows. A key that is no fact is a list with no choices."""

    def key(code: str) -> Input:
        return facts.get(code) or Input(code, Text(code), InputType.CHOICE)

    column_key = key(factor.column_key) if factor.column_key else None
    return Table(tuple(map(key, factor.row_keys)), column_key, interpolate=factor.interpolate)


def count_boxes(factor: Factor) -> int:
    """Count the headings and the cells of a factor's table, the empty cells too."""
    return (factor.rows.count() + 1) * (len(factor.row_keys) + (factor.columns.count() or 1))


def load_table(factor: Factor, facts: Mapping[str, Input], row_ids: Sequence[int] | None = None) -> Table:
    """Load a factor's table, or only some rows of it.

    Unlike `compile_table`, it takes a faulty draft: a heading that does not fit its key is kept as its stored text.
    """
    table = empty_table(factor, facts)
    stored_rows = TableRow.objects.filter(factor=factor)
    if row_ids is None:
        cells = load_cells(row__factor=factor)
    else:
        stored_rows, cells = stored_rows.filter(pk__in=row_ids), load_cells(row__in=row_ids)
    rows = dict(stored_rows.values_list("pk", "headings"))
    columns: dict[int | None, TableHeading] = {None: None}
    if table.column_key:
        columns = {line.pk: load_headings((table.column_key,), line.headings)[0] for line in factor.columns.all()}
    return replace(
        table,
        rows=tuple(load_headings(table.row_keys, headings) for headings in rows.values()),
        columns=tuple(columns.values()),
        cells=tuple(tuple(map(cells.get(row, {}).get, columns)) for row in rows),
    )


def load_headings(keys: Sequence[Input], stored: Sequence[str]) -> tuple[TableHeading, ...]:
    """Load one heading for each key. One that does not fit its key stays the text that it is."""
    headings: list[TableHeading] = []
    for place, key in enumerate(keys):
        text = stored[place] if place < len(stored) else ""
        try:
            headings.append(load_heading(key, text))
        except ValueError:
            headings.append(text)
    return tuple(headings)


def save_table(factor: Factor, table: Table) -> None:
    """Store a table, touching only what differs, so that the history reads as the edit that was made."""
    column_headings = [(heading,) for heading in table.columns] if table.column_key else []
    row_ids, spare_rows = _save_lines(TableRow, factor, table.rows)
    column_ids, spare_columns = _save_lines(TableColumn, factor, column_headings)
    places: Sequence[int | None] = column_ids if table.column_key else [None]
    wanted = {}
    for row_id, values in zip(row_ids, table.cells, strict=True):
        for column_id, value in zip(places, values, strict=True):
            if value is not None:
                wanted[row_id, column_id] = value
    _save_cells(factor, wanted)
    delete_rows(TableRow, spare_rows)
    delete_rows(TableColumn, spare_columns)


def _save_lines(
    model: type[_Line], factor: Factor, headings: Iterable[Sequence[TableHeading]]
) -> tuple[list[int], list[int]]:
    """Store the rows or the columns. Return their ids in order, and the ids of the stored ones that are left over."""
    wanted = [tuple(map(store_heading, line)) for line in headings]
    stored = list(model.objects.filter(factor=factor))
    same = {tuple(line.headings): line for line in stored}
    kept_ids = {same[texts].pk for texts in wanted if texts in same}
    # A heading that is gone makes way for one that is new: that is how an edited band looks.
    spare = [line for line in reversed(stored) if line.pk not in kept_ids]
    lines, added, changed = [], [], []
    for position, texts in enumerate(wanted):
        if texts in same:
            line = same[texts]
        elif spare:
            line = spare.pop()
        else:
            line = model(factor=factor, position=position)
            added.append(line)
        if line.pk and (line.position, line.headings) != (position, list(texts)):
            changed.append(line)
        line.position, line.headings = position, list(texts)
        lines.append(line)
    update_rows(changed, "position", "headings")
    create_rows(added)
    return [line.pk for line in lines], [line.pk for line in spare]


def _save_cells(factor: Factor, wanted: dict[tuple[int, int | None], Interval]) -> None:
    changed, emptied = [], []
    stored = Cell.objects.filter(row__factor=factor).values_list("pk", "row", "column", "value")
    for pk, row_id, column_id, old in stored:
        new = wanted.pop((row_id, column_id), None)
        if new is None:
            emptied.append(pk)
        elif str(new) != str(old):  # typed digits count: 0.90 is a change from 0.9
            changed.append(Cell(pk=pk, value=new))
    delete_rows(Cell, emptied)
    update_rows(changed, "value")
    create_rows([Cell(row_id=row, column_id=column, value=value) for (row, column), value in wanted.items()])
