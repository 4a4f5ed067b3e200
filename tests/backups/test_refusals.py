import gzip

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError
from django.db.migrations.recorder import MigrationRecorder

from tarifnik.backups import archive
from tarifnik.backups.archive import check_archive, read_records, write_archive
from tests.backups.filling import contents, empty, stored_tables
from underwriting.accounts.models import User
from underwriting.quotes.models import Quote

RECORDS = [{"table": "t", "columns": ["id", "name"], "last_id": 40}, *([n, f"строка {n * n}"] for n in range(40))]


@pytest.fixture
def small(tmp_path):
    write_archive(tmp_path / "small.gz", {"migrations": []}, RECORDS)
    return tmp_path / "small.gz"


def is_refused(path, content):
    path.write_bytes(content)
    try:
        check_archive(path)
    except CommandError:
        return True
    return False


def test_a_file_cut_short_anywhere_is_refused(small):
    whole = small.read_bytes()
    assert all(is_refused(small, whole[:length]) for length in range(len(whole)))


def test_a_changed_byte_is_refused_or_changes_nothing(small):
    whole, harmless = small.read_bytes(), []
    for place, byte in enumerate(whole):
        if not is_refused(small, whole[:place] + bytes([byte ^ 0xFF]) + whole[place + 1 :]):
            assert list(read_records(small)) == RECORDS
            harmless.append(place)
    assert set(harmless) <= set(range(4, 10))  # gzip's own note of the time and the system


@pytest.mark.parametrize(
    "edit",
    [
        lambda lines: lines[:-1],
        lambda lines: lines[:5] + lines[6:],
        lambda lines: [*lines, b"[1]\n"],
        lambda lines: [line.replace(b"1521", b"1522") for line in lines],
    ],
)
def test_a_file_that_was_unpacked_and_edited_is_refused(small, edit):
    assert is_refused(small, gzip.compress(b"".join(edit(gzip.decompress(small.read_bytes()).splitlines(True)))))


@pytest.mark.parametrize("content", [b"", b"SQLite format 3\0", gzip.compress(b'{"other": 1}\n')])
def test_another_kind_of_file_is_refused_before_the_database_is_opened(tmp_path, content):
    (tmp_path / "other").write_bytes(content)
    with pytest.raises(CommandError, match="not a Tarifnik backup"):
        call_command("restore", tmp_path / "other")


@pytest.mark.parametrize("name", ["missing", "."])
def test_a_file_that_cannot_be_read_is_named(tmp_path, name):
    with pytest.raises(CommandError, match=f"Cannot read {tmp_path}"):
        call_command("restore", tmp_path / name)


def test_a_later_format_or_migration_asks_for_an_upgrade(small, monkeypatch):
    write_archive(small, {"migrations": [["quotes", "9999_later"]]}, [])
    with pytest.raises(CommandError, match=r"quotes\.9999_later\. Upgrade"):
        call_command("restore", small)
    monkeypatch.setattr(archive, "FORMAT", 0)
    with pytest.raises(CommandError, match="format 1, from a later release"):
        call_command("restore", small)


def test_a_database_with_anything_in_it_is_left_as_it_is(backup):
    for _ in ("full", "one user"):
        before = contents()
        with pytest.raises(CommandError, match=r"not empty.*Nothing was changed"):
            call_command("restore", backup)
        assert contents() == before
        empty()
        User.objects.create_user("somebody")


def test_rows_that_the_database_refuses_at_the_very_end_change_nothing(backup, tmp_path):
    """One migration is taken out of it too, so that the tables are dropped and made again first."""
    header, table, orphaned = check_archive(backup), None, []
    for record in read_records(backup):
        table = record["table"] if isinstance(record, dict) else table
        if isinstance(record, dict) or table != "accounts_user":
            orphaned.append(record)
    header["migrations"].remove(["sessions", "0001_initial"])
    write_archive(tmp_path / "orphans.gz", header, orphaned)
    empty()
    before = contents(), stored_tables(), MigrationRecorder.Migration.objects.count()
    with pytest.raises(CommandError, match="The database refused the backup"):
        call_command("restore", tmp_path / "orphans.gz")
    assert (contents(), stored_tables(), MigrationRecorder.Migration.objects.count()) == before
    call_command("restore", backup)
    with pytest.raises(IntegrityError, match="frozen"):
        Quote.objects.exclude(number=None).update(premium=1)


def test_a_backup_replaces_nothing_but_a_backup(tmp_path):
    (tmp_path / "tarifnik.sqlite3").write_bytes(b"SQLite format 3\0")
    for name in ("tarifnik.sqlite3", "."):
        with pytest.raises(CommandError, match="is not a backup"):
            write_archive(tmp_path / name, {}, [])
    assert (tmp_path / "tarifnik.sqlite3").read_bytes() == b"SQLite format 3\0"


def test_a_backup_that_fails_leaves_the_one_before_it(small):
    def failing():
        yield RECORDS[0]
        raise OSError("No space left on device")

    with pytest.raises(OSError, match="No space"):
        write_archive(small, {}, failing())
    assert list(small.parent.iterdir()) == [small]
    assert list(read_records(small)) == RECORDS


def test_a_folder_that_is_not_there_is_named(transactional_db, tmp_path):
    with pytest.raises(CommandError, match=r"Cannot write .*nowhere"):
        call_command("backup", tmp_path / "nowhere" / "backup.gz")


def test_a_database_of_a_later_release_is_neither_served_nor_backed_up(transactional_db, tmp_path):
    later = MigrationRecorder.Migration.objects.create(app="quotes", name="9999_later")
    try:
        for command in (["backup", tmp_path / "backup.gz"], ["serve", "--port", "0"]):
            with pytest.raises(CommandError, match="later release"):
                call_command(*command)
    finally:
        later.delete()
