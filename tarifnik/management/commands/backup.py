from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from tarifnik.backups.saving import save_backup
from tarifnik.backups.tables import describe_counts


class Command(BaseCommand):
    help = "Write everything, documents included, to one file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="an earlier backup of this name is replaced")

    def handle(self, *args: Any, file: Path, verbosity: int, **options: Any) -> None:
        try:
            counts = save_backup(Path(file).resolve())
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from error
        if verbosity:
            self.stdout.write(f"Saved {describe_counts(counts)} to {file}.")
