"""50 users calculate, save, issue and print for a minute without a pause, on each database."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.rig.crowds import Crowd, hire
from benchmarks.rig.figures import Figure
from benchmarks.rig.installations import ENGINES, installed

USERS = 50
SECONDS = 60


def measure(scratch: Path) -> Iterator[Figure]:
    tokens = hire(USERS)
    for engine in ENGINES:
        with installed(engine) as installation, installation.start("serve", "--port", 0) as server:
            crowd = Crowd(tokens, [server.port])
            with crowd.at_work():
                time.sleep(SECONDS)
            yield Figure(f"{engine}: requests answered", crowd.answered)
            yield Figure("  errors", len(crowd.failures), at_most=0)
            for step, seconds in crowd.seconds.items():
                yield Figure(f"  {step}, median", median(seconds), "s")
            yield from crowd.audit(installation)
            yield Figure("  lines in the server's log", len(server.output.splitlines()) - 1, at_most=0)
