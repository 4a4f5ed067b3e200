"""How wide a table's columns are. A figure never wraps, so a table of huge ones is set in smaller type."""

from dataclasses import dataclass

from office.printing.blocks import Column, Subheading, Table, Total
from office.printing.runs import plain_text

TEXT_WIDTH_PT = 482  # A4 less its margins
TABLE_SIZE_PT = 9

# Widths in ems, generous enough for bold type.
_DIGIT, _LETTER, _NARROW, _PADDING = 0.57, 0.66, 0.31, 1.0
_LEAST_TEXT, _ROOMY_TEXT = 8, 15
_SHORT_ROWS, _SHORT_TEXT = 12, 600
_LONGEST_WORD = 16  # a longer one in a heading is broken


@dataclass(frozen=True, slots=True)
class TableLayout:
    widths: list[float]  # in points
    size: float  # of the type, in points


def fit_columns(table: Table, language: str) -> TableLayout:
    """Each column gets what it needs, then what would spare it some wrapping, then its share of the rest."""
    needs = [_need(table, position, language) for position in range(len(table.columns))]
    size = min(TABLE_SIZE_PT, TEXT_WIDTH_PT / sum(needs))
    spare = TEXT_WIDTH_PT / size - sum(needs)
    wishes = [max(0, _wish(column, language) - need) for column, need in zip(table.columns, needs, strict=True)]
    granted = min(spare, sum(wishes))
    weights = [0.1 if column.figures else column.weight for column in table.columns]
    widths = [
        need + granted * wish / (sum(wishes) or 1) + (spare - granted) * weight / sum(weights)
        for need, wish, weight in zip(needs, wishes, weights, strict=True)
    ]
    return TableLayout([width * size for width in widths], size)


def is_short(table: Table, language: str) -> bool:
    """A short table is not split between pages. Keeping a tall one whole would leave half a page empty."""
    cells = (cell for row in table.rows if not isinstance(row, Subheading | Total) for cell in row)
    return len(table.rows) <= _SHORT_ROWS and sum(len(plain_text(cell, language)) for cell in cells) <= _SHORT_TEXT


def _need(table: Table, position: int, language: str) -> float:
    column = table.columns[position]
    words = plain_text(column.heading, language).replace("\n", " ").split(" ")
    unbroken = [word[:_LONGEST_WORD] for word in words]
    if not column.figures:
        return max(_LEAST_TEXT, *map(_width, unbroken)) + _PADDING
    rows = (row.cells if isinstance(row, Total) else row for row in table.rows if not isinstance(row, Subheading))
    figures = (line for row in rows for line in plain_text(row[position], language).split("\n"))
    return max(map(_width, (*unbroken, max(figures, key=len, default="")))) + _PADDING


def _wish(column: Column, language: str) -> float:
    """A short heading of figures would like one line, and a long one two."""
    if not column.figures:
        return _ROOMY_TEXT if column.weight else 0
    heading = _width(plain_text(column.heading, language))
    return (heading if heading < _LEAST_TEXT else heading * 0.6) + _PADDING


def _width(text: str) -> float:
    return sum(_DIGIT if sign.isdigit() else _NARROW if sign in " \u00a0.," else _LETTER for sign in text)
