"""Reading a column of a batch file, through the readers that the request parser uses for single values."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from office.faults import Code
from office.parsing.cells import Cell, is_blank, is_placeholder
from office.parsing.conventions import Conventions
from office.parsing.errors import Unreadable
from office.parsing.money import currency_of, read_any_money, read_clean
from office.text import Message, Wording
from tariffs.batches.columns import BatchColumn
from tariffs.rating.context import misplaced_input
from tariffs.rating.parsing import ValueReader, field_readers
from tariffs.rating.request import Cover
from tariffs.rating.tariff import Tariff

_REMEMBERED_TEXTS = 2_000  # in each column
_LIKE_BOOLEANS = frozenset({0, 1})  # a dictionary does not tell TRUE from the number 1
_RISK_SEPARATOR = re.compile(r"([+;])")
_MOST_SIGNS_IN_A_NAME = 10
_NEVER_EMPTY = ("start", "end", "risk")  # whether a sum may be left out depends on the risk, and pricing decides


class ColumnReader(dict[Cell, Any]):
    """Reads one column: `reader[cell]` is the cell's value. Most columns hold few different texts, each read once."""

    __slots__ = ("conventions", "currencies", "is_plain", "is_sum", "read", "required")

    def __init__(self, tariff: Tariff, column: BatchColumn | None, conventions: Conventions) -> None:
        self.read = _value_reader(tariff, column)
        self.conventions = conventions
        self.required = column is not None and column.field in _NEVER_EMPTY
        self.is_sum = column is not None and column.field == "sum_insured"
        self.is_plain = True  # so far, each text was just how Python writes its value
        self.currencies = {currency_of(None, conventions)}  # that the sums have shown so far; "" is none

    def __missing__(self, cell: Any) -> Any:
        value = self._value_of(cell)
        if value is None and self.required:
            raise Unreadable(Message("fill this in."), Code.REQUIRED)
        if self.is_sum:
            self.currencies.add(currency_of(cell, self.conventions))
        self.is_plain = self.is_plain and cell == ("" if value is None else str(value))
        if len(self) < _REMEMBERED_TEXTS and cell not in _LIKE_BOOLEANS:
            self[cell] = value
        return value

    def _value_of(self, cell: Cell) -> Any:
        if is_blank(cell):
            return None
        try:
            return self.read(cell, self.conventions)
        except Unreadable:
            if is_placeholder(cell):
                return None
            raise

    def read_all(self, cells: Sequence[Any]) -> tuple[list[Any], dict[int, Unreadable]]:
        """Return the cells' values, and the errors by position. An empty or an unreadable cell gives None."""
        unit = self.conventions.unit
        if len(self) >= _REMEMBERED_TEXTS and (unit is None or unit.multiplier == 1):  # the column is all different
            clean = read_clean(cells, self.read)
            if clean:
                return clean, {}
        with suppress(Unreadable):
            return list(map(self.__getitem__, cells)), {}
        values, errors = [], {}
        for position, cell in enumerate(cells):
            try:
                values.append(self[cell])
            except Unreadable as error:
                values.append(None)
                errors[position] = error
        return values, errors


def _value_reader(tariff: Tariff, column: BatchColumn | None) -> ValueReader:
    """Return the reader of a column's cells. `column` is None for one that only another version knows."""
    readers = field_readers(tariff)
    if column is None:
        why = Message("version {number} of the tariff has no such column. Leave it empty.", number=tariff.version)
        return _refusing(Code.UNKNOWN, why)
    if column.field == "risk":
        return lambda value, conventions: _read_covers(readers["risk"], value, conventions)
    if column.field == "sum_insured":  # its currency is judged with the rest of its row
        return read_any_money
    if column.field not in readers:
        return _refusing(*misplaced_input(tariff, column.key))
    return readers[column.field]


def _refusing(code: Code, why: Wording) -> ValueReader:
    def refuse(value: object, conventions: Conventions) -> None:
        raise Unreadable(why, code)

    return refuse


def _read_covers(read_risk: ValueReader, value: object, conventions: Conventions) -> list[Cover]:
    """Read one risk, or several with `+` or `;` between them.

    A risk's own name may hold these signs, so the longest run of parts that names a risk is taken first.
    """
    if not isinstance(value, str):
        return [Cover(read_risk(value, conventions))]
    pieces = _RISK_SEPARATOR.split(value)  # the parts, with the signs between them
    covers, start = [], 0
    while start < len(pieces):
        end = start + 1
        if pieces[start].strip():
            risk, end = _read_longest(read_risk, pieces, start, conventions)
            covers.append(Cover(risk))
        start = end + 1
    return covers or [Cover(read_risk(value, conventions))]


def _read_longest(read_risk: ValueReader, pieces: list[str], start: int, conventions: Conventions) -> tuple[str, int]:
    """Return the risk that begins at a piece, and the position of the first piece after it."""
    last = min(len(pieces), start + 2 * _MOST_SIGNS_IN_A_NAME + 1)
    for end in range(last, start + 1, -2):
        with suppress(Unreadable):
            return read_risk("".join(pieces[start:end]), conventions), end
    return read_risk(pieces[start].strip(), conventions), start + 1
