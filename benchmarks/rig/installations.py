"""Copies of the benchmark's database, on SQLite or on a PostgreSQL of their own, for servers to run on."""

import os
import shlex
import subprocess
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.management import call_command

from benchmarks.rig.commands import MANAGE
from benchmarks.rig.servers import Running, running

CHECKOUT = Path(MANAGE[1]).parent
SQLITE, POSTGRESQL = ENGINES = ("SQLite", "PostgreSQL")


@dataclass(frozen=True)
class Installation:
    env: dict[str, str]

    def with_settings(self, **settings: object) -> "Installation":
        return Installation(self.env | {name: str(value) for name, value in settings.items()})

    def start(self, *arguments: object) -> AbstractContextManager[Running]:
        return running(*arguments, env=self.env)

    def manage(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([*MANAGE, *arguments], env=self.env, stdout=subprocess.PIPE, text=True)

    def call_function(self, function: str) -> int:
        """Call a function, by its dotted name, in a process that has this database."""
        done = self.manage("shell", "-v0", "-c", f"import {function.rpartition('.')[0]}; print({function}())")
        done.check_returncode()
        return int(done.stdout)

    def restart_database(self, mode: str) -> None:
        subprocess.check_call([*shlex.split(self.env["PG_CTL"]), "restart", "--mode", mode])


@contextmanager
def installed(engine: str) -> Iterator[Installation]:
    """Copy the benchmark's data to a new installation as an administrator would: by `backup` and `restore`."""
    with TemporaryDirectory(prefix="tarifnik-benchmark-") as folder, _database(engine) as settings:
        installation = Installation(dict(os.environ)).with_settings(TARIFNIK_DATA_DIR=folder, **settings)
        call_command("backup", Path(folder, "backup.gz"), verbosity=0)
        installation.manage("restore", Path(folder, "backup.gz")).check_returncode()
        yield installation


@contextmanager
def _database(engine: str) -> Iterator[dict[str, str]]:
    if engine == SQLITE:
        yield {}
        return
    # The server lives until `cat` meets the end of its input.
    command = [str(CHECKOUT / "bin/with-postgres"), "sh", "-c", 'echo "$DATABASE_URL"; echo "$PG_CTL"; cat']
    env = os.environ | {"PG_FSYNC": "on"}
    with subprocess.Popen(command, env=env, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as keeper:
        assert keeper.stdout
        settings = {name: keeper.stdout.readline().strip() for name in ("DATABASE_URL", "PG_CTL")}
        if not all(settings.values()):
            raise RuntimeError("PostgreSQL did not start.")
        yield settings
