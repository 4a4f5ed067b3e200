"""The two transactions that take in the whole database: one to change its tables, and one to read them."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_SCHEMA_LOCK = 0x7461726966  # any number that no other program uses in this database


@contextmanager
def schema_transaction() -> Iterator[None]:
    """Change tables and rows all at once or not at all. A second `migrate` or `restore` waits for the first."""
    # SQLite alters tables inside a transaction only if its foreign keys were switched off before it began.
    with connection.constraint_checks_disabled(), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_SCHEMA_LOCK])
        yield


@contextmanager
def snapshot() -> Iterator[None]:
    """Let every read see the database as the first one did. No writer waits."""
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
