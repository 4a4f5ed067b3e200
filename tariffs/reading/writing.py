"""The one writer of tables. Text stays text, and `tables.read_table` gives back the same values.

    write_csv(file, ["name", "premium"], rows, "ru")
    write_xlsx(file, [OutputSheet("Quotes", ["Name", Heading("Premium", width=16)], rows)])

A cell is text, a Decimal, an int, `Money`, a date, a datetime, None, or any cell that was read.
"""

import codecs
import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from io import StringIO
from itertools import islice
from typing import IO

from tariffs.language import Money, round_half_up
from tariffs.reading.cells import PercentCell
from tariffs.reading.formats.delimited import FORMULA_STARTS
from tariffs.reading.workbooks import Heading, OutputSheet, write_xlsx

__all__ = [
    "CSV_TYPE",
    "XLSX_TYPE",
    "Heading",
    "OutputSheet",
    "csv_lines",
    "csv_start",
    "write_csv",
    "write_xlsx",
]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_BATCH = 500
_RISKY_STARTS = frozenset(f"'{FORMULA_STARTS}")
_RUNS_AS_FORMULA = re.compile(f"'*[{re.escape(FORMULA_STARTS)}]")
_SIGNED_NUMBER = re.compile(r"[+-][0-9][0-9 .,]*%?")


def write_csv(
    target: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[object]], language: str = "plain"
) -> None:
    """UTF-8. "ru" has a BOM, semicolons and decimal commas; "en" only a BOM; "plain" none of these."""
    target.write(csv_start(header, language))
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        target.write(csv_lines(batch, language))


def csv_start(header: Sequence[str], language: str) -> bytes:
    return (b"" if language == "plain" else codecs.BOM_UTF8) + csv_lines([header], language)


def csv_lines(rows: Iterable[Sequence[object]], language: str) -> bytes:
    """A piece of a CSV file, for a response that is streamed."""
    text, russian = StringIO(), language == "ru"
    csv.writer(text, delimiter=";" if russian else ",").writerows(
        [cell if type(cell) is str and cell[:1] not in _RISKY_STARTS else csv_text(cell, russian) for cell in row]
        for row in rows
    )
    return text.getvalue().encode(errors="replace")


def csv_text(cell: object, russian: bool) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:f}".replace(".", ",") if russian else f"{cell:f}"
    if isinstance(cell, Money):
        return csv_text(round_half_up(cell.amount, 2), russian)
    if isinstance(cell, date):
        clock = f" {cell:%H:%M:%S}" if isinstance(cell, datetime) else ""
        return (f"{cell:%d.%m.%Y}" if russian else cell.isoformat()[:10]) + clock
    if isinstance(cell, PercentCell):
        return f"{csv_text(cell.shown, russian)}%"
    if isinstance(cell, bool):
        return str(cell).upper()
    text = "" if cell is None else str(cell)
    return f"'{text}" if _RUNS_AS_FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text
