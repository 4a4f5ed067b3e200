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

_MANAGE = Path(__file__).parents[2] / "manage.py"


def work(tasks=None):
    """Run the queued steps until none is left, or only so many."""
    worker, done = Worker(), 0
    while done != tasks and (task := DBTaskResult.objects.ready().first()):
        task.claim(worker.worker_id)
        worker.run_task(task)
        done += 1
    return done


@contextmanager
def worker_process(*options):
    """`manage.py worker` on the test database, which must be a committing one."""
    with TemporaryDirectory() as folder:
        database = {"NAME": str(connection.settings_dict["NAME"])}
        Path(folder, "worker_settings.py").write_text(
            f"from tests.settings import *\nDATABASES['default'] |= {database}"
        )
        environment = os.environ | {"PYTHONPATH": folder, "DJANGO_SETTINGS_MODULE": "worker_settings", "TMPDIR": folder}
        process = subprocess.Popen([sys.executable, _MANAGE, "worker", *options], env=environment)
        try:
            yield process
        finally:
            process.kill()
            process.wait()


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "The wait is over, and it has not happened."
        time.sleep(0.01)
