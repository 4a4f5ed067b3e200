"""The `tarifnik` command, which `manage.py` is too."""

import os
import sys
from collections.abc import Sequence
from io import TextIOWrapper

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, execute_from_command_line
from django.db import OperationalError, ProgrammingError

from tarifnik.schema import require_current_schema


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a management command. A faulty setting or database ends it with one line that says what to do."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tarifnik.settings")
    _write_utf8()
    if arguments is None:
        arguments = sys.argv[1:]
    try:
        _ = settings.DATABASES  # Django would answer a faulty setting with "Unknown command"
        execute_from_command_line([sys.argv[0], *arguments])
    except (ImproperlyConfigured, OperationalError, ProgrammingError) as error:
        if "--traceback" in arguments:
            raise
        if isinstance(error, ImproperlyConfigured):
            sys.exit(str(error))
        sys.exit(_explain_database_error(error))


def _write_utf8() -> None:
    """Make the output UTF-8 under any locale. ASCII has no Russian, and even Windows-1251 has no rouble sign."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=stream.errors)


def _explain_database_error(error: Exception) -> str:
    try:
        require_current_schema()
    except CommandError as cause:
        return str(cause)
    except OperationalError:
        return f"Cannot reach the database: {error}"
    return f"The database refused: {error}"
