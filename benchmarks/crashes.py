"""The server is killed while it issues quotes, and PostgreSQL is restarted under load."""

import time
from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.rig.crowds import NO_ANSWER, Crowd, hire
from benchmarks.rig.figures import Figure
from benchmarks.rig.installations import ENGINES, POSTGRESQL, Installation, installed
from benchmarks.rig.servers import kill, wait_for

USERS = 4
KILLS = 20
RESTARTS = ("fast", "immediate", "fast", "immediate")  # an immediate stop is a crash, with recovery from the log


def measure(scratch: Path) -> Iterator[Figure]:
    tokens = hire(USERS)
    for engine in ENGINES:
        with installed(engine) as installation:
            yield from _kill_the_server(engine, installation, tokens)
    with installed(POSTGRESQL) as installation:
        yield from _restart_the_database(installation, tokens)


def _kill_the_server(engine: str, installation: Installation, tokens: list[str]) -> Iterator[Figure]:
    """All its processes at once. It is started again on the same port, as systemd would start it."""
    random = Random(1)
    with installation.start("serve", "--port", 0) as server:
        port = server.port
    crowd = Crowd(tokens, [port])
    with crowd.at_work():
        for _ in range(KILLS):
            with installation.start("serve", "--port", port) as server:
                _wait_for_an_issue(crowd)
                processes = server.family()
                crowd.issuing.clear()
                wait_for(lambda: crowd.issuing.wait(1))
                time.sleep(
                    10 ** random.uniform(-2.3, 0)
                )  # the transaction takes the first hundredths, printing the rest
                kill(processes)
    with installation.start("serve", "--port", port) as server:
        assert server.port == port
        yield Figure(f"{engine}: the server killed", KILLS, "times")
        yield Figure("  answers that were errors", sum(status != NO_ANSWER for status in crowd.failures), at_most=0)
        yield from crowd.audit(installation)


def _restart_the_database(installation: Installation, tokens: list[str]) -> Iterator[Figure]:
    with installation.start("serve", "--port", 0) as server:
        crowd, pauses = Crowd(tokens, [server.port]), []
        with crowd.at_work():
            _wait_for_an_issue(crowd)
            processes = server.family()
            for mode in RESTARTS:
                installation.restart_database(mode)
                pauses.append(_seconds_until_an_answer(crowd))
                _wait_for_an_issue(crowd)
        yield Figure("PostgreSQL restarted under load", len(RESTARTS), "times")
        yield Figure("  longest wait for an answer once it was back", max(pauses), "s")
        yield Figure("  answers of 503 meanwhile", crowd.failures.count(503))
        yield Figure("  other errors", sum(status != 503 for status in crowd.failures), at_most=0)
        yield Figure("  processes of the server that died", len(set(processes) - set(server.family())), at_most=0)
        yield from crowd.audit(installation)


def _seconds_until_an_answer(crowd: Crowd) -> float:
    began, before = time.monotonic(), crowd.answered
    wait_for(lambda: crowd.answered > before)
    return time.monotonic() - began


def _wait_for_an_issue(crowd: Crowd) -> None:
    before = crowd.issued
    wait_for(lambda: crowd.issued > before)
