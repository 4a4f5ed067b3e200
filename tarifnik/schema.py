"""How the database's tables stand to this release's migrations."""

from collections.abc import Iterable

from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from tarifnik.cli import typed_command

MigrationKey = tuple[str, str]  # the app and the name


def require_current_schema() -> None:
    executor = MigrationExecutor(connection)
    refuse_later_database(executor.loader)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        state = "is from an earlier release" if executor.loader.applied_migrations else "has not been set up"
        raise CommandError(f"The database {state}. Run this first: {typed_command()} migrate")


def refuse_later_database(loader: MigrationLoader) -> None:
    """Migrations of an app that is no longer installed do no harm."""
    if unknown := unknown_migrations(
        loader, (key for key in loader.applied_migrations if key[0] in loader.migrated_apps)
    ):
        raise CommandError(f"The database is from a later release of Tarifnik: it has the migration {unknown[0]}.")


def unknown_migrations(loader: MigrationLoader, keys: Iterable[MigrationKey]) -> list[str]:
    squashed = {tuple(key) for migration in loader.disk_migrations.values() for key in migration.replaces}
    return sorted(".".join(key) for key in keys if key not in loader.disk_migrations and key not in squashed)
