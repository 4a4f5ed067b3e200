"""A grid as the texts in its boxes, laid out as `reading` takes them back."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TypeGuard

from office.form_fields import BandField, as_typed
from office.i18n import localize
from office.parsing.errors import Unreadable
from tariffs.grids.grid import Grid, Heading
from tariffs.grids.reading import is_heading, read_heading
from tariffs.rating.inputs import Input, InputType

Texts = list[list[str]]

_BLANK_BANDS = 3


def is_texts(value: object) -> TypeGuard[Texts]:
    """Whether what a page has sent back is still a block of texts."""
    if not isinstance(value, list) or not value or not all(isinstance(row, list) and row for row in value):
        return False
    return all(len(row) == len(value[0]) and all(isinstance(text, str) for text in row) for row in value)


def as_texts(grid: Grid) -> Texts:
    header = ["", *(heading_text(grid.column_input, column) for column in grid.columns)]
    body = zip(grid.rows, grid.cells, strict=True)
    return [header, *([heading_text(grid.row_input, row), *map(as_typed, cells)] for row, cells in body)]


def heading_text(spec: Input | None, heading: Heading) -> str:
    """In the reader's words, unless those would be read otherwise, as when two choices share a name."""
    if spec is None or heading is None:
        return ""
    words = (
        localize(spec.choices.get(heading, heading)) if isinstance(heading, str) else BandField().prepare_value(heading)
    )
    with suppress(Unreadable):
        if read_heading(spec, words) == heading:
            return words
    return str(heading)


def laid_out(texts: Texts, row_input: Input | None, column_input: Input | None) -> Texts:
    """A table that has no coefficient yet gets the headings that its inputs suggest. Any other stays as it is."""
    if any(text.strip() for row in texts[1:] for text in row[1:]):
        return texts
    rows = _suggested(row_input, [row[0] for row in texts[1:]])
    columns = _suggested(column_input, texts[0][1:] if texts else []) if column_input else [""]
    return [["", *columns], *([row, *[""] * len(columns)] for row in rows)]


def _suggested(spec: Input | None, typed: Sequence[str]) -> list[str]:
    kept = [text for text in typed if spec and is_heading(spec, text)]
    if not kept and spec and spec.type is InputType.CHOICE:
        kept = [heading_text(spec, code) for code in spec.choices]
    return kept or [""] * _BLANK_BANDS


def merge_texts(seen: Texts, mine: Texts, theirs: Texts) -> Texts:
    """Two people's edits of the table that both saw. Where both changed one cell, mine stands."""
    if mine == seen or theirs == seen:
        return theirs if mine == seen else mine
    seen_cells, my_cells, their_cells = map(_by_headings, (seen, mine, theirs))
    edited = [place for place, text in my_cells.items() if text != seen_cells.get(place, "")]
    if len(my_cells) < (len(mine) - 1) * (len(mine[0]) - 1):  # headings repeat, so they cannot place a cell
        return mine
    rows = _merge_headings([[row[0] for row in texts[1:]] for texts in (seen, mine, theirs)], [r for r, _ in edited])
    columns = _merge_headings([texts[0][1:] for texts in (seen, mine, theirs)], [column for _, column in edited])
    cells = my_cells | their_cells | {place: my_cells[place] for place in edited}
    return [["", *columns], *([row, *(cells.get((row, column), "") for column in columns)] for row in rows)]


def _by_headings(texts: Texts) -> dict[tuple[str, str], str]:
    return {(row[0], column): text for row in texts[1:] for column, text in zip(texts[0][1:], row[1:], strict=False)}


def _merge_headings(axes: Sequence[Sequence[str]], edited: Sequence[str]) -> list[str]:
    seen, mine, theirs = axes
    kept = [heading for heading in mine if heading in theirs or heading not in seen or heading in edited]
    return kept + [heading for heading in theirs if heading not in seen and heading not in mine]
