"""The use of a tariff as a background job."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple
from functools import cached_property
from typing import Any

from office.spreadsheets.tables import SheetRow
from office.spreadsheets.writing import OutputSheet, cells_in, write_xlsx
from office.text import Message
from tariffs.models import Factor
from underwriting.portfolio.jobs.kinds import JobKind, JobResults
from underwriting.portfolio.models import Chunk
from underwriting.portfolio.usage.quotes import QuoteUse, dated_quotes, use_of
from underwriting.portfolio.usage.summary import Usage, summarize
from underwriting.portfolio.usage.tables import UsageTable, usage_tables
from underwriting.quotes.models import Status


class TariffUsage(JobKind):
    title = Message("Use of the tariff")
    template = "usage/result.html"
    chunk_size = 1_000

    def rows(self) -> Iterable[SheetRow]:
        given = self.job.parameters
        wanted = {"day__gte": given["first_day"], "day__lte": given["last_day"], "author": given["author"]}
        quotes = dated_quotes().filter(version__product=given["product"]).exclude(status=Status.VOIDED)
        quotes = quotes.filter(**{lookup: value for lookup, value in wanted.items() if value})
        return (SheetRow(pk, []) for pk in quotes.order_by("pk").values_list("pk", flat=True))

    def process(self, chunk: Chunk) -> object:
        uses: list[object] = []
        for row in chunk.rows:  # one at a time: each may hold megabytes
            found = dated_quotes().select_related("author", "version").filter(pk=row.number)
            uses += [astuple(use_of(quote)) for quote in found]
        return uses

    def finish(self, results: JobResults) -> object:
        uses = (QuoteUse(*use) for outcome in results.outcomes() for use in outcome)
        factors: dict[str, Factor] = {}
        published = Factor.objects.filter(
            version__product=self.job.parameters["product"], version__published_at__isnull=False
        )
        for factor in published.order_by("-version__number", "position"):
            factors.setdefault(factor.code, factor)
        summary = summarize(uses, factors)
        with results.file("xlsx", f"{self.title.in_language(self.job.language)}.xlsx") as file:
            write_xlsx(file, self._sheets(Usage.from_data(summary)))
        return summary

    def _sheets(self, usage: Usage) -> Iterator[OutputSheet]:
        def cells(values: Iterable[object]) -> list[Any]:
            return cells_in(values, self.job.language)

        for table in usage_tables(usage):
            name = table.title.in_language(self.job.language)
            yield OutputSheet(name, cells(table.header), map(cells, table.rows), titles=cells([self.job.subject]))

    @cached_property
    def usage(self) -> Usage:
        return Usage.from_data(self.job.report)

    @property
    def tables(self) -> list[UsageTable]:
        return list(usage_tables(self.usage))
