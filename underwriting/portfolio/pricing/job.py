"""Batch pricing as a background job."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import IO, Any

from office.spreadsheets.limits import MAX_WORKBOOK_ROWS
from office.spreadsheets.tables import SheetTable
from office.text import LANGUAGES, Message
from tariffs.batches import batch_columns
from tariffs.models import Version
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import published_versions
from underwriting.portfolio.jobs.kinds import JobKind, JobResults
from underwriting.portfolio.models import Chunk
from underwriting.portfolio.pricing.results import column_notes, write_result_csv, write_result_xlsx
from underwriting.portfolio.pricing.rows import BatchPricer, ResultColumns, ResultRow, read_product_batch
from underwriting.portfolio.pricing.totals import BatchTotals

UPLOAD = "portfolio"
_PREVIEWED_ROWS = 10


class BatchPricing(JobKind):
    title = Message("Batch pricing")
    template = "portfolio/pricing.html"
    waits_for_owner = True

    def read(self, upload: str, file: IO[bytes]) -> SheetTable:
        return read_product_batch(file, self._versions())

    def preview(self, first: Chunk) -> object:
        versions, layout, rows = self._versions(), first.layout, first.rows[:_PREVIEWED_ROWS]
        pricer = BatchPricer(versions, layout)
        known = batch_columns([tariff_of(version) for version in versions])
        meanings = {layout.positions.get(column.code): column.label for column in known}
        return {
            "notes": column_notes(pricer.columns),
            "columns": [
                {"letter": layout.letter(at), "heading": layout.header[at], "meaning": meanings.get(at)}
                for at in pricer.columns.kept
            ],
            "rows": [
                {"number": row.number, "cells": cells, "rate": rate, "premium": premium, "error": error}
                for row, (*cells, rate, premium, error) in zip(rows, map(pricer.preview, rows), strict=True)
            ],
        }

    def pin_parameters(self) -> dict[str, Any]:
        """Fix the versions, so that one published in mid-run does not price half of the file."""
        return {"versions": [version.pk for version in self._versions()]}

    def process(self, chunk: Chunk) -> object:
        pricer = BatchPricer(self._versions(), chunk.layout)
        rows = list(pricer.results(chunk.rows))
        return {"rows": rows, "tally": pricer.totals.as_data()}

    def finish(self, results: JobResults) -> object:
        upload = self.job.uploads[0]
        columns, name = (
            ResultColumns(upload.layout, self.job.language),
            Message("{name} (priced)", name=PurePath(upload.filename).stem),
        )

        def rows() -> Iterator[ResultRow]:
            for outcome in results.outcomes():
                yield from outcome["rows"]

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
        return [version for version in versions if pinned is None or version.pk in pinned]
