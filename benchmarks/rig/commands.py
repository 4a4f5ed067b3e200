"""The product's commands, run as a user runs them, with what they cost."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

MANAGE = [sys.executable, str(Path(__file__).resolve().parents[2] / "manage.py")]


@dataclass(frozen=True)
class Cost:
    exit_code: int
    cpu_seconds: float
    peak_megabytes: float
    output: str


def run_command(*arguments: str | Path) -> Cost:
    """`manage.py` in a process of its own, on the benchmark's database."""
    with TemporaryFile() as output:
        process = subprocess.Popen([*MANAGE, *arguments], stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        return Cost(process.returncode, usage.ru_utime + usage.ru_stime, kilobytes / 1024, output.read().decode())
