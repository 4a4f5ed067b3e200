"""Writing a backup of one moment, while the server goes on."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from tarifnik.backups.archive import Record, write_archive
from tarifnik.backups.tables import DatabaseTable, tables_of
from tarifnik.schema import applied_migrations, applied_state, refuse_later_database
from tarifnik.transactions import snapshot

# A session's key is as good as a password, and nobody minds logging in again after a restore.
_EXCLUDED_TABLES = {"django_session"}


def save_backup(path: Path) -> Counter[str]:
    """Write the tables as they are, even if `migrate` is still to be run, and return the count of rows by table."""
    counts: Counter[str] = Counter()
    with snapshot():
        loader = MigrationLoader(connection)
        refuse_later_database(loader)
        migrations = applied_migrations(loader)
        if not migrations:
            raise CommandError("The database has not been set up, so there is nothing to back up.")
        header = {"created": timezone.now().isoformat(timespec="seconds"), "migrations": migrations}
        tables = tables_of(applied_state(loader)).values()
        write_archive(path, header, _read_tables(tables, counts))
    return counts


def _read_tables(tables: Iterable[DatabaseTable], counts: Counter[str]) -> Iterator[Record]:
    for table in tables:
        if table.name in _EXCLUDED_TABLES:
            continue
        yield {"table": table.name, "columns": list(table.fields), "last_id": table.last_id()}
        for row in table.read():
            counts[table.name] += 1
            yield row
