"""A list of people or objects, uploaded into the rows of the form. It is taken whole or not at all.

A cell that cannot be read refuses the file. What only the tariff can refuse is then shown on the form, at its row.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from office.form_fields import as_typed
from office.parsing.conventions import Conventions
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable, quoted
from office.parsing.money import refuse_other_currency
from office.parsing.numbers import read_whole
from office.parsing.text import read_cell_text
from office.spreadsheets import limits
from office.spreadsheets.mapping import Choices, no_choices
from office.spreadsheets.tables import SheetRow, SheetTable
from office.text import Counted, Listed, Message, Wording
from tariffs.batches.columns import read_columns
from tariffs.batches.values import ColumnReader
from tariffs.rating.labels import field_label
from tariffs.rating.limits import MAX_COUNT, MAX_NAME_LENGTH, MAX_OBJECTS, MAX_SUM_INSURED
from tariffs.rating.phrases import about, count_not_allowed, sum_not_allowed, too_many_objects
from tariffs.rating.tariff import Tariff
from tariffs.rating.units import RateUnit
from underwriting.quotes.form.filling import blank_row
from underwriting.quotes.form.list_columns import NAME_PARTS, ListColumn, amendment_columns, list_columns
from underwriting.quotes.form.list_repeats import RepeatFinder, texts_of
from underwriting.quotes.form.raw_data import RawCover, RawFormData, RawObject, typed_sum

MAX_LIST_SIZE = 5 * limits.MEGABYTE  # ample for 5 000 people, and small enough to read while the user waits
_SHOWN_FAULTS = 20
_AMENDMENT_FIELDS = {column.field for column in amendment_columns()}


class FaultyList(Exception):
    def __init__(self, messages: Sequence[Wording]) -> None:
        super().__init__(messages)
        self.messages = list(messages[:_SHOWN_FAULTS])
        if len(messages) > _SHOWN_FAULTS:
            self.messages.append(more_faults(len(messages) - _SHOWN_FAULTS))


def more_faults(count: int) -> Counted:
    return Counted("And {count} more fault.", "And {count} more faults.", count)


class ListedRow(NamedTuple):
    """What becomes of a row of the file."""

    number: int
    outcome: Wording
    repeat: Wording | None = None  # why it seems to be there a second time


def add_list(
    tariff: Tariff, replaces: bool, table: SheetTable, raw: RawFormData, without: Container[int]
) -> list[ListedRow]:
    """Add a table's rows to the form, or put them in place of its own, but for those of some numbers.

    Raises `FaultyList`.
    """
    blank = texts_of(blank_row(tariff))
    kept = [] if replaces else [row for row in raw.objects if texts_of(row) not in (frozenset(), blank)]
    require_room(tariff, table.row_count)
    reader, finder = ListReader(tariff, table, list_columns(tariff), raw), RepeatFinder(tariff, kept)
    rows = {row.number: reader.read(row) for row in table.rows() if row.number not in without}
    if reader.faults:
        raise FaultyList(reader.faults)
    listed = [ListedRow(number, reader.describe(row), finder.why_repeat(number, row)) for number, row in rows.items()]
    require_room(tariff, len(kept) + len(rows))
    raw.objects, raw.in_view, raw.came_as_lines = [*kept, *rows.values()], len(kept), False
    return listed


def require_room(tariff: Tariff, count: int) -> None:
    if count > MAX_OBJECTS:
        raise FaultyList([about(field_label(tariff, "objects"), too_many_objects(count, as_lines=False))])


def notes_on(table: SheetTable) -> list[Wording]:
    """Say how a file was read."""
    read = Counted("{count} row was read from the file.", "{count} rows were read from the file.", table.row_count)
    unused = [Message("Columns not used: {columns}.", columns=Listed(map(quoted, table.other_columns)))]
    return [read, *table.notes, *(unused if table.other_columns else ())]


def refuse_large_list(size: int) -> None:
    if size > MAX_LIST_SIZE:
        raise limits.too_large(MAX_LIST_SIZE)


def open_list(content: bytes, columns: Sequence[ListColumn], choices: Choices = no_choices) -> SheetTable:
    """Read a list's table, or raise `Unreadable`."""
    refuse_large_list(len(content))
    table = read_columns(content, columns, choices)
    if not table.row_count:
        raise Unreadable(Message("The file has a header and no rows."))
    return table


@dataclass(frozen=True, slots=True)
class _CellReader:
    """Reads a column's cells into what the form's fields hold."""

    column: ListColumn
    values: ColumnReader | None  # None for a column that is no part of a request
    currency: str

    def __call__(self, cell: Any, conventions: Conventions) -> Any:
        field = self.column.field
        if field in ("effective", "leaves"):
            return as_typed(read_date(cell, conventions))
        if field == "number":
            return str(read_whole(cell, conventions))
        if field in (*NAME_PARTS, "action"):
            return read_cell_text(cell, MAX_NAME_LENGTH) or None
        assert self.values is not None
        value = self.values[cell]
        if value is None:
            return None
        if field == "risk":
            return [cover.risk for cover in value]
        if field == "sum_insured":
            refuse_other_currency(cell, self.currency, conventions)
            if not 0 < value <= MAX_SUM_INSURED:
                raise Unreadable(sum_not_allowed(value, self.currency))
            return typed_sum(value)
        if field == "count" and not 1 <= value <= MAX_COUNT:
            raise Unreadable(count_not_allowed(value))
        return value if isinstance(value, str) else as_typed(value)


class ListReader:
    """Reads a file's rows into rows of the form, and gathers their faults."""

    def __init__(self, tariff: Tariff, table: SheetTable, columns: Sequence[ListColumn], raw: RawFormData) -> None:
        self.tariff = tariff
        self.table = table
        self.faults: list[Wording] = []
        self.usual_risks = [code for code in tariff.risks if code in raw.upload_risks or len(tariff.risks) == 1]
        self.usual_sum = raw.text("people_sum").strip()
        currency = raw.text("currency") or tariff.currencies[0]
        present = [column for column in columns if column.code in table.positions]
        present.sort(key=lambda column: table.positions[column.code])
        self.readers = []
        for column in present:
            values = None
            if column.field not in _AMENDMENT_FIELDS:
                values = ColumnReader(tariff, column, table.conventions_of(column.code))
            self.readers.append(_CellReader(column, values, currency))

    def read(self, row: SheetRow) -> RawObject:
        """Read a row as a whole object."""
        read = self.cells(row)
        return RawObject() if read is None else self.completed(row, *read)

    def describe(self, insured: RawObject) -> Wording:
        """Word a row by its name, and its sums or else its risks."""
        sums = [
            own.get("sum_insured", "") for own in (insured.fields, *(cover.fields for cover in insured.ticked_covers))
        ]
        risks = [self.tariff.risks[cover.risk].name for cover in insured.ticked_covers]
        count = [f"× {insured.fields['count']}"] if insured.has("count") else []
        what = Listed(filter(None, sums) if any(sums) else risks, " + ")
        return Listed(filter(None, (insured.fields.get("name"), Listed([what, *count], " "))), " — ")

    def completed(self, row: SheetRow, insured: RawObject, risks: list[str] | None) -> RawObject:
        """Give what `cells` has read its risks and its sum, from the form where the file has none."""
        self._tick(insured, risks)
        self._complete(row, insured)
        return insured

    def cells(self, row: SheetRow) -> tuple[RawObject, list[str] | None] | None:
        """Read just what a row holds, and the risks that it names. With a fault, which is noted, it is None."""
        insured, faults_before = RawObject(), len(self.faults)
        try:
            self.table.check(row)
        except Unreadable as error:
            self.faults.append(error.message)
            return None
        own: dict[str, Any] = {}
        for reader in self.readers:
            column = reader.column
            try:
                value = self.table.read(row, column.code, reader)
            except Unreadable as error:
                self.faults.append(error.message)
                continue
            if value is not None:
                fields = insured.cover_for(column.risk).fields if column.risk else own
                fields[column.field] = value
        risks = own.pop("risk", None)
        own["name"] = " ".join(own.pop(part) for part in NAME_PARTS if part in own)
        insured.fields = own
        return (insured, risks) if len(self.faults) == faults_before else None

    def _tick(self, insured: RawObject, named: list[str] | None) -> None:
        """Tick the risks that a row names or has a sum for. With neither, or with a common sum, the form's apply."""
        with_sums = [cover.risk for cover in insured.covers if "sum_insured" in cover.fields]
        if named is None:
            usual = self.usual_risks if insured.has("sum_insured") or not with_sums else []
            named = [code for code in self.tariff.risks if code in usual or code in with_sums]
        given = {cover.risk: cover.fields for cover in insured.covers}
        ticked = [RawCover(risk, fields=given.pop(risk, {})) for risk in dict.fromkeys((*named, *with_sums))]
        insured.covers = ticked + [RawCover(risk, False, fields) for risk, fields in given.items()]

    def _complete(self, row: SheetRow, insured: RawObject) -> None:
        """Give a row the form's sum where it needs one, and refuse it if it still lacks a risk or a sum."""
        if not insured.ticked_covers:
            self._refuse_missing(row, "risk")
        for cover in insured.covers:
            if not cover.ticked:
                why = Message(
                    "a coefficient is given for “{risk}”, which the row does not insure.",
                    risk=self.tariff.risks[cover.risk].name,
                )
                self.faults.append(self.table.fault(row.number, None, why))
        lacking = [
            self.tariff.risks[cover.risk] for cover in insured.ticked_covers if "sum_insured" not in cover.fields
        ]
        if insured.has("sum_insured") or not lacking:
            return
        if self.usual_sum:
            insured.fields["sum_insured"] = self.usual_sum
        elif any(risk.only_sum is None and (risk.rate_unit is RateUnit.PERCENT or risk.sums) for risk in lacking):
            self._refuse_missing(row, "sum_insured")

    def _refuse_missing(self, row: SheetRow, code: str) -> None:
        why = Message("“{label}” is neither in the file nor on the form.", label=field_label(self.tariff, code))
        self.faults.append(self.table.fault(row.number, code, why))
