"""The register at 100 000 quotes beside the register at 10 000, each on a server of its own."""

import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from pathlib import Path
from time import perf_counter
from typing import Any
from urllib.parse import quote

from benchmarks.rig.figures import Figure, time_in_turns
from benchmarks.rig.installations import ENGINES, Installation, installed
from benchmarks.rig.registers import KNOWN_INN, KNOWN_NAME

SMALL, LARGE = 10_000, 100_000
ROUNDS = 25
# Who asks, and for what.
PAGES = {
    "the first page": ("senior", ""),
    "an underwriter's first page": ("underwriter", ""),
    "referrals only": ("senior", "?status=referred"),
    "sorted by premium": ("senior", "?ordering=-premium"),
    "search: one policyholder": ("senior", f"?search={KNOWN_NAME}"),
    "search: an INN": ("senior", f"?search={KNOWN_INN}"),
    "search: a number": ("senior", "?search=2025-000777"),
    "search: a common surname": ("senior", "?search=иванов"),
    "search: a surname and a first name": ("senior", "?search=иванов мария"),
    "search: a word in every other name": ("senior", "?search=ооо"),
    "search: nothing found": ("senior", "?search=щукарёв"),
    "search: an underwriter's, a common surname": ("underwriter", "?search=иванов"),
}


def measure(scratch: Path) -> Iterator[Figure]:
    for engine in ENGINES:
        with ExitStack() as stack:
            installations = {size: stack.enter_context(installed(engine)) for size in (SMALL, LARGE)}
            few = _fill_register(installations[SMALL], 100)
            offices = {size: _fill_register(installation, size) for size, installation in installations.items()}
            yield Figure(f"{engine}: queries for the first page at 100 quotes", few["queries"])
            yield Figure("  at 100 000", offices[LARGE]["queries"], at_most=few["queries"])
            ports = {
                size: stack.enter_context(
                    installation.start("serve", "--port", 0, "--no-worker", "--processes", 1)
                ).port
                for size, installation in installations.items()
            }

            for name, (role, query) in {**PAGES, "": ("senior", "totals/")}.items():
                candidates = {str(size): _getter(ports[size], offices[size][role], query) for size in ports}
                small, large = time_in_turns(candidates, ROUNDS, perf_counter).values()
                if name:
                    yield Figure(
                        f"  {name}: {1000 * large:.0f} ms / {1000 * small:.0f} ms", large / small, "×", at_most=3
                    )
                else:
                    yield Figure("  the totals of all 100 000, which load after the page", 1000 * large, "ms")


def _fill_register(installation: Installation, size: int) -> Any:
    done = installation.manage(
        "shell", "-v0", "-c", f"from benchmarks.rig.registers import fill_register; print(fill_register({size}))"
    )
    done.check_returncode()
    return json.loads(done.stdout)


def _getter(port: int, session: str, query: str) -> Callable[[], None]:
    def get() -> None:
        with closing(HTTPConnection("127.0.0.1", port)) as link:
            link.request("GET", "/quotes/" + quote(query, safe="/?="), headers={"Cookie": f"sessionid={session}"})
            response = link.getresponse()
            assert response.status == 200, response.status
            response.read()

    return get
