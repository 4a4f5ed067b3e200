"""POST calculations/ beside an empty authenticated route on the same server, over one kept connection."""

from collections.abc import Callable, Iterator
from contextlib import closing
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from time import perf_counter
from typing import Any

from benchmarks.rig.figures import Figure, time_in_turns
from benchmarks.rig.installations import ENGINES, installed
from benchmarks.rig.load import api_requests, call, create_underwriters

ROUNDS = 2_000


def measure(scratch: Path) -> Iterator[Figure]:
    (token,), requests = create_underwriters(1), api_requests(ROUNDS)
    for engine in ENGINES:
        with installed(engine) as installation:
            installation = installation.with_settings(DJANGO_SETTINGS_MODULE="benchmarks.rig.empty_route")
            with (
                installation.start("serve", "--port", 0, "--no-worker") as server,
                closing(HTTPConnection("127.0.0.1", server.port)) as link,
            ):
                candidates = {
                    "empty": _poster(link, token, "empty/", [{}]),
                    "priced": _poster(link, token, "calculations/", requests),
                }
                seconds = time_in_turns(candidates, ROUNDS, perf_counter)
        yield Figure(f"{engine}: the empty route, median", 1000 * seconds["empty"], "ms")
        yield Figure("  a passenger quote with eight tables, median", 1000 * seconds["priced"], "ms")
        yield Figure("  the ratio", seconds["priced"] / seconds["empty"], "×", at_most=2)


def _poster(link: HTTPConnection, token: str, address: str, bodies: list[dict[str, Any]]) -> Callable[[], None]:
    upcoming = cycle(bodies)

    def post() -> None:
        status, content = call(link, token, address, next(upcoming))
        assert status == 200, content

    return post
