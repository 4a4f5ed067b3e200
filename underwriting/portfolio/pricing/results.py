"""A batch's result as a file, and what its summary says of the columns."""

from collections.abc import Iterable, Iterator
from typing import IO

from office.parsing.errors import quoted
from office.spreadsheets.writing import OutputColumn, OutputSheet, write_csv, write_xlsx
from office.text import Listed, Message, Wording
from underwriting.portfolio.pricing.result_columns import ERROR, WARNINGS, ResultColumns, ResultRow

_ERROR_WIDTH = 60


def write_result_csv(
    target: IO[bytes], columns: ResultColumns, rows: Iterable[ResultRow], language: str, style: str
) -> None:
    """Write the result as CSV. `language` is that of the errors, and `style` as `write_csv` takes it."""
    write_csv(target, columns.header, _in_language(rows, language), style)


def write_result_xlsx(target: IO[bytes], columns: ResultColumns, rows: Iterable[ResultRow], language: str) -> None:
    *own, rate, premium, error, warnings = columns.header
    header: list[OutputColumn | str] = [
        *own,
        OutputColumn(rate, width=15),
        OutputColumn(premium, width=18),
        OutputColumn(error, width=_ERROR_WIDTH),
        OutputColumn(warnings, width=_ERROR_WIDTH),
    ]
    name = Message("Premiums").in_language(language)
    write_xlsx(target, [OutputSheet(name, header, map(columns.with_money, _in_language(rows, language)))])


def column_notes(columns: ResultColumns) -> list[Wording]:
    notes: list[Wording] = []
    if columns.passed_through:
        names = Listed(map(quoted, columns.passed_through))
        notes.append(Message("These columns pass through and do not affect the premium: {columns}.", columns=names))
    if columns.replaced:
        names = Listed(map(quoted, columns.replaced))
        notes.append(Message("These columns of an earlier result are replaced: {columns}.", columns=names))
    return notes


def _in_language(rows: Iterable[ResultRow], language: str) -> Iterator[ResultRow]:
    for row in rows:
        if row[ERROR] is None and row[WARNINGS] is None:
            yield row
        else:
            yield [*row[:ERROR], *(words and words.in_language(language) for words in row[ERROR:])]
