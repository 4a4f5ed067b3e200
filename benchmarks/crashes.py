"""The server is killed while it issues quotes, and PostgreSQL is restarted under load."""

import time
from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.rig.figures import Figure
from benchmarks.rig.installations import ENGINES, POSTGRESQL, Installation, installed
from benchmarks.rig.load import NO_ANSWER, SimulatedUsers, create_underwriters
from benchmarks.rig.servers import kill, wait_for

USERS = 4
KILLS = 20
RESTARTS = ("fast", "immediate", "fast", "immediate")  # an immediate stop is a crash, with recovery from the log


def measure(scratch: Path) -> Iterator[Figure]:
    tokens = create_underwriters(USERS)
    for engine in ENGINES:
        with installed(engine) as installation:
            yield from _kill_the_server(engine, installation, tokens)
    with installed(POSTGRESQL) as installation:
        yield from _restart_the_database(installation, tokens)


def _kill_the_server(engine: str, installation: Installation, tokens: list[str]) -> Iterator[Figure]:
    """Kill all the server's processes at once, and start it again on the same port, as systemd would."""
    random = Random(1)
    with installation.start("serve", "--port", 0) as server:
        port = server.port
    users = SimulatedUsers(tokens, [port])
    with users.running():
        for _ in range(KILLS):
            with installation.start("serve", "--port", port) as server:
                _wait_for_an_issue(users)
                processes = server.family()
                users.issuing.clear()
                wait_for(lambda: users.issuing.wait(1))
                # The transaction takes the first hundredths of a second, and printing the rest.
                time.sleep(10 ** random.uniform(-2.3, 0))
                kill(processes)
    with installation.start("serve", "--port", port) as server:
        assert server.port == port
        yield Figure(f"{engine}: the server killed", KILLS, "times")
        yield Figure("  answers that were errors", sum(status != NO_ANSWER for status in users.failures), at_most=0)
        yield from users.audit(installation)


def _restart_the_database(installation: Installation, tokens: list[str]) -> Iterator[Figure]:
    with installation.start("serve", "--port", 0) as server:
        users, pauses = SimulatedUsers(tokens, [server.port]), []
        with users.running():
            _wait_for_an_issue(users)
            processes = server.family()
            for mode in RESTARTS:
                installation.restart_database(mode)
                pauses.append(_seconds_until_an_answer(users))
                _wait_for_an_issue(users)
        yield Figure("PostgreSQL restarted under load", len(RESTARTS), "times")
        yield Figure("  longest wait for an answer once it was back", max(pauses), "s")
        yield Figure("  answers of 503 meanwhile", users.failures.count(503))
        yield Figure("  other errors", sum(status != 503 for status in users.failures), at_most=0)
        yield Figure("  processes of the server that died", len(set(processes) - set(server.family())), at_most=0)
        yield from users.audit(installation)


def _seconds_until_an_answer(users: SimulatedUsers) -> float:
    began, before = time.monotonic(), users.answered
    wait_for(lambda: users.answered > before)
    return time.monotonic() - began


def _wait_for_an_issue(users: SimulatedUsers) -> None:
    before = users.issued
    wait_for(lambda: users.issued > before)
