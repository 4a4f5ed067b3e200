"""A list of insured people, uploaded into the lines of a group quote. It is taken whole or not at all."""

from dataclasses import dataclass
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from tariffs.rating.review import too_many_lines

from office.form_fields import as_typed
from office.parsing.cells import cell_text, refuse_broken
from office.parsing.conventions import Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.numbers import read_money, read_whole
from office.spreadsheets import limits, tables
from office.text import Counted, Listed, Message, Wording
from tariffs.rating.labels import field_label
from tariffs.rating.limits import MAX_COUNT, MAX_LINES, MAX_SUM_INSURED
from tariffs.rating.parsing import MAX_NAME_LENGTH, read_text, risk_reader
from tariffs.rating.phrases import count_not_allowed, sum_not_allowed
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.raw_data import RawLine, typed_sum

MAX_LIST_SIZE = 5 * limits.MEGABYTE  # ample for 5 000 people, and small enough to read while the user waits
_SHOWN_FAULTS = 20
_NAME_PARTS = ("surname", "name", "patronymic")


class FaultyList(Exception):
    def __init__(self, messages: list[Wording]) -> None:
        super().__init__(messages)
        more = len(messages) - _SHOWN_FAULTS
        rest = [Counted("And {count} more fault.", "And {count} more faults.", more)] if more > 0 else []
        self.messages = [*messages[:_SHOWN_FAULTS], *rest]


@dataclass(frozen=True, slots=True)
class People:
    rows: list[RawLine]
    notes: list[Wording]


def read_people(file: UploadedFile, tariff: Tariff, usual: RawLine, room: int) -> People:
    """`usual` gives the risk and the sum of a row that states none. `room` is how many lines still fit."""
    try:
        if (file.size or 0) > MAX_LIST_SIZE:
            raise limits.too_large(MAX_LIST_SIZE)
        table = tables.read_table(file.read(), _columns(tariff))
    except Unreadable as error:
        raise FaultyList([error.message]) from None
    if not table.row_count:
        raise FaultyList([Message("The file has a header and no rows.")])
    if table.row_count > room:
        label = field_label(tariff, "lines")
        raise FaultyList([Listed((label, too_many_lines(MAX_LINES - room + table.row_count)), ": ")])
    rows, faults = [], []
    for row in table.rows():
        try:
            rows.append(_read_row(table, row, tariff, usual))
        except Unreadable as error:
            faults.append(error.message)
    if faults:
        raise FaultyList(faults)
    notes = [Counted("Added {count} line.", "Added {count} lines.", len(rows)), *table.notes]
    if table.other_columns:
        notes.append(Message("Columns not used: {columns}.", columns=Listed(map(quoted, table.other_columns))))
    return People(rows, notes)


def _columns(tariff: Tariff) -> list[tables.Column]:
    names = ("ФИО", "Ф.И.О.", "Ф. И. О.", "Фамилия, имя, отчество", "Фамилия имя отчество", "Имя", "Наименование")
    people = ("Застрахованный", "Застрахованное лицо", "ФИО застрахованного", "Сотрудник", "Группа")
    english = ("Full name", "First name", "Insured", "Insured person")
    return [
        tables.Column("name", field_label(None, "lines.0.name"), aliases=(*names, *people, *english)),
        tables.Column("surname", "Фамилия", aliases=("Last name",)),
        tables.Column("patronymic", "Отчество"),
        tables.Column("risk", field_label(None, "lines.0.risk"), aliases=("Страховой риск",)),
        tables.Column("sum_insured", field_label(None, "lines.0.sum_insured"), aliases=("Сумма", "Sum")),
        tables.Column(
            "count", field_label(tariff, "lines.0.count"), aliases=(field_label(None, "lines.0.count"), "Кол-во")
        ),
    ]


def _read_row(table: tables.SheetTable, row: tables.SheetRow, tariff: Tariff, usual: RawLine) -> RawLine:
    name = " ".join(filter(None, (table.read(row, part, _read_name) for part in _NAME_PARTS)))
    risk = table.read(row, "risk", risk_reader(tariff)) or usual.risk
    count = table.read(row, "count", read_whole)
    amount = table.read(row, "sum_insured", read_money)
    if not risk or (amount is None and not usual.sum_insured.strip()):
        part = "sum_insured" if risk else "risk"
        why = Message("“{label}” is neither in the file nor on the form.", label=field_label(tariff, f"lines.0.{part}"))
        raise Unreadable(table.fault(row.number, part, why))
    if amount is not None and not 0 < amount <= MAX_SUM_INSURED:
        raise Unreadable(table.fault(row.number, "sum_insured", sum_not_allowed(amount)))
    if count is not None and not 1 <= count <= MAX_COUNT:
        raise Unreadable(table.fault(row.number, "count", count_not_allowed(count)))
    return RawLine(risk, name, usual.sum_insured if amount is None else typed_sum(amount), as_typed(count))


def _read_name(cell: Any, conventions: Conventions) -> str:
    refuse_broken(cell)
    return " ".join(read_text(cell_text(cell), MAX_NAME_LENGTH).split())
