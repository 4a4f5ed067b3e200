"""Tarifnik as an administrator runs it: in processes of its own, with the real settings."""

import os
import subprocess
from http.client import HTTPConnection
from types import SimpleNamespace

from django.db import connection

from benchmarks.rig.commands import MANAGE


def environment(folder, **settings):
    """For an installation on SQLite in that folder."""
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith(("TARIFNIK", "DJANGO", "DATABASE"))
    }
    return inherited | {"TARIFNIK_DATA_DIR": str(folder), **settings}


def on_the_test_database(folder, **settings):
    """Spares a test the time of `migrate`."""
    name = connection.settings_dict["NAME"]
    if connection.vendor == "postgresql":
        return environment(folder, DATABASE_URL=f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{name}", **settings)
    (folder / "tarifnik.sqlite3").symlink_to(name)
    return environment(folder, **settings)


def manage(env, *arguments):
    return subprocess.run([*MANAGE, *map(str, arguments)], env=env, capture_output=True, text=True, timeout=300)


def fetch(port, address, **headers):
    link = HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        link.request("GET", address, headers={name.replace("_", "-"): value for name, value in headers.items()})
        response = link.getresponse()
        return SimpleNamespace(status=response.status, headers=response.headers, content=response.read())
    finally:
        link.close()
