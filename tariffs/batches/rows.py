"""From the rows of a batch file to requests, and from a request's faults back to the file's cells."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import repeat
from typing import Any

from office.faults import Code, Fault
from office.parsing.cells import is_blank, is_empty
from office.parsing.errors import Unreadable
from office.parsing.money import refuse_other_currency, scaled
from office.spreadsheets.columns import normalize_heading
from office.spreadsheets.layout import SHIFTED
from office.spreadsheets.tables import Layout, SheetRow
from office.text import Listed, Wording
from tariffs.batches.columns import BatchColumn, columns_of
from tariffs.batches.values import ColumnReader
from tariffs.rating.labels import labelled_fault
from tariffs.rating.phrases import about
from tariffs.rating.request import UNREAD_DATE, Cover, InsuredObject, QuoteRequest
from tariffs.rating.tariff import Tariff

# Heads the cells by which a row ran past the header, so that it is refused again if the result is read unmended.
OVERFLOW = "(shifted)"

_WHOLE_ROW = ""  # the field of a fault that no one cell has
_OBJECT_FIELDS = {"risk": "objects.0.covers.0.risk", "sum_insured": "objects.0.sum_insured", "count": "objects.0.count"}
_WITHIN_OBJECT = re.compile(r"objects\.0\.(?:covers\.\d+\.)?")
_UNREAD_COVERS = (Cover(""),)

_Values = Mapping[str, list[Any]]  # by a column's code, each row's value


class RowReader:
    """Turns the rows of one file into requests to one tariff.

    Many rows are read at once, column by column, which is several times faster than cell by cell.
    """

    def __init__(self, tariff: Tariff, layout: Layout) -> None:
        self.tariff = tariff
        self.layout = layout
        self._known = columns_of(tariff)
        self._columns = [self._known[code] for code in layout.positions if code in self._known]
        self._readers = {
            code: ColumnReader(tariff, self._known.get(code), layout.conventions_of(code)) for code in layout.positions
        }
        self._overflow = [at for at, name in enumerate(layout.header) if at >= layout.width or name == OVERFLOW]
        self._choices = {column.code for column in self._columns if self._is_choice(column)}
        self._converted = {  # the multipliers of a column's own unit and of the file's, where they differ
            column.code: (column.unit.multiplier, unit.multiplier)
            for column in self._columns
            if column.unit and (unit := layout.units.get(column.code)) and unit.multiplier != column.unit.multiplier
        }
        self._members: dict[str, dict[int, list[BatchColumn]]] = {}  # by list and member, in the members' order
        for column in sorted(self._columns, key=lambda column: column.member):
            if column.member:
                self._members.setdefault(column.list_code, {}).setdefault(column.member, []).append(column)

    def read(
        self, rows: Sequence[SheetRow], plain_as_text: bool = False
    ) -> tuple[list[QuoteRequest], list[Sequence[Any]]]:
        """Return each row's request, and the file's columns with their numbers and dates as they were read.

        What cannot be read is noted in a request's `parse_errors`, and `price()` refuses it.

        In the columns, a choice, an unreadable cell and a cell that passes through stay as they are. With
        `plain_as_text`, so does a column that is already spelled as plain CSV would spell its values.
        """
        cells: list[Sequence[Any]] = list(zip(*[row.cells for row in rows], strict=True))
        shifted = self._shifted_rows(cells)
        values: dict[str, list[Any]] = {}
        faults: dict[int, list[Fault]] = defaultdict(list)
        unread: dict[str, set[int]] = {}
        for code, position in self.layout.positions.items():
            values[code], errors = self._readers[code].read_all(cells[position])
            unread[code] = {*errors, *shifted}  # a shifted row's cells mean nothing in the columns that they are in
            for at, error in errors.items():
                faults[at].append(self._fault(rows[at], code, error))
        requests = self._requests(rows, values)
        for at, error in self._sums_in_other_currencies(rows, requests):
            if at not in unread["sum_insured"]:
                unread["sum_insured"].add(at)
                faults[at].append(self._fault(rows[at], "sum_insured", error))
        for code, position in self.layout.positions.items():
            if code not in self._choices and not (plain_as_text and self._readers[code].is_plain):
                as_read = self._in_unit_of_file(code, values[code])
                for at in unread[code]:
                    as_read[at] = cells[position][at]
                cells[position] = as_read
        for at in shifted:
            faults[at] = [Fault(_WHOLE_ROW, Code.INVALID, SHIFTED)]
        for at, found in faults.items():
            requests[at].parse_errors = found
        return requests, cells

    def labels(self, row: SheetRow) -> dict[int, Wording]:
        """Say what each choice or converted sum of a row that can be priced was taken for, by its position."""
        labels: dict[int, Wording] = {}
        for code in self._converted:
            position, unit = self.layout.positions[code], self._known[code].unit
            if (value := self._readers[code][row.cells[position]]) is not None:
                labels[position] = Listed((value, unit.name) if unit else (value,), " ")
        for code in self._choices:
            position, key = self.layout.positions[code], self._known[code].key
            value = self._readers[code][row.cells[position]]
            if code == "risk":
                labels[position] = Listed((self.tariff.risks[cover.risk].name for cover in value), " + ")
            elif value is not None:
                labels[position] = self.tariff.facts[key].choices[value]
        return labels

    def explain(self, row: SheetRow, faults: Sequence[Fault]) -> Wording:
        """Word every fault of a row, each with its sheet, row and column."""
        if faults[0].field == _WHOLE_ROW:  # the other faults only follow from this one
            faults = faults[:1]
        return Listed([self._explain(row, fault) for fault in faults], " ")

    def _is_choice(self, column: BatchColumn) -> bool:
        fact = self.tariff.facts.get(column.key)
        return column.section != "coefficients" and fact is not None and bool(fact.choices)

    def _shifted_rows(self, cells: Sequence[Sequence[Any]]) -> set[int]:
        shifted = set()
        for position in self._overflow:
            shifted |= {at for at, cell in enumerate(cells[position]) if not is_blank(cell)}
        return shifted

    def _requests(self, rows: Sequence[SheetRow], values: _Values) -> list[QuoteRequest]:
        own = {column.field: values[column.code] for column in self._columns if not column.section}

        def field(name: str, otherwise: object = None) -> Any:
            """Return each row's value of one of the request's own fields, or a stand-in."""
            if name not in own:
                return repeat(otherwise)
            return own[name] if otherwise is None else [otherwise if value is None else value for value in own[name]]

        objects = map(InsuredObject, field("risk", _UNREAD_COVERS), field("sum_insured"), field("count", 1))
        requests = map(
            QuoteRequest,
            field("start", UNREAD_DATE),
            field("end", UNREAD_DATE),
            [[insured] for insured in objects],
            self._section("inputs", values, len(rows)),
            self._section("coefficients", values, len(rows)),
            field("load"),
            field("currency"),
            field("payment_plan"),
            self._lists(rows, values),
        )
        return list(requests)

    def _section(self, section: str, values: _Values, count: int) -> list[dict[str, Any]]:
        """Return each row's inputs, or its coefficients."""
        columns = [column for column in self._columns if column.section == section and not column.member]
        return _filled_by_row(columns, values, count)

    def _lists(self, rows: Sequence[SheetRow], values: _Values) -> list[dict[str, Any]]:
        """Return each row's lists. A member whose cells are all empty is left out."""
        lists: list[dict[str, Any]] = [{} for _ in rows]
        for list_code, members in self._members.items():
            for columns in members.values():
                for at, facts in enumerate(_filled_by_row(columns, values, len(rows))):
                    if facts or self._is_filled(rows[at], columns):
                        lists[at].setdefault(list_code, []).append(facts)
        return lists

    def _is_filled(self, row: SheetRow, columns: Sequence[BatchColumn]) -> bool:
        return not all(is_empty(row.cells[self.layout.positions[column.code]]) for column in columns)

    def _member_numbers(self, row: SheetRow, list_code: str) -> list[int]:
        """Return the number that each member of a row's list has in the file."""
        members = self._members.get(list_code, {})
        return [number for number, columns in members.items() if self._has_member(row, columns)]

    def _has_member(self, row: SheetRow, columns: Sequence[BatchColumn]) -> bool:
        """Tell whether `_lists` finds a member in these cells. A dash is not empty where it is a choice's label."""
        if self._is_filled(row, columns):
            return True
        codes = [column.code for column in columns]
        return any(self._readers[code][row.cells[self.layout.positions[code]]] is not None for code in codes)

    def _in_unit_of_file(self, code: str, values: Sequence[Any]) -> list[Any]:
        """Convert a column's values back to the unit that its heading names."""
        if code not in self._converted:
            return list(values)
        return [None if value is None else scaled(Decimal(value), *self._converted[code]) for value in values]

    def _sums_in_other_currencies(
        self, rows: Sequence[SheetRow], requests: Sequence[QuoteRequest]
    ) -> Iterator[tuple[int, Unreadable]]:
        """Yield the index and the fault of each row whose sum shows another currency than it is priced in."""
        reader, currencies = self._readers.get("sum_insured"), self.tariff.currencies
        right_in_any_row = {"", currencies[0]} if len(currencies) == 1 else {""}
        if reader is None or reader.currencies <= right_in_any_row:
            return
        for at, request in enumerate(requests):
            cell = rows[at].cells[self.layout.positions["sum_insured"]]
            try:
                if not is_empty(cell):
                    refuse_other_currency(cell, request.currency or currencies[0], reader.conventions)
            except Unreadable as error:
                yield at, error

    def _fault(self, row: SheetRow, code: str, error: Unreadable) -> Fault:
        """Make the fault of an unreadable cell, at the field of the request that the cell gives."""
        column = self._known.get(code)
        if column is None:
            field = code
        elif column.member:
            position = self._member_numbers(row, column.list_code).index(column.member)
            field = f"lists.{column.list_code}.{position}.{column.key}"
        else:
            field = _OBJECT_FIELDS.get(column.field, column.field)
        return labelled_fault(self.tariff, field, error.code, error.message)

    def _column_of(self, row: SheetRow, field: str) -> str:
        """Return the code of the column that a field is given in, or would be. Some fields have none."""
        field = _WITHIN_OBJECT.sub("", field)
        if field == "covers":
            return "risk"
        section, *path = field.split(".")
        if section == "lists" and len(path) == 3:
            list_code, position, key = path
            return f"{key}.{self._member_numbers(row, list_code)[int(position)]}"
        for column in self._known.values():
            if column.field == field:
                return column.code
        return field

    def _explain(self, row: SheetRow, fault: Fault) -> Wording:
        code = self._column_of(row, fault.field)
        position = self.layout.positions.get(code)
        why = fault.message  # it begins with the field's label
        if fault.why and position is not None:
            if code not in self._known or normalize_heading(self.layout.header[position]) != normalize_heading(code):
                why = fault.why
        elif fault.why and code in self._known and self._known[code].member:
            why = about(self._known[code].label, fault.why)
        return self.layout.fault(row.number, code, why)


def _filled_by_row(columns: Sequence[BatchColumn], values: _Values, count: int) -> list[dict[str, Any]]:
    """Return each row's values in these columns, by the codes of their inputs or factors. Empty ones are left out."""
    rows: list[dict[str, Any]] = [{} for _ in range(count)]
    for column in columns:
        key = column.key
        for row, value in zip(rows, values[column.code], strict=True):
            if value is not None:
                row[key] = value
    return rows
