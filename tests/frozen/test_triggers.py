"""A database that has lost a trigger is noticed, is not served, and is mended by `migrate`."""

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from office.freezing import find_faulty_triggers
from tests.backups.filling import execute, verify

NAME = "frozen_quotes_quote_update"
FAULTS = {
    "sqlite": [
        ("is missing", [f"DROP TRIGGER {NAME}"]),
        (
            "has been altered",
            [f"DROP TRIGGER {NAME}", f"CREATE TRIGGER {NAME} BEFORE UPDATE ON quotes_quote BEGIN SELECT 1; END"],
        ),
    ],
    "postgresql": [
        ("is missing", [f"DROP TRIGGER {NAME} ON quotes_quote"]),
        ("is missing", [f"ALTER TABLE quotes_quote DISABLE TRIGGER {NAME}"]),
        (
            "has been altered",
            [f"CREATE OR REPLACE FUNCTION {NAME}() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'"],
        ),
        (
            "has been altered",
            [
                f"CREATE OR REPLACE TRIGGER {NAME} BEFORE UPDATE OF inn ON quotes_quote "
                f"FOR EACH ROW EXECUTE FUNCTION {NAME}()"
            ],
        ),
    ],
}


@pytest.mark.parametrize(("fault", "statements"), FAULTS[connection.vendor])
def test_without_one_trigger_verify_fails_and_nothing_starts_until_migrate(transactional_db, fault, statements):
    assert find_faulty_triggers() == []
    for statement in statements:
        execute(statement)
    clean, output = verify()
    assert not clean
    assert f"the trigger {NAME} {fault}" in output
    for command in (["serve", "--port", "0"], ["worker"]):
        with pytest.raises(CommandError, match=f"{NAME} {fault}. Run `.* migrate`"):
            call_command(*command)
    call_command("migrate", verbosity=0)
    assert verify()[0]
