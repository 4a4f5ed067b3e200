from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from office.faults import Blocked, Refused
from tariffs.management.version_command import (
    CANNOT_RUN,
    VersionCommand,
    add_language_argument,
    find_editor,
)
from tariffs.versions.in_force import in_force
from tariffs.versions.published import withdraw_version


class Command(VersionCommand):
    help = "Withdraw a published version, so that it prices no new quote. Exits 1 when that is blocked."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("product", help="the product's code")
        parser.add_argument("--number", type=int, required=True, help="the version's number")
        parser.add_argument("--reason", required=True, metavar="TEXT", help="why it is withdrawn")
        parser.add_argument("--user", help="the methodologist or administrator who is recorded as withdrawing it")
        add_language_argument(parser)

    def handle(self, *args: Any, reason: str, lang: str, **options: Any) -> None:
        version = self.find_version(**options | {"in_force": False, "verbosity": 0})
        try:
            withdraw_version(version, find_editor(options["user"], "withdraw"), reason)
        except Refused as refusal:
            raise CommandError(refusal.faults[0].message.in_language(lang), returncode=CANNOT_RUN) from refusal
        except Blocked as blocked:
            raise CommandError(blocked.message.in_language(lang)) from blocked
        if options["verbosity"]:
            current = in_force(list(version.product.versions.published()), timezone.localdate())
            today = f"Version {current.number} is" if current else "No version is"
            self.stdout.write(f"Withdrew {version.product.code}, version {version.number}. {today} in force today.")
