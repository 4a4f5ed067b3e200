"""Triggers by which the database itself refuses to change what is published or issued.

Admin and querysets bypass `save()`, so a rule in Python would not hold. The triggers are written anew
from the models after every `migrate` rather than kept in migrations: SQLite drops a table's triggers
whenever a migration rebuilds it, and a new column must not escape them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db import DEFAULT_DB_ALIAS, connections, models, transaction

_PREFIX = "frozen_"
_REFUSAL = "is frozen: a published or issued record never changes"


@dataclass(frozen=True)
class Freeze:
    """What a model's `freeze()` class method returns. A refused statement raises IntegrityError."""

    when: str = "1 = 1"  # SQL that is true of a frozen `{row}`
    inserts: bool = False  # whether new rows are refused too
    spare: tuple[str, ...] = ()  # columns that may still change
    final: str = "1 = 0"  # SQL that is true of a `{row}` whose spare columns are frozen too


def freeze(using: str = DEFAULT_DB_ALIAS, state: Apps | None = None) -> None:
    """`state` is the models as migrated, where that may be behind the code."""
    connection = connections[using]
    write, differs = (
        (_postgresql_trigger, "IS DISTINCT FROM") if connection.vendor == "postgresql" else (_sqlite_trigger, "IS NOT")
    )
    with transaction.atomic(using), connection.cursor() as cursor:
        thaw(using)
        for model in (state or installed_apps).get_models():
            for name, event, condition in _guards(model, differs):
                if event != "TRUNCATE" or connection.vendor == "postgresql":
                    cursor.execute(write(name, event, model._meta.db_table, condition))


def thaw(using: str = DEFAULT_DB_ALIAS) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS refuse_frozen CASCADE")
            return
        cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger' AND name GLOB %s", [f"{_PREFIX}*"])
        for (name,) in cursor.fetchall():
            cursor.execute(f'DROP TRIGGER "{name}"')


def thaw_for_migration(using: str, plan: list[Any], **kwargs: Any) -> None:
    if plan:
        thaw(using)


def freeze_after_migration(using: str, apps: Apps | None = None, **kwargs: Any) -> None:
    freeze(using, apps)


def _guards(model: type[models.Model], differs: str) -> Iterator[tuple[str, str, str]]:
    """Each trigger of a table: its name, its event and its condition."""
    current = installed_apps.all_models[model._meta.app_label].get(str(model._meta.model_name))
    if current is None or not hasattr(current, "freeze"):
        return
    rule: Freeze = current.freeze()
    name = f"{_PREFIX}{model._meta.db_table}"
    old, new = rule.when.format(row="OLD"), rule.when.format(row="NEW")
    updated = f"({old}) OR ({new})" if rule.inserts else old
    if rule.spare:
        columns = [field.column for field in model._meta.fields if field.column not in rule.spare]
        changed = " OR ".join(f'OLD."{column}" {differs} NEW."{column}"' for column in columns)
        updated = f"({updated}) AND ({changed} OR ({rule.final.format(row='OLD')}))"
    yield f"{name}_delete", "DELETE", old
    yield f"{name}_update", "UPDATE", updated
    any_frozen = f'EXISTS (SELECT 1 FROM "{model._meta.db_table}" AS kept WHERE {rule.when.format(row="kept")})'
    yield f"{name}_truncate", "TRUNCATE", any_frozen
    if rule.inserts:
        yield f"{name}_insert", "INSERT", new


def _sqlite_trigger(name: str, event: str, table: str, condition: str) -> str:
    return (
        f'CREATE TRIGGER "{name}" BEFORE {event} ON "{table}" WHEN {condition} '
        f"BEGIN SELECT RAISE(ABORT, '{table} {_REFUSAL}'); END"
    )


def _postgresql_trigger(name: str, event: str, table: str, condition: str) -> str:
    # A trigger's WHEN cannot hold a subquery here, so the condition is the function's argument.
    query = f"SELECT {condition}".replace("OLD.", "($1).").replace("NEW.", "($2).").replace("'", "''")
    each = "STATEMENT" if event == "TRUNCATE" else "ROW"
    return f"""
        CREATE OR REPLACE FUNCTION refuse_frozen() RETURNS trigger LANGUAGE plpgsql AS $body$
        DECLARE frozen boolean;
        BEGIN
            EXECUTE TG_ARGV[0] INTO frozen USING OLD, NEW;
            IF frozen THEN
                RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' {_REFUSAL}';
            END IF;
            RETURN CASE WHEN TG_OP = 'DELETE' THEN OLD ELSE NEW END;
        END $body$;
        CREATE TRIGGER "{name}" BEFORE {event} ON "{table}" FOR EACH {each} EXECUTE FUNCTION refuse_frozen('{query}')
    """
