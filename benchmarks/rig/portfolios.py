"""Varied, valid requests to a tariff, drawn from its own tables with a fixed seed."""

import csv
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from random import Random

from xlsxwriter import Workbook

from office.intervals import Interval
from tariffs.batches import batch_columns
from tariffs.rating.inputs import Fact, Input, InputType
from tariffs.rating.request import Cover, InsuredObject, QuoteRequest
from tariffs.rating.tables import Table, TableHeading
from tariffs.rating.tariff import Tariff
from tariffs.rating.terms import term_end
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version

PRODUCT = "passenger-accident"


def sample_tariff(product: str) -> Tariff:
    return tariff_of(current_version(product))


def passenger_tariff() -> Tariff:
    return sample_tariff(PRODUCT)


def tables_of(tariff: Tariff) -> dict[str, Table]:
    return {description.code: description.table for description in tariff.descriptions if description.table}


def varied_requests(tariff: Tariff, count: int) -> Iterator[QuoteRequest]:
    """Yield passenger requests. Each goes through every two-way table that has a cell for its vehicle."""
    random, risks = Random(1), list(tariff.risks)
    tables = {code: table for code, table in tables_of(tariff).items() if table.column_key}
    across = next(iter(tables.values())).keys[-1]
    for _ in range(count):
        vehicle = random.choice(list(across.choices))
        inputs: dict[str, Fact] = {across.code: vehicle}
        coefficients = {}
        for code, table in tables.items():
            row, (key,) = random.randrange(len(table.cells)), table.row_keys
            if cell := table.cells[row][table.columns.index(vehicle)]:
                inputs[key.code] = _fact_in(table.rows[row][0], key, random)
                if cell.point is None:
                    coefficients[code] = _number_in(cell, 2, random)
        start = _start(random)
        covers, amount = [Cover(random.choice(risks))], Decimal(random.randrange(10**7, 3 * 10**8)) / 100
        line = InsuredObject(covers, amount, random.randint(1, 50_000))
        yield QuoteRequest(start, start + timedelta(random.randrange(365)), [line], inputs, coefficients, as_lines=True)


def motor_requests(tariff: Tariff, count: int) -> Iterator[QuoteRequest]:
    """Yield requests for a vehicle with up to three drivers, and a base rate chosen in its corridor."""
    random, corridors = Random(1), tables_of(tariff)["tb"]
    for _ in range(count):
        start = _start(random)
        inputs: dict[str, Fact] = {
            **{code: random.choice(list(tariff.inputs[code].choices)) for code in ("owner", "vehicle", "territory")},
            "power": Decimal(random.randrange(400, 3_000)) / 10,
            "use_months": random.randint(3, 12),
            "owner_class": random.randint(0, 13),
        }
        corridor = corridors.cells[corridors.find_row(inputs) or 0][0]
        assert corridor is not None
        yield QuoteRequest(
            start,
            term_end(start, 12),
            [InsuredObject([Cover("liability")])],
            inputs,
            {"tb": _number_in(corridor, 0, random)},
            lists={"drivers": [_driver(start, random) for _ in range(random.randint(0, 3))]},
        )


def _driver(start: date, random: Random) -> dict[str, Fact]:
    age = random.randint(19, 75)
    return {
        "birth": start - timedelta(round(365.25 * age) + random.randint(40, 320)),
        "experience": random.randint(0, age - 18),
        "driver_class": random.randint(0, 13),
    }


def _start(random: Random) -> date:
    return date(2027, 1, 1) + timedelta(random.randrange(730))


def _fact_in(heading: TableHeading, spec: Input, random: Random) -> Fact:
    assert heading is not None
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
    """Return a request of one cover by the columns of a batch file."""
    (line,) = request.objects
    return {
        "start": request.start,
        "end": request.end,
        "risk": line.covers[0].risk,
        "sum_insured": line.sum_insured,
        "count": line.count,
        **request.inputs,
        **{f"k_{code}": value for code, value in request.coefficients.items()},
    }


def write_portfolio(path: Path, tariff: Tariff, count: int) -> Path:
    """Write a CSV file of `varied_requests`."""
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(_portfolio_rows(tariff, count))
    return path


def write_workbook(path: Path, tariff: Tariff, count: int) -> Path:
    """Write the rows of `write_portfolio` as Excel would, with real dates and numbers and shared texts."""
    with Workbook(path, {"default_date_format": "dd.mm.yyyy"}) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(_portfolio_rows(tariff, count)):
            sheet.write_row(number, 0, row)
    return path


def _portfolio_rows(tariff: Tariff, count: int) -> Iterator[Sequence[object]]:
    """Yield a header, and then each request with an id that passes through."""
    used = {code for request in varied_requests(tariff, 100) for code in as_record(request)}
    codes = [column.code for column in batch_columns([tariff]) if column.code in used]
    yield ["id", *codes]
    for number, request in enumerate(varied_requests(tariff, count)):
        yield [f"P{number}", *map(as_record(request).get, codes)]


def premiums_in(path: Path) -> list[Decimal]:
    with path.open(newline="") as file:
        return [Decimal(row["premium"]) for row in csv.DictReader(file)]
