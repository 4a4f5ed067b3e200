"""The one writer of tables. Text stays text, and `tables.read_table` gives back the same values.

    write_csv(file, ["name", "premium"], rows, "ru")
    write_xlsx(file, [OutputSheet("Quotes", ["Name", OutputColumn("Premium", width=16)], rows)])

A cell is text, a Decimal, an int, `Money`, a date, a datetime, None, or any cell that was read.
"""

import codecs
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from itertools import islice, repeat, zip_longest
from types import NoneType
from typing import IO, Any

from office.parsing.cells import AmountCell, PercentCell
from office.spreadsheets.formats.delimited import FORMULA_STARTS
from office.spreadsheets.workbooks import OutputColumn, OutputSheet, write_xlsx
from office.text import ROUBLES, Money, in_language, round_half_up

__all__ = [
    "CSV_TYPE",
    "XLSX_TYPE",
    "OutputColumn",
    "OutputSheet",
    "cells_in",
    "csv_lines",
    "csv_start",
    "write_csv",
    "write_xlsx",
]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_BATCH = 250
_RISKY_START = re.compile(f"\0['{re.escape(FORMULA_STARTS)}]")
_RUNS_AS_FORMULA = re.compile(f"'*[{re.escape(FORMULA_STARTS)}]")
_SIGNED_NUMBER = re.compile(r"[+-][0-9][0-9 .,]*%?")


def write_csv(
    target: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[object]], language: str = "plain"
) -> None:
    """Write CSV in UTF-8. "ru" has a BOM, semicolons and decimal commas; "en" only a BOM; "plain" none of these."""
    target.write(csv_start(header, language))
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        target.write(csv_lines(batch, language))


def csv_start(header: Sequence[str], language: str) -> bytes:
    return (b"" if language == "plain" else codecs.BOM_UTF8) + csv_lines([header], language)


def csv_lines(rows: Iterable[Sequence[object]], language: str) -> bytes:
    """Encode rows as a piece of a CSV file. Short rows are filled up with empty cells."""
    russian = language == "ru"
    separator = ";" if russian else ","
    columns = [_column_texts(column, russian, separator) for column in zip_longest(*rows)]
    lines = map(separator.join, zip(*columns, strict=True))
    return "\r\n".join([*lines, ""]).encode(errors="replace")


def _column_texts(column: Sequence[Any], russian: bool, separator: str) -> Sequence[str]:
    """Write each cell of a column. One of a single type, as most are, costs a fraction of `csv_text` for each."""
    kinds = set(map(type, column))
    if kinds == {date}:
        return list(map(_day_text, column, repeat(russian)))
    if kinds <= {Decimal, int, NoneType}:
        texts = ["" if cell is None else str(cell) for cell in column]
        joined = " ".join(texts)
        if "E" not in joined:  # no number has an exponent
            return joined.replace(".", ",").split(" ") if russian else texts
    elif kinds == {str}:
        joined = "\0".join(["", *column])
        if not _RISKY_START.search(joined) and not _needs_quotes(joined, separator):
            return column
    return [_quoted(csv_text(cell, russian), separator) for cell in column]


@lru_cache(maxsize=8192)
def _day_text(day: date, russian: bool) -> str:
    return csv_text(day, russian)


def _needs_quotes(text: str, separator: str) -> bool:
    return separator in text or '"' in text or "\n" in text or "\r" in text


def _quoted(text: str, separator: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _needs_quotes(text, separator) else text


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
    if isinstance(cell, AmountCell):
        number = csv_text(cell.number, russian)
        return number if cell.unit == ROUBLES else f"{number} {cell.unit}"
    if isinstance(cell, bool):
        return str(cell).upper()
    text = "" if cell is None else str(cell)
    if _RUNS_AS_FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text):
        return f"'{text}"
    return text


def cells_in(values: Iterable[object], language: str) -> list[Any]:
    """Put the wordings among some values into a language. Figures, money and dates stay as they are."""
    return [
        in_language(value, language) if hasattr(value, "in_language") and not isinstance(value, Money) else value
        for value in values
    ]
