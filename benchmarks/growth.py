"""How pricing grows with the people in a quote and the dates of an amendment, and a look-up with a table."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.rig.figures import Figure, time_in_turns
from benchmarks.rig.portfolios import sample_tariff
from office.intervals import Interval
from office.text import Text
from tariffs.rating.endorsements import Change, Contract, Kind, price_change
from tariffs.rating.endorsements.alterations import Addition, Alteration, Removal
from tariffs.rating.evidence import evidence_of, store_evidence
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.operations import Factor
from tariffs.rating.operations.table_source import TableSource
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.rating.request import Cover, InsuredObject, QuoteRequest
from tariffs.rating.tables import Table
from tariffs.rating.tariff import Risk, Tariff

ROUNDS = 9
LOOK_UPS = 20_000
START, END = date(2027, 1, 1), date(2027, 12, 31)


def measure(scratch: Path) -> Iterator[Figure]:
    yield from _people()
    yield from _amendment()
    yield from _tables()


def _people() -> Iterator[Figure]:
    tariff = sample_tariff("group-accident")

    def quote(data: dict[str, Any], times: int) -> None:
        for _ in range(times):
            store_evidence(evidence_of(price(tariff, read_request(tariff, data))))

    candidates = {"small": partial(quote, _staff(tariff, 500), 10), "large": partial(quote, _staff(tariff, 5_000), 1)}
    seconds = time_in_turns(candidates, ROUNDS)
    yield Figure("500 people with three covers: read, priced and recorded", seconds["small"] / 10, "s of CPU")
    yield Figure("5 000 people", seconds["large"], "s of CPU")
    yield Figure("the second against the first", 10 * seconds["large"] / seconds["small"], "×", at_most=12)


def _amendment() -> Iterator[Figure]:
    """On each of 30 dates, six people leave and five join, so the headcount that a table reads keeps moving."""
    tariff = sample_tariff("group-accident")
    request = read_request(tariff, _staff(tariff, 5_000))
    contract = Contract.as_issued(tariff, request, evidence_of(price(tariff, request)), START)
    changes: list[Alteration] = []
    for step in range(30):
        day = START + timedelta(10 * step + 5)
        changes += [Removal(day, 6 * step + number) for number in range(6)]
        changes += [Addition(day, replace(request.objects[number], name=f"Joiner {step}")) for number in range(5)]
    change = Change(Kind.AMENDMENT, changes[0].effective, changes=changes)
    candidates: dict[str, Callable[[], object]] = {
        "pricing": partial(price, tariff, request),
        "amendment": partial(price_change, contract, change),
    }
    seconds = time_in_turns(candidates, ROUNDS)
    yield Figure("one price() of 5 000 people", seconds["pricing"], "s of CPU")
    yield Figure("an amendment on 30 dates against that", seconds["amendment"] / seconds["pricing"], "×", at_most=10)


def _staff(tariff: Tariff, size: int) -> dict[str, Any]:
    random, people = Random(1), []
    for number in range(size):
        facts = {
            "birth": (START - timedelta(random.randrange(19 * 365, 60 * 365))).isoformat(),
            "occupation": random.choice(["office", "worker"]),
            "sex": random.choice(["male", "female"]),
        }
        covers = [{"risk": risk} for risk in list(tariff.risks)[:3]]
        amount = str(random.randrange(100, 1_000) * 1_000)
        people.append({"name": f"Person {number}", "sum_insured": amount, "inputs": facts, "covers": covers})
    return {"start": START.isoformat(), "end": END.isoformat(), "objects": people}


def _tables() -> Iterator[Figure]:
    def look_up(table: Table, requests: list[QuoteRequest]) -> None:
        for request in requests:
            row, column = table.find_row(request.inputs), table.find_column(request.inputs)
            assert row is not None
            assert column is not None
            assert table.cells[row][column]

    def price_all(tariff: Tariff, requests: list[QuoteRequest]) -> None:
        for request in requests:
            price(tariff, request)

    look_ups, prices = {}, {}
    for name, table in (("small", _table(5, 2, 10)), ("large", _table(500, 20, 10))):
        requests = list(_requests(table))
        look_ups[name], prices[name] = partial(look_up, table, requests), partial(price_all, _tariff(table), requests)
    for what, candidates in (("a look-up", look_ups), ("price()", prices)):
        seconds = time_in_turns(candidates, ROUNDS)
        yield Figure(f"{what} with a table of 100 cells", 1e6 * seconds["small"] / LOOK_UPS, "µs")
        yield Figure("  with one of 100 000 against that", seconds["large"] / seconds["small"], "×", at_most=2)


def _table(regions: int, bands: int, columns: int) -> Table:
    """Build a table whose rows are picked by a choice and a band, and whose columns by another band."""
    region = Input("region", Text("Region"), InputType.CHOICE, choices={f"r{n}": Text(str(n)) for n in range(regions)})
    age, floor = (Input(code, Text(code), InputType.WHOLE) for code in ("age", "floor"))
    rows = tuple((code, band) for code in region.choices for band in _bands(bands))
    random, values = Random(1), [Decimal(hundredths) / 100 for hundredths in range(50, 300)]
    points = [Interval(value, value) for value in values]
    cells = tuple(tuple(random.choices(points, k=columns)) for _ in rows)
    return Table((region, age), floor, rows, _bands(columns), cells)


def _bands(count: int) -> tuple[Interval, ...]:
    """Split 0..99 into equal bands."""
    width = 100 // count
    return tuple(Interval(Decimal(low), Decimal(low + width - 1)) for low in range(0, 100, width))


def _tariff(table: Table) -> Tariff:
    return Tariff(
        product="table",
        name=Text("Table"),
        risks={"fire": Risk(code="fire", name=Text("Fire"), approved_rate=Decimal("0.2"))},
        inputs={key.code: key for key in table.keys},
        factors={"k": Factor(code="k", name=Text("K"), source=TableSource(table))},
    )


def _requests(table: Table) -> Iterator[QuoteRequest]:
    random, regions = Random(2), list(table.row_keys[0].choices)
    building = InsuredObject([Cover("fire")], Decimal(1_000_000))
    for _ in range(LOOK_UPS):
        facts: dict[str, Any] = {"age": random.randrange(100), "floor": random.randrange(100)}
        yield QuoteRequest(START, END, [building], {"region": random.choice(regions), **facts})
