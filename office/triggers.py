"""Triggers that refuse a statement, as each engine creates, lists and drops them. `office.freezing` says which."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db import connection

_REFUSAL = "is frozen: a published or issued record never changes"

_SQLITE_TRIGGERS = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'frozen_*'"
# A trigger that is disabled, or fires on a replica only, counts as missing.
_POSTGRESQL_TRIGGERS = """
    SELECT tgname, pg_get_triggerdef(pg_trigger.oid, true), prosrc
    FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE starts_with(tgname, 'frozen_') AND tgenabled IN ('O', 'A') AND pg_table_is_visible(tgrelid)
"""
# In release 1.0.0 all the triggers shared the function `refuse_frozen`.
_POSTGRESQL_FUNCTIONS = """
    SELECT proname FROM pg_proc
    WHERE (starts_with(proname, 'frozen_') OR proname = 'refuse_frozen')
        AND prorettype = 'trigger'::regtype AND pg_function_is_visible(oid)
"""


@dataclass(frozen=True)
class Trigger:
    table: str
    event: str  # INSERT, UPDATE, DELETE or TRUNCATE
    refuses_when: str  # SQL, which may read OLD and NEW

    @property
    def name(self) -> str:
        return f"frozen_{self.table}_{self.event.lower()}"

    @property
    def sqlite_statement(self) -> str:
        return (
            f'CREATE TRIGGER "{self.name}" BEFORE {self.event} ON "{self.table}" WHEN {self.refuses_when} '
            f"BEGIN SELECT RAISE(ABORT, '{self.table} {_REFUSAL}'); END"
        )

    @property
    def postgresql_statement(self) -> str:
        """Spelt as `pg_get_triggerdef` gives it back."""
        each = "STATEMENT" if self.event == "TRUNCATE" else "ROW"
        return (
            f"CREATE TRIGGER {self.name} BEFORE {self.event} ON {self.table} "
            f"FOR EACH {each} EXECUTE FUNCTION {self.name}()"
        )

    @property
    def postgresql_function_body(self) -> str:
        """A trigger's WHEN cannot hold a subquery on PostgreSQL, so the condition is in its function."""
        row = "OLD" if self.event == "DELETE" else "NEW"
        return (
            f"BEGIN IF ({self.refuses_when}) THEN "
            f"RAISE integrity_constraint_violation USING MESSAGE = '{self.table} {_REFUSAL}'; "
            f"END IF; RETURN {row}; END"
        )


def create(triggers: Iterable[Trigger]) -> None:
    with connection.cursor() as cursor:
        for trigger in triggers:
            if connection.vendor == "postgresql":
                cursor.execute(
                    f"CREATE FUNCTION {trigger.name}() RETURNS trigger LANGUAGE plpgsql "
                    f"AS $body${trigger.postgresql_function_body}$body$; "
                    f"DROP TRIGGER IF EXISTS {trigger.name} ON {trigger.table}; "  # one that calls another function
                    f"{trigger.postgresql_statement}"
                )
            else:
                cursor.execute(trigger.sqlite_statement)


def drop_all() -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_POSTGRESQL_FUNCTIONS)
            for (name,) in cursor.fetchall():
                cursor.execute(f'DROP FUNCTION "{name}"() CASCADE')
        else:
            cursor.execute(_SQLITE_TRIGGERS)
            for name, _ in cursor.fetchall():
                cursor.execute(f'DROP TRIGGER "{name}"')


def find_faults(expected: Iterable[Trigger]) -> Iterator[str]:
    """Describe each of these triggers that the database lacks, or holds in another form."""
    on_postgresql = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        cursor.execute(_POSTGRESQL_TRIGGERS if on_postgresql else _SQLITE_TRIGGERS)
        stored = {name: definition for name, *definition in cursor.fetchall()}
    for trigger in expected:
        if on_postgresql:
            definition = [trigger.postgresql_statement, trigger.postgresql_function_body]
        else:
            definition = [trigger.sqlite_statement]
        if trigger.name not in stored:
            yield f"the trigger {trigger.name} is missing"
        elif stored[trigger.name] != definition:
            yield f"the trigger {trigger.name} has been altered"
