"""A table's rows as plain values that mean the same on either engine, for backups and digests.

Columns are read by the type that they are stored as. A model's own field classes take no part, so a row reads as it
was written, whatever a later release has made of them.
"""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db import models
from django.db.models.functions import Cast

Field = models.Field[Any, Any]

_FIRST_PAGE_ROWS = 20  # a row may hold megabytes
_MAX_PAGE_ROWS = 1000
PAGE_SIZE = 4_000_000  # characters


def stored_fields(model: type[models.Model]) -> dict[str, Field]:
    """Return the fields by column, in the order of the columns' names."""
    fields = {}
    for field in sorted(model._meta.local_concrete_fields, key=lambda field: str(field.column)):
        if not field.generated:
            fields[str(field.column)] = field
    return fields


def stored_type(field: Field) -> Field:
    """Return a plain Django field of the type that this one is stored as."""
    while isinstance(field, models.ForeignKey):
        field = field.target_field
    if isinstance(field, models.JSONField):
        return models.TextField()  # as text it keeps every digit, and JSON's null stays apart from SQL's
    if isinstance(field, models.DecimalField):
        return models.DecimalField(max_digits=field.max_digits, decimal_places=field.decimal_places)
    plain_field: Field = getattr(models, field.get_internal_type())()
    return plain_field


def read_rows(rows: models.QuerySet[Any], fields: Iterable[Field], *annotations: str) -> Iterator[list[Any]]:
    """Yield the values of these fields and annotations, in the order of the primary key.

    Rows are read a page at a time, since a pooler such as PgBouncer does not carry a server-side cursor.
    """
    columns = [_as_stored(field) for field in fields]
    ordered = rows.order_by(rows.model._meta.pk.attname).values_list("pk", *columns, *annotations)
    page_rows = _FIRST_PAGE_ROWS
    page = list(ordered[:page_rows])
    while page:
        size = 0
        for _, *values in page:
            row = [plain_value(value) for value in values]
            size += size_of(row)
            yield row
        if len(page) < page_rows:
            return
        page_rows = max(1, min(2 * page_rows, page_rows * PAGE_SIZE // size, _MAX_PAGE_ROWS))
        page = list(ordered.filter(pk__gt=page[-1][0])[:page_rows])


def plain_value(value: Any) -> Any:
    """Return a value that JSON can hold, in the spelling that the column's `to_python` reads."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return str(value)


def size_of(row: Sequence[Any]) -> int:
    """Estimate the memory that a row of plain values takes, in characters."""
    size = 50 * len(row)
    for value in row:
        if isinstance(value, str):
            size += len(value)
    return size


def _as_stored(field: Field) -> Any:
    column = models.F(field.attname)
    if isinstance(field, models.JSONField):
        return Cast(column, stored_type(field))
    return models.ExpressionWrapper(column, stored_type(field))
