"""Restoring a backup into an empty database: all of it, or nothing.

The tables are first made as they were when the backup was written. The rows go in, and the migrations since
then run over them as in any upgrade. So a new release needs no code of its own to open an old backup.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps.registry import Apps
from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState

from office import freezing
from tarifnik.backups.archive import Record, check_archive, read_records
from tarifnik.backups.tables import Table, tables_of
from tarifnik.schema import MigrationKey, applied_in_order, applied_state, refuse_later_database, unknown_migrations

# A database that has only been migrated, or served for a while to nobody, has rows in these.
_NOBODYS_DATA = {"auth_permission", "axes_accessattempt", "django_content_type", "django_session"}
_BATCH_SIZE = 4_000_000  # characters


def restore_backup(path: Path) -> Counter[str]:
    """The rows restored, by table. Some of the migrations may still be to run: see `upgrade`."""
    migrations = {(app, name) for app, name in check_archive(path)["migrations"]}
    if unknown := unknown_migrations(MigrationLoader(None), migrations):
        raise CommandError(f"{path} is from a later release, with the migration {unknown[0]}. Upgrade Tarifnik first.")
    loader = MigrationLoader(connection)
    refuse_later_database(loader)
    state = applied_state(loader)
    present = tables_of(state).values()
    _require_empty(present)
    with _one_transaction():
        _lock(present)
        _require_empty(present)
        freezing.thaw()
        if set(MigrationRecorder(connection).applied_migrations()) != migrations:
            _drop(present)
            state = _build_tables(migrations)
        tables = tables_of(state)
        _clear(tables.values())
        counts = _load(read_records(path), tables)
        connection.check_constraints()
        freezing.freeze(state=state)
    return counts


def upgrade() -> None:
    """Outside the restore's transaction, as a migration may need to be."""
    call_command("migrate", verbosity=0, interactive=False)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("ANALYZE")  # until then the planner takes every table for an empty one


def _require_empty(tables: Iterable[Table]) -> None:
    if filled := [table.name for table in tables if table.name not in _NOBODYS_DATA and table.has_rows()]:
        raise CommandError(
            f"The database is not empty: {filled[0]} has rows. "
            "Point TARIFNIK_DATA_DIR at a new folder, or DATABASE_URL at a new database."
        )


@contextmanager
def _one_transaction() -> Iterator[None]:
    """SQLite alters tables inside a transaction only if its foreign keys were switched off before it began."""
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _lock(tables: Iterable[Table]) -> None:
    """Against a second restore, or a user being added meanwhile. On SQLite the transaction is lock enough."""
    if connection.vendor == "postgresql" and (names := ", ".join(table.quoted for table in tables)):
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {names}")


def _drop(tables: Iterable[Table]) -> None:
    with connection.schema_editor() as editor:
        for table in tables:
            editor.execute(editor.sql_delete_table % {"table": table.quoted})


def _build_tables(migrations: set[MigrationKey]) -> Apps:
    """They are recorded first, since the loader tells by the records whether a squashed migration stands for them."""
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


def _clear(tables: Iterable[Table]) -> None:
    """Of what `migrate` has put there: the backup has those rows too, under the ids that its other rows refer to."""
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {table.quoted}")


def _load(records: Iterable[Record], tables: dict[str, Table]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for heading, rows in _batches(records):
        if (table := tables.get(heading["table"])) is None or heading["columns"] != list(table.fields):
            raise CommandError(f"The backup's table {heading['table']} is not what its migrations make.")
        if rows:
            table.insert(rows)
            counts[table.name] += len(rows)
        table.count_on_from(heading["last_id"])
    return counts


def _batches(records: Iterable[Record]) -> Iterator[tuple[dict[str, Any], list[list[Any]]]]:
    """A table's heading with some of its rows. An empty table comes once too."""
    heading: dict[str, Any] = {}
    rows: list[list[Any]] = []
    size = 0
    for record in records:
        if heading and (isinstance(record, dict) or size > _BATCH_SIZE):
            yield heading, rows
            rows, size = [], 0
        if isinstance(record, dict):
            heading = record
        else:
            rows.append(record)
            size += sum(len(value) if isinstance(value, str) else 50 for value in record)
    if heading:
        yield heading, rows
