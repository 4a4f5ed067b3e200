"""The product's commands, run as a user runs them, with what they cost."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

MANAGE = [sys.executable, str(Path(__file__).resolve().parents[2] / "manage.py")]

# A child's peak memory starts from its parent's, so a bare Python stands between the benchmark and the command.
_METER = """
import resource, subprocess, sys
code = subprocess.call(sys.argv[1:], stdout=sys.stderr)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(code, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024 ** (2 if sys.platform == "darwin" else 1))
"""


@dataclass(frozen=True)
class Cost:
    exit_code: int
    cpu_seconds: float
    peak_megabytes: float
    output: str


def run_command(*arguments: str | Path) -> Cost:
    """Run `manage.py` in a process of its own, on the benchmark's database."""
    meter = subprocess.run([sys.executable, "-c", _METER, *MANAGE, *arguments], capture_output=True, text=True)
    code, seconds, megabytes = meter.stdout.split()
    return Cost(int(code), float(seconds), float(megabytes), meter.stderr)
