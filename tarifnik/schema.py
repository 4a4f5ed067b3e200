"""How the database's tables stand to this release's migrations."""

from collections.abc import Iterable

from django.apps.registry import Apps
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.state import ProjectState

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


def applied_in_order(loader: MigrationLoader) -> list[Migration]:
    graph = loader.graph
    plan = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    return [graph.nodes[key] for key in plan if key in loader.applied_migrations]


def applied_state(loader: MigrationLoader) -> Apps:
    """The models as the database has them, which may be behind the code."""
    state = ProjectState(real_apps=loader.unmigrated_apps)
    for migration in applied_in_order(loader):
        migration.mutate_state(state, preserve=False)
    return state.apps
