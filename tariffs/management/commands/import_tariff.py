import sys
from pathlib import Path
from typing import Any

from django.contrib.auth import get_user_model
from django.core.management.base import CommandError, CommandParser

from office.text import LANGUAGES
from tariffs.management.version_command import CANNOT_RUN, Utf8Command, describe
from tariffs.product_files import MAX_BYTES, FaultyFile, import_version
from tariffs.versions.checks import check_version


class Command(Utf8Command):
    help = "Import a product file as a new draft. A faulty file imports nothing, and exits 1."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="the product file, or - for standard input")
        parser.add_argument("--user", help="the user whom the history names as the importer")
        parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of the faults")

    def handle(self, *args: Any, file: str, user: str | None, lang: str, **options: Any) -> None:
        importer = get_user_model()._default_manager.filter(username=user).first() if user else None
        if user and importer is None:
            raise CommandError(f"There is no user {user!r}.", returncode=CANNOT_RUN)
        try:
            draft = import_version(_read(file), importer)
        except FaultyFile as error:
            faults = "\n".join(fault.in_language(lang) for fault in error.faults)
            raise CommandError(f"Nothing was imported from {file}.\n{faults}") from error
        if options["verbosity"]:
            code, findings = draft.product.code, check_version(draft)
            self.stdout.write(f"Imported {code}, {describe(draft)}: {draft.name.in_language('ru')}")
            if findings:
                errors = sum(finding.is_error for finding in findings)
                self.stdout.write(f"Errors: {errors}. Warnings: {len(findings) - errors}. See check_tariff {code}.")


def _read(file: str) -> bytes:
    """One byte past the limit is enough to refuse a file of any size."""
    if file == "-":
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    try:
        with Path(file).open("rb") as stream:
            return stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{file}: {error.strerror}.", returncode=CANNOT_RUN) from error
