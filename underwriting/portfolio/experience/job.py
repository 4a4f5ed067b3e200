"""A study of experience as a background job. Workers share the reading; one of them joins the registers."""

from collections.abc import Sequence
from functools import cached_property
from typing import IO

from office.spreadsheets.mapping import Choices
from office.spreadsheets.tables import Column, SheetTable
from office.text import Message
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.reading import read_entries, read_register, register_columns, study_entries
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.workbook import write_report
from underwriting.portfolio.jobs.kinds import JobKind, JobResults
from underwriting.portfolio.models import Chunk


class ExperienceStatistics(JobKind):
    title = Message("Study of experience")
    template = "experience/result.html"

    @cached_property
    def parameters(self) -> StudyParameters:
        return StudyParameters.from_data(self.job.parameters)

    @cached_property
    def report(self) -> StudyReport:
        return StudyReport.of(self.job)

    def columns(self, upload: str) -> Sequence[Column]:
        return register_columns(upload, self.parameters)

    def purpose(self, upload: str) -> str:
        return upload

    def read(self, upload: str, file: IO[bytes], choices: Choices) -> SheetTable:
        return read_register(upload, file, self.parameters, choices)

    def process(self, chunk: Chunk) -> object:
        return read_entries(chunk.upload, chunk.layout, chunk.rows, self.parameters)

    def finish(self, results: JobResults) -> object:
        layouts = {upload.name: upload.layout for upload in self.job.uploads}
        report = study_entries(self.parameters, layouts, results.outcomes)
        with results.file("xlsx", f"{self.title.in_language(self.job.language)}.xlsx") as file:
            write_report(file, report, self.job.subject, self.job.language)
        return report.as_data()
