"""Varied, valid requests to a tariff, drawn from its own tables with a fixed seed."""

import csv
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from random import Random

from office.intervals import Interval
from tariffs.batches import batch_columns
from tariffs.rating.inputs import Fact, Input, InputType
from tariffs.rating.request import Line, QuoteRequest
from tariffs.rating.tariff import TableFactor, Tariff
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version

PRODUCT = "passenger-accident"


def passenger_tariff() -> Tariff:
    return tariff_of(current_version(PRODUCT))


def two_way_tables(tariff: Tariff) -> list[TableFactor]:
    return [factor for factor in tariff.factors.values() if isinstance(factor, TableFactor) and factor.columns]


def varied_requests(tariff: Tariff, count: int) -> Iterator[QuoteRequest]:
    """Each goes through every table that has a cell for its vehicle, and chooses a coefficient in each interval."""
    random, tables, risks = Random(1), two_way_tables(tariff), list(tariff.risks)
    across = tables[0].columns
    assert across is not None
    for _ in range(count):
        vehicle = random.choice(list(across.input.choices))
        inputs: dict[str, Fact] = {across.input.code: vehicle}
        coefficients = {}
        for table in tables:
            assert table.columns is not None
            row = random.randrange(len(table.cells))
            if cell := table.cells[row][table.columns.headings.index(vehicle)]:
                inputs[table.rows.input.code] = _fact_in(table.rows.headings[row], table.rows.input, random)
                if cell.point is None:
                    coefficients[table.code] = _number_in(cell, 2, random)
        start = date(2027, 1, 1) + timedelta(random.randrange(730))
        line = Line(random.choice(risks), Decimal(random.randrange(10**7, 3 * 10**8)) / 100, random.randint(1, 50_000))
        yield QuoteRequest(start, start + timedelta(random.randrange(365)), [line], inputs, coefficients)


def _fact_in(heading: Interval | str, spec: Input, random: Random) -> Fact:
    if isinstance(heading, str):
        return heading
    return int(_number_in(heading, 0, random)) if spec.type is InputType.WHOLE else _number_in(heading, 1, random)


def _number_in(interval: Interval, decimals: int, random: Random) -> Decimal:
    low = int((interval.low or 0) * 10**decimals)
    high = 2 * low if interval.high is None else int(interval.high * 10**decimals)
    return Decimal(random.randint(low + (not interval.includes_low), high - (not interval.includes_high))).scaleb(
        -decimals
    )


def as_record(request: QuoteRequest) -> dict[str, object]:
    """By the columns of a batch file."""
    line = request.lines[0]
    return {
        "start": request.start,
        "end": request.end,
        "risk": line.risk,
        "sum_insured": line.sum_insured,
        "count": line.count,
        **request.inputs,
        **{f"k_{code}": value for code, value in request.coefficients.items()},
    }


def write_portfolio(path: Path, tariff: Tariff, count: int) -> Path:
    """A CSV file of `varied_requests`, each with an id that passes through."""
    used = {code for request in varied_requests(tariff, 100) for code in as_record(request)}
    header = ["id", *(column.code for column in batch_columns([tariff]) if column.code in used)]
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, header)
        writer.writeheader()
        writer.writerows(
            {"id": f"P{n}", **as_record(request)} for n, request in enumerate(varied_requests(tariff, count))
        )
    return path


def premiums_in(path: Path) -> list[Decimal]:
    with path.open(newline="") as file:
        return [Decimal(row["premium"]) for row in csv.DictReader(file)]
