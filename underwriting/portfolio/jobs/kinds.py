"""The interface of a kind of job. Storage, sharing, progress and recovery are the same for all kinds."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from typing import IO, Any, ClassVar, Protocol

from django.utils.module_loading import import_string

from office.spreadsheets.mapping import Choices
from office.spreadsheets.tables import Column, SheetRow, SheetTable
from office.text import Wording
from underwriting.portfolio.models import Chunk, Job

_KINDS = {
    "pricing": "underwriting.portfolio.pricing.job.BatchPricing",
    "impact": "underwriting.portfolio.impact.job.ImpactAnalysis",
    "experience": "underwriting.portfolio.experience.job.ExperienceStatistics",
    "usage": "underwriting.portfolio.usage.job.TariffUsage",
}


class JobResults(Protocol):
    def outcomes(self, upload: str | None = None) -> Iterator[Any]:
        """Yield what `process` gave, chunk by chunk in the order of the rows: for one upload, or for all."""

    def file(self, name: str, filename: str, language: str = "") -> AbstractContextManager[IO[bytes]]:
        """Open a result file for writing, which the route `portfolio:result` then serves by its name."""


class JobKind(ABC):
    """The work of one kind of job. Its methods run in workers, except `pin_parameters`.

    `Unreadable`, `Refused` or `Blocked` fails the job with its message. What the methods return is stored by
    `office.spreadsheets.packing.pack`. They must change nothing in the database.
    """

    title: ClassVar[Wording]
    template: ClassVar[str]  # extends portfolio/job.html
    waits_for_owner: ClassVar[bool] = False  # after reading, show `preview` and wait to be run
    chunk_size: ClassVar[int] = 5_000

    def __init__(self, job: Job) -> None:
        self.job = job

    def columns(self, upload: str) -> Sequence[Column]:
        """List what the user may say that a column of this upload means. This and the next two are for uploads."""
        raise NotImplementedError

    def purpose(self, upload: str) -> str:
        """Name the kind of file, among which the user's choices of columns are remembered."""
        raise NotImplementedError

    def read(self, upload: str, file: IO[bytes], choices: Choices) -> SheetTable:
        """Read the table in the upload of that name."""
        raise NotImplementedError

    def rows(self) -> Iterable[SheetRow]:
        """Return the rows of a job that has no upload."""
        return ()

    def preview(self, first: Chunk) -> object:
        """Return what the owner sees before running the job."""
        return None

    def pin_parameters(self) -> dict[str, Any]:
        """Return parameters to fix as the run starts, so that every chunk sees the same."""
        return {}

    @abstractmethod
    def process(self, chunk: Chunk) -> object:
        """Work out the outcome of `chunk.rows`, which `chunk.layout` reads."""

    @abstractmethod
    def finish(self, results: JobResults) -> object:
        """Write the result files, and return the summary: the job's `report`."""


def kind_of(job: Job) -> JobKind:
    kind: JobKind = import_string(_KINDS[job.kind])(job)
    return kind
