"""What every format gives: sheets of rows, numbered as the spreadsheet numbers them.

A reader reports what the file says, and `tables` decides what it means. Besides plain values there come:

- merged ranges, hidden rows and hidden columns, in `Sheet.markup()`. A merged value stands in its first cell only;
- an `AmountCell` for a number whose format shows a currency or «тыс.», and a `PercentCell`;
- text such as "0270000011" for a number whose format pads it with zeros;
- a `BrokenCell` for an error, and for a formula that was never computed.
"""

from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from office.parsing.cells import BrokenCell, Cell, is_blank
from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.text import Message, Wording

UNCOMPUTED = BrokenCell("=…")  # a formula of a binary format, which does not hold it as text


class SheetRow(NamedTuple):
    number: int
    cells: list[Cell]  # an empty cell is ""


class Merge(NamedTuple):
    """A merged range, with both ends included. Rows go by their numbers, and columns by their positions from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Markup:
    """A sheet's merged ranges, and its hidden rows and columns. All are cut to the limits of a sheet.

    A range may reach far past the last filled row, and in a faulty file ranges may overlap.
    """

    def __init__(self) -> None:
        self.hidden_columns: set[int] = set()
        self._hidden_rows = bytearray()  # a flag for each row's number
        self._merges = array("Q")  # each packed into one number, as there may be very many

    @property
    def merge_count(self) -> int:
        return len(self._merges)

    def merges(self) -> Iterator[Merge]:
        """Yield the merged ranges in the order of their first cells: by row, then by column."""
        self._merges = array("Q", sorted(self._merges))
        for packed in self._merges:
            yield Merge(packed >> 40, packed >> 32 & 0xFF, packed >> 8 & 0xFFFFFF, packed & 0xFF)

    @property
    def has_hidden_rows(self) -> bool:
        return bool(self._hidden_rows)

    def is_hidden(self, row: int) -> bool:
        """Tell whether the row of this number is hidden, filtered out or folded."""
        return row < len(self._hidden_rows) and self._hidden_rows[row] == 1

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        bottom, right = min(bottom, limits.MAX_EXTENT), min(right, limits.MAX_COLUMNS - 1)
        if 1 <= top <= bottom and 0 <= left <= right and (top < bottom or left < right):
            if len(self._merges) == limits.MAX_MERGES:
                raise limits.too_many_merges()
            self._merges.append(top << 40 | left << 32 | bottom << 8 | right)

    def hide_rows(self, first: int, last: int) -> None:
        last = min(last, limits.MAX_EXTENT)
        if 1 <= first <= last:
            self._hidden_rows.extend(bytes(max(0, last + 1 - len(self._hidden_rows))))
            self._hidden_rows[first : last + 1] = b"\1" * (last + 1 - first)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last + 1, limits.MAX_COLUMNS)))


@dataclass(frozen=True, slots=True)
class Sheet:
    """A sheet of a file. `rows` starts from the top at each call, and may leave empty rows out.

    A workbook's sheet is parsed once, as far as its rows are asked for, and is cheap to go through again.
    `markup` may be called at any time. It parses the sheet to its end, where a workbook lists its merged ranges.
    """

    name: str  # a CSV file has none
    rows: Callable[[], Iterator[SheetRow]]
    hidden: bool = False
    notes: tuple[Wording, ...] = ()
    count_filled_rows: Callable[[], int] = lambda: 0  # quick, and never more than there are
    markup: Callable[[], Markup] = Markup
    serial_year: int | None = None  # as in `Conventions`


def put_cell(cells: list[Cell], position: int, cell: Cell, row: int) -> None:
    """Put a cell into its place in a row. Past the limit of columns there may be only blank ones."""
    if position >= limits.MAX_COLUMNS:
        if not is_blank(cell):
            raise limits.too_wide(row)
    elif cell != "":
        cells += [""] * (position - len(cells))
        cells[position : position + 1] = (cell,)


def empty_file() -> Unreadable:
    return Unreadable(Message("The file is empty."))


def damaged() -> Unreadable:
    return Unreadable(Message("The workbook is damaged. Open it in Excel and save it again."))


def not_a_table() -> Unreadable:
    return Unreadable(Message("The file is not a table. Save it as xlsx, xls, ods or CSV."))


def encrypted() -> Unreadable:
    return Unreadable(Message("The workbook is protected by a password. Save a copy without one."))
