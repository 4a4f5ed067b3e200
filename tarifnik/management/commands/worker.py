import logging
import time
from typing import Any

from django.db import OperationalError, connection

from tarifnik.schema import require_ready_database
from underwriting.portfolio.management.commands import worker

logger = logging.getLogger(__name__)

_RETRY_SECONDS = 2


class Command(worker.Command):
    """The worker, which like `serve` refuses a database that is not migrated or has lost its triggers."""

    def handle(self, *args: Any, **options: Any) -> None:
        while not _check_database():
            time.sleep(_RETRY_SECONDS)
        super().handle(*args, **options)


def _check_database() -> bool:
    """Return False while the database is away: a worker may be started before it."""
    try:
        require_ready_database()
    except OperationalError as error:
        logger.warning("The worker waits for the database: %s", str(error).partition("\n")[0])
        connection.close()
        return False
    return True
