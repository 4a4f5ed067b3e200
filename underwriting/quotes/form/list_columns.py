"""The columns of a file that lists a quote's objects: those of a batch file that an object can have, and its own."""

from collections.abc import Iterator
from dataclasses import dataclass

from office.text import Listed, Message, Wording
from tariffs.batches import BatchColumn, columns_of
from tariffs.rating.labels import field_label
from tariffs.rating.tariff import Tariff

NAME_PARTS = ("surname", "name", "patronymic")

_NAME_HEADINGS = (
    *("ФИО", "Ф.И.О.", "Ф. И. О.", "Фамилия, имя, отчество", "Фамилия имя отчество", "Имя", "Наименование"),
    *("Застрахованный", "Застрахованное лицо", "ФИО застрахованного", "Сотрудник", "Группа", "Объект"),
    *("Full name", "First name", "Insured", "Insured person", "Object", "Название строки", "Line name"),
)
_OTHER_HEADINGS = {
    "risk": (field_label(None, "covers"), "Страховой риск"),
    "sum_insured": ("Сумма", "Sum"),
    "count": ("Кол-во",),
}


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
        ListColumn("contract.effective", field_label(None, "effective"), aliases=joins, field="effective"),
        ListColumn("contract.leaves", Message("First day without cover"), aliases=leaves, field="leaves"),
        ListColumn("contract.action", "Действие", aliases=("Изменение", "Action", "Change"), field="action"),
    ]


def _batch_columns(tariff: Tariff) -> Iterator[ListColumn]:
    typed = tariff.input_groups[""].typed
    for column in columns_of(tariff).values():
        aliases = (*column.aliases, *_OTHER_HEADINGS.get(column.field, ()))
        if column.section == "coefficients":
            if tariff.factors[column.key].follows_facts:
                aliases = ()  # a staff list's «Профессия» is the person's, not the table of that name
        elif column.field not in _OTHER_HEADINGS and (column.section != "inputs" or column.key not in typed):
            continue
        yield ListColumn(column.code, column.label, aliases=aliases, field=column.field)


def _name_columns(tariff: Tariff) -> Iterator[ListColumn]:
    def code(part: str) -> str:
        return f"object.{part}" if part in tariff.inputs else part

    label = field_label(None, "name")
    yield ListColumn(code("name"), tariff.object_label or label, aliases=(label, *_NAME_HEADINGS), field="name")
    yield ListColumn(code("surname"), "Фамилия", aliases=("Last name",), field="surname")
    yield ListColumn(code("patronymic"), "Отчество", field="patronymic")


def _cover_columns(tariff: Tariff, shared: list[ListColumn]) -> Iterator[ListColumn]:
    """Yield each risk's own sum, which its bare name may head too, and its own coefficients."""
    for code, risk in tariff.risks.items():
        for column in shared:
            if column.field == "sum_insured":
                aliases: tuple[Wording | str, ...] = (risk.name, code, Listed((Message("Sum"), risk.name), ": "))
                label = Listed((column.label, risk.name), ": ")
                yield ListColumn(f"{column.code}.{code}", label, aliases=aliases, field=column.field, risk=code)
            elif column.section == "coefficients":
                label = Listed((column.label, risk.name), " — ")
                yield ListColumn(f"{column.code}.{code}", label, field=column.field, risk=code)
