"""Rows of a very long table, each set as one line of text.

WeasyPrint pays for a table by the cell: 5 000 rows of five take it half a gigabyte. The digits of our font are
all equally wide, so blanks and one tab stop can line the figures up instead.
"""

from collections.abc import Iterator, Sequence
from textwrap import wrap

from office.printing.columns import TableLayout

_FIGURE_SPACE, _SPACE, _POINT_SPACE = "\u2007", "\u00a0", "\u2008"
# In ems: PT Serif's own widths, and a letter wide enough for a name in capitals.
_WIDTHS = {_FIGURE_SPACE: 0.533, _SPACE: 0.243, _POINT_SPACE: 0.281}
_LETTER, _PADDING = 0.68, 0.9
_GAP = _FIGURE_SPACE + _SPACE * 2


class PlainTextRows:
    """Sets rows of plain text that have one column of words, at `text_column`, among columns of figures."""

    def __init__(self, rows: Sequence[Sequence[str]], text_column: int, layout: TableLayout) -> None:
        self.text_column = text_column
        self.tab_stop = sum(layout.widths[: text_column + 1])  # in points
        widths = [width / layout.size for width in layout.widths]
        self.letters_in_line = int((widths[text_column] - 2 * _PADDING) / _LETTER)
        self.blanks = []
        for cells, width in zip(zip(*rows, strict=True), widths, strict=True):
            self.blanks.append(_blank(max(cells, key=len), width - _PADDING))

    def lines(self, row: Sequence[str]) -> Iterator[str]:
        """Yield the lines of one row. Words that do not fit go on below, with no figures beside them."""
        figures = row
        for words in wrap(row[self.text_column], self.letters_in_line) or [""]:
            cells = [blank[: len(blank) - len(text)] + text for blank, text in zip(self.blanks, figures, strict=True)]
            before = "".join(cell + _GAP + _SPACE for cell in cells[: self.text_column])
            after = _GAP.join(cells[self.text_column + 1 :])
            yield f"{before}{words}\t{after}".rstrip()
            figures = [""] * len(row)


def _blank(figure: str, width: float) -> str:
    """Return blanks that fill `width`, and end in one of the same width for each character of `figure`."""
    shadow = ""
    for character in figure:
        if character in ".,":
            shadow += _POINT_SPACE
        elif character == _SPACE:
            shadow += _SPACE
        else:
            shadow += _FIGURE_SPACE
    # The gap between two columns is a little wider than their padding.
    remaining = width - sum(_WIDTHS[blank] for blank in shadow) - 0.12
    return _SPACE * max(0, int(remaining / _WIDTHS[_SPACE])) + shadow
