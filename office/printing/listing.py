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


class PlainTextRows:
    """For rows of plain text with one column of words, at `words`, among columns of figures."""

    def __init__(self, rows: Sequence[Sequence[str]], words: int, fit: TableLayout) -> None:
        self.words = words
        self.tab_stop = sum(fit.widths[: words + 1])  # in points
        widths = [width / fit.size for width in fit.widths]
        self.letters = int((widths[words] - 2 * _PADDING) / _LETTER)
        longest = (max(column, key=len) for column in zip(*rows, strict=True))
        self.blanks = [_blank(figure, width - _PADDING) for figure, width in zip(longest, widths, strict=True)]

    def lines(self, row: Sequence[str]) -> Iterator[str]:
        """Words that are too long go on below."""
        for number, words in enumerate(wrap(row[self.words], self.letters) or [""]):
            figures = [""] * len(row) if number else row
            cells = [blank[: len(blank) - len(text)] + text for blank, text in zip(self.blanks, figures, strict=True)]
            gap = _FIGURE_SPACE + _SPACE * 2
            before = "".join(cell + gap + _SPACE for cell in cells[: self.words])
            yield f"{before}{words}\t{gap.join(cells[self.words + 1 :])}".rstrip()


def _blank(figure: str, width: float) -> str:
    """Blanks that fill `width`, and end in one of the same width for each sign of `figure`."""
    shadow = "".join(_POINT_SPACE if sign in ".," else sign if sign == _SPACE else _FIGURE_SPACE for sign in figure)
    # The gap between two columns is a little wider than their padding.
    left = width - sum(map(_WIDTHS.__getitem__, shadow)) - 0.12
    return _SPACE * max(0, int(left / _WIDTHS[_SPACE])) + shadow
