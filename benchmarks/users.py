"""50 users calculate, save, issue and print for a minute without a pause, on each database."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.rig.figures import Figure
from benchmarks.rig.installations import ENGINES, installed
from benchmarks.rig.load import SimulatedUsers, create_underwriters

USERS = 50
SECONDS = 60


def measure(scratch: Path) -> Iterator[Figure]:
    tokens = create_underwriters(USERS)
    for engine in ENGINES:
        with installed(engine) as installation, installation.start("serve", "--port", 0) as server:
            users = SimulatedUsers(tokens, [server.port])
            with users.running():
                time.sleep(SECONDS)
            yield Figure(f"{engine}: requests answered", users.answered)
            yield Figure("  errors", len(users.failures), at_most=0)
            for step, seconds in users.seconds.items():
                yield Figure(f"  {step}, median", median(seconds), "s")
            yield from users.audit(installation)
            yield Figure("  lines in the server's log", len(server.output.splitlines()) - 1, at_most=0)
