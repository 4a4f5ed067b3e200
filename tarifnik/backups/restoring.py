"""Restoring a backup into an empty database: all of it, or nothing.

The tables are first made as they were when the backup was written. The rows go in, and the migrations since
then run over them as in any upgrade. So a new release needs no code of its own to open an old backup.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.apps.registry import Apps
from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState

from office import freezing
from office.stored_rows import PAGE_SIZE, size_of
from tarifnik.backups.archive import check_archive, read_records
from tarifnik.backups.fitting import replace_unstorable_characters, widen_columns
from tarifnik.backups.tables import DatabaseTable, tables_of
from tarifnik.schema import (
    MigrationKey,
    applied_in_order,
    applied_state,
    refuse_later_database,
    require_utf8,
    unknown_migrations,
)
from tarifnik.transactions import schema_transaction

# A database that has only been migrated, or served for a while to nobody, has rows in these.
_HOUSEKEEPING_TABLES = {
    "auth_permission",
    "axes_accessattempt",
    "django_content_type",
    "django_session",
    "office_sealedtable",
}


@dataclass
class RestoreReport:
    counts: Counter[str] = field(default_factory=Counter)  # of rows, by table
    notes: list[str] = field(default_factory=list)  # on values that the engine could not take as they were


def restore_backup(path: Path) -> RestoreReport:
    """Fill an empty database from a backup, and bring it up to this release."""
    migrations = {(app, name) for app, name in check_archive(path)["migrations"]}
    unknown = unknown_migrations(MigrationLoader(None), migrations)
    if unknown:
        raise CommandError(f"{path} is from a later release, with the migration {unknown[0]}. Upgrade Tarifnik first.")
    require_utf8()
    loader = MigrationLoader(connection)
    refuse_later_database(loader)
    state = applied_state(loader)
    existing = tables_of(state).values()
    _require_empty(existing)  # before any lock is taken, in case the database is somebody's live one
    with schema_transaction():
        _lock(existing)
        _require_empty(existing)
        freezing.thaw()
        if set(MigrationRecorder(connection).applied_migrations()) != migrations:
            _drop(existing)
            state = _build_tables(migrations)
        tables = tables_of(state)
        _clear(tables.values())
        report = _load(path, tables)
        connection.check_constraints()
        _analyze()
        call_command("migrate", verbosity=0, interactive=False)
    _analyze()
    return report


def _require_empty(tables: Iterable[DatabaseTable]) -> None:
    for table in tables:
        if table.name not in _HOUSEKEEPING_TABLES and table.has_rows():
            raise CommandError(
                f"The database is not empty: {table.name} has rows. "
                "Point TARIFNIK_DATA_DIR at a new folder, or DATABASE_URL at a new database."
            )


def _lock(tables: Collection[DatabaseTable]) -> None:
    """Keep others from adding a user meanwhile, say. On SQLite the transaction is lock enough."""
    if connection.vendor == "postgresql" and tables:
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {', '.join(table.quoted_name for table in tables)}")


def _drop(tables: Iterable[DatabaseTable]) -> None:
    with connection.schema_editor() as editor:
        for table in tables:
            editor.execute(editor.sql_delete_table % {"table": table.quoted_name})


def _build_tables(migrations: set[MigrationKey]) -> Apps:
    """Apply just these migrations, and return the models as they leave them."""
    # They are recorded first, since the loader tells by the records whether a squashed migration stands for them.
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    recorder.flush()
    for app, name in sorted(migrations):
        recorder.record_applied(app, name)
    loader = MigrationLoader(connection)
    state = ProjectState(real_apps=loader.unmigrated_apps)
    _ = state.apps  # rendered once, and then only brought up to date
    for migration in applied_in_order(loader):
        with connection.schema_editor() as editor:
            state = migration.apply(state, editor)
    connection.check_constraints()  # on PostgreSQL this defers again the foreign keys that a migration made immediate
    return applied_state(loader)


def _clear(tables: Iterable[DatabaseTable]) -> None:
    """Delete what `migrate` has put in. The backup has those rows too, under the ids that its other rows refer to."""
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {table.quoted_name}")
    connection.check_constraints()  # PostgreSQL widens no column while checks are pending


def _load(path: Path, tables: dict[str, DatabaseTable]) -> RestoreReport:
    report = RestoreReport()
    on_postgresql = connection.vendor == "postgresql"
    if on_postgresql:
        report.notes += widen_columns((table, rows) for table, rows, _ in _read_batches(path, tables))
    for table, rows, last_id in _read_batches(path, tables):
        if on_postgresql:
            report.notes += replace_unstorable_characters(table, rows)
        if rows:
            table.insert(rows)
            report.counts[table.name] += len(rows)
        table.set_last_id(last_id)
    return report


def _read_batches(
    path: Path, tables: dict[str, DatabaseTable]
) -> Iterator[tuple[DatabaseTable, list[list[Any]], int | None]]:
    """Yield a table, some of its rows and its last id. An empty table comes once too."""
    table, last_id = None, None
    rows: list[list[Any]] = []
    size = 0
    for record in read_records(path):
        if table and (isinstance(record, dict) or size > PAGE_SIZE):
            yield table, rows, last_id
            rows, size = [], 0
        if isinstance(record, dict):
            table, last_id = tables.get(record["table"]), record["last_id"]
            if table is None or record["columns"] != list(table.fields):
                raise CommandError(f"The backup's table {record['table']} is not what its migrations make.")
        else:
            rows.append(record)
            size += size_of(record)
    if table:
        yield table, rows, last_id


def _analyze() -> None:
    """Count the rows for PostgreSQL's planner, which until then takes every table for an empty one."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
