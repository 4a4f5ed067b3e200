"""The columns of a file that lists a quote's objects: those of a batch file that an object can have, and its own."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

from office.spreadsheets.columns import Holds
from office.text import Listed, Message, Text, Wording
from tariffs.batches import BatchColumn, columns_of
from tariffs.rating.labels import field_label
from tariffs.rating.tariff import Tariff

NAME_PARTS = ("surname", "name", "patronymic")

_NAME_HEADINGS = (
    *("ФИО", "Ф.И.О.", "Ф. И. О.", "Фамилия, имя, отчество", "Фамилия имя отчество", "Имя", "Наименование"),
    *("Застрахованный", "Застрахованное лицо", "ФИО застрахованного", "Сотрудник", "Группа", "Объект"),
    *("Full name", "First name", "Insured", "Insured person", "Object", "Название строки", "Line name"),
)
_OWN_FIELDS = ("risk", "sum_insured", "count")


@dataclass(frozen=True, slots=True, kw_only=True)
class ListColumn(BatchColumn):
    risk: str = ""  # set where it gives a cover's own sum or coefficient


def list_columns(tariff: Tariff) -> list[ListColumn]:
    """List the columns. Where two have one code or one heading, the product's own input keeps it."""
    shared = list(_batch_columns(tariff))
    columns = {column.code: column for column in shared}
    for column in (*_name_columns(tariff), *_cover_columns(tariff, shared)):
        columns.setdefault(column.code, column)
    return list(columns.values())


def number_column() -> ListColumn:
    """Return the column by which an object of an issued contract is known for certain."""
    return ListColumn("contract.number", Message("No. in the contract"), field="number")


def amendment_columns() -> list[ListColumn]:
    """List the further columns of a file that changes an issued contract."""
    joins = ("Дата включения", "Дата прикрепления", "Дата изменения", "Дата", "Joins", "Date of joining", "Date")
    leaves = ("Дата исключения", "Дата открепления", "Leaves", "Date of leaving")
    return [
        number_column(),
        ListColumn(
            "contract.effective", field_label(None, "effective"), aliases=joins, holds=Holds.DATE, field="effective"
        ),
        ListColumn(
            "contract.leaves", Message("First day without cover"), aliases=leaves, holds=Holds.DATE, field="leaves"
        ),
        ListColumn("contract.action", Text("Действие", "Action"), aliases=("Изменение", "Change"), field="action"),
    ]


def _batch_columns(tariff: Tariff) -> Iterator[ListColumn]:
    typed = tariff.input_groups[""].typed
    for column in columns_of(tariff).values():
        listed = replace(
            ListColumn(**{each.name: getattr(column, each.name) for each in fields(column)}), required=False
        )
        if column.section == "coefficients":
            # A staff list's «Профессия» is the person's, not the table of that name.
            yield replace(listed, aliases=()) if tariff.factors[column.key].follows_facts else listed
        elif column.field in _OWN_FIELDS or (column.section == "inputs" and column.key in typed):
            yield listed


def _name_columns(tariff: Tariff) -> Iterator[ListColumn]:
    def code(part: str) -> str:
        return f"object.{part}" if part in tariff.inputs else part

    label = field_label(None, "name")
    yield ListColumn(
        code("name"), tariff.object_label or label, aliases=(label, *_NAME_HEADINGS), holds=Holds.NAME, field="name"
    )
    yield ListColumn(
        code("surname"), Text("Фамилия", "Surname"), aliases=("Last name",), holds=Holds.NAME, field="surname"
    )
    yield ListColumn(code("patronymic"), Text("Отчество", "Patronymic"), holds=Holds.NAME, field="patronymic")


def _cover_columns(tariff: Tariff, shared: list[ListColumn]) -> Iterator[ListColumn]:
    """Yield each risk's own sum, which its bare name may head too, and its own coefficients."""
    for code, risk in tariff.risks.items():
        for column in shared:
            if column.field == "sum_insured":
                aliases: tuple[Wording | str, ...] = (
                    risk.name,
                    code,
                    *(Listed((words, risk.name), ": ") for words in (Message("Sum"), "СС")),
                )
                label = Listed((column.label, risk.name), ": ")
                yield ListColumn(
                    f"{column.code}.{code}", label, aliases=aliases, unit=column.unit, field=column.field, risk=code
                )
            elif column.section == "coefficients":
                label = Listed((column.label, risk.name), " — ")
                yield ListColumn(
                    f"{column.code}.{code}", label, field=column.field, multiplies=column.multiplies, risk=code
                )
