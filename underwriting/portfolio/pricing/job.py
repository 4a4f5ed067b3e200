"""Batch pricing as a background job."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import IO, Any

from office.faults import Blocked
from office.spreadsheets.limits import MAX_WORKBOOK_ROWS
from office.spreadsheets.mapping import Choices
from office.spreadsheets.tables import Column, SheetTable
from office.text import LANGUAGES, Message
from tariffs.batches import offered_columns, read_batch
from tariffs.models import Version
from tariffs.versions.in_force import published_versions
from underwriting.portfolio.jobs.kinds import JobKind, JobResults
from underwriting.portfolio.models import Chunk
from underwriting.portfolio.pricing.result_columns import ResultColumns, ResultRow
from underwriting.portfolio.pricing.results import column_notes, write_result_csv, write_result_xlsx
from underwriting.portfolio.pricing.rows import BatchPricer, todays_first
from underwriting.portfolio.pricing.totals import BatchTotals

UPLOAD = "portfolio"
_PREVIEWED_ROWS = 10


class BatchPricing(JobKind):
    title = Message("Batch pricing")
    template = "portfolio/pricing.html"
    waits_for_owner = True

    def columns(self, upload: str) -> Sequence[Column]:
        return offered_columns(todays_first(self._versions()))

    def purpose(self, upload: str) -> str:
        return f"batch:{self.job.parameters['product']}"

    def read(self, upload: str, file: IO[bytes], choices: Choices) -> SheetTable:
        return read_batch(file, todays_first(self._versions()), choices)

    def preview(self, first: Chunk) -> object:
        """Price the first rows. Their cells stand under the columns of the upload's chooser."""
        layout, chooser = first.layout, self.job.files.get(name=first.upload, is_result=False).chooser
        assert chooser is not None
        pricer, rows = BatchPricer(self._versions(), layout), []
        origins = [layout.origins[at] for at in pricer.columns.kept]
        for row in first.rows[:_PREVIEWED_ROWS]:
            *cells, rate, premium, error, warnings = pricer.preview(row)
            by_origin = dict(zip(layout.origins, row.cells, strict=True)) | dict(zip(origins, cells, strict=True))
            cells = [by_origin.get(column.position) for column in chooser.mapping.columns]
            rows.append(
                {
                    "number": row.number,
                    "cells": cells,
                    "rate": rate,
                    "premium": premium,
                    "error": error,
                    "warnings": warnings and layout.fault(row.number, None, warnings),
                }
            )
        return {"notes": column_notes(pricer.columns), "rows": rows}

    def pin_parameters(self) -> dict[str, Any]:
        """Fix the versions, so that one published in mid-run does not price half of the file."""
        return {"versions": [version.pk for version in self._versions()]}

    def process(self, chunk: Chunk) -> object:
        pricer = BatchPricer(self._versions(), chunk.layout)
        rows = list(pricer.results(chunk.rows))
        return {"rows": rows, "tally": pricer.totals.as_data()}

    def finish(self, results: JobResults) -> object:
        upload = self.job.uploads[0]
        columns = ResultColumns(upload.layout, self.job.language)
        name = Message("{name} (priced)", name=PurePath(upload.filename).stem)

        def rows() -> Iterator[ResultRow]:
            for outcome in results.outcomes():
                for row in outcome["rows"]:
                    yield row if len(row) == len(columns.header) else [*row, None]  # 1.0.0 kept no warnings

        for language in LANGUAGES:
            with results.file("csv", f"{name.in_language(language)}.csv", language) as file:
                write_result_csv(file, ResultColumns(upload.layout, language), rows(), language, style=language)
        has_workbook = self.job.row_count <= MAX_WORKBOOK_ROWS  # a larger one could not be read back
        if has_workbook:
            with results.file("xlsx", f"{name.in_language(self.job.language)}.xlsx") as file:
                write_result_xlsx(file, columns, rows(), self.job.language)
        totals = BatchTotals()
        for outcome in results.outcomes():
            totals.add(BatchTotals.from_data(outcome["tally"]))
        return totals.as_data() | {"notes": column_notes(columns), "has_workbook": has_workbook}

    @property
    def totals(self) -> BatchTotals:
        """The totals of a job that is done."""
        return BatchTotals.from_data(self.job.report)

    def _versions(self) -> list[Version]:
        versions, pinned = published_versions(self.job.parameters["product"]), self.job.parameters.get("versions")
        kept = [version for version in versions if pinned is None or version.pk in pinned]
        if pinned is not None and len(kept) < len(pinned):
            raise Blocked(
                "withdrawn", Message("A version of the tariff has just been withdrawn. Upload the file again.")
            )
        return kept
