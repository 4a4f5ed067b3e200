"""The `tarifnik` command, which `manage.py` is too."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, execute_from_command_line
from django.db import OperationalError, ProgrammingError


def main(arguments: Sequence[str] | None = None) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tarifnik.settings")
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        _ = settings.DATABASES  # Django would answer a faulty setting with "Unknown command"
        execute_from_command_line([sys.argv[0], *arguments])
    except (ImproperlyConfigured, OperationalError, ProgrammingError) as error:
        if "--traceback" in arguments:
            raise
        sys.exit(str(error) if isinstance(error, ImproperlyConfigured) else _database_trouble(error))


def typed_command() -> str:
    """How to run another command. After `bin/run`, the `python` on the user's path is not the one that works."""
    if Path(sys.argv[0]).name != "manage.py":
        return "tarifnik"
    python = Path(sys.executable)
    return f"{python.relative_to(Path.cwd()) if python.is_relative_to(Path.cwd()) else python.name} {sys.argv[0]}"


def _database_trouble(error: Exception) -> str:
    from tarifnik.schema import require_current_schema  # needs the settings

    try:
        require_current_schema()
    except CommandError as cause:
        return str(cause)
    except OperationalError:
        return f"Cannot reach the database: {error}"
    return f"The database refused: {error}"
