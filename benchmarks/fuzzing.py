"""The readers of numbers, dates, intervals, formulas and files, each given damaged input for a bounded time."""

import sys
import traceback
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from random import Random
from time import process_time

from benchmarks.rig.figures import Figure
from tests.spreadsheets.fuzzing import FUZZERS

SECONDS = {"files": 30}
OTHERS_SECONDS = 5


def measure(scratch: Path) -> Iterator[Figure]:
    for name, attempt in FUZZERS.items():
        deadline, slowest, read, faults = process_time() + SECONDS.get(name, OTHERS_SECONDS), 0.0, 0, []
        for seed in count():
            if (start := process_time()) > deadline:
                break
            try:
                read += attempt(Random(seed))
            except Exception:
                faults.append(f"{name}, seed {seed}: {traceback.format_exc(limit=-2)}")
            slowest = max(slowest, process_time() - start)
        sys.stderr.writelines(faults[:5])
        yield Figure(f"{name}: unclean of {seed} attempts ({read} read)", len(faults), at_most=0)
        yield Figure("  the slowest attempt", slowest, "s of CPU", at_most=2)
