"""Making room on PostgreSQL for what only SQLite would store.

SQLite takes 64 bits in any integer column and any length in any text column. Forms refuse such values, but a database
may hold one from an earlier release, if only in its history. Cutting it down could change a price and would break a
frozen row's digest, so its column is widened.
"""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from django.db import connection, models

from office.stored_rows import Field
from tarifnik.backups.tables import DatabaseTable

_REPLACEMENT = "\ufffd"
_SUSPECT_JSON_ESCAPE = re.compile(r"\\u(0000|d[89a-f])", re.IGNORECASE)
_JSON_NUL = re.compile(r"(?<!\\)((?:\\\\)*)\\u0000")  # the escape itself, not the text after an escaped backslash
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def widen_columns(batches: Iterable[tuple[DatabaseTable, list[list[Any]]]]) -> Iterator[str]:
    """Widen each column that is too narrow for these rows, and yield a note of it.

    This comes before any row is inserted: PostgreSQL alters no table whose foreign keys are still to be checked.
    """
    widened = set()
    for table, rows in batches:
        for index, (column, field) in enumerate(table.fields.items()):
            for row in rows:
                wider_type = _wider_type(field, row[index])
                if wider_type is None or (table.name, column) in widened:
                    continue
                with connection.cursor() as cursor:
                    cursor.execute(f'ALTER TABLE {table.quoted_name} ALTER COLUMN "{column}" TYPE {wider_type}')
                widened.add((table.name, column))
                place = table.describe_row(row, column)
                yield f"A value does not fit {place}. It is kept, and the column is widened to {wider_type}."


def replace_unstorable_characters(table: DatabaseTable, rows: list[list[Any]]) -> Iterator[str]:
    """Replace in these rows the characters that no column can hold, such as NUL, and yield a note of each place."""
    for row in rows:
        for index, (column, field) in enumerate(table.fields.items()):
            if not isinstance(row[index], str):
                continue
            storable = _storable_text(field, row[index])
            if storable != row[index]:
                row[index] = storable
                place = table.describe_row(row, column)
                yield f"PostgreSQL cannot store a character in {place}. It is replaced by U+FFFD."


def _wider_type(field: Field, value: Any) -> str | None:
    """Return the type that a column needs for this value, if its own will not do."""
    if isinstance(field, models.IntegerField) and isinstance(value, int):
        lowest, highest = connection.ops.integer_field_range(field.get_internal_type())
        if not lowest <= value <= highest:
            return "bigint"
    if isinstance(field, models.CharField) and isinstance(value, str) and len(value) > (field.max_length or len(value)):
        return "text"
    return None


def _storable_text(field: Field, text: str) -> str:
    if not isinstance(field, models.JSONField):
        return text.replace("\0", _REPLACEMENT)
    if not _SUSPECT_JSON_ESCAPE.search(text):
        return text
    respelt = json.dumps(json.loads(text), ensure_ascii=False)  # a proper pair of surrogates becomes one character
    mended = _LONE_SURROGATE.sub(_REPLACEMENT, _JSON_NUL.sub(rf"\1{_REPLACEMENT}", respelt))
    return text if mended == respelt else mended
