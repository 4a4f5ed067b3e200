"""One pass over the rows below a header, to learn what can only be told from all of them."""

import re
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, zip_longest
from typing import Any

from office.parsing.cells import cell_text, is_blank
from office.parsing.conventions import Conventions
from office.parsing.dates import detect_day_first
from office.parsing.numbers import detect_decimal_mark
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import SheetRow

_BATCH = 250
_MAX_TOTAL_ROWS = 5
_LONGEST_NUMBER_OR_DATE = 50
_REMEMBERED_CELLS = 50_000
_TWICE_IN_A_CELL = {mark: re.compile(rf"{re.escape(mark)}[^\n{mark}]*+{re.escape(mark)}") for mark in ".,"}
_TOTAL = re.compile(r"(?:общий итог|итого?|всего|(?:grand )?totals?)\b(?: (?:по|за|for) .*)?[ :]*", re.IGNORECASE)


class BodySurvey:
    """Counts a table's rows, and finds its filled columns, its closing totals and its conventions.

    `known` are the positions of the expected columns, and `required` of those that each row must fill. Only known
    columns settle the conventions: a clause number such as 1.1 proves nothing about sums.
    """

    def __init__(self, known: Collection[int], required: Collection[int], max_rows: int) -> None:
        self.known, self.required, self.max_rows = known, required, max_rows
        self.row_count = 0
        self.filled_columns: set[int] = set()
        self._last_rows: deque[SheetRow] = deque(maxlen=_MAX_TOTAL_ROWS)
        self._decimal_marks: set[str | None] = set()
        self._date_orders: set[bool | None] = set()
        self._seen_texts: set[str] = set()

    def scan(self, rows: Iterator[SheetRow]) -> None:
        while batch := list(islice(rows, _BATCH)):
            self.row_count += len(batch)
            if self.row_count > self.max_rows + _MAX_TOTAL_ROWS:
                raise limits.too_many_rows(self.max_rows)
            self._last_rows.extend(batch)
            columns = zip_longest(*[row.cells for row in batch], fillvalue="")
            for position, column in enumerate(columns):
                if position not in self.filled_columns and not all(map(is_blank, column)):
                    self.filled_columns.add(position)
                if position in self.known:
                    self._detect_conventions(column)
        if self.row_count - len(self.totals) > self.max_rows:
            raise limits.too_many_rows(self.max_rows)

    def _detect_conventions(self, column: Sequence[Any]) -> None:
        try:
            joined = "\n".join(column)
        except TypeError:  # a workbook's numbers and dates leave no doubt
            column = [cell for cell in column if type(cell) is str]
            joined = "\n".join(column)
        if self._shows_nothing_new(joined):
            return
        for text in set(column) - self._seen_texts:
            if len(text) <= _LONGEST_NUMBER_OR_DATE:
                mark = detect_decimal_mark(text)
                self._decimal_marks.add(mark)
                self._date_orders.add(None if mark else detect_day_first(text))
                if len(self._seen_texts) < _REMEMBERED_CELLS:
                    self._seen_texts.add(text)

    def _shows_nothing_new(self, lines: str) -> bool:
        """Tell whether the cells hold only words, whole numbers and the decimal mark already known, as most do."""
        signs = {sign for sign in ".,/-" if sign in lines}
        return signs <= self._decimal_marks and not any(_TWICE_IN_A_CELL[sign].search(lines) for sign in signs)

    @property
    def conventions(self) -> Conventions:
        """The conventions that the file proves. One that shows both ways settles nothing."""
        marks, orders = self._decimal_marks - {None}, self._date_orders - {None}
        decimal_mark = marks.pop() if len(marks) == 1 else None
        day_first = orders.pop() if len(orders) == 1 else None
        return Conventions(decimal_mark, day_first)

    @property
    def totals(self) -> list[SheetRow]:
        """The «Итого» rows that close the table."""
        closing: list[SheetRow] = []
        for row in reversed(self._last_rows):
            if not self._is_total(row):
                break
            closing.insert(0, row)
        return closing

    def _is_total(self, row: SheetRow) -> bool:
        filled = {position: cell for position, cell in enumerate(row.cells) if not is_blank(cell)}
        words = cell_text(next(iter(filled.values())))
        if _TOTAL.fullmatch(words):
            return True
        # A whole row that merely starts with the word, as for a firm called Total Logistics, is data.
        return bool(_TOTAL.match(words)) and any(position not in filled for position in self.required)

    @property
    def last_number(self) -> int:
        return self._last_rows[-1].number if self._last_rows else 0
