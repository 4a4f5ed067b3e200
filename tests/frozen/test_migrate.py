"""`migrate` with one more migration, as a later release would bring."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection
from django.db.migrations.loader import MigrationLoader

from office import freezing
from office.models import Seal
from office.seals import find_damage
from tariffs import migrations
from tariffs.models import Cell, Risk
from tarifnik.schema import applied_state
from tests.backups.filling import contents, execute, verify
from tests.conftest import thawed
from tests.server.installations import on_the_test_database
from underwriting.quotes.models import Quote, QuoteEvent

MIGRATION = """
import os, signal
from django.db import migrations, models
from django.db.migrations import AddField, RunPython, RunSQL

class Migration(migrations.Migration):
    dependencies = [("tariffs", "{previous}")]
    operations = [{operations}]
"""
ADD_COLUMN = 'AddField("risk", "colour", models.CharField(max_length=9, default="red"))'
RENAME_RISKS = """RunSQL("UPDATE tariffs_risk SET name_en = name_en || '!'", "")"""
RESTATE_CELLS = """RunSQL([
    "INSERT INTO tariffs_cell (row_id, column_id, value) SELECT row_id, NULL, value FROM tariffs_cell "
    "WHERE id = (SELECT MIN(id) FROM tariffs_cell WHERE column_id IS NOT NULL)",
    "DELETE FROM tariffs_cell WHERE id = (SELECT MIN(id) FROM tariffs_cell WHERE column_id IS NOT NULL)",
], "")"""


@pytest.fixture
def later_release(transactional_db, filled, tmp_path, settings, monkeypatch):
    """Adds a migration for each of the operations given, and takes them back after the test."""
    package = tmp_path.name
    folder = shutil.copytree(Path(migrations.__file__).parent, tmp_path / package)
    last = max(path.stem for path in folder.glob("0*.py"))
    monkeypatch.syspath_prepend(tmp_path)

    def add(*operations):
        previous = last
        for number, operation in enumerate(operations, 9001):
            (folder / f"{number}_later.py").write_text(MIGRATION.format(previous=previous, operations=operation))
            previous = f"{number}_later"
        settings.MIGRATION_MODULES = {"tariffs": package}
        return package

    yield add
    call_command("migrate", "tariffs", last, verbosity=0)


def damage():
    """As the later release would find it, whose models have the new columns."""
    return {(row.table, row.row_id, row.kind) for row in find_damage(applied_state(MigrationLoader(connection)))}


def assert_untouched(before):
    assert contents() == before
    assert verify() == (False, "")  # it asks for `migrate`, since none of the later migrations is recorded
    assert freezing.find_faulty_triggers() == []
    with pytest.raises(IntegrityError, match="is frozen"):
        Risk.objects.update(name_ru="x")


def test_a_migrate_that_fails_midway_changes_nothing(later_release):
    before = contents()
    later_release(RENAME_RISKS, ADD_COLUMN, 'RunSQL("SELECT no_such_column FROM tariffs_risk", "")')
    with pytest.raises(
        CommandError, match=r"(?s)tariffs\.9003_later failed, and the database is as it.*no_such_column"
    ):
        call_command("migrate", verbosity=0)
    assert_untouched(before)


def test_a_migrate_that_is_killed_changes_nothing(later_release, tmp_path):
    before = contents()
    package = later_release(RENAME_RISKS, ADD_COLUMN, "RunPython(lambda *_: os.kill(os.getpid(), signal.SIGKILL))")
    script = (
        "from tarifnik import cli, settings; "
        f"settings.MIGRATION_MODULES = {{'tariffs': {package!r}}}; cli.main(['migrate', '--skip-checks'])"
    )
    env = on_the_test_database(tmp_path, PYTHONPATH=str(tmp_path))
    done = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True)
    assert done.returncode == -signal.SIGKILL, done.stderr
    assert "9002_later... OK" in done.stdout
    assert_untouched(before)


def test_new_columns_and_restated_rows_break_no_seal_and_are_sealed_themselves(later_release):
    last_cell = Cell.objects.latest("pk").pk
    later_release(RENAME_RISKS, RESTATE_CELLS, ADD_COLUMN)
    call_command("migrate", verbosity=0)
    assert Cell.objects.latest("pk").pk > last_cell
    assert damage() == set()
    risk = Risk.objects.first()
    freezing.thaw()
    execute(f"UPDATE tariffs_risk SET colour = 'blue' WHERE id = {risk.pk}")
    assert damage() == {("tariffs_risk", risk.pk, "changed")}


def test_an_upgrade_vouches_for_no_damaged_row(later_release, caplog):
    quote, risk = Quote.objects.exclude(number=None).get(), Risk.objects.first()
    cell, event = Cell.objects.exclude(column=None).earliest("pk"), quote.events.first()
    with thawed():
        Quote.objects.filter(pk=quote.pk).update(policyholder="ООО «Подмена»")
        Risk.objects.filter(pk=risk.pk).update(name_ru="Другое")
        Cell.objects.filter(pk=cell.pk).update(value="0.123")  # the one that the migration moves to a new row
        QuoteEvent.objects.filter(pk=event.pk).delete()
        (forged,) = QuoteEvent.objects.bulk_create([QuoteEvent(quote=quote, kind="approved", user=quote.author)])
    later_release(RESTATE_CELLS, ADD_COLUMN)
    call_command("migrate", verbosity=0)
    assert "do not match their digests: 5." in caplog.text
    lasting = {
        ("quotes_quote", quote.pk, "changed"),
        ("tariffs_cell", cell.pk, "deleted"),
        ("quotes_quoteevent", event.pk, "deleted"),
        ("quotes_quoteevent", forged.pk, "added"),
    }
    assert damage() == {*lasting, ("tariffs_risk", risk.pk, "changed")}

    freezing.thaw()
    Risk.objects.filter(pk=risk.pk).update(name_ru=risk.name_ru)
    assert damage() == lasting  # put right, it matches its seal in spite of the new column


def test_rows_whose_seals_were_deleted_get_none_from_an_upgrade(later_release):
    with thawed():
        count, _ = Seal.objects.all().delete()
    later_release(RENAME_RISKS)
    call_command("migrate", verbosity=0)
    assert len(damage()) == count


def test_a_release_that_freezes_more_seals_the_rows_that_it_adds(transactional_db, filled, monkeypatch):
    draft_event = QuoteEvent.objects.get(quote__number=None)
    monkeypatch.setattr(QuoteEvent, "freeze", lambda: freezing.Freeze())
    assert damage() == {("quotes_quoteevent", draft_event.pk, "added")}
    call_command("migrate", verbosity=0)
    assert damage() == set()
    monkeypatch.undo()
