"""A grid to and from the rows, columns and cells of a factor."""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import TypeVar, overload

from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from office.intervals import Interval
from tariffs.grids.grid import Grid, Heading
from tariffs.models import Cell, Factor, Input, TableColumn, TableRow
from tariffs.rating import inputs as rating
from tariffs.versions.compiling import compile_input

_BATCH = 200
_Line = TypeVar("_Line", TableRow, TableColumn)


@overload
def grid_input(row: Input) -> rating.Input: ...
@overload
def grid_input(row: None) -> None: ...
def grid_input(row: Input | None) -> rating.Input | None:
    """Without its default, which a grid does not need and a faulty draft may not have in a readable form."""
    if row is None:
        return None
    bare = copy(row)
    bare.default = bare.none_value = ""
    return compile_input(bare)


def load_grid(factor: Factor) -> Grid:
    """Unlike a compiled factor, it needs nothing else in the draft to be in order."""
    assert factor.row_input is not None
    rows = list(factor.rows.select_related("choice"))
    columns = list(factor.columns.select_related("choice"))
    values = {(cell.row_id, cell.column_id): cell.value for cell in Cell.objects.filter(row__factor=factor)}
    column_ids = [column.pk for column in columns] if factor.column_input else [None]
    return Grid(
        grid_input(factor.row_input),
        grid_input(factor.column_input),
        rows=tuple(map(_heading_of, rows)),
        columns=tuple(map(_heading_of, columns)) if factor.column_input else (None,),
        cells=tuple(tuple(values.get((row.pk, column)) for column in column_ids) for row in rows),
    )


def save_grid(factor: Factor, grid: Grid | None) -> None:
    """Touches only what differs, so that the history reads as the edit that was made. None removes the table."""
    if grid is None:
        factor.rows.all().delete()
        factor.columns.all().delete()
        return
    rows = _save_axis(TableRow, factor, factor.row_input, grid.rows)
    columns = _save_axis(TableColumn, factor, factor.column_input, grid.columns if grid.column_input else ())
    column_ids = [column.pk for column in columns] if grid.column_input else [None]
    wanted = {
        (row.pk, column): value
        for row, values in zip(rows, grid.cells, strict=True)
        for column, value in zip(column_ids, values, strict=True)
        if value is not None
    }
    _save_cells(Cell.objects.filter(row__factor=factor), wanted)


def _heading_of(line: TableRow | TableColumn) -> Heading:
    return line.choice.code if line.choice else line.band


def _save_axis(model: type[_Line], factor: Factor, picked_by: Input | None, headings: Sequence[Heading]) -> list[_Line]:
    choices = {choice.code: choice for choice in picked_by.choices.all()} if picked_by else {}
    stored = list(model.objects.filter(factor=factor).select_related("choice"))
    same = {_heading_of(line): line for line in stored if _heading_of(line) in headings}
    # A heading that is gone makes way for one that is new: that is how an edited band looks.
    spare = [line for line in stored if same.get(_heading_of(line)) is not line]
    lines = []
    for position, heading in enumerate(headings):
        line = same.get(heading) or (spare.pop(0) if spare else model(factor=factor))
        before = (line.pk is not None, line.position, str(line.band), line.choice)
        line.position = position
        line.band, line.choice = (None, choices[heading]) if isinstance(heading, str) else (heading, None)
        if before != (True, position, str(line.band), line.choice):
            line.save()
        lines.append(line)
    for line in spare:
        line.delete()
    return lines


def _save_cells(stored: Iterable[Cell], wanted: dict[tuple[int, int | None], Interval]) -> None:
    changed = []
    for cell in stored:
        value = wanted.pop((cell.row_id, cell.column_id), None)
        if value is None:
            cell.delete()
        elif str(value) != str(cell.value):
            cell.value = value
            changed.append(cell)
    bulk_update_with_history(changed, Cell, ["value"], batch_size=_BATCH)
    added = [Cell(row_id=row, column_id=column, value=value) for (row, column), value in wanted.items()]
    if added:
        bulk_create_with_history(added, Cell)
