import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from tarifnik.data_folder import stored_secret_key
from tarifnik.environment import read_boolean, read_database, read_time_zone
from tests.backups.filling import execute
from tests.server.installations import environment, manage
from underwriting.accounts.models import User


def test_behind_the_proxy_the_deployment_check_is_clean(tmp_path):
    done = manage(environment(tmp_path, TARIFNIK_TLS_PROXY="1"), "check", "--deploy", "--fail-level", "DEBUG")
    assert (done.returncode, done.stderr) == (0, "")
    assert "(0 silenced)" in done.stdout


def test_with_postgresql_and_a_given_key_nothing_is_written_to_disk(tmp_path):
    env = environment(tmp_path / "data", TARIFNIK_SECRET_KEY="given", DATABASE_URL="postgres:///unused")
    assert "SECRET_KEY = 'given'" in manage(env, "diffsettings").stdout
    assert list(tmp_path.iterdir()) == []


def test_a_faulty_setting_stops_a_command_with_one_line(tmp_path):
    done = manage(environment(tmp_path, TARIFNIK_TLS_PROXY="maybe"), "verify")
    assert (done.returncode, done.stderr) == (1, "TARIFNIK_TLS_PROXY must be 1 or 0, not 'maybe'.\n")


@pytest.mark.parametrize("encoding", ["ascii", "cp1251"])
def test_a_command_writes_utf8_under_any_locale(tmp_path, encoding):
    script = "import sys; print('Премия: 5 ₽'); print('Отказ', file=sys.stderr)"
    done = manage(environment(tmp_path, PYTHONIOENCODING=encoding), "shell", "--no-imports", "-v0", "-c", script)
    assert (done.returncode, done.stdout, done.stderr) == (0, "Премия: 5 ₽\n", "Отказ\n")


def test_processes_that_start_together_agree_on_one_private_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        (key,) = set(pool.map(stored_secret_key, [tmp_path / "one"] * 8))
    assert len(key) >= 50
    assert key != stored_secret_key(tmp_path / "another")
    assert [(path.name, path.stat().st_mode & 0o077) for path in (tmp_path / "one").iterdir()] == [("secret_key", 0)]


def test_an_unusable_data_folder_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ImproperlyConfigured, match=r"file/data.*TARIFNIK_DATA_DIR"):
        stored_secret_key(tmp_path / "file" / "data")


def test_a_database_url_is_read_with_its_escapes_and_options(monkeypatch, tmp_path):
    monkeypatch.setenv("URL", "postgres://user:a%2Fb@db:6432/name?sslmode=require")
    read = read_database("URL", tmp_path)
    assert [read[key] for key in ("USER", "PASSWORD", "HOST", "PORT", "NAME")] == ["user", "a/b", "db", 6432, "name"]
    assert read["OPTIONS"]["sslmode"] == "require"


@pytest.mark.parametrize(
    "url", ["mysql://user:s3cret@db/name", "postgres://user:s3cret@db", "postgres://user:s3cret/x@db/name"]
)
def test_a_faulty_database_url_is_refused_without_its_password(monkeypatch, tmp_path, url):
    monkeypatch.setenv("URL", url)
    with pytest.raises(ImproperlyConfigured, match="must read postgres://") as refusal:
        read_database("URL", tmp_path)
    assert "s3cret" not in str(refusal.value)


@pytest.mark.parametrize(("value", "meaning"), [("1", True), ("Yes", True), ("0", False), ("", False)])
def test_a_switch_is_read(monkeypatch, value, meaning):
    monkeypatch.setenv("SWITCH", value)
    assert read_boolean("SWITCH") is meaning


@pytest.mark.parametrize("name", ["Moscow", "Europe", "../x"])
def test_an_unknown_time_zone_is_refused(monkeypatch, name):
    monkeypatch.setenv("ZONE", name)
    with pytest.raises(ImproperlyConfigured, match="no time zone"):
        read_time_zone("ZONE", default="UTC")


def test_it_starts_on_a_system_with_no_time_zones(tmp_path):
    done = manage(environment(tmp_path, PYTHONTZPATH="", TARIFNIK_TIME_ZONE="Asia/Omsk"), "diffsettings")
    assert "TIME_ZONE = 'Asia/Omsk'" in done.stdout, done.stderr


def test_a_zone_that_the_systems_own_folder_lacks_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr("tarifnik.environment._SYSTEM_ZONES", tmp_path)
    with pytest.raises(ImproperlyConfigured, match="update the system's tzdata"):
        read_time_zone("ZONE", default="Asia/Omsk")


@pytest.mark.skipif(connection.vendor != "postgresql", reason="a matter of PostgreSQL's sessions")
def test_no_query_leaves_a_cursor_in_its_session_which_a_pooler_would_lose(make_user):
    make_user("senior"), make_user("admin")
    users = User.objects.iterator(chunk_size=1)
    next(users)
    with connection.cursor() as cursor:
        cursor.execute("SELECT name FROM pg_cursors UNION SELECT name FROM pg_prepared_statements")
        assert cursor.fetchall() == []


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has no such encoding")
def test_a_database_in_another_encoding_is_refused_before_it_is_touched(transactional_db, tmp_path):
    name = f"{connection.settings_dict['NAME']}_ascii"
    url = f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{name}"
    execute(f"CREATE DATABASE {name} ENCODING SQL_ASCII LOCALE 'C' TEMPLATE template0")
    try:
        for command in (["migrate"], ["restore", Path(__file__).parents[1] / "releases/1.0.0/backup.gz"], ["verify"]):
            done = manage(environment(tmp_path, DATABASE_URL=url), *command)
            assert done.returncode == 1
            assert done.stderr.startswith(
                "CommandError: The database's encoding is SQL_ASCII, and Tarifnik needs UTF8."
            )
        with psycopg.connect(url) as other:
            assert other.execute("SELECT count(*) FROM pg_stat_user_tables").fetchone() == (0,)
    finally:
        execute(f"DROP DATABASE {name} WITH (FORCE)")
