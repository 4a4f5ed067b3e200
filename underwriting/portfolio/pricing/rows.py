"""From the rows of a batch file to the rows of its result."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import Any

from django.utils import timezone

from tariffs.compiling import tariff_of
from tariffs.language import Wording, as_decimal
from tariffs.models import Version
from tariffs.rating.faults import Fault, Refused
from tariffs.rating.pricing import price
from tariffs.reading.batches import RESULT_COLUMNS, RowReader, read_batch
from tariffs.reading.cells import Cell
from tariffs.reading.choices import fold
from tariffs.reading.dates import read_date
from tariffs.reading.errors import Unreadable
from tariffs.reading.sheets import Source
from tariffs.reading.tables import Layout, Row, Table
from tariffs.versions import availability_faults, nearest

LISTED_ERRORS = 20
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


def read_product_batch(source: Source, versions: Sequence[Version]) -> Table:
    """Today's version names the columns; those of the other versions are known too."""
    current = nearest(versions, timezone.localdate())
    return read_batch(source, [tariff_of(version) for version in dict.fromkeys([current, *versions])])


class ResultColumns:
    """The file's own columns without an earlier result's, followed by the new result."""

    def __init__(self, layout: Layout) -> None:
        known = set(layout.positions.values())
        self.kept = [at for at, name in enumerate(layout.header) if at in known or fold(name) not in RESULT_COLUMNS]
        self.header = [*(layout.header[at] for at in self.kept), *RESULT_COLUMNS]
        self.passed_through = [layout.header[at] or layout.letter(at) for at in self.kept if at not in known]
        self.replaced = [name for at, name in enumerate(layout.header) if at not in self.kept]
        self.money = (self.kept.index(layout.positions["sum_insured"]), len(self.header) - 2)


class BatchPricer:
    """Prices each row by the version in force on its start. `versions` are as `published_versions` gives them."""

    def __init__(self, versions: Sequence[Version], layout: Layout) -> None:
        self.versions, self.layout = versions, layout
        self.columns = ResultColumns(layout)
        self.tally = Tally()
        self._readers: dict[int, tuple[RowReader, itemgetter[Any]]] = {}
        self._by_start: dict[Cell, tuple[RowReader, itemgetter[Any], list[Fault]]] = {}

    def results(self, rows: Iterable[Row]) -> Iterator[list[Any]]:
        """Each row's cells, with numbers and dates as they were read; its rate and premium; or else its error."""
        tally, by_start, start_at = self.tally, self._by_start, self.layout.positions["start"]
        for row in rows:
            start = row.cells[start_at]
            reader, arrange, unavailable = by_start.get(start) or self._choose(start)
            request, values = reader.read(row)
            if unavailable:
                request.unread = [*request.unread, *unavailable]
            cells = arrange(row.cells + values)
            try:
                line = price(reader.tariff, request).lines[0]
            except Refused as refusal:
                error = reader.explain(row, refusal.faults)
                tally.add(Tally(refused=1, first_errors=[error]))
                yield [*cells, None, None, error]
            else:
                tally.priced += 1
                tally.premium += line.premium
                tally.rows_by_version[reader.tariff.version] += 1
                yield [*cells, as_decimal(line.rate), line.premium, None]

    def _choose(self, start: Cell) -> tuple[RowReader, "itemgetter[Any]", list[Fault]]:
        """Where the start cannot be read, today's version finds the row's other faults."""
        try:
            day = read_date(start, self.layout.conventions)
        except Unreadable:
            day = None
        version = nearest(self.versions, day or timezone.localdate())
        if version.pk not in self._readers:
            reader = RowReader(tariff_of(version), self.layout)
            self._readers[version.pk] = reader, self._arrangement(reader)
        chosen = (*self._readers[version.pk], availability_faults(self.versions, day or date.max))
        if len(self._by_start) < _REMEMBERED_STARTS:
            self._by_start[start] = chosen
        return chosen

    def _arrangement(self, reader: RowReader) -> "itemgetter[Any]":
        """Picks a result's cells out of a row's cells followed by its values. A choice stays as it was typed."""
        choices = {"risk", *(code for code, spec in reader.tariff.inputs.items() if spec.choices)}
        values = enumerate(reader.codes, len(self.layout.header))
        read = {self.layout.positions[code]: at for at, code in values if code not in choices}
        return itemgetter(*(read.get(at, at) for at in self.columns.kept))
