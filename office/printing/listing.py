"""Rows of a very long table, each set as one line of text.

WeasyPrint pays for a table by the cell: 5 000 rows of five take it half a gigabyte. The digits of our font are
all equally wide, so blanks and one tab stop can line the figures up instead.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import wrap

from office.printing.columns import TableLayout

LONG_TABLE_ROWS = 200  # a table with more, and with one column of words, is set so

_FIGURE_SPACE, _SPACE, _POINT_SPACE = "\u2007", "\u00a0", "\u2008"
# In ems: PT Serif's own widths, and a letter wide enough for a name in capitals.
_WIDTHS = {_FIGURE_SPACE: 0.533, _SPACE: 0.243, _POINT_SPACE: 0.281}
_SHADOWS = {".": _POINT_SPACE, ",": _POINT_SPACE, " ": _SPACE, _SPACE: _SPACE, "—": _FIGURE_SPACE + _SPACE}
_LETTER, _PADDING = 0.68, 0.9
_GAP = _FIGURE_SPACE + _SPACE * 2


class PlainTextRows:
    """Sets rows of plain text that have one column of words, at `text_column`, among columns of figures."""

    def __init__(self, rows: Sequence[Sequence[str]], text_column: int, layout: TableLayout) -> None:
        self.text_column = text_column
        self.tab_stop = sum(layout.widths[: text_column + 1])  # in points
        widths = [width / layout.size for width in layout.widths]
        self.letters_in_line = int((widths[text_column] - 2 * _PADDING) / _LETTER)
        self.padded = []  # for each column, its cells with the blanks that go before them
        for position, cells in enumerate(zip(*rows, strict=True)):
            figures = {""} if position == text_column else {"", *cells}
            self.padded.append(_right_aligned(figures, widths[position] - _PADDING))

    def lines(self, row: Sequence[str]) -> Iterator[str]:
        """Yield the lines of one row. Words that do not fit go on below, with no figures beside them."""
        figures = row
        for words in wrap(row[self.text_column], self.letters_in_line) or [""]:
            cells = [padded.get(text, "") for padded, text in zip(self.padded, figures, strict=True)]
            before = "".join(cell + _GAP + _SPACE for cell in cells[: self.text_column])
            after = _GAP.join(cells[self.text_column + 1 :])
            yield f"{before}{words}\t{after}".rstrip()
            figures = [""] * len(row)


def _right_aligned(figures: set[str], width: float) -> dict[str, str]:
    """Pad each figure to `width`, with a blank for each digit, point and space that it has fewer than the others."""
    shadows = {figure: Counter("".join(_SHADOWS.get(sign, _FIGURE_SPACE) for sign in figure)) for figure in figures}
    widest = Counter({blank: max(shadow[blank] for shadow in shadows.values()) for blank in _WIDTHS})
    # The gap between two columns is a little wider than their padding.
    remaining = width - sum(_WIDTHS[blank] for blank in widest.elements()) - 0.12
    margin = _SPACE * max(0, int(remaining / _WIDTHS[_SPACE]))
    return {figure: margin + "".join((widest - shadow).elements()) + figure for figure, shadow in shadows.items()}
