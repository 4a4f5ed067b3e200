"""A batch file: each row is a request of one line, priced on its own."""

from collections.abc import Callable, Iterable, Sequence
from operator import getitem, itemgetter
from typing import Any

from tariffs.language import Listed, Message, Wording
from tariffs.rating.faults import Code, Fault
from tariffs.rating.labels import field_label
from tariffs.rating.request import Line, QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.reading.cells import Cell, is_blank
from tariffs.reading.choices import fold
from tariffs.reading.columns import fold_heading
from tariffs.reading.conventions import Conventions
from tariffs.reading.dates import read_date
from tariffs.reading.errors import Unreadable, quoted
from tariffs.reading.layout import SHIFTED
from tariffs.reading.numbers import read_decimal, read_money, read_percent, read_whole
from tariffs.reading.requests import fact_reader, read_request, risk_reader
from tariffs.reading.sheets import Source
from tariffs.reading.tables import Column, Layout, Row, Table, read_table

COEFFICIENT_PREFIX = "k_"
RESULT_COLUMNS = ("rate", "premium", "error")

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


def read_batch(source: Source, tariffs: Sequence[Tariff]) -> Table:
    """Raises `Unreadable`. A column that looks like a coefficient and is none would change premiums unseen."""
    columns = batch_columns(tariffs)
    table = read_table(source, columns, harmless=RESULT_COLUMNS)
    prefixes = (COEFFICIENT_PREFIX, "к_", "coefficient:", "коэффициент:")
    if unknown := [name for name in table.other_columns if fold(name).startswith(prefixes)]:
        known = [column.code for column in columns if column.code.startswith(COEFFICIENT_PREFIX)]
        message = Message(
            "The product has no coefficient for the column {columns}. It has: {known}.",
            columns=Listed(map(quoted, unknown)),
            known=Listed(known or "—"),
        )
        raise Unreadable(message, Code.UNKNOWN)
    return table


class RowReader:
    """Turns the rows of one file into requests to one tariff."""

    def __init__(self, tariff: Tariff, layout: Layout) -> None:
        self.tariff, self.layout = tariff, layout
        readers = _readers_of(tariff)
        given = [code for code in layout.positions if code not in _FIXED]
        inputs = [code for code in given if code in tariff.inputs]
        factors = [code for code in given if code in readers and code not in tariff.inputs]
        strays = [code for code in given if code not in readers]  # columns of another version
        fixed = [code for code in _FIXED if code in layout.positions]
        self.codes = [*inputs, *factors, *strays, *fixed]
        self._inputs = inputs
        self._factors = [code.removeprefix(COEFFICIENT_PREFIX) for code in factors]
        self._count, self._load = (self.codes.index(code) if code in fixed else None for code in ("count", "load"))
        self._required = itemgetter(*map(self.codes.index, _REQUIRED))
        self._pick = itemgetter(*(layout.positions[code] for code in self.codes))
        self._columns = [
            _ColumnReader(readers.get(code, _refuse), layout.conventions, code in _REQUIRED) for code in self.codes
        ]

    def request(self, row: Row) -> QuoteRequest:
        """What cannot be read is noted in the request's `unread`, and `price()` refuses it."""
        return self.read(row)[0]

    def read(self, row: Row) -> tuple[QuoteRequest, list[Any]]:
        """The request, and what was made of each of the columns `codes`. An unreadable cell stays as it is."""
        cells = self._pick(row.cells)
        try:
            if len(row.cells) > self.layout.width:
                self.layout.check(row)
            values = list(map(getitem, self._columns, cells))
        except Unreadable:
            return self._read_faulty(row, cells)
        start, end, risk, sum_insured = self._required(values)
        count = None if self._count is None else values[self._count]
        facts = zip(self._inputs, values, strict=False)
        coefficients = zip(self._factors, values[len(self._inputs) :], strict=False)
        request = QuoteRequest(
            start,
            end,
            [Line(risk, sum_insured, 1 if count is None else count)],
            {code: fact for code, fact in facts if fact is not None},
            {code: value for code, value in coefficients if value is not None},
            None if self._load is None else values[self._load],
        )
        return request, values

    def _read_faulty(self, row: Row, cells: Sequence[Cell]) -> tuple[QuoteRequest, list[Any]]:
        """The reader of the form and the API goes through the same cells, and gathers every fault."""
        try:
            record = self.layout.record(row)
        except Unreadable:
            return self._shifted(), list(cells)
        data: dict[str, Any] = {"lines": [{}], "inputs": {}, "coefficients": {}}
        for code, cell in record.items():
            if code in _FIXED:
                (data["lines"][0] if code in _LINE else data)[code] = cell
            elif code.startswith(COEFFICIENT_PREFIX) and code not in self.tariff.inputs:
                data["coefficients"][code.removeprefix(COEFFICIENT_PREFIX)] = cell
            else:
                data["inputs"][code] = cell
        values = [column.read_or_keep(cell) for column, cell in zip(self._columns, cells, strict=True)]
        return read_request(self.tariff, data, self.layout.conventions), values

    def _shifted(self) -> QuoteRequest:
        request = read_request(self.tariff, {})
        request.unread = [Fault(_WHOLE_ROW, Code.INVALID, SHIFTED)]
        return request

    def explain(self, row: Row, faults: Sequence[Fault]) -> Wording:
        """Every fault of a row, each with its sheet, row and column."""
        if faults[0].field == _WHOLE_ROW:  # the other faults only follow from this one
            faults = faults[:1]
        return Listed((self._explain(row, fault) for fault in faults), " ")

    def _explain(self, row: Row, fault: Fault) -> Wording:
        section, _, name = fault.field.rpartition(".")
        code = COEFFICIENT_PREFIX + name if section == "coefficients" else name
        position = self.layout.positions.get(code)
        is_labelled = position is not None and fold_heading(self.layout.header[position]) != fold_heading(code)
        return self.layout.fault(row.number, code, fault.why if fault.why and is_labelled else fault.message)


class _ColumnReader(dict[Cell, Any]):
    """`reader[cell]` is the cell's value. Most columns hold few different texts, so each is read once."""

    __slots__ = ("conventions", "read", "required")

    def __init__(self, read: _Reader, conventions: Conventions, required: bool) -> None:
        self.read, self.conventions, self.required = read, conventions, required

    def __missing__(self, cell: Cell) -> Any:
        if not is_blank(cell):
            value = self.read(cell, self.conventions)
        elif self.required:
            raise Unreadable(Message("fill this in."), Code.REQUIRED)
        else:
            value = None
        if type(cell) is str and len(self) < _REMEMBERED_TEXTS:  # numbers that are equal may differ in their digits
            self[cell] = value
        return value

    def read_or_keep(self, cell: Cell) -> Any:
        try:
            return self[cell]
        except Unreadable:
            return cell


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
