"""The worker of django-tasks-db, with a heartbeat, a memory cap, and patience for a database that restarts."""

import logging
import resource
import time
from contextlib import suppress
from threading import Thread
from types import FrameType
from typing import Any

from django.db import Error, connection
from django.utils.crypto import get_random_string
from django_tasks_db.management.commands import db_worker
from django_tasks_db.models import DBTaskResult

from underwriting.portfolio.jobs import recovery

logger = logging.getLogger(__name__)

_POLL_SECONDS = 0.5
_RETRY_SECONDS = 2


class Worker(db_worker.Worker):
    def __init__(self) -> None:
        super().__init__(
            queue_names=["*"],
            excluded_queue_names=[],
            interval=_POLL_SECONDS,
            batch=False,
            backend_name="default",
            startup_delay=False,
            max_tasks=None,
            worker_id=get_random_string(32),
        )
        self.task_id: object = None

    def serve(self) -> None:
        """Run tasks until SIGTERM or SIGINT."""
        self.configure_signals()
        Thread(target=self._run_heartbeat, daemon=True).start()
        while self.running:
            try:
                self.run()
            except Error as error:
                _log_outage(error)
                time.sleep(_RETRY_SECONDS)

    def run_task(self, db_task_result: "DBTaskResult[Any, Any]") -> None:
        self.task_id = db_task_result.id
        try:
            super().run_task(db_task_result)
        finally:
            self.task_id = None
            if not self.running:
                connection.close()  # the signal may have come in the middle of a query
                with suppress(Error):
                    recovery.release_step(db_task_result.id)

    def shutdown(self, signum: int, frame: FrameType | None) -> None:
        """Stop at once: reading a workbook can take minutes, and any step can be begun again."""
        if self.running:
            self.running = False
            raise SystemExit

    def _run_heartbeat(self) -> None:
        while self.running:
            try:
                if task_id := self.task_id:
                    recovery.record_heartbeat(task_id)
                recovery.recover()
            except Error as error:
                _log_outage(error)
            except Exception:  # such as no memory for a moment: without this thread, every long step would be lost
                logger.exception("The worker's heartbeat failed, and goes on")
            time.sleep(recovery.HEARTBEAT.total_seconds())


def cap_memory(size: int) -> None:
    """Limit this process's memory. Past it MemoryError fails one job, where the system would kill any process."""
    _, hard = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(resource.RLIMIT_DATA, (size if hard == resource.RLIM_INFINITY else min(size, hard), hard))


def _log_outage(error: Error) -> None:
    logger.warning("The worker waits for the database: %s", str(error).partition("\n")[0])
    connection.close()
