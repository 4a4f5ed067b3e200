"""A table as a backup reads and fills it. A model's own field classes and `save()` take no part."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.apps.registry import Apps
from django.core.exceptions import ValidationError
from django.core.management.base import CommandError
from django.db import DatabaseError, connection, models, transaction

from office.stored_rows import read_rows, stored_fields, stored_type


class DatabaseTable:
    def __init__(self, model: type[models.Model]) -> None:
        self.model = model
        self.name = model._meta.db_table
        self.quoted_name = connection.ops.quote_name(self.name)
        self.fields = stored_fields(model)
        self.types = {column: stored_type(field) for column, field in self.fields.items()}

    def read(self) -> Iterator[list[Any]]:
        return read_rows(self.model._base_manager.all(), self.fields.values())

    def insert(self, rows: list[list[Any]]) -> None:
        """Insert rows of plain values. A refusal names the row, and its column where one is at fault."""
        try:
            self._insert_together(rows)
        except DatabaseError:
            for row in rows:
                try:
                    self._insert_together([row])
                except DatabaseError as error:
                    raise self._refusal(row, self._find_refused_column(row), error) from error

    def describe_row(self, row: list[Any], column: str | None) -> str:
        """Name a row by its table and its primary key, with one of its columns."""
        key = row[list(self.fields).index(str(self.model._meta.pk.column))]
        place = f"table {self.name}, row {key}"
        return f"{place}, column {column}" if column else place

    def has_rows(self) -> bool:
        return self.model._base_manager.exists()

    def last_id(self) -> int | None:
        """Return the last id given. A deleted row's must not be given again: its history would pass to the new row."""
        key = self.model._meta.auto_field
        if key is None:
            return None
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
                cursor.execute(query, [self.quoted_name, key.column])
            else:
                cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [self.name])
            (last_given,) = cursor.fetchone() or (0,)
        last_stored = self.model._base_manager.aggregate(last=models.Max("pk"))["last"]
        return max(last_given or 0, last_stored or 0)

    def set_last_id(self, last_id: int | None) -> None:
        """Let the next row get the id after this one."""
        key = self.model._meta.auto_field
        if key is None or not last_id:
            return
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
                cursor.execute(query, [self.quoted_name, key.column, last_id])
            else:
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [self.name])
                cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [self.name, last_id])

    def _insert_together(self, rows: list[list[Any]]) -> None:
        columns = ", ".join(connection.ops.quote_name(column) for column in self.fields)
        placeholders = ", ".join(["%s"] * len(self.fields))
        parameters = [self._prepare(row) for row in rows]
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.executemany(f"INSERT INTO {self.quoted_name} ({columns}) VALUES ({placeholders})", parameters)

    def _prepare(self, row: list[Any]) -> list[Any]:
        parameters = []
        for (column, field), value in zip(self.types.items(), row, strict=True):
            try:
                parameters.append(field.get_db_prep_save(field.to_python(value), connection))
            except (ValidationError, ValueError, TypeError) as error:
                reason = f"{value!r:.60} is no value for a {field.get_internal_type()}."
                raise self._refusal(row, column, reason) from error
        return parameters

    def _find_refused_column(self, row: list[Any]) -> str | None:
        """Find a value that its column's type refuses. For a constraint, the database's own words say more."""
        for (column, field), parameter in zip(self.fields.items(), self._prepare(row), strict=True):
            if parameter is None and not field.null:
                return column
            try:
                with transaction.atomic(), connection.cursor() as cursor:
                    cursor.execute(f"SELECT CAST(%s AS {field.db_type(connection)})", [parameter])
            except DatabaseError:
                return column
        return None

    def _refusal(self, row: list[Any], column: str | None, reason: object) -> CommandError:
        first_line = str(reason).partition("\n")[0].rstrip(".")
        return CommandError(f"The database refused the backup at {self.describe_row(row, column)}: {first_line}.")


def tables_of(state: Apps) -> dict[str, DatabaseTable]:
    """Return every table that the migrations have made, by name, so that a new model cannot be left out."""
    tables = {}
    for model in state.get_models(include_auto_created=True):
        if model._meta.can_migrate(connection):
            tables[model._meta.db_table] = DatabaseTable(model)
    return dict(sorted(tables.items()))


def describe_counts(counts: Mapping[str, int]) -> str:
    """Sum up the rows by table, in the terms that an administrator can check."""
    quotes = counts.get("quotes_quote", 0)
    documents = counts.get("quotes_document", 0)
    users = counts.get("accounts_user", 0)
    return f"{sum(counts.values())} rows (quotes: {quotes}, documents: {documents}, users: {users})"
