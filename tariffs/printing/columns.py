"""How wide a table's columns are. A figure never wraps, so a table of huge ones is set in smaller type."""

from dataclasses import dataclass

from tariffs.printing.blocks import Subheading, Table, Total
from tariffs.printing.runs import plain_text

TEXT_WIDTH_PT = 482  # A4 less its margins
TABLE_SIZE_PT = 9

# Widths in ems, generous enough for bold type.
_DIGIT, _LETTER, _NARROW, _PADDING = 0.57, 0.62, 0.31, 1.0
_LEAST_TEXT = 8


@dataclass(frozen=True, slots=True)
class Fit:
    widths: list[float]  # in points
    size: float  # of the type, in points


def fit_columns(table: Table, language: str) -> Fit:
    needs = [_need(table, position, language) for position in range(len(table.columns))]
    size = min(TABLE_SIZE_PT, TEXT_WIDTH_PT / sum(needs))
    spare = TEXT_WIDTH_PT / size - sum(needs)
    # Figures get a little air where there is room, and all of the room where the table has no text.
    weights = [0.1 if column.figures else column.weight for column in table.columns]
    return Fit([(need + spare * share / sum(weights)) * size for need, share in zip(needs, weights, strict=True)], size)


def _need(table: Table, position: int, language: str) -> float:
    column = table.columns[position]
    unbroken = [word[:16] for word in plain_text(column.heading, language).replace("\n", " ").split(" ")]
    if not column.figures:
        return max(_LEAST_TEXT, *map(_width, unbroken)) + _PADDING
    rows = (row.cells if isinstance(row, Total) else row for row in table.rows if not isinstance(row, Subheading))
    figures = (line for row in rows for line in plain_text(row[position], language).split("\n"))
    return max(map(_width, (*unbroken, max(figures, key=len, default="")))) + _PADDING


def _width(text: str) -> float:
    return sum(_DIGIT if sign.isdigit() else _NARROW if sign in " \u00a0.," else _LETTER for sign in text)
