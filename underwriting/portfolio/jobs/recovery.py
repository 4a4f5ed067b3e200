"""Work whose worker is gone. The task of a killed worker would stay running for ever, so steps have a heartbeat."""

from contextlib import suppress
from datetime import timedelta

from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from office.text import Message
from underwriting.portfolio.jobs import lifecycle
from underwriting.portfolio.jobs.steps import StepSuperseded, lock_step
from underwriting.portfolio.models import Job, Step

HEARTBEAT = timedelta(seconds=2)
SILENCE = timedelta(seconds=20)  # after which a worker counts as lost
MAX_LOST_WORKERS = 3  # at one step; a file that kills workers must not do so for ever
_LEFTOVER_AGE = timedelta(hours=6)


def record_heartbeat(task_id: object) -> None:
    Step.objects.filter(task=str(task_id)).update(heartbeat=Now())


def release_step(task_id: object) -> None:
    """Queue again the step of a worker that is told to stop, so that the next one takes it at once."""
    for step in Step.objects.filter(task=str(task_id)):
        with suppress(StepSuperseded), lock_step(step):
            lifecycle.enqueue(step)


def recover() -> None:
    """Queue again each step that nobody works on, and clear away what is no longer needed."""
    tasks = DBTaskResult.objects
    # A worker may be killed before its first beat, so the silence is timed from here.
    for step in Step.objects.filter(heartbeat=None, task__in=tasks.running().values("id")):
        record_heartbeat(step.task)
    for step in _abandoned():
        with suppress(StepSuperseded), lock_step(step) as job:
            _take_over(job, step)
    long_ago = timezone.now() - _LEFTOVER_AGE
    cut_off = Job.objects.filter(state=Job.State.UPLOADING, created_at__lt=long_ago)
    for leftovers in (tasks.filter(finished_at__lt=long_ago), cut_off):
        if leftovers.exists():  # an idle worker must not take SQLite's write lock
            leftovers.delete()


def _abandoned() -> QuerySet[Step]:
    unfinished = (DBTaskResult.objects.ready() | DBTaskResult.objects.running()).values("id")
    return Step.objects.filter(Q(heartbeat__lt=Now() - SILENCE) | ~Q(task__in=unfinished))


def _take_over(job: Job, step: Step) -> None:
    DBTaskResult.objects.filter(id=str(step.task)).update(status=TaskResultStatus.FAILED, finished_at=Now())
    step.lost_workers += 1
    if step.lost_workers <= MAX_LOST_WORKERS:
        lifecycle.enqueue(step)
    else:
        why = Message("The job was given up: its worker stopped {count} times at one place.", count=step.lost_workers)
        lifecycle.stop_job(job, Job.State.FAILED, why)


def is_waiting_for_worker(job: Job) -> bool:
    """Tell whether the job has waited for a while, with no worker busy with anything else."""
    waited = job.is_in_progress and timezone.now() - job.changed_at > SILENCE
    return waited and not Step.objects.filter(heartbeat__gte=Now() - SILENCE).exists()
