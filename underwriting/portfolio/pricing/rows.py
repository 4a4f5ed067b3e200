"""From the rows of a batch file to the rows of its result."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from django.utils import timezone

from office.faults import Fault, Refused
from office.parsing.cells import Cell
from office.parsing.choices import normalize
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.spreadsheets.sheets import Source
from office.spreadsheets.tables import Layout, SheetRow, SheetTable
from office.text import Money, Wording
from tariffs.batches import OVERFLOW, RESULT_COLUMNS, RowReader, read_batch
from tariffs.models import Version
from tariffs.rating.pricing import price
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import availability_faults, nearest

ResultRow = Sequence[Any]

LISTED_ERRORS = 20
_BATCH = 250
_REMEMBERED_STARTS = 50_000


@dataclass
class Tally:
    priced: int = 0
    refused: int = 0
    premium: Decimal = Decimal("0.00")
    first_errors: list[Wording] = field(default_factory=list)
    rows_by_version: Counter[int] = field(default_factory=Counter)

    def add(self, other: "Tally") -> None:
        self.priced += other.priced
        self.refused += other.refused
        self.premium += other.premium
        self.first_errors = [*self.first_errors, *other.first_errors][:LISTED_ERRORS]
        self.rows_by_version.update({int(number): rows for number, rows in other.rows_by_version.items()})


def read_product_batch(source: Source, versions: Sequence[Version]) -> SheetTable:
    """Today's version names the columns; those of the other versions are known too."""
    current = nearest(versions, timezone.localdate())
    return read_batch(source, [tariff_of(version) for version in dict.fromkeys([current, *versions])])


class ResultColumns:
    """The file's own columns without an earlier result's, followed by the new result."""

    def __init__(self, layout: Layout) -> None:
        known = set(layout.positions.values())
        self.kept = [
            at for at, name in enumerate(layout.header) if at in known or normalize(name) not in RESULT_COLUMNS
        ]
        self.header = [*(layout.header[at] if at < layout.width else OVERFLOW for at in self.kept), *RESULT_COLUMNS]
        self.passed_through = [layout.header[at] or layout.letter(at) for at in self.kept if at not in known]
        self.replaced = [name for at, name in enumerate(layout.header) if at not in self.kept]
        self._money = (self.kept.index(layout.positions["sum_insured"]), len(self.header) - 2)

    def with_money(self, row: ResultRow) -> ResultRow:
        """A refused row's sum may be unreadable, and must not be rounded into a readable one."""
        if row[-1] is not None:
            return row
        return [Money(cell) if at in self._money else cell for at, cell in enumerate(row)]


class BatchPricer:
    """Prices each row by the version in force on its start. `versions` are as `published_versions` gives them."""

    def __init__(self, versions: Sequence[Version], layout: Layout, for_plain_csv: bool = False) -> None:
        self.versions, self.layout, self.for_plain_csv = versions, layout, for_plain_csv
        self.columns = ResultColumns(layout)
        self.tally = Tally()
        self._readers: dict[int, RowReader] = {}
        self._by_start: dict[Cell, tuple[RowReader, tuple[Fault, ...]]] = {}

    def results(self, rows: Iterable[SheetRow]) -> Iterator[ResultRow]:
        """Each row's cells, with numbers and dates as they were read; its rate and premium; or else its error."""
        remaining = iter(rows)
        return chain.from_iterable(map(self._results_of, iter(lambda: list(islice(remaining, _BATCH)), [])))

    def preview(self, row: SheetRow) -> ResultRow:
        """A row's result for a person to check: a priced one has its sum as money, and its choices by their labels."""
        (result,) = self._results_of([row])
        if result[-1] is not None:
            return result
        labels = self._choose(row.cells[self.layout.positions["start"]])[0].labels(row)
        cells = [labels.get(at, cell) for at, cell in zip(self.columns.kept, result, strict=False)]
        return self.columns.with_money([*cells, *result[len(cells) :]])

    def _results_of(self, rows: list[SheetRow]) -> list[ResultRow]:
        start_at, by_start = self.layout.positions["start"], self._by_start
        groups = defaultdict(list)
        for at, row in enumerate(rows):
            groups[by_start.get(row.cells[start_at]) or self._choose(row.cells[start_at])].append(at)
        results: list[Any] = [None] * len(rows)
        refused = self.tally.refused
        for (reader, unavailable), positions in groups.items():
            for at, result in zip(
                positions, self._price(reader, unavailable, [rows[at] for at in positions]), strict=True
            ):
                results[at] = result
        if self.tally.refused > refused:
            self.tally.add(Tally(first_errors=[result[-1] for result in results if result[-1] is not None]))
        return results

    def _price(self, reader: RowReader, unavailable: tuple[Fault, ...], rows: list[SheetRow]) -> Iterable[ResultRow]:
        requests, columns = reader.read(rows, plain_as_text=self.for_plain_csv)
        rates: list[Any] = [None] * len(rows)
        premiums, errors = rates.copy(), rates.copy()
        for at, request in enumerate(requests):
            if unavailable:
                request.parse_errors = [*request.parse_errors, *unavailable]
            try:
                line = price(reader.tariff, request).lines[0]
            except Refused as refusal:
                errors[at] = reader.explain(rows[at], refusal.faults)
            else:
                rates[at], premiums[at] = line.shown_rate, line.premium
        priced = errors.count(None)
        self.tally.priced += priced
        self.tally.refused += len(rows) - priced
        self.tally.premium += sum(filter(None, premiums))
        if priced:
            self.tally.rows_by_version[reader.tariff.version] += priced
        return zip(*[columns[at] for at in self.columns.kept], rates, premiums, errors, strict=True)

    def _choose(self, start: Cell) -> tuple[RowReader, tuple[Fault, ...]]:
        """The version's reader, and why it cannot be used. Where the start cannot be read, today's stands in."""
        try:
            day = read_date(start, self.layout.conventions)
        except Unreadable:
            day = None
        version = nearest(self.versions, day or timezone.localdate())
        if version.pk not in self._readers:
            self._readers[version.pk] = RowReader(tariff_of(version), self.layout)
        chosen = self._readers[version.pk], tuple(availability_faults(self.versions, day or date.max))
        if len(self._by_start) < _REMEMBERED_STARTS:
            self._by_start[start] = chosen
        return chosen
