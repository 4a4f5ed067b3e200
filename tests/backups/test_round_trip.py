import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from tariffs.models import Risk, Version
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tarifnik.backups.archive import read_records
from tarifnik.backups.tables import DatabaseTable
from tests.backups.filling import PRODUCT, contents, empty, issued_quote, stored_tables
from tests.server.installations import environment, manage
from underwriting.accounts import migrations
from underwriting.accounts.models import User
from underwriting.quotes.models import Document, Quote


def test_every_row_comes_back_by_way_of_a_new_sqlite_database(backup, general_quote, tmp_path):
    """When the tests run on PostgreSQL, this is the move to the other engine and back."""
    call_command("backup", backup)
    before, elsewhere = contents(), environment(tmp_path / "elsewhere")
    restored = manage(elsewhere, "restore", backup)
    assert "(quotes: 3, documents: 3, users: 2)" in restored.stdout, restored.stderr
    assert manage(elsewhere, "verify").stdout.endswith("No differences.\n")
    assert manage(elsewhere, "backup", backup).returncode == 0
    empty()
    call_command("restore", backup)
    assert contents() == before


def test_no_table_is_left_out_but_the_sessions(backup):
    saved = {record["table"] for record in read_records(backup) if isinstance(record, dict)}
    assert stored_tables() - saved == {"django_session", "django_migrations"}
    assert backup.stat().st_mode & 0o077 == 0


def test_a_restored_database_is_frozen_and_counts_on(backup):
    deleted_draft = Version.history.filter(history_type="-").get().id
    last_number = Quote.objects.exclude(number=None).get().number
    empty()
    call_command("restore", backup)
    for change in (
        lambda: Quote.objects.exclude(number=None).update(premium=1),
        lambda: Risk.objects.update(name_ru="x"),
        lambda: Document.objects.all().delete(),
    ):
        with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
            change()
    assert copy_to_draft(current_version(PRODUCT)).pk == deleted_draft + 1
    assert issued_quote(User.objects.get(username="underwriter")).number == f"{last_number[:-1]}2"
    call_command("verify")


def test_a_backup_is_of_one_moment_and_no_writer_waits_for_it(backup, monkeypatch):
    def issue():
        try:
            issued_quote(User.objects.get(username="underwriter"))
        finally:
            connection.close()

    def read_while_another_issues(table):
        if table.name == "quotes_numberseries":  # after the documents, and before the quotes
            with ThreadPoolExecutor() as pool:
                pool.submit(issue).result(timeout=15)
        return read(table)

    before, read = contents(), DatabaseTable.read
    monkeypatch.setattr(DatabaseTable, "read", read_while_another_issues)
    call_command("backup", backup)
    assert Quote.objects.count() == 3
    empty()
    call_command("restore", backup)
    assert contents() == before


LATER_MIGRATION = """
from django.db import migrations

def shout(apps, editor):
    for user in apps.get_model("accounts", "User").objects.all():
        user.post = user.username.upper()
        user.save()

class Migration(migrations.Migration):
    dependencies = [("accounts", "{last}")]
    operations = [
        migrations.RenameField("user", "job_title", "post"),
        migrations.RunPython(shout, migrations.RunPython.noop),
    ]
"""


@pytest.fixture
def later_release(backup, tmp_path, settings, monkeypatch):
    """One more migration, which renames a column and rewrites its rows, on a new database."""
    folder = shutil.copytree(Path(migrations.__file__).parent, tmp_path / "later_migrations")
    last = max(path.stem for path in folder.glob("0*.py"))
    (folder / "9999_later.py").write_text(LATER_MIGRATION.format(last=last))
    monkeypatch.syspath_prepend(tmp_path)
    empty()
    settings.MIGRATION_MODULES = {"accounts": "later_migrations"}
    call_command("migrate", verbosity=0)
    yield
    call_command("migrate", "accounts", last, verbosity=0)


def test_a_later_release_restores_it_and_runs_its_own_migrations_over_it(backup, later_release):
    call_command("restore", backup)
    with connection.cursor() as cursor:
        cursor.execute("SELECT post FROM accounts_user ORDER BY id")
        assert cursor.fetchall() == [("UNDERWRITER",), ("METHODOLOGIST",)]
    with pytest.raises(IntegrityError, match="frozen"):
        Quote.objects.exclude(number=None).update(premium=1)
