"""From the rows of a batch file to the rows of its result."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from django.utils import timezone

from office.faults import Caution, Fault, Refused
from office.parsing.cells import Cell
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.spreadsheets.tables import Layout, SheetRow
from office.text import Listed, Message, Wording, as_decimal
from tariffs.batches import RowReader
from tariffs.models import Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.operations.rules import REFERRAL
from tariffs.rating.pricing import price
from tariffs.rating.tariff import Tariff
from tariffs.rating.warnings import warnings_of
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import availability_faults, nearest
from underwriting.portfolio.pricing.result_columns import ERROR, ResultColumns, ResultRow
from underwriting.portfolio.pricing.totals import BatchTotals

_ROWS_AT_A_TIME = 250
_REMEMBERED_STARTS = 50_000


def todays_first(versions: Sequence[Version]) -> list[Tariff]:
    """Order a product's tariffs for reading a file: today's names the columns, and the others' are known too."""
    current = nearest(versions, timezone.localdate())
    return [tariff_of(version) for version in dict.fromkeys([current, *versions])]


class _VersionReader(NamedTuple):
    reader: RowReader
    unavailable: tuple[Fault, ...]  # why the version cannot price a row of that start


class BatchPricer:
    """Prices each row by the version in force on its start. `versions` are as `published_versions` gives them."""

    def __init__(self, versions: Sequence[Version], layout: Layout, for_plain_csv: bool = False) -> None:
        self.versions = versions
        self.layout = layout
        self.for_plain_csv = for_plain_csv
        self.columns = ResultColumns(layout)
        self.totals = BatchTotals()
        self._readers: dict[int, RowReader] = {}
        self._by_start: dict[Cell, _VersionReader] = {}

    def results(self, rows: Iterable[SheetRow]) -> Iterator[ResultRow]:
        """Yield each row's cells, with numbers and dates as they were read, and its result."""
        remaining = iter(rows)
        while some_rows := list(islice(remaining, _ROWS_AT_A_TIME)):
            yield from self._results_of(some_rows)

    def preview(self, row: SheetRow) -> ResultRow:
        """Return a row's result for a person to check: figures have their units, and choices their labels."""
        (result,) = self._results_of([row])
        if result[ERROR] is not None:
            return result
        reader = self._reader_for(row.cells[self.layout.positions["start"]]).reader
        (request,), _ = reader.read([row])
        calculation, labels = price(reader.tariff, request), reader.labels(row)
        cells = [labels.get(position, cell) for position, cell in zip(self.columns.kept, result, strict=False)]
        rate, premium, _, warnings = result[len(cells) :]
        if rate is not None:
            rate = calculation.covers[0].risk.rate_unit.describe(rate, calculation.currency)
        return self.columns.with_money([*cells, rate, premium, None, warnings], calculation.currency)

    def _results_of(self, rows: list[SheetRow]) -> list[ResultRow]:
        start_column = self.layout.positions["start"]
        groups: dict[_VersionReader, list[int]] = defaultdict(list)
        for position, row in enumerate(rows):
            start = row.cells[start_column]
            groups[self._by_start.get(start) or self._reader_for(start)].append(position)
        results: list[Any] = [None] * len(rows)
        for (reader, unavailable), positions in groups.items():
            priced = self._price(reader, unavailable, [rows[position] for position in positions])
            for position, result in zip(positions, priced, strict=True):
                results[position] = result
        self.totals.add_errors([result[ERROR] for result in results if result[ERROR] is not None])
        return results

    def _price(self, reader: RowReader, unavailable: tuple[Fault, ...], rows: list[SheetRow]) -> Iterable[ResultRow]:
        requests, columns = reader.read(rows, plain_as_text=self.for_plain_csv)
        rates: list[Any] = [None] * len(rows)
        premiums, errors, warnings = rates.copy(), rates.copy(), rates.copy()
        for position, request in enumerate(requests):
            if unavailable:
                request.parse_errors = [*request.parse_errors, *unavailable]
            try:
                calculation = price(reader.tariff, request)
            except Refused as refusal:
                errors[position] = reader.explain(rows[position], refusal.faults)
            else:
                rates[position], premiums[position] = _rate_of(calculation), calculation.premium
                self.totals.add_premium(calculation.premium, calculation.currency)
                if cautions := warnings_of(calculation):
                    warnings[position] = self._note_warnings(cautions)
        priced = errors.count(None)
        self.totals.priced += priced
        self.totals.refused += len(rows) - priced
        if priced:
            self.totals.rows_by_version[reader.tariff.version] += priced
        kept = [columns[position] for position in self.columns.kept]
        return zip(*kept, rates, premiums, errors, warnings, strict=True)

    def _note_warnings(self, cautions: Sequence[Caution]) -> Wording:
        """Count a row's warnings in the totals, and word them, with its referrals first."""
        referrals = [caution.message for caution in cautions if caution.code == REFERRAL]
        others = [caution.message for caution in cautions if caution.code != REFERRAL]
        self.totals.referred += bool(referrals)
        self.totals.warned += bool(others)
        return Listed([*(Message("Needs approval: {why}", why=why) for why in referrals), *others], " ")

    def _reader_for(self, start: Cell) -> _VersionReader:
        """Pick the version for a start date. Where the date cannot be read, today's stands in."""
        try:
            day = read_date(start, self.layout.conventions)
        except Unreadable:
            day = None
        version = nearest(self.versions, day or timezone.localdate())
        if version.pk not in self._readers:
            self._readers[version.pk] = RowReader(tariff_of(version), self.layout)
        chosen = _VersionReader(self._readers[version.pk], tuple(availability_faults(self.versions, day or date.max)))
        if len(self._by_start) < _REMEMBERED_STARTS:
            self._by_start[start] = chosen
        return chosen


def _rate_of(calculation: Calculation) -> Decimal | None:
    """Add up the rates of a row's covers. A price in money and a rate in per cent have no sum."""
    covers = calculation.covers
    if len(covers) == 1:
        return covers[0].shown_rate
    if len({cover.risk.rate_unit for cover in covers}) > 1:
        return None
    return as_decimal(sum(cover.rate for cover in covers))
