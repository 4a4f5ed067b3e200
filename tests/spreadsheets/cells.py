"""The cells and sheets that tests put into files, beyond plain values."""

import re
from dataclasses import dataclass

from openpyxl.utils import range_boundaries


@dataclass
class Formatted:
    """A number in one of Excel's formats, such as `#,##0 [$€-407]`, `0 "тыс. руб."` or `0000000000`."""

    held: float
    number_format: str

    @property
    def currency_sign(self):
        return "".join(re.findall(r"\[\$([^\]-]*)", self.number_format))

    @property
    def words(self):
        return "".join(re.findall('"([^"]*)"', self.number_format))

    @property
    def least_digits(self):
        return len(re.search("0+", self.number_format)[0])

    def __str__(self):
        """The text that a format without cell formats holds."""
        if "%" in self.number_format:
            return f"{self.held * 100:g}%"
        return f"{str(self.held).zfill(self.least_digits)} {self.words}{self.currency_sign}".strip()


class Shown(Formatted):
    """A number in a cell that is formatted as a percentage."""

    def __init__(self, held):
        super().__init__(held, "0.0%")


class Error:
    """`#DIV/0!`"""

    def __str__(self):
        return "#DIV/0!"


class Unsaved:
    """A formula with no saved value. Neither CSV nor HTML can hold one."""


@dataclass
class Page:
    """A sheet's rows, its merged ranges such as "B1:C1", and the numbers of its hidden rows."""

    rows: list
    merged: tuple = ()
    hidden: tuple = ()

    def spans(self):
        """The height and width of each merged range, by its first cell's row and column, from 0."""
        bounds = map(range_boundaries, self.merged)
        return {(top - 1, left - 1): (bottom - top + 1, right - left + 1) for left, top, right, bottom in bounds}

    def covered(self):
        """The cells that lie under a merged range's first one."""
        spans = self.spans()
        return {
            (row + down, column + across)
            for (row, column), (height, width) in spans.items()
            for down in range(height)
            for across in range(width)
        } - set(spans)

    def grid(self):
        """The rows, each long enough to hold its merged ranges, with nothing under them."""
        grid, covered = [list(row) for row in self.rows], self.covered()
        for row, column in covered | set(self.spans()):
            grid += [[] for _ in range(row + 1 - len(grid))]
            grid[row] += [None] * (column + 1 - len(grid[row]))
        for row, column in covered:
            grid[row][column] = None
        return grid

    def cells(self):
        return ((r, c, cell) for r, row in enumerate(self.grid()) for c, cell in enumerate(row) if cell is not None)
