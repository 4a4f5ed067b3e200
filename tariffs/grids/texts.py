"""A table as the texts in the boxes of its grid, laid out as `reading` takes them back.

The first line heads the columns. It begins with a corner for each row key, which names that key, so that the grid
can be fitted to other keys without losing what was typed.
"""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import TypeGuard

from office.form_fields import as_typed
from tariffs.grids.headings import HeadingFormat
from tariffs.rating.inputs import Input
from tariffs.rating.tables import ANY, Table

Texts = list[list[str]]
_Headings = tuple[str, ...]  # of one row or column

CORNER = "key:"  # followed by the key's code

_BLANK_LINES = 3
_MAX_SUGGESTED_ROWS = 100
_MAX_SUGGESTED_COLUMNS = 30


def is_texts(value: object) -> TypeGuard[Texts]:
    """Tell whether what a page has sent back is still a block of texts."""
    if not isinstance(value, list) or not value:
        return False
    for line in value:
        if not isinstance(line, list) or not line or len(line) != len(value[0]):
            return False
        if not all(isinstance(text, str) for text in line):
            return False
    return True


def as_texts(table: Table) -> Texts:
    """Write a table in the reader's language."""
    column_headings = [""]
    if table.column_key:
        column_headings = list(map(HeadingFormat(table.column_key).write, table.columns))
    texts = [_corners(table.row_keys) + column_headings]
    formats = [HeadingFormat(key) for key in table.row_keys]
    for headings, cells in zip(table.rows, table.cells, strict=True):
        written = [key_format.write(heading) for key_format, heading in zip(formats, headings, strict=True)]
        texts.append(written + [as_typed(cell) for cell in cells])
    return texts


def count_keys(texts: Texts) -> int:
    """Count the boxes at the start of each line that head it. At least one box is left for a value."""
    count = 1
    while count < len(texts[0]) - 1 and texts[0][count].startswith(CORNER):
        count += 1
    return count


def fitted_to_keys(texts: Texts, keys: Sequence[Input]) -> Texts:
    """Give the grid one column of headings for each of the keys.

    A key keeps its own headings wherever it moves, and one that replaces another takes that one's. An added key
    gets `*`, so that the table means what it meant.
    """
    count, corners = count_keys(texts), _corners(keys)
    old_corners = texts[0][:count]
    spare = [place for place, corner in enumerate(old_corners) if corner not in corners]
    sources: list[int | None] = []
    for corner in corners:
        if corner in old_corners:
            sources.append(old_corners.index(corner))
        else:
            sources.append(spare.pop(0) if spare else None)
    fitted = [corners + texts[0][count:]]
    for line in texts[1:]:
        added = ANY if any(line[count:]) else ""
        fitted.append([added if source is None else line[source] for source in sources] + line[count:])
    return fitted


def with_suggested_headings(texts: Texts, shape: Table) -> Texts:
    """Fit the grid to the keys of `shape`. While it has no value yet, give it the headings that they suggest."""
    texts = fitted_to_keys(texts, shape.row_keys)
    count = count_keys(texts)
    if any(text for line in texts[1:] for text in line[count:]):
        return texts
    rows = _suggested(shape.row_keys, [line[:count] for line in texts[1:]], _MAX_SUGGESTED_ROWS)
    columns = [""]
    if shape.column_key:
        typed = [[text] for text in texts[0][count:]]
        columns = [line[0] for line in _suggested([shape.column_key], typed, _MAX_SUGGESTED_COLUMNS)]
    blanks = [""] * len(columns)
    return [texts[0][:count] + columns, *(headings + blanks for headings in rows)]


def _suggested(keys: Sequence[Input], typed: Texts, limit: int) -> Texts:
    """Return the typed headings that fit the keys, or else each combination of their choices."""
    if not keys:
        return [[""] for _ in range(_BLANK_LINES)]
    formats = [HeadingFormat(key) for key in keys]
    kept = [line for line in typed if all(map(HeadingFormat.can_read, formats, line))]
    if kept:
        return kept
    if not any(key.choices for key in keys) or prod(len(key.choices) or 1 for key in keys) > limit:
        return [[""] * len(keys) for _ in range(_BLANK_LINES)]
    names = [list(map(key_format.write, key_format.key.choices)) or [""] for key_format in formats]
    return [list(line) for line in product(*names)]


def _corners(keys: Sequence[Input]) -> list[str]:
    return [CORNER + key.code for key in keys] or [CORNER]


def merge_texts(seen: Texts, mine: Texts, theirs: Texts) -> Texts:
    """Join two people's edits of the table that both saw. Where both changed one cell, mine stands."""
    if mine == seen:
        return theirs
    count = count_keys(mine)
    corners = mine[0][:count]
    if theirs == seen or any(texts[0][: count_keys(texts)] != corners for texts in (seen, theirs)):
        return mine
    seen_cells, my_cells, their_cells = (_cells_by_headings(texts, count) for texts in (seen, mine, theirs))
    if len(my_cells) < (len(mine) - 1) * (len(mine[0]) - count):  # headings repeat, so they cannot place a cell
        return mine
    edited = {place: text for place, text in my_cells.items() if text != seen_cells.get(place, "")}
    rows = _merge_lines([_rows(texts, count) for texts in (seen, mine, theirs)], {row for row, _ in edited})
    columns = _merge_lines([_columns(texts, count) for texts in (seen, mine, theirs)], {column for _, column in edited})
    cells = my_cells | their_cells | edited
    merged = [corners + [column[0] for column in columns]]
    for row in rows:
        merged.append([*row, *(cells.get((row, column), "") for column in columns)])
    return merged


def _rows(texts: Texts, count: int) -> list[_Headings]:
    return [tuple(line[:count]) for line in texts[1:]]


def _columns(texts: Texts, count: int) -> list[_Headings]:
    return [(text,) for text in texts[0][count:]]


def _cells_by_headings(texts: Texts, count: int) -> dict[tuple[_Headings, _Headings], str]:
    columns, cells = _columns(texts, count), {}
    for row, line in zip(_rows(texts, count), texts[1:], strict=True):
        for column, text in zip(columns, line[count:], strict=True):
            cells[row, column] = text
    return cells


def _merge_lines(sides: Sequence[list[_Headings]], edited: set[_Headings]) -> list[_Headings]:
    """Keep my rows or columns but those that the other removed and I left alone, and add the other's new ones."""
    seen, mine, theirs = sides
    removed = set(seen) - set(theirs) - edited
    known = {*seen, *mine}
    return [line for line in mine if line not in removed] + [line for line in theirs if line not in known]
