"""The usual headings of the columns that batches, lists and registers share."""

from dataclasses import replace
from typing import TypeVar

from office.parsing.units import Unit
from office.spreadsheets.columns import Column, Holds

_Column = TypeVar("_Column", bound=Column)

_USUAL_HEADINGS = {
    "start": "Дата начала; Начало; Нач.; Дата нач.; Дата с; Начало действия; Дата начала действия; Начало договора; "
    "Дата начала договора; Дата начала действия договора; Дата начала страхования; Начало страхования; "
    "Дата начала ответственности; Действует с; Inception; Inception date; Date from",
    "end": "Дата окончания; Окончание; Конец; Оконч.; Дата оконч.; Дата по; Окончание действия; "
    "Дата окончания действия; Окончание договора; Дата окончания договора; Дата окончания действия договора; "
    "Дата окончания страхования; Окончание страхования; Дата окончания ответственности; Действует по; "
    "Действует до; Expiry; Expiry date; Date to",
    "risk": "Риск; Риски; Страховой риск; Страховые риски; Тарифная группа; Risks",
    "sum_insured": "Страховая сумма; СС; Стр. сумма; Страх. сумма; Сумма; Сумма страхования; "
    "Страховая сумма на человека; Страховая сумма на 1 чел.; Insured sum; Sum; SI",
    "count": "Количество; Кол-во; Кол.; К-во; Количество застрахованных; Кол-во застрахованных; Численность; "
    "Число застрахованных; Число застрахованных лиц; Количество застрахованных лиц; Количество объектов; "
    "Кол-во объектов; Кол-во человек; Количество человек; Headcount; Quantity; Qty",
}
# A header of two rows names the period once, above its two ends.
_PERIODS = (
    "Срок",
    "Срок страхования",
    "Срок действия",
    "Срок действия договора",
    "Период",
    "Период страхования",
    "Period",
)
_ENDS_OF_PERIOD = {"start": ("с", "от", "from"), "end": ("по", "до", "to")}


def as_usual(column: _Column) -> _Column:
    """Give a shared column its usual headings, and say what it holds. Any other is returned as it is."""
    if column.code not in _USUAL_HEADINGS:
        return column
    headings = _USUAL_HEADINGS[column.code].split("; ")
    headings += [f"{period} {end}" for period in _PERIODS for end in _ENDS_OF_PERIOD.get(column.code, ())]
    return replace(
        column,
        usual_headings=tuple(headings),
        holds=Holds.DATE if column.code in _ENDS_OF_PERIOD else Holds.ANYTHING,
        unit=Unit() if column.code == "sum_insured" else None,
    )
