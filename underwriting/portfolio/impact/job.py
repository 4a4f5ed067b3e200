"""Impact analysis as a background job."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import IO

from office.faults import Blocked
from office.spreadsheets.mapping import Choices
from office.spreadsheets.tables import Column, SheetRow, SheetTable
from office.text import ROUBLES, Message, Text, Wording
from tariffs.batches import offered_columns, read_batch
from tariffs.models import Version
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from underwriting.portfolio.impact.export import ImpactExport
from underwriting.portfolio.impact.histogram import Bar, lay_out
from underwriting.portfolio.impact.items import TOP_UP, RepricedItem
from underwriting.portfolio.impact.repricing import (
    issued_quotes,
    passed_columns,
    reprice_quotes,
    reprice_rows,
)
from underwriting.portfolio.impact.summary import Change, Summary, change_of, summarize
from underwriting.portfolio.jobs.kinds import JobKind, JobResults
from underwriting.portfolio.models import Chunk

UPLOAD = "portfolio"


@dataclass(frozen=True)
class CurrencySection:
    """What the result's page shows of one currency."""

    currency: str
    summary: Summary
    risk_names: dict[str, Text]

    @property
    def by_risk(self) -> list[tuple[Text, Change]]:
        changes = self.summary.by_risk
        return [(name, changes[risk]) for risk, name in self.risk_names.items() if risk in changes]

    @property
    def bars(self) -> list[Bar]:
        return lay_out(self.summary.bands)

    @property
    def movers(self) -> list[tuple[Message, list[tuple[RepricedItem, Change | None]]]]:
        lists = (Message("Largest rises"), self.summary.rises), (Message("Largest falls"), self.summary.falls)
        return [(title, [(item, change_of(item)) for item in items]) for title, items in lists if items]


class ImpactAnalysis(JobKind):
    """Reprices quotes or a file under a draft.

    Its parameters pin the draft's revision and the published versions, so that all rows meet the same tariffs.
    """

    title = Message("Impact analysis")
    template = "impact/result.html"
    chunk_size = 2_000

    def columns(self, upload: str) -> Sequence[Column]:
        return offered_columns(self._tariffs)

    def purpose(self, upload: str) -> str:
        return f"batch:{self._tariffs[0].product}"

    def read(self, upload: str, file: IO[bytes], choices: Choices) -> SheetTable:
        return read_batch(file, self._tariffs, choices)

    @cached_property
    def _tariffs(self) -> list[Tariff]:
        return [self._draft(), *map(tariff_of, self._published)]

    def rows(self) -> Iterable[SheetRow]:
        given = self.job.parameters
        quotes = issued_quotes(given["product"], given["first_start"], given["last_start"])
        pks = quotes.filter(version__in=self._published).values_list("pk", flat=True)
        return (SheetRow(pk, []) for pk in pks)

    def process(self, chunk: Chunk) -> object:
        draft = self._draft()
        if chunk.upload:
            items = reprice_rows(chunk.rows, chunk.layout, draft, self._published, self._base)
        else:
            items = reprice_quotes([row.number for row in chunk.rows], draft, self._published, self._base)
        return [item.as_data() for item in items]

    def finish(self, results: JobResults) -> object:
        def items() -> Iterator[RepricedItem]:
            for outcome in results.outcomes():
                for item in outcome:
                    yield RepricedItem(*item)

        names = self._risk_names()
        summaries = summarize(items())
        titles = (self.title, self.job.subject, self._basis())
        export = ImpactExport(summaries, items, titles, self._item_header(), names, self.job.language)
        filename = self.title.in_language(self.job.language)
        with results.file("xlsx", f"{filename}.xlsx") as file:
            export.write_workbook(file)
        if not export.fits_a_workbook:
            with results.file("csv", f"{filename}.csv") as file:
                export.write_full_list(file)
        return {
            "summaries": {currency: summary.as_data() for currency, summary in summaries.items()},
            "risks": names,
            "basis": self._basis(),
            "has_csv": not export.fits_a_workbook,
        }

    # What the page of the result reads.

    @cached_property
    def summaries(self) -> dict[str, Summary]:
        """The summary of each currency. Release 1.0.0 stored a single one, in roubles."""
        report = self.job.report
        stored = report["summaries"] if "summaries" in report else {ROUBLES: report["summary"]}
        return {currency: Summary.from_data(data) for currency, data in stored.items()} or {ROUBLES: Summary()}

    @property
    def sections(self) -> list[CurrencySection]:
        names = self.job.report["risks"]
        return [CurrencySection(currency, summary, names) for currency, summary in self.summaries.items()]

    @cached_property
    def version(self) -> Version | None:
        return Version.objects.filter(pk=self.job.parameters["version"]).first()

    @property
    def is_outdated(self) -> bool:
        return self.version is None or self.version.revision != self.job.parameters["revision"]

    def _draft(self) -> Tariff:
        """Compile the draft, unless it was edited. The revision is checked after its rows are read, too."""
        edited = Blocked(
            "stale", Message("The draft was changed or deleted while it was analysed. Run the analysis again.")
        )
        unchanged = Version.objects.filter(pk=self.job.parameters["version"], revision=self.job.parameters["revision"])
        version = unchanged.first()
        if version is None:
            raise edited
        try:
            return tariff_of(version)
        finally:
            if not unchanged.exists():
                raise edited

    @cached_property
    def _published(self) -> list[Version]:
        return list(Version.objects.published().filter(pk__in=self.job.parameters["published"]))

    @property
    def _base(self) -> Version | None:
        return next((version for version in self._published if version.pk == self.job.parameters["base"]), None)

    def _basis(self) -> Wording:
        if self._base:
            return Message("Compared with version {number}.", number=self._base.number)
        if self.job.uploads:
            return Message("Compared with the version in force on each row's start date.")
        return Message("Compared with the premiums as first issued, without endorsements.")

    def _item_header(self) -> list[Wording | str]:
        if not self.job.uploads:
            return [Message("Quote number"), Message("Start date"), Message("End date")]
        layout = self.job.uploads[0].layout
        return [Message("Row of the file"), *(layout.header[at] for at in passed_columns(layout))]

    def _risk_names(self) -> dict[str, Wording]:
        """Name every risk of every version, in the draft's order and by its names."""
        names: dict[str, Wording] = {}
        for tariff in (self._draft(), *map(tariff_of, self._published)):
            names |= {code: risk.name for code, risk in tariff.risks.items() if code not in names}
        names[TOP_UP] = Message("Top-up to the minimum premium")
        return names
