"""Writing a backup of one moment, while the server goes on."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.management.base import CommandError
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from tarifnik.backups.archive import Record, write_archive
from tarifnik.backups.tables import Table, tables_of
from tarifnik.schema import applied_state, refuse_later_database

# A session's key is as good as a password, and nobody minds logging in again after a restore.
_LEFT_OUT = {"django_session"}


def save_backup(path: Path) -> Counter[str]:
    """The rows written, by table. The tables are taken as they are, even if `migrate` is still to be run."""
    counts: Counter[str] = Counter()
    with _snapshot():
        loader = MigrationLoader(connection)
        refuse_later_database(loader)
        migrations = sorted(key for key in loader.applied_migrations if key[0] in loader.migrated_apps)
        if not migrations:
            raise CommandError("The database has not been set up, so there is nothing to back up.")
        header = {"created": timezone.now().isoformat(timespec="seconds"), "migrations": migrations}
        write_archive(path, header, _records(tables_of(applied_state(loader)).values(), counts))
    return counts


def _records(tables: Iterable[Table], counts: Counter[str]) -> Iterator[Record]:
    for table in tables:
        if table.name not in _LEFT_OUT:
            yield {"table": table.name, "columns": list(table.fields), "last_id": table.last_id()}
            for row in table.read():
                counts[table.name] += 1
                yield row


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every read sees the database as the first one did, and no writer waits."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
        else:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
