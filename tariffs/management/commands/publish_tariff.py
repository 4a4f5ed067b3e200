from datetime import date
from typing import Any

from django.core.management.base import CommandError, CommandParser

from office.faults import Blocked
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from tariffs.management.version_command import (
    CANNOT_RUN,
    TariffCommand,
    add_language_argument,
    describe_finding,
    describe_version,
    find_editor,
    find_versions,
)
from tariffs.models import Version
from tariffs.versions.publishing import NotPublishable, date_cautions, publish_version


class Command(TariffCommand):
    help = "Publish the newest draft of a product, by the same rules as admin. Exits 1 when it is blocked."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("product", help="the product's code")
        parser.add_argument("--starts-on", required=True, metavar="DATE", help="the version's first day")
        parser.add_argument("--acknowledge", action="store_true", help="publish although the checks give warnings")
        parser.add_argument("--user", help="the methodologist or administrator who is recorded as the publisher")
        add_language_argument(parser)

    def handle(self, *args: Any, product: str, acknowledge: bool, lang: str, **options: Any) -> None:
        starts_on = _read_first_day(options["starts_on"], lang)
        publisher = find_editor(options["user"], "publish")
        draft = _find_newest_draft(product)
        try:
            publish_version(draft, publisher, starts_on, acknowledge, draft.revision)
        except Blocked as blocked:
            raise CommandError(_explain(blocked, draft, lang)) from blocked
        if options["verbosity"]:
            self.stdout.write(f"Published {product}, version {draft.number}, in force from {starts_on}.")
            for caution in date_cautions(draft, starts_on):
                self.note(caution.in_language(lang))


def _read_first_day(typed: object, language: str) -> date:
    try:
        return read_date(typed)
    except Unreadable as error:
        raise CommandError(f"--starts-on: {error.message.in_language(language)}", returncode=CANNOT_RUN) from error


def _find_newest_draft(product: str) -> Version:
    versions = find_versions(product)
    for version in reversed(versions):
        if not version.is_published:
            return version
    raise CommandError(f"{product} has no draft to publish. Its newest is {describe_version(versions[-1])}.")


def _explain(blocked: Blocked, draft: Version, language: str) -> str:
    """Say why the draft was not published, with a line for each finding and each failed example."""
    lines = [f"{draft.product.code}, {describe_version(draft)} was not published."]
    if not isinstance(blocked, NotPublishable):
        return f"{lines[0]} {blocked.message.in_language(language)}"
    for finding in blocked.findings:
        lines.append(describe_finding(finding, language))
    for result in blocked.failed_examples:
        lines.append(f"example “{result.example.name}”: {result.message.in_language(language)}")
    if blocked.code == "unacknowledged":
        lines.append("To publish with these warnings, add --acknowledge.")
    return "\n".join(lines)
