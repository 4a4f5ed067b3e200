"""Values that SQLite would take and PostgreSQL would not."""

import json
from io import StringIO

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command
from django.db import connection, models

from tarifnik.backups.archive import check_archive, read_records, write_archive
from tests.backups.filling import contents, empty, execute, verify
from tests.conftest import client_for
from underwriting.accounts.models import User
from underwriting.portfolio.models import Job
from underwriting.quotes.models import AuthorityLimit

ON_POSTGRESQL = connection.vendor == "postgresql"


def test_every_integer_field_refuses_what_postgresql_cannot_store():
    beyond = {"Small": 2**15, "Big": 2**63}  # from the manual's table of numeric types
    fields = [field for model in apps.get_models() for field in model._meta.fields]
    integers = [field for field in fields if isinstance(field, models.IntegerField)]
    assert len(integers) > 50
    for field in integers:
        value = next((limit for size, limit in beyond.items() if size in field.get_internal_type()), 2**31)
        with pytest.raises(ValidationError):
            field.run_validators(value)


def test_admin_refuses_a_backdating_of_99999_days(make_user):
    client = client_for(make_user("admin"))
    response = client.post("/admin/quotes/authoritylimit/add/", {"role": "underwriter", "backdating": "99999"})
    assert "less than or equal to 32767" in response.text
    assert not AuthorityLimit.objects.exists()


def edit_backup(path, changes):
    """Set values in the first row of each table named: `{table: {column: value}}`."""
    records, pending = list(read_records(path)), {}
    for record in records:
        if isinstance(record, dict):
            columns, pending = record["columns"], changes.get(record["table"], {})
            continue
        for column, value in pending.items():
            record[columns.index(column)] = value
        pending = {}
    write_archive(path, check_archive(path), records)


@pytest.fixture
def narrowed_again():
    """The columns that a restore has widened, as the other tests expect them."""
    yield
    if ON_POSTGRESQL:
        empty()
        for table in ("quotes_authoritylimit", "quotes_historicalauthoritylimit"):
            execute(f"ALTER TABLE {table} ALTER COLUMN backdating TYPE smallint")
        execute("ALTER TABLE accounts_user ALTER COLUMN job_title TYPE varchar(200)")


def test_a_backup_that_holds_such_values_restores_with_them(backup, narrowed_again):
    AuthorityLimit.objects.create(role="underwriter", backdating=5)
    call_command("backup", backup)
    parameters = json.dumps({"nul": "a\0", "half": "\ud800", "whole": "😀", "path": "\\u0000"})
    changes = {
        "quotes_authoritylimit": {"backdating": 99999},
        "quotes_historicalauthoritylimit": {"backdating": 2**40},
        "accounts_user": {"job_title": "я" * 300, "last_name": "a\0b"},
        "portfolio_job": {"parameters": parameters},
    }
    edit_backup(backup, changes)
    empty()
    output = StringIO()
    call_command("restore", backup, stdout=output)

    limit, user = AuthorityLimit.objects.get(), User.objects.earliest("pk")
    assert (limit.backdating, limit.history.get().backdating, user.job_title) == (99999, 2**40, "я" * 300)
    if ON_POSTGRESQL:
        assert f"table quotes_authoritylimit, row {limit.pk}, column backdating. It is kept" in output.getvalue()
        assert f"table accounts_user, row {user.pk}, column last_name. It is replaced" in output.getvalue()
        assert user.last_name == "a\ufffdb"
        assert Job.objects.get().parameters == {"nul": "a\ufffd", "half": "\ufffd", "whole": "😀", "path": "\\u0000"}
    else:
        assert (user.last_name, Job.objects.get().parameters) == ("a\0b", json.loads(parameters))
    assert verify()[0]
    limit.delete()  # which writes the value into the history once more
    assert AuthorityLimit.history.latest().backdating == 99999


def test_a_refused_row_is_named_with_its_table_and_column(backup):
    job, whole = Job.objects.get(), backup.read_bytes()
    empty()
    before = contents()
    for column, value in (("row_count", "many"), ("created_at", "yesterday"), ("kind", None), ("parameters", "{")):
        backup.write_bytes(whole)
        edit_backup(backup, {"portfolio_job": {column: value}})
        with pytest.raises(
            CommandError, match=rf"table portfolio_job, row {job.pk}.*\b{column}\b.*Nothing was changed"
        ):
            call_command("restore", backup)
    assert contents() == before
