"""Run the benchmarks, or those named. Exits with 1 if a target is missed.

A benchmark is a module of this package with a docstring and `measure(scratch: Path) -> Iterable[Figure]`.
It runs in a process of its own, with Django set up on a new SQLite database that holds the samples.
Processes that it starts inherit that database. It never touches an installation's data.
"""

import os
import platform
import subprocess
import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.core.management import call_command


def main() -> int:
    names = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
    parser = ArgumentParser("python -m benchmarks", description=__doc__.partition("\n")[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(names))
    chosen = parser.parse_args().names or names
    if unknown := set(chosen) - set(names):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}. Choose from: {', '.join(names)}")
    if len(chosen) == 1:
        return _run(chosen[0])
    exit_codes = [subprocess.call([sys.executable, "-m", "benchmarks", name]) for name in chosen]
    return int(any(exit_codes))


def _run(name: str) -> int:
    with TemporaryDirectory(prefix="tarifnik-benchmark-") as scratch:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(TARIFNIK_DATA_DIR=scratch, DJANGO_SETTINGS_MODULE="tarifnik.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        call_command("load_samples", verbosity=0)
        benchmark = import_module(f"benchmarks.{name}")
        print(f"{name}: {(benchmark.__doc__ or '').splitlines()[0]}")
        print(f"  Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores", flush=True)
        missed = False
        for figure in benchmark.measure(Path(scratch)):
            print(figure, flush=True)
            missed |= figure.is_missed
        return int(missed)


if __name__ == "__main__":
    sys.exit(main())
