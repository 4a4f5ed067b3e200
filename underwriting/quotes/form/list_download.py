"""The form's rows as a workbook, which can be changed and uploaded again."""

from collections.abc import Iterator
from io import BytesIO

from django.http import HttpResponse

from office.downloads import file_response
from office.form_fields import whole_or_none
from office.i18n import current_language, localize, typing_conventions
from office.parsing.errors import Unreadable
from office.spreadsheets.columns import HeaderMatcher
from office.spreadsheets.sheet_rows import DATE_FORMAT, MONEY_FORMAT
from office.spreadsheets.writing import XLSX_TYPE, OutputColumn, OutputSheet, write_xlsx
from office.text import Message, Money
from tariffs.rating.inputs import InputType
from tariffs.rating.parsing import field_readers
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.choices import choice_reader, risk_reader
from underwriting.quotes.form.list_columns import ListColumn, list_columns, number_column
from underwriting.quotes.form.placement import Placement
from underwriting.quotes.form.raw_data import RawFormData, RawObject, filled


def list_response(tariff: Tariff, raw: RawFormData) -> HttpResponse:
    """Answer with the list. A text that cannot be read is written as it was typed."""
    language, every_column = current_language(), [*list_columns(tariff), number_column()]
    matcher = HeaderMatcher(every_column)
    columns = list(_columns_in_use(tariff, raw, every_column))
    header = [_heading(tariff, column, matcher, language) for column in columns]
    rows = ([_cell(tariff, row, column, language) for column in columns] for row in raw.objects)
    file = BytesIO()
    write_xlsx(file, [OutputSheet(localize(Message("List")), header, rows)])
    return file_response(file.getvalue(), f"{tariff.product}-list.xlsx", XLSX_TYPE)


def _columns_in_use(tariff: Tariff, raw: RawFormData, columns: list[ListColumn]) -> Iterator[ListColumn]:
    """Yield the columns of the fields that the rows have, in the form's order."""
    placement = Placement(tariff, raw)
    places = [("", "number")] if any(row.has("number") for row in raw.objects) else []
    places += [("", "name"), *(("", f"inputs.{code}") for code in placement.row_inputs)]
    places += [("", "sum_insured"), ("", "count"), ("", "risk")]
    places += [("", f"coefficients.{code}") for code in placement.row_coefficients]
    typed = {(cover.risk, name) for row in raw.objects for cover in row.ticked_covers for name in filled(cover.fields)}
    for code, risk in tariff.risks.items():
        if (code, "sum_insured") in typed or (len(tariff.risks) > 1 and tariff.may_need_sum(risk)):
            places.append((code, "sum_insured"))
        names = [f"coefficients.{factor}" for factor in placement.cover_coefficients]
        places += [(code, name) for name in names if (code, name) in typed]
    by_place = {(column.risk, column.field): column for column in columns}
    return (by_place[place] for place in places if place in by_place)


def _heading(tariff: Tariff, column: ListColumn, matcher: HeaderMatcher, language: str) -> OutputColumn:
    spec = tariff.inputs[column.key] if column.section == "inputs" else None
    title = matcher.title_for(column, spec.label_with_unit if spec else column.label, language)
    if spec and spec.choices:
        reader = choice_reader(tariff, spec.code)
        return OutputColumn(title, choices=[reader.text_for(code, language) for code in spec.choices])
    if spec and spec.type is InputType.DATE:
        return OutputColumn(title, number_format=DATE_FORMAT)
    if column.field == "sum_insured":
        return OutputColumn(title, 18, MONEY_FORMAT)
    if column.field == "risk":
        return OutputColumn(title, hint=localize(Message("One risk, or several with + between them.")))
    return OutputColumn(title, 36) if column.field == "name" else OutputColumn(title)


def _cell(tariff: Tariff, row: RawObject, column: ListColumn, language: str) -> object:
    if column.field == "risk":
        reader = risk_reader(tariff)
        risks = [cover.risk for cover in row.ticked_covers]
        return " + ".join(reader.text_for(risk, language) if risk in tariff.risks else risk for risk in risks)
    fields = row.fields
    if column.risk:
        fields = next((cover.fields for cover in row.ticked_covers if cover.risk == column.risk), {})
    text = fields.get(column.field, "").strip()
    if not text or column.field == "name":
        return text or None
    if column.field == "number":
        return whole_or_none(text)
    try:
        value = field_readers(tariff)[column.field](text, typing_conventions())
    except Unreadable:
        return text
    if isinstance(value, str):
        return choice_reader(tariff, column.key).text_for(value, language)
    return Money(value) if column.field == "sum_insured" else value
