from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import Error

from tarifnik.backups.restoring import restore_backup
from tarifnik.backups.tables import describe_counts


class Command(BaseCommand):
    help = "Restore a backup into an empty database of either engine, migrated or not."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, verbosity: int, **options: Any) -> None:
        try:
            report = restore_backup(Path(file))
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}. Nothing was changed.") from error
        except Error as error:
            raise CommandError(f"The database refused the backup. Nothing was changed.\n{error}") from error
        except CommandError as error:
            raise CommandError(f"{error} Nothing was changed.") from error
        for note in report.notes:
            self.stdout.write(note)
        if verbosity:
            self.stdout.write(f"Restored {describe_counts(report.counts)}.")
