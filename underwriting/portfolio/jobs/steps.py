"""The three steps of a job, as a worker runs them."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from typing import IO, Any

from django.db import InterfaceError, OperationalError
from django_tasks import TaskContext, task

from office.faults import Blocked, Code, Refused
from office.parsing.errors import Unreadable, quoted
from office.spreadsheets.mapping import ColumnMapping, UnclearColumns
from office.spreadsheets.packing import in_batches, pack, pack_rows, unpack
from office.spreadsheets.tables import SheetRow, SheetTable
from office.text import Listed, Message, Wording
from underwriting.accounts.column_choices import options_of, remembered_choices
from underwriting.portfolio.jobs import lifecycle
from underwriting.portfolio.jobs.kinds import kind_of
from underwriting.portfolio.jobs.storage import open_stored, split_into_pieces
from underwriting.portfolio.models import Chunk, Job, Piece, Step, StoredFile

logger = logging.getLogger(__name__)


class StepSuperseded(Exception):
    """The step is no longer this worker's: its job was cancelled or deleted, or another worker has it."""


@task(takes_context=True)
def run_step(context: TaskContext, step_id: int) -> None:
    """Run one step. A lost database fails the task alone, and `recovery` queues the step again.

    Queued tasks are stored under this function's dotted path, so it must not move.
    """
    step = Step.objects.filter(pk=step_id, task=context.task_result.id).select_related("job").first()
    if step is None:
        return
    with suppress(StepSuperseded):
        why = _attempt(step)
        if why is not None:
            with lock_step(step) as job:
                lifecycle.stop_job(job, Job.State.FAILED, why)


def _attempt(step: Step) -> Wording | None:
    """Do the step's work. Return why the job cannot go on, if it cannot."""
    try:
        _ACTIONS[step.action](step)
    except UnclearColumns as error:
        with lock_step(step) as job:
            step.delete()
            job.chunks.all().delete()
            lifecycle.set_state(job, Job.State.UNCLEAR, error.message)
    except (Unreadable, Blocked) as error:
        return error.message
    except Refused as error:
        return error.message
    except MemoryError:
        return Message("The file needs more memory than a job may use. Split it into parts, or save it as CSV.")
    except (StepSuperseded, OperationalError, InterfaceError):
        raise
    except Exception:
        with lock_step(step):  # a cancelled job takes its input away, which is no fault
            logger.exception("Job %s failed at the step %s", step.job_id, step.action)
        return Message("The job met an internal error. The server's log has the details.")
    return None


@contextmanager
def lock_step(step: Step) -> Iterator[Job]:
    """Lock the job and check that the step is still this worker's, so that no row is recorded twice."""
    try:
        with lifecycle.lock_job(step.job_id) as job:
            if not Step.objects.filter(pk=step.pk, task=step.task).exists():
                raise StepSuperseded
            yield job
    except Job.DoesNotExist:
        raise StepSuperseded from None


def _read(step: Step) -> None:
    kind = kind_of(step.job)
    with lock_step(step) as job:
        job.chunks.all().delete()  # of a worker that was lost
    row_count = position = 0
    for upload, rows in _sources(step):
        for batch in in_batches(rows, kind.chunk_size):
            chunk = Chunk(job=job, position=position, upload=upload, row_count=len(batch), content=pack_rows(batch))
            with lock_step(step):
                chunk.save()
            row_count += len(batch)
            position += 1
    if kind.waits_for_owner and not row_count:
        raise Unreadable(Message("The file has a header, but no rows below it."), Code.REQUIRED)
    preview = kind.preview(job.chunks.get(position=0)) if kind.waits_for_owner else None
    with lock_step(step) as job:
        step.delete()
        job.row_count = row_count
        if kind.waits_for_owner:
            lifecycle.set_state(job, Job.State.READY, preview)
        else:
            lifecycle.enqueue_chunks(job)


def _sources(step: Step) -> Iterator[tuple[str, Iterable[SheetRow]]]:
    uploads = step.job.uploads
    if not uploads:
        yield "", kind_of(step.job).rows()
    for upload in uploads:
        try:
            table = _read_upload(step, upload)
        except Unreadable as error:
            if len(uploads) > 1:
                error.message = Listed((quoted(upload.filename), error.message), ": ")
            raise
        yield upload.name, table.rows()


def _read_upload(step: Step, upload: StoredFile) -> SheetTable:
    """Read an upload with its owner's choices of columns, and record how it was read."""
    kind = kind_of(step.job)
    purpose = kind.purpose(upload.name)

    def record(mapping: ColumnMapping, **reading: object) -> None:
        options = options_of(kind.columns(upload.name))
        upload.packed_reading = pack({"mapping": mapping.as_data(), "options": options, "purpose": purpose, **reading})
        with lock_step(step):
            upload.save()

    try:
        table = kind.read(upload.name, open_stored(upload), remembered_choices(step.job.owner, purpose))
    except UnclearColumns as error:
        record(error.mapping)
        raise
    record(table.mapping, layout=table.as_data(), row_count=table.row_count, notes=table.notes)
    return table


def _process(step: Step) -> None:
    chunk = step.job.chunks.get(position=step.position)
    chunk.content = pack(kind_of(step.job).process(chunk))
    with lock_step(step) as job:
        chunk.save()
        job.rows_done += chunk.row_count
        job.save()
        step.delete()
        lifecycle.finish_if_processed(job)


def _finish(step: Step) -> None:
    with lock_step(step) as job:
        Piece.objects.filter(file__job=job, file__is_result=True).delete()  # of a worker that was lost
        job.files.filter(is_result=True).delete()
    summary = kind_of(step.job).finish(_StoredResults(step))
    with lock_step(step) as job:
        step.delete()
        job.chunks.all().delete()
        lifecycle.set_state(job, Job.State.DONE, summary)


class _StoredResults:
    def __init__(self, step: Step) -> None:
        self.step = step

    def outcomes(self, upload: str | None = None) -> Iterator[Any]:
        chunks = self.step.job.chunks.order_by("position")
        if upload is not None:
            chunks = chunks.filter(upload=upload)
        for pk in chunks.values_list("pk", flat=True):
            yield unpack(chunks.get(pk=pk).content)

    @contextmanager
    def file(self, name: str, filename: str, language: str = "") -> Iterator[IO[bytes]]:
        with TemporaryFile() as file:
            yield file
            size = file.seek(0, 2)
            with lock_step(self.step) as job:
                stored = StoredFile.objects.create(
                    job=job, name=name, is_result=True, language=language, filename=filename[-255:], size=size
                )
            for piece in split_into_pieces(stored, file):
                with lock_step(self.step):
                    piece.save()


_ACTIONS = {Step.Action.READ.value: _read, Step.Action.PROCESS.value: _process, Step.Action.FINISH.value: _finish}
