"""A sheet's rows as a person sees them: a merged value stands in each cell of its range."""

from collections.abc import Iterator
from typing import Any

from office.parsing.cells import Cell, is_blank
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import Merge, Sheet, SheetRow


class MergedRow(SheetRow):
    """A row that merged ranges reach into."""

    own: list[Cell]  # without what the ranges put there
    merges: list[Merge]


def own_cells(row: SheetRow) -> list[Cell]:
    return row.own if isinstance(row, MergedRow) else row.cells


def merges_of(row: SheetRow) -> list[Merge]:
    return row.merges if isinstance(row, MergedRow) else []


def filled_cells(row: SheetRow) -> dict[int, Cell]:
    """Return a row's own cells that are not blank, by their positions."""
    return {position: cell for position, cell in enumerate(own_cells(row)) if not is_blank(cell)}


def filled_rows(sheet: Sheet) -> Iterator[SheetRow]:
    """Yield the rows that have something of their own. One that only lies under ranges is no second row."""
    markup = sheet.markup()
    rows = filter(is_filled, sheet.rows())
    return _spread(rows, markup.merges()) if markup.merge_count else rows


def is_filled(row: SheetRow) -> bool:
    for cell in row.cells:  # noqa: SIM110 - any() is three times slower
        if cell.strip() if isinstance(cell, str) else cell is not None:
            return True
    return False


def _spread(rows: Iterator[SheetRow], merges: Iterator[Merge]) -> Iterator[SheetRow]:
    """Spread the value of each range. One that has none, or that overlaps an earlier one, changes nothing."""
    values: dict[Merge, Cell] = {}  # of the ranges that reach this far down
    taken_until = [0] * limits.MAX_COLUMNS  # for each column, the number of a row
    merge = next(merges, None)
    for row in rows:
        if values:
            values = {known: value for known, value in values.items() if known.bottom >= row.number}
        while merge and merge.top <= row.number:
            top, left, bottom, right = merge
            value = row.cells[left] if top == row.number and left < len(row.cells) else None
            if not is_blank(value) and max(taken_until[left : right + 1]) < top:
                taken_until[left : right + 1] = [bottom] * (right + 1 - left)
                values[merge] = value
            merge = next(merges, None)
        if not values:
            yield row
        elif is_filled(SheetRow(row.number, (merged := _merged_row(row, values)).own)):
            yield merged


def _merged_row(row: SheetRow, values: dict[Merge, Cell]) -> MergedRow:
    width = max(merge.right for merge in values) + 1
    own: list[Any] = row.cells + [""] * (width - len(row.cells))
    merged = MergedRow(row.number, own.copy())
    for (top, left, _, right), value in values.items():
        merged.cells[left : right + 1] = [value] * (right + 1 - left)
        first = left + (top == row.number)
        own[first : right + 1] = [""] * (right + 1 - first)
    merged.own, merged.merges = own, list(values)
    return merged
