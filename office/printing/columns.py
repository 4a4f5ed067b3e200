"""How wide a table's columns are. A figure never wraps, so a table of huge ones is set in smaller type."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from office.printing.blocks import Column, Subheading, Table, Total
from office.printing.runs import plain_text
from office.text import Message

TEXT_WIDTH_PT = 482  # A4 less its margins
TABLE_SIZE_PT = 9

# Widths in ems, generous enough for bold type.
_DIGIT, _LETTER, _NARROW, _PADDING = 0.57, 0.66, 0.31, 1.0
_LEAST_TEXT, _ROOMY_TEXT = 8, 15
_SHORT_ROWS, _SHORT_TEXT = 12, 600
_WEIGHT_OF_FIGURES = 0.1
_SMALLEST_SIZE_PT = 7.5  # a table that needs smaller type is printed in parts
_LONGEST_WORD = 16  # a longer one in a heading is broken


@dataclass(frozen=True, slots=True)
class TableLayout:
    widths: list[float]  # in points
    size: float  # of the type, in points


def fit_columns(table: Table, language: str) -> TableLayout:
    """Share the page's width: each column gets what it needs, then what spares it wrapping, then the rest by weight."""
    needs = [_least_width(table, position, language) for position in range(len(table.columns))]
    size = min(TABLE_SIZE_PT, TEXT_WIDTH_PT / sum(needs))
    spare = TEXT_WIDTH_PT / size - sum(needs)

    wishes, weights = [], []
    for column, need in zip(table.columns, needs, strict=True):
        wishes.append(max(0, _roomy_width(column, language) - need))
        weights.append(_WEIGHT_OF_FIGURES if column.figures else column.weight)
    granted = min(spare, sum(wishes))

    widths = []
    for need, wish, weight in zip(needs, wishes, weights, strict=True):
        ems = need + granted * wish / (sum(wishes) or 1) + (spare - granted) * weight / sum(weights)
        widths.append(ems * size)
    return TableLayout(widths, size)


def split_across(table: Table, language: str) -> Iterator[Table]:
    """Yield a table whole, or in parts if it is too wide for the page. Each part repeats the columns of text."""
    needs = [_least_width(table, position, language) for position in range(len(table.columns))]
    if sum(needs) <= TEXT_WIDTH_PT / _SMALLEST_SIZE_PT or not table.caption:
        yield table
        return
    keys = [position for position, column in enumerate(table.columns) if not column.figures]
    room = TEXT_WIDTH_PT / TABLE_SIZE_PT - sum(needs[position] for position in keys)
    parts: list[list[int]] = [[]]
    for position, need in enumerate(needs):
        if position in keys:
            continue
        if parts[-1] and need + sum(needs[at] for at in parts[-1]) > room:
            parts.append([])
        parts[-1].append(position)
    for part in parts:
        caption = table.caption if part is parts[0] else Message("{caption} (continued)", caption=table.caption)
        yield replace(table.with_columns(sorted(keys + part)), caption=caption)


def is_short(table: Table, language: str) -> bool:
    """Tell whether a table is kept on one page. Keeping a tall one whole would leave half a page empty."""
    if len(table.rows) > _SHORT_ROWS:
        return False
    length = 0
    for row in table.rows:
        if not isinstance(row, Subheading | Total):
            length += sum(len(plain_text(cell, language)) for cell in row)
    return length <= _SHORT_TEXT


def _least_width(table: Table, position: int, language: str) -> float:
    """Return the width, in ems, that breaks no figure of a column and no word of its heading."""
    column = table.columns[position]
    words = plain_text(column.heading, language).replace("\n", " ").split(" ")
    heading = max(_width(word[:_LONGEST_WORD]) for word in words)
    if not column.figures:
        return max(_LEAST_TEXT, heading) + _PADDING
    figures = [""]
    for row in table.rows:
        if not isinstance(row, Subheading):
            cells = row.cells if isinstance(row, Total) else row
            figures += plain_text(cells[position], language).split("\n")
    return max(heading, _width(max(figures, key=len))) + _PADDING


def _roomy_width(column: Column, language: str) -> float:
    """Return the width, in ems, that gives a short heading of figures one line, and a long one two."""
    if not column.figures:
        return _ROOMY_TEXT if column.weight else 0
    heading = _width(plain_text(column.heading, language))
    if heading >= _LEAST_TEXT:
        heading *= 0.6
    return heading + _PADDING


def _width(text: str) -> float:
    width = 0.0
    for character in text:
        if character.isdigit():
            width += _DIGIT
        elif character in " \u00a0.,":
            width += _NARROW
        else:
            width += _LETTER
    return width
