"""A table's rows as plain values that mean the same on either engine.

Columns are read by the type that they are stored as. A model's own field classes and `save()` take no part,
so a row comes back as it was, whatever a later release has made of them.
"""

from base64 import b64encode
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from django.apps.registry import Apps
from django.db import connection, models
from django.db.models.functions import Cast

_ROWS_AT_ONCE = 20  # a row may hold a megabyte

_Field = models.Field[Any, Any]


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.model = model
        self.name = model._meta.db_table
        self.quoted = connection.ops.quote_name(self.name)
        self.fields = {
            str(field.column): field
            for field in sorted(model._meta.local_concrete_fields, key=lambda field: str(field.column))
            if not field.generated
        }

    def read(self) -> Iterator[list[Any]]:
        columns = map(_as_stored, self.fields.values())
        rows = self.model._base_manager.order_by(self.model._meta.pk.attname).values_list(*columns)
        return ([_plain(value) for value in row] for row in rows.iterator(_ROWS_AT_ONCE))

    def insert(self, rows: list[list[Any]]) -> None:
        columns, holes = ", ".join(map(connection.ops.quote_name, self.fields)), ", ".join(["%s"] * len(self.fields))
        values = [
            [
                kind.get_db_prep_save(kind.to_python(value), connection)
                for kind, value in zip(self._kinds, row, strict=True)
            ]
            for row in rows
        ]
        with connection.cursor() as cursor:
            cursor.executemany(f"INSERT INTO {self.quoted} ({columns}) VALUES ({holes})", values)

    def has_rows(self) -> bool:
        return self.model._base_manager.exists()

    def last_id(self) -> int | None:
        """The last id given. A deleted row's must not be given again: its history would pass to the new row."""
        if not (key := self.model._meta.auto_field):
            return None
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
                cursor.execute(query, [self.quoted, key.column])
            else:
                cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [self.name])
            (given,) = cursor.fetchone() or (0,)
        return max(given or 0, self.model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)

    def count_on_from(self, last_id: int | None) -> None:
        if not last_id or not (key := self.model._meta.auto_field):
            return
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [self.quoted, key.column, last_id])
            else:
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [self.name])
                cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [self.name, last_id])

    @cached_property
    def _kinds(self) -> list[_Field]:
        return [_stored_kind(field) for field in self.fields.values()]


def tables_of(state: Apps) -> dict[str, Table]:
    """Every table that the migrations have made, so that a new model cannot be left out."""
    stored = [model for model in state.get_models(include_auto_created=True) if model._meta.can_migrate(connection)]
    return {table.name: table for table in sorted(map(Table, stored), key=lambda table: table.name)}


def describe(counts: Mapping[str, int]) -> str:
    """Rows by table, in the terms that an administrator can check."""
    quotes, documents, users = (counts.get(name, 0) for name in ("quotes_quote", "quotes_document", "accounts_user"))
    return f"{sum(counts.values())} rows (quotes: {quotes}, documents: {documents}, users: {users})"


def _stored_kind(field: _Field) -> _Field:
    while isinstance(field, models.ForeignKey):
        field = field.target_field
    if isinstance(field, models.JSONField):
        return models.TextField()  # as text it keeps every digit, and JSON's null stays apart from SQL's
    if isinstance(field, models.DecimalField):
        return models.DecimalField(max_digits=field.max_digits, decimal_places=field.decimal_places)
    kind: _Field = getattr(models, field.get_internal_type())()
    return kind


def _as_stored(field: _Field) -> Any:
    wrap = Cast if isinstance(field, models.JSONField) else models.ExpressionWrapper
    return wrap(models.F(field.attname), _stored_kind(field))


def _plain(value: Any) -> Any:
    """In the spelling that the column's `to_python` reads."""
    if value is None or isinstance(value, str | int | float):
        return value
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
