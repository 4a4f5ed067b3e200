"""price() beside GoRules ZEN on the passenger and motor products, and rate_file on the first."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from django.core.management import call_command

from benchmarks.rig.figures import Figure, time_in_turns
from benchmarks.rig.portfolios import (
    PRODUCT,
    motor_requests,
    passenger_tariff,
    premiums_in,
    sample_tariff,
    varied_requests,
    write_portfolio,
)
from benchmarks.rig.zen_graph import Zen, motor_graph, passenger_graph
from tariffs.rating.pricing import price
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff

ROWS = 50_000
MOTOR_ROWS = 10_000
ROUNDS = 5


def measure(scratch: Path) -> Iterator[Figure]:
    yield from _passengers(scratch)
    yield from _motor()


def _passengers(scratch: Path) -> Iterator[Figure]:
    tariff = passenger_tariff()
    requests = list(varied_requests(tariff, ROWS))
    zen, contexts = Zen(passenger_graph(tariff)), [Zen.context(request) for request in requests]
    source, result = write_portfolio(scratch / "portfolio.csv", tariff, ROWS), scratch / "result.csv"

    def rate_file() -> None:
        call_command("rate_file", PRODUCT, str(source), output=str(result), verbosity=0)

    rate_file()
    answers = zip(_premiums(tariff, requests), premiums_in(result), zen.premiums(contexts), strict=True)
    differing = sum(not ours == in_file == Decimal(str(theirs)) for ours, in_file, theirs in answers)
    yield Figure(f"passengers: premiums that differ, of {ROWS}", differing, at_most=0)

    candidates = {
        "ZEN": lambda: zen.premiums(contexts),
        "price()": lambda: _premiums(tariff, requests),
        "rate_file": rate_file,
    }
    seconds = time_in_turns(candidates, ROUNDS)
    for name, spent in seconds.items():
        yield Figure(name, ROWS / spent, "quotes/s")
    yield Figure("price(), with validation, against ZEN", seconds["ZEN"] / seconds["price()"], "×", at_least=2)
    yield Figure("rate_file, reading and writing, against ZEN", seconds["ZEN"] / seconds["rate_file"], "×", at_least=1)


def _motor() -> Iterator[Figure]:
    tariff = sample_tariff("motor-liability")
    requests = list(motor_requests(tariff, MOTOR_ROWS))
    zen, contexts = Zen(motor_graph(tariff)), [Zen.context(request) for request in requests]
    answers = zip(_premiums(tariff, requests), zen.premiums(contexts), strict=True)
    differing = sum(ours != Decimal(str(theirs)) for ours, theirs in answers)
    yield Figure(f"motor: premiums that differ, of {MOTOR_ROWS}", differing, at_most=0)

    candidates = {"ZEN": lambda: zen.premiums(contexts), "price()": lambda: _premiums(tariff, requests)}
    seconds = time_in_turns(candidates, ROUNDS)
    for name, spent in seconds.items():
        yield Figure(name, MOTOR_ROWS / spent, "quotes/s")
    yield Figure("price(), with validation, against ZEN", seconds["ZEN"] / seconds["price()"], "×", at_least=2)


def _premiums(tariff: Tariff, requests: Sequence[QuoteRequest]) -> list[Decimal]:
    return [price(tariff, request).premium for request in requests]
