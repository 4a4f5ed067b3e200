"""A batch file: each row is a request of one line, priced on its own."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import product, repeat
from typing import Any

from office.faults import Code, Fault
from office.parsing.cells import Cell, is_blank
from office.parsing.choices import normalize
from office.parsing.conventions import Conventions
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable, quoted
from office.parsing.numbers import read_clean, read_decimal, read_money, read_percent, read_whole
from office.spreadsheets.columns import normalize_heading
from office.spreadsheets.layout import SHIFTED
from office.spreadsheets.sheets import Source
from office.spreadsheets.tables import Column, Layout, SheetRow, SheetTable, read_table
from office.text import Listed, Message, Wording
from tariffs.rating.labels import field_label
from tariffs.rating.parsing import fact_reader, read_request, risk_reader
from tariffs.rating.request import Line, QuoteRequest
from tariffs.rating.tariff import Tariff

COEFFICIENT_PREFIX = "k_"
RESULT_COLUMNS = ("rate", "premium", "error")
# Heads the cells by which a row ran past the header, so that it is refused again if the result is read unmended.
OVERFLOW = "(shifted)"

_WHOLE_ROW = ""  # the field of a fault that no one cell has
_REQUIRED = ("start", "end", "risk", "sum_insured")
_LINE = ("risk", "sum_insured", "count")
_FIXED = (*_REQUIRED, "count", "load")
_REMEMBERED_TEXTS = 2_000  # in each column

_Reader = Callable[[object, Conventions], object]


def batch_columns(tariffs: Sequence[Tariff]) -> list[Column]:
    """The columns that any of these versions knows. The first version gives the labels, the others aliases."""
    columns: dict[str, Column] = {}
    for column in (column for tariff in tariffs for column in _columns_of(tariff)):
        first = columns.setdefault(column.code, column)
        if first is not column:
            aliases = (*first.aliases, column.label, *column.aliases)
            columns[column.code] = Column(first.code, first.label, first.required, aliases)
    return list(columns.values())


def _columns_of(tariff: Tariff) -> Iterable[Column]:
    for code in _FIXED:
        field = f"lines.0.{code}" if code in _LINE else code
        yield Column(code, field_label(tariff, field), code in _REQUIRED, (field_label(None, field),))
    for code, spec in tariff.inputs.items():
        yield Column(code, spec.label, aliases=(Listed((spec.label_with_unit,)),))
    for code, factor in tariff.factors.items():
        label = Message("Coefficient: {name}", name=factor.name)
        yield Column(COEFFICIENT_PREFIX + code, label, aliases=(factor.name,))


def read_batch(source: Source, tariffs: Sequence[Tariff]) -> SheetTable:
    """Raises `Unreadable`. A column that looks like a coefficient and is none would change premiums unseen."""
    columns = batch_columns(tariffs)
    table = read_table(source, columns, harmless=RESULT_COLUMNS)
    prefixes = (COEFFICIENT_PREFIX, "к_", "coefficient:", "коэффициент:")
    if unknown := [name for name in table.other_columns if normalize(name).startswith(prefixes)]:
        known = [column.code for column in columns if column.code.startswith(COEFFICIENT_PREFIX)]
        message = Message(
            "The product has no coefficient for the column {columns}. It has: {known}.",
            columns=Listed(map(quoted, unknown)),
            known=Listed(known or "—"),
        )
        raise Unreadable(message, Code.UNKNOWN)
    return table


class RowReader:
    """Turns the rows of one file into requests to one tariff.

    Many rows are read at once, column by column, which is several times faster than cell by cell.
    """

    def __init__(self, tariff: Tariff, layout: Layout) -> None:
        self.tariff, self.layout = tariff, layout
        readers = _readers_of(tariff)
        self._overflow = [at for at, name in enumerate(layout.header) if at >= layout.width or name == OVERFLOW]
        self._columns = {
            # A column that only another version knows must be empty.
            code: _ColumnReader(readers.get(code, _refuse), layout.conventions, code in _REQUIRED)
            for code in layout.positions
        }
        self._inputs = {code: code for code in layout.positions if code in tariff.inputs and code not in _FIXED}
        self._choices = {"risk", *(code for code in self._inputs if tariff.inputs[code].choices)}
        factors = {COEFFICIENT_PREFIX + code: code for code in tariff.factors}
        self._factors = {
            column: factors[column] for column in layout.positions if column in factors.keys() - self._inputs
        }

    def request(self, row: SheetRow) -> QuoteRequest:
        """What cannot be read is noted in the request's `unread`, and `price()` refuses it."""
        if not all(is_blank(row.cells[at]) for at in self._overflow):
            request = read_request(self.tariff, {})
            request.parse_errors = [Fault(_WHOLE_ROW, Code.INVALID, SHIFTED)]
            return request
        data: dict[str, Any] = {"lines": [{}], "inputs": {}, "coefficients": {}}
        for code, cell in self.layout.record(row).items():
            if code in _FIXED:
                (data["lines"][0] if code in _LINE else data)[code] = cell
            elif code.startswith(COEFFICIENT_PREFIX) and code not in self._inputs:
                data["coefficients"][code.removeprefix(COEFFICIENT_PREFIX)] = cell
            else:
                data["inputs"][code] = cell
        return read_request(self.tariff, data, self.layout.conventions)

    def read(
        self, rows: Sequence[SheetRow], plain_as_text: bool = False
    ) -> tuple[list[QuoteRequest], list[Sequence[Any]]]:
        """Each row's `request`, and the file's columns with their numbers and dates as they were read.

        A choice, an unreadable cell and a cell that passes through stay as they are. With `plain_as_text`, so does a
        column that is already spelled as plain CSV would spell its values.
        """
        columns: list[Any] = list(zip(*[row.cells for row in rows], strict=True))
        shifted = {at for extra in self._overflow for at, cell in enumerate(columns[extra]) if not is_blank(cell)}
        faulty = set(shifted)
        values: dict[str, list[Any]] = {}
        for code, position in self.layout.positions.items():
            column = self._columns[code]
            values[code] = column.read_all(columns[position], faulty)
            if code not in self._choices and not (plain_as_text and column.is_plain):
                columns[position] = values[code]
        counts = [1 if count is None else count for count in values.get("count", [1] * len(rows))]
        lines = [[line] for line in map(Line, values["risk"], values["sum_insured"], counts)]
        inputs, coefficients = (_by_row(values, names, len(rows)) for names in (self._inputs, self._factors))
        loads = values.get("load", repeat(None))
        requests = list(map(QuoteRequest, values["start"], values["end"], lines, inputs, coefficients, loads))
        for at in faulty:
            requests[at] = self.request(rows[at])
        for at, position in product(shifted, range(len(columns))):
            if columns[position][at] is not rows[at].cells[position]:
                columns[position][at] = rows[at].cells[
                    position
                ]  # its cells are in the wrong columns, and mean nothing there
        return requests, columns

    def labels(self, row: SheetRow) -> dict[int, Wording]:
        """What each choice of a row that can be priced was taken for, by its column's position."""
        request, inputs = self.request(row), self.tariff.inputs
        chosen = {code: inputs[code].choices[fact] for code, fact in request.inputs.items() if isinstance(fact, str)}
        chosen["risk"] = self.tariff.risks[request.lines[0].risk].name
        return {self.layout.positions[code]: label for code, label in chosen.items()}

    def explain(self, row: SheetRow, faults: Sequence[Fault]) -> Wording:
        """Every fault of a row, each with its sheet, row and column."""
        if faults[0].field == _WHOLE_ROW:  # the other faults only follow from this one
            faults = faults[:1]
        return Listed((self._explain(row, fault) for fault in faults), " ")

    def _explain(self, row: SheetRow, fault: Fault) -> Wording:
        section, _, name = fault.field.rpartition(".")
        code = COEFFICIENT_PREFIX + name if section == "coefficients" else name
        position = self.layout.positions.get(code)
        is_labelled = position is not None and normalize_heading(self.layout.header[position]) != normalize_heading(
            code
        )
        return self.layout.fault(row.number, code, fault.why if fault.why and is_labelled else fault.message)


class _ColumnReader(dict[Cell, Any]):
    """`reader[cell]` is the cell's value. Most columns hold few different texts, so each is read once."""

    __slots__ = ("conventions", "is_plain", "read", "required")

    def __init__(self, read: _Reader, conventions: Conventions, required: bool) -> None:
        self.read, self.conventions, self.required = read, conventions, required
        self.is_plain = True  # so far, each text was just how Python writes its value

    def __missing__(self, cell: Any) -> Any:
        is_text = type(cell) is str
        if cell.strip() if is_text else cell is not None:
            value = self.read(cell, self.conventions)
        elif self.required:
            raise Unreadable(Message("fill this in."), Code.REQUIRED)
        else:
            value = None
        self.is_plain = self.is_plain and cell == ("" if value is None else str(value))
        if is_text and len(self) < _REMEMBERED_TEXTS:  # numbers that are equal may differ in their digits
            self[cell] = value
        return value

    def read_all(self, cells: Sequence[Any], faulty: set[int]) -> list[Any]:
        """An unreadable cell stays as it is, and its position is added to `faulty`."""
        if len(self) >= _REMEMBERED_TEXTS:  # the column is all different
            with suppress(TypeError):
                if values := read_clean(cells, self.read):
                    return values
        with suppress(Unreadable):
            return list(map(self.__getitem__, cells))
        values = list(cells)
        for at, cell in enumerate(cells):
            try:
                values[at] = self[cell]
            except Unreadable:
                faulty.add(at)
        return values


def _by_row(values: Mapping[str, list[Any]], names: Mapping[str, str], count: int) -> list[dict[str, Any]]:
    """For each row, the filled ones of some columns, under their `names`."""
    rows: list[dict[str, Any]] = [{} for _ in range(count)]
    for column, name in names.items():
        for row, value in zip(rows, values[column], strict=True):
            if value is not None:
                row[name] = value
    return rows


def _readers_of(tariff: Tariff) -> dict[str, _Reader]:
    return {
        **{COEFFICIENT_PREFIX + code: read_decimal for code in tariff.factors},
        **{code: fact_reader(spec) for code, spec in tariff.inputs.items()},
        "start": read_date,
        "end": read_date,
        "risk": risk_reader(tariff),
        "sum_insured": read_money,
        "count": read_whole,
        "load": read_percent,
    }


def _refuse(value: object, conventions: Conventions) -> object:
    raise Unreadable(quoted(value), Code.UNKNOWN)
