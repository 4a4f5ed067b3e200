"""What a kind of job says for itself. Storage, sharing, progress and recovery are the same for all."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from typing import IO, Any, ClassVar, Protocol

from django.utils.module_loading import import_string

from office.spreadsheets.tables import SheetRow, SheetTable
from office.text import Wording
from underwriting.portfolio.models import Chunk, Job

_KINDS = {
    "pricing": "underwriting.portfolio.pricing.job.BatchPricing",
    "impact": "underwriting.portfolio.impact.job.ImpactAnalysis",
    "experience": "underwriting.portfolio.experience.job.ExperienceStatistics",
}


class Results(Protocol):
    def outcomes(self, upload: str | None = None) -> Iterator[Any]:
        """What `process` gave, chunk by chunk in the order of the rows: for one upload, or for all."""

    def file(self, name: str, filename: str, language: str = "") -> AbstractContextManager[IO[bytes]]:
        """A file to write, which the route `portfolio:result` then serves by its name."""


class Kind(ABC):
    """Its methods run in workers, except `pin`. `Unreadable`, `Refused` or `Blocked` fails the job with its message.

    What they return is stored by `office.spreadsheets.packing.pack`. They must change nothing in the database.
    """

    title: ClassVar[Wording]
    template: ClassVar[str] = ""  # extends portfolio/job.html; without one, `result_url` shows the result
    waits_for_owner: ClassVar[bool] = False  # after reading, show `preview` and wait to be run
    chunk_size: ClassVar[int] = 5_000

    def __init__(self, job: Job) -> None:
        self.job = job

    @abstractmethod
    def read(self, upload: str, file: IO[bytes]) -> SheetTable:
        """The table in the upload of that name."""

    def rows(self) -> Iterable[SheetRow]:
        """The rows of a job that has no upload."""
        return ()

    def preview(self, first: Chunk) -> object:
        return None

    def pin(self) -> dict[str, Any]:
        """Parameters to fix as the run starts, so that every chunk sees the same."""
        return {}

    @abstractmethod
    def process(self, chunk: Chunk) -> object:
        """The outcome of `chunk.rows`, which `chunk.layout` reads."""

    @abstractmethod
    def finish(self, results: Results) -> object:
        """Write the result files, and return the summary: the job's `report`."""

    def result_url(self) -> str | None:
        """A page of the kind's own, to which the job's page leads once it is done."""
        return None


def kind_of(job: Job) -> Kind:
    kind: Kind = import_string(_KINDS[job.kind])(job)
    return kind
