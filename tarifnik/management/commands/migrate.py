from typing import Any

from django.core.management.base import CommandError
from django.core.management.commands import migrate
from django.db import Error, connection
from django.db.migrations import Migration
from django.db.migrations.loader import MigrationLoader

from tarifnik.schema import refuse_later_database, require_utf8
from tarifnik.transactions import schema_transaction


class Command(migrate.Command):
    """Django's `migrate` as one transaction.

    Migrations run with the freeze triggers off and the seals removed (see `office.apps`). If this fails or is
    killed, the database itself brings both back. So no migration may do what a transaction forbids.
    """

    help = "Bring the database up to this release, and write its triggers anew. If this fails, nothing changes."
    step = "The migration"

    def handle(self, *args: Any, **options: Any) -> None:
        require_utf8()
        refuse_later_database(MigrationLoader(connection))
        try:
            with schema_transaction():
                super().handle(*args, **options)
        except Error as error:
            raise CommandError(f"{self.step} failed, and the database is as it was before.\n{error}") from error
        except Exception as error:
            error.add_note("The database is as it was before.")
            raise

    def migration_progress_callback(self, action: str, migration: Migration | None = None, fake: bool = False) -> None:
        if action.endswith("apply_start"):
            self.step = f"The migration {migration}"
        if action.endswith("apply_success") and connection.vendor == "postgresql":
            connection.check_constraints()  # else the next migration could alter no table that this one has written to
        super().migration_progress_callback(action, migration, fake)
