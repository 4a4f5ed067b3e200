"""price() and rate_file beside GoRules ZEN, on the passenger product with its eight tables."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from django.core.management import call_command

from benchmarks.rig.figures import Figure, time_in_turns
from benchmarks.rig.portfolios import PRODUCT, passenger_tariff, premiums_in, varied_requests, write_portfolio
from benchmarks.rig.zen_graph import Zen
from tariffs.rating.pricing import price

ROWS = 50_000
ROUNDS = 5


def measure(scratch: Path) -> Iterator[Figure]:
    tariff = passenger_tariff()
    requests = list(varied_requests(tariff, ROWS))
    zen, contexts = Zen(tariff), [Zen.context(request) for request in requests]
    source, result = write_portfolio(scratch / "portfolio.csv", tariff, ROWS), scratch / "result.csv"

    def priced() -> list[Decimal]:
        return [price(tariff, request).premium for request in requests]

    def rate_file() -> None:
        call_command("rate_file", PRODUCT, str(source), output=str(result), verbosity=0)

    rate_file()
    answers = zip(priced(), premiums_in(result), zen.premiums(contexts), strict=True)
    differing = sum(not ours == in_file == Decimal(str(theirs)) for ours, in_file, theirs in answers)
    yield Figure(f"premiums that differ, of {ROWS}", differing, at_most=0)

    seconds = time_in_turns({"ZEN": lambda: zen.premiums(contexts), "price()": priced, "rate_file": rate_file}, ROUNDS)
    for name, spent in seconds.items():
        yield Figure(name, ROWS / spent, "quotes/s")
    yield Figure("price(), with validation, against ZEN", seconds["ZEN"] / seconds["price()"], "×", at_least=2)
    yield Figure("rate_file, reading and writing, against ZEN", seconds["ZEN"] / seconds["rate_file"], "×", at_least=1)
