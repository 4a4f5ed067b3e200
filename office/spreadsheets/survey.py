"""One pass over the rows of data, to learn what can only be told from all of them, and what the summary must say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from itertools import islice, zip_longest
from typing import Any

from office.parsing.cells import AmountCell, Cell, is_blank, is_placeholder
from office.parsing.conventions import Conventions
from office.parsing.dates import detect_day_first, has_time_of_day
from office.parsing.numbers import detect_decimal_mark
from office.parsing.units import unit_shown
from office.spreadsheets import limits
from office.spreadsheets.columns import Column, Holds
from office.spreadsheets.formats.sheet import Sheet, SheetRow
from office.spreadsheets.headings import Heading
from office.spreadsheets.merging import merges_of, own_cells
from office.spreadsheets.row_lists import RowList
from office.text import Listed, Message, Wording

_BATCH = 250
_LONGEST_NUMBER_OR_DATE = 50
_REMEMBERED_CELLS = 50_000
_DIGITS_AND_SPACES = b"0123456789 "
_TELLING_SIGNS = [sign.encode() for sign in ".,/-–—−"]
_ANY_COLUMN = Column("", "")


class Habit(Enum):
    """What is not read just as it is written."""

    HIDDEN = Message("These are hidden, and read like the others: {rows}.")
    MERGED = Message("A merged cell gives its value to each cell that it covers: {rows}.")
    PLACEHOLDER = Message("A dash or an empty date is read as an empty cell: {rows}.")
    SERIAL = Message("A number in a column of dates is read as Excel's number of a day: {rows}.")
    CLOCK = Message("A date has a time of day, which is not used: {rows}.")
    ABBREVIATED = Message("A sum in thousands or millions is multiplied out: {rows}.")


class BodySurvey:
    """Counts a table's rows, and finds its filled columns, its conventions and its habits.

    Only known columns settle the conventions: a clause number such as 1.1 proves nothing about sums.
    """

    def __init__(self, sheet: Sheet, headings: Sequence[Heading], max_rows: int) -> None:
        self.sheet, self.headings, self.max_rows = sheet, headings, max_rows
        self.row_count = self.last_number = 0
        self.filled_columns: set[int] = set()
        self._markup = sheet.markup()
        self._known = {heading.position: heading.column for heading in headings if heading.column}
        self._headed = {heading.position for heading in headings if heading.text}
        self._rows_with: dict[Habit, RowList] = defaultdict(RowList)
        self._decimal_marks: set[str | None] = set()
        self._date_orders: set[bool | None] = set()
        self._plain_texts: dict[int, set[str]] = defaultdict(set)  # by column: those seen, that show no habit

    def scan(self, rows: Iterator[SheetRow]) -> None:
        while batch := list(islice(rows, _BATCH)):
            self.row_count, self.last_number = self.row_count + len(batch), batch[-1].number
            if self.row_count > self.max_rows:
                raise limits.too_many_rows(self.max_rows)
            found = self._marked_up(batch)
            own = map(own_cells, batch) if self._markup.merge_count else [row.cells for row in batch]
            for position, cells in enumerate(zip_longest(*own, fillvalue="")):
                if position not in self.filled_columns and not all(map(is_blank, cells)):
                    self.filled_columns.add(position)
                if position in self._known or not self._known:
                    habits = self._examine(position, cells)
                    if self._known:
                        found += [(batch[at].number, habit) for at, habit in habits]
            for number, habit in sorted(found, key=lambda pair: pair[0]):
                self._rows_with[habit].add(number)

    def _marked_up(self, rows: Sequence[SheetRow]) -> list[tuple[int, Habit]]:
        found = []
        if self._markup.has_hidden_rows:
            found += [(row.number, Habit.HIDDEN) for row in rows if self._markup.is_hidden(row.number)]
        if not self._markup.merge_count:
            return found
        for row in rows:
            for top, left, _, right in merges_of(row):
                if top < row.number or not self._headed.isdisjoint(range(left + 1, right + 1)):
                    found.append((row.number, Habit.MERGED))
        return found

    def _examine(self, position: int, cells: Sequence[Any]) -> list[tuple[int, Habit]]:
        """Learn the conventions that a column's cells show, and return the index and habit of each that has one."""
        column = self._known.get(position, _ANY_COLUMN)
        odd: set[Cell] = set()
        try:
            joined, texts = "\n".join(cells), cells
        except TypeError:
            plain = (date,) if column.holds is Holds.DATE else (Decimal,)
            texts = list(filter(str.__instancecheck__, cells))
            joined = "\n".join(texts)
            if not set(map(type, cells)) <= {str, *plain}:
                odd = {cell for cell in cells if type(cell) not in (str, *plain)}
        if not self._shows_nothing_new(joined, column):
            odd |= self._unusual_texts(position, set(texts), column)
        habits = {cell: habit for cell in odd if (habit := self._habit_of(cell, column))}
        return [(at, habits[cell]) for at, cell in enumerate(cells) if cell in habits] if habits else []

    def _shows_nothing_new(self, lines: str, column: Column) -> bool:
        """Tell whether the cells hold only words, whole numbers and the decimal mark already known, as most do."""
        rest = lines.encode(errors="replace").translate(None, _DIGITS_AND_SPACES)
        mark = next((mark for mark in (b".", b",") if mark.decode() in self._decimal_marks), b"\n")
        if mark != b"\n" and mark * 2 in rest:
            return False
        rest = rest.translate(None, mark + b"\n")
        return not rest or (not column.unit and not any(sign in rest for sign in _TELLING_SIGNS))

    def _unusual_texts(self, position: int, texts: set[str], column: Column) -> set[str]:
        plain, unusual = self._plain_texts[position], set()
        for text in texts - plain:
            if len(text) > _LONGEST_NUMBER_OR_DATE:
                continue
            if not is_placeholder(text):
                mark = None if column.holds is Holds.DATE else detect_decimal_mark(text)
                self._decimal_marks.add(mark)
                self._date_orders.add(None if mark else detect_day_first(text))
            if self._habit_of(text, column):
                unusual.add(text)
            elif len(plain) < _REMEMBERED_CELLS // len(self._plain_texts):
                plain.add(text)
        return unusual

    def _habit_of(self, cell: Cell, column: Column) -> Habit | None:
        if is_placeholder(cell):
            return Habit.PLACEHOLDER
        if column.holds is Holds.DATE and isinstance(cell, Decimal):
            return Habit.SERIAL
        if column.holds is Holds.DATE and isinstance(cell, str | datetime) and has_time_of_day(cell):
            return Habit.CLOCK
        if column.unit and isinstance(cell, str | AmountCell) and unit_shown(cell).multiplier > 1:
            return Habit.ABBREVIATED
        return None

    @property
    def conventions(self) -> Conventions:
        """The conventions that the file proves. One that shows both ways settles nothing."""
        marks, orders = self._decimal_marks - {None}, self._date_orders - {None}
        decimal_mark = marks.pop() if len(marks) == 1 else None
        day_first = orders.pop() if len(orders) == 1 else None
        return Conventions(decimal_mark, day_first, serial_year=self.sheet.serial_year)

    @property
    def notes(self) -> list[Wording]:
        found = self._rows_with
        notes: list[Wording] = [Message(habit.value.template, rows=found[habit]) for habit in Habit if habit in found]
        hidden = [each.name for each in self.headings if each.column and each.position in self._markup.hidden_columns]
        if hidden:
            notes.append(Message("These columns are hidden, and read like the others: {names}.", names=Listed(hidden)))
        return notes
