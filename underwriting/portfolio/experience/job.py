"""Statistics from experience as a background job. Workers share the reading; one of them joins the registers."""

from functools import cached_property
from typing import IO

from office.parsing.errors import Unreadable
from office.spreadsheets.tables import SheetTable, read_table
from office.text import Listed, Message
from underwriting.portfolio.experience.columns import (
    CLAIMS,
    CONTRACTS,
    HARMLESS_HEADINGS,
    claim_columns,
    contract_columns,
)
from underwriting.portfolio.experience.joining import RegisterJoiner
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.rows import RegisterReader, fingerprint
from underwriting.portfolio.experience.workbook import write_report
from underwriting.portfolio.jobs.kinds import JobKind, JobResults
from underwriting.portfolio.models import Chunk


class ExperienceStatistics(JobKind):
    title = Message("Statistics from registers")
    template = "experience/result.html"

    @cached_property
    def parameters(self) -> StudyParameters:
        return StudyParameters.from_data(self.job.parameters)

    @cached_property
    def report(self) -> StudyReport:
        return StudyReport.of(self.job)

    def read(self, upload: str, file: IO[bytes]) -> SheetTable:
        heading = self.parameters.segment_heading
        if upload == CLAIMS:
            columns = claim_columns(heading)
            register = Message("The register of claims.")
        else:
            columns = contract_columns(len(self.parameters.risks) > 1, heading)
            register = Message("The register of contracts.")
        try:
            return read_table(file, columns, harmless=HARMLESS_HEADINGS)
        except Unreadable as error:  # one workbook may hold both, so the file's name does not say which
            raise Unreadable(Listed((register, error.message), " "), error.code) from error

    def process(self, chunk: Chunk) -> object:
        reader = RegisterReader(self.parameters, chunk.layout)
        read = reader.claim if chunk.upload == CLAIMS else reader.cover
        entries, faults = [], []
        for row in chunk.rows:
            try:
                entries.append([fingerprint(row), *read(row)])
            except Unreadable as error:
                faults.append(error.message)
        return {"entries": entries, "faults": faults}

    def finish(self, results: JobResults) -> object:
        layouts = {upload.name: upload.layout for upload in self.job.uploads}
        joiner = RegisterJoiner(self.parameters, layouts[CONTRACTS], layouts[CLAIMS])
        report = joiner.join(results.outcomes(CONTRACTS), results.outcomes(CLAIMS))
        with results.file("xlsx", f"{self.title.in_language(self.job.language)}.xlsx") as file:
            write_report(file, report, self.job.subject, self.job.language)
        return report.as_data()
