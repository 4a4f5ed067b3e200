import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from tariffs.management.version_command import (
    CANNOT_RUN,
    TariffCommand,
    add_language_argument,
    count_findings,
    describe_version,
    find_user,
)
from tariffs.product_files import MAX_BYTES, FaultyFile, import_version
from tariffs.versions.checks import check_version


class Command(TariffCommand):
    help = "Import a product file as a new draft. A faulty file imports nothing, and exits 1."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="the product file, or - for standard input")
        parser.add_argument("--user", help="the user whom the history names as the importer")
        add_language_argument(parser)

    def handle(self, *args: Any, file: str, user: str | None, lang: str, **options: Any) -> None:
        importer = find_user(user)
        try:
            draft = import_version(_read_file(file), importer)
        except FaultyFile as error:
            faults = "\n".join(fault.in_language(lang) for fault in error.faults)
            raise CommandError(f"Nothing was imported from {file}.\n{faults}") from error
        if not options["verbosity"]:
            return
        code = draft.product.code
        self.stdout.write(f"Imported {code}, {describe_version(draft)}: {draft.name.in_language('ru')}")
        findings = check_version(draft)
        if findings:
            self.stdout.write(f"{count_findings(findings)} See check_tariff {code}.")


def _read_file(file: str) -> bytes:
    """Read a file or standard input, up to one byte past the limit: enough to refuse a file of any size."""
    if file == "-":
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    try:
        with Path(file).open("rb") as stream:
            return stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{file}: {error.strerror}.", returncode=CANNOT_RUN) from error
