"""Workers for tests: one inside the test's own process and transaction, and real ones."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db import connection
from django_tasks_db.models import DBTaskResult

from underwriting.portfolio.jobs.worker import Worker

_ROOT = Path(__file__).parents[2]
_WORKER = """
import sys, time, django
from django.conf import settings
from django.core.management import call_command

settings.DATABASES["default"]["NAME"] = {database!r}
django.setup()
from underwriting.portfolio.management.commands import worker
from underwriting.portfolio.pricing.job import BatchPricing

worker.LEAST_MEMORY = 0  # so that a file within the limits can pass the cap
process = BatchPricing.process
BatchPricing.process = lambda kind, chunk: time.sleep(600) if chunk.position == {stalls_at} else process(kind, chunk)
call_command("worker", *sys.argv[1:])
"""


def work(tasks=None):
    """Run the queued steps until none is left, or only so many."""
    worker, done = Worker(), 0
    while done != tasks and (task := DBTaskResult.objects.ready().first()):
        task.claim(worker.worker_id)
        worker.run_task(task)
        done += 1
    return done


@contextmanager
def worker_process(*options, stalls_at=None):
    """`manage.py worker` on the test database, which must be a committing one. It may hang at one chunk."""
    script = _WORKER.format(database=str(connection.settings_dict["NAME"]), stalls_at=stalls_at)
    with TemporaryDirectory() as folder:  # a killed process cannot clear up after itself
        environment = os.environ | {"DJANGO_SETTINGS_MODULE": "tests.settings", "TMPDIR": folder}
        process = subprocess.Popen([sys.executable, "-c", script, *options], env=environment, cwd=_ROOT)
        try:
            yield process
        finally:
            process.kill()
            process.wait()


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "The wait is over, and it has not happened."
        time.sleep(0.05)
