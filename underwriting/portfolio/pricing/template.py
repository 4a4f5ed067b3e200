"""A product's empty batch file, with its drop-downs and what each column allows."""

from collections.abc import Mapping
from typing import IO

from office.parsing.choices import ChoiceReader
from office.spreadsheets.columns import HeaderMatcher
from office.spreadsheets.workbooks import OutputColumn, OutputSheet, write_xlsx
from office.text import Listed, Message, Wording, in_language
from tariffs.batches import BatchColumn, columns_of
from tariffs.rating.operations import Description
from tariffs.rating.tariff import Tariff
from underwriting.portfolio.pricing.guides import ColumnGuide, column_guides, general_notes

_WIDTH = 18
_CHOICE_WIDTH = 32


def write_template(target: IO[bytes], tariff: Tariff, language: str) -> None:
    """Write the sheet to fill in, a sheet that explains it, and a sheet for each of the tariff's tables."""

    def localize(value: object) -> str:
        return in_language(value, language)

    matcher = HeaderMatcher(list(columns_of(tariff).values()))
    columns, reference = [], []
    for column, guide in column_guides(tariff):
        title = _title(column, guide, matcher, language)
        hint = " ".join(map(localize, guide.sentences))
        width = _CHOICE_WIDTH if guide.choices else max(_WIDTH, len(title) // 3)
        columns.append(OutputColumn(title, width, guide.number_format, _drop_down(guide.choices, language), hint))
        reference.append([title, column.code, hint])
    header = [
        OutputColumn(localize(Message("Column")), 45),
        OutputColumn(localize(Message("Code")), 24),
        OutputColumn(localize(Message("What is allowed")), 100),
    ]
    notes = [localize(note) for note in general_notes(tariff)]
    sheets = [
        OutputSheet(localize(Message("Portfolio")), columns),
        OutputSheet(localize(Message("How to fill it in")), header, reference, titles=notes, wraps=True),
    ]
    sheets += [_table_sheet(description, language) for description in tariff.descriptions if description.table]
    write_xlsx(target, sheets)


def _title(column: BatchColumn, guide: ColumnGuide, matcher: HeaderMatcher, language: str) -> str:
    title = matcher.title_for(column, guide.title or column.label, language)
    return f"{title} *" if guide.required else title


def _drop_down(choices: Mapping[str, Wording], language: str) -> list[str]:
    reader = ChoiceReader(choices)
    return [reader.text_for(code, language) for code in choices]


def _table_sheet(description: Description, language: str) -> OutputSheet:
    def localize(value: object) -> str:
        return "—" if value is None else in_language(value, language)

    table = description.table
    assert table is not None
    header = [
        OutputColumn(localize(key.label_with_unit), 45 if len(table.row_keys) == 1 else 30) for key in table.row_keys
    ]
    titles = [localize(description.name)]
    if table.column_key:
        titles.append(localize(Listed((Message("Columns"), table.column_key.label_with_unit), ": ")))
        header += [OutputColumn(localize(table.column_key.describe_heading(heading)), 24) for heading in table.columns]
    else:
        header.append(OutputColumn(localize(Message("Value")), 24))
    titles += map(localize, description.sentences)
    rows = []
    for headings, cells in zip(table.rows, table.cells, strict=True):
        described = [key.describe_heading(heading) for key, heading in zip(table.row_keys, headings, strict=True)]
        rows.append([localize(value) for value in (*described, *cells)])
    return OutputSheet(localize(description.name), header, rows, titles=titles, wraps=True)
