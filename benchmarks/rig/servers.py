"""The product's long-running commands as processes of their own, on loopback."""

import os
import re
import signal
import subprocess
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import TypeVar

from benchmarks.rig.commands import MANAGE

_T = TypeVar("_T")


def wait_for(condition: Callable[[], _T | None], seconds: float = 120) -> _T:
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s in vain.")
        time.sleep(0.05)
    return result


def living_processes() -> dict[int, tuple[int, str]]:
    """List the parent and the command line of each process, by its id."""
    listing = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,stat=,args="], text=True, errors="replace")
    rows = (line.split(None, 3) for line in listing.splitlines())
    return {int(pid): (int(parent), "".join(args)) for pid, parent, state, *args in rows if state[0] != "Z"}


@dataclass
class Running:
    process: subprocess.Popen[bytes]
    log: Path

    @property
    def output(self) -> str:
        return self.log.read_text()

    @property
    def port(self) -> int:
        """The port of a server, waited for until it listens."""

        def announced() -> re.Match[str] | None:
            found = re.search(r"is at http://.*:(\d+)/", self.output)
            if not found and self.process.poll() is not None:
                raise RuntimeError(f"The server did not start:\n{self.output}")
            return found

        return int(wait_for(announced)[1])

    def children(self) -> dict[int, str]:
        return {pid: line for pid, (parent, line) in living_processes().items() if parent == self.process.pid}

    def family(self) -> list[int]:
        return [self.process.pid, *self.children()]


def kill(processes: Iterable[int]) -> None:
    """Kill the processes as a crash would: none gets to finish anything."""
    for pid in processes:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@contextmanager
def running(
    *arguments: object, env: Mapping[str, str] | None = None, program: Sequence[str] = MANAGE, cwd: Path | None = None
) -> Iterator[Running]:
    """Start a command such as `serve --port 0` or `worker`, and stop it on leaving."""
    with NamedTemporaryFile() as log:
        process = subprocess.Popen([*program, *map(str, arguments)], stdout=log, stderr=log, env=env, cwd=cwd)
        command = Running(process, Path(log.name))
        try:
            yield command
        finally:
            process.terminate()
            try:
                process.wait(60)
            except subprocess.TimeoutExpired:
                kill(command.family())
                raise
