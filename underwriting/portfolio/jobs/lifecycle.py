"""The life of a job. Each change locks the job's row, and queues its tasks in the same transaction."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, cast

from django.core.files import File
from django.db import transaction
from django.utils.module_loading import import_string

from office.faults import Blocked
from office.i18n import current_language
from office.spreadsheets.packing import pack
from office.text import Message, Wording, in_language
from underwriting.accounts.models import User
from underwriting.portfolio.jobs.kinds import kind_of
from underwriting.portfolio.jobs.storage import split_into_pieces
from underwriting.portfolio.models import Job, Piece, Step, StoredFile

_TASK = "underwriting.portfolio.jobs.steps.run_step"  # by name, since it calls back into this module
_LOWEST_PRIORITY = -100
_LONGEST_FILENAME = 200


def start_job(
    kind: str,
    owner: User,
    subject: Wording | str,
    parameters: Mapping[str, Any],
    uploads: Mapping[str, "File[Any]"] | None = None,
) -> Job:
    """Create a job, store its uploads unparsed, and queue their reading. Call it outside a transaction."""
    job = Job.objects.create(
        kind=kind,
        owner=owner,
        language=current_language(),
        subject_ru=in_language(subject, "ru"),
        subject_en=in_language(subject, "en"),
        parameters=dict(parameters),
    )
    for name, upload in (uploads or {}).items():
        filename = re.sub(r"[\x00-\x1f]", "", upload.name or "")[-_LONGEST_FILENAME:] or name
        stored = job.files.create(name=name, filename=filename, size=upload.size)
        for piece in split_into_pieces(stored, cast("Any", upload)):
            piece.save()
    with lock_job(job.pk) as job:
        set_state(job, Job.State.READING)
        add_step(job, Step.Action.READ)
    return job


def run_job(job: Job) -> None:
    """Queue the chunks of a job that waits for its owner. A second click changes nothing."""
    with lock_job(job.pk) as job:
        if job.state == Job.State.READY:
            enqueue_chunks(job)
        elif job.state not in (Job.State.RUNNING, Job.State.FINISHING, Job.State.DONE):
            raise Blocked("not_ready", Message("This job cannot be run: it is still being read, or has been stopped."))


def can_read_again(job: Job) -> bool:
    """Tell whether the columns may still be changed: before a job is run, or after one that showed no preview."""
    is_unseen = job.state == Job.State.DONE and not kind_of(job).waits_for_owner
    return is_unseen or job.state in (Job.State.UNCLEAR, Job.State.READY)


def read_again(job: Job, parameters: Mapping[str, Any] | None = None) -> None:
    """Start a job anew from its uploads, once its owner has changed what their columns mean, or the parameters."""
    with lock_job(job.pk) as job:
        if can_read_again(job):
            job.parameters = dict(parameters or job.parameters)
            job.files.filter(is_result=True).delete()
            job.files.update(packed_reading=None)
            job.row_count = job.rows_done = 0
            set_state(job, Job.State.READING)
            add_step(job, Step.Action.READ)
        elif job.state != Job.State.READING:  # a second click
            raise Blocked("not_ready", Message("The columns of this job can no longer be changed."))


def cancel_job(job: Job) -> None:
    """Cancel an unfinished job. A worker then finds its step or its input gone, and drops the work."""
    with lock_job(job.pk) as job:
        if job.is_in_progress or job.state in (Job.State.UNCLEAR, Job.State.READY):
            stop_job(job, Job.State.CANCELLED)


def delete_job(job: Job) -> None:
    with lock_job(job.pk) as job:
        job.delete()


@contextmanager
def lock_job(job_id: int) -> Iterator[Job]:
    with transaction.atomic():
        yield Job.objects.select_for_update().get(pk=job_id)


def set_state(job: Job, state: Job.State, report: object = None) -> None:
    job.state = state
    job.packed_report = None if report is None else pack(report)
    job.save()


def enqueue_chunks(job: Job) -> None:
    job.parameters |= kind_of(job).pin_parameters()
    set_state(job, Job.State.RUNNING)
    for position in job.chunks.order_by("position").values_list("position", flat=True):
        add_step(job, Step.Action.PROCESS, position)
    finish_if_processed(job)


def finish_if_processed(job: Job) -> None:
    if not job.steps.exists():
        set_state(job, Job.State.FINISHING)
        add_step(job, Step.Action.FINISH)


def stop_job(job: Job, state: Job.State, why: Wording | None = None) -> None:
    """End a job without a result. Only the names of the uploads are kept."""
    set_state(job, state, why)
    job.steps.all().delete()
    job.chunks.all().delete()
    Piece.objects.filter(file__job=job).delete()
    StoredFile.objects.filter(job=job, is_result=True).delete()


def add_step(job: Job, action: Step.Action, position: int = 0) -> None:
    enqueue(job.steps.create(action=action, position=position))


def enqueue(step: Step) -> None:
    """Give the step to a new task, which takes it over from any earlier one.

    Later chunks have a lower priority, so that a small job overtakes a large one.
    """
    task = import_string(_TASK).using(priority=max(-step.position, _LOWEST_PRIORITY))
    step.task, step.heartbeat = task.enqueue(step.pk).id, None
    step.save()
