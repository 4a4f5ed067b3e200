"""Whether the database is fit for this release: its encoding, its migrations and its triggers."""

from collections.abc import Iterable

from django.apps.registry import Apps
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.state import ProjectState

from office.freezing import find_faulty_triggers
from tarifnik.invocation import program_name

MigrationKey = tuple[str, str]  # the app and the name


def require_ready_database() -> None:
    """Refuse a database that no server or worker may write to."""
    require_current_schema()
    faults = find_faulty_triggers()
    if faults:
        others = f", and {len(faults) - 1} more are missing or altered" if len(faults) > 1 else ""
        raise CommandError(
            f"The database does not protect what is published or issued: {faults[0]}{others}. "
            f"Run `{program_name()} migrate` to write the triggers anew, and then `{program_name()} verify`."
        )


def require_current_schema() -> None:
    """Refuse a database whose tables are not this release's."""
    require_utf8()
    executor = MigrationExecutor(connection)
    refuse_later_database(executor.loader)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        state = "is from an earlier release" if executor.loader.applied_migrations else "has not been set up"
        raise CommandError(f"The database {state}. Run this first: {program_name()} migrate")


def require_utf8() -> None:
    """Refuse a PostgreSQL database in another encoding, which would take the tables and then fail on the texts."""
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        cursor.execute("SHOW server_encoding")
        (encoding,) = cursor.fetchone()
    if encoding != "UTF8":
        raise CommandError(
            f"The database's encoding is {encoding}, and Tarifnik needs UTF8. "
            "Make another with `createdb --encoding UTF8 --locale C --template template0 NAME`, "
            "and name it in DATABASE_URL."
        )


def refuse_later_database(loader: MigrationLoader) -> None:
    """Refuse a database that a later release has migrated."""
    unknown = unknown_migrations(loader, applied_migrations(loader))
    if unknown:
        raise CommandError(f"The database is from a later release of Tarifnik: it has the migration {unknown[0]}.")


def applied_migrations(loader: MigrationLoader) -> list[MigrationKey]:
    """List the migrations that the database has. Those of an app that is no longer installed do not count."""
    return sorted(key for key in loader.applied_migrations if key[0] in loader.migrated_apps)


def unknown_migrations(loader: MigrationLoader, keys: Iterable[MigrationKey]) -> list[str]:
    """Name those of the migrations that this release neither has nor has squashed."""
    known = set(loader.disk_migrations)
    for migration in loader.disk_migrations.values():
        known.update((app, name) for app, name in migration.replaces)
    return sorted(".".join(key) for key in keys if key not in known)


def applied_in_order(loader: MigrationLoader) -> list[Migration]:
    """List the applied migrations, each after those that it depends on."""
    graph = loader.graph
    ordered: dict[MigrationKey, Migration] = {}
    for leaf in graph.leaf_nodes():
        for key in graph.forwards_plan(leaf):
            if key in loader.applied_migrations:
                ordered.setdefault(key, graph.nodes[key])
    return list(ordered.values())


def applied_state(loader: MigrationLoader) -> Apps:
    """Return the models as the database has them, which may be behind the code."""
    state = ProjectState(real_apps=loader.unmigrated_apps)
    for migration in applied_in_order(loader):
        migration.mutate_state(state, preserve=False)
    return state.apps
