import json
from typing import Any

from django.core.management.base import CommandError, CommandParser

from office.text import LANGUAGES
from tariffs.management.version_command import VersionCommand
from tariffs.versions.checks import Finding, check_version
from tariffs.versions.examples import run_examples


class Command(VersionCommand):
    help = "Check a version of a product. Exits 1 when it has errors, which block publishing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print the findings as JSON")
        parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of the messages")

    def handle(self, *args: Any, lang: str, **options: Any) -> None:
        version = self.find_version(**options)
        findings = check_version(version)
        if options["json"]:
            self.stdout.write(
                json.dumps([_as_data(finding, lang) for finding in findings], indent=2, ensure_ascii=False)
            )
        else:
            for finding in findings:
                place = " ".join(filter(None, (finding.level, finding.code, finding.subject)))
                self.stdout.write(f"{place}: {finding.message.in_language(lang)}")
        errors = sum(finding.is_error for finding in findings)
        summary = f"Errors: {errors}. Warnings: {len(findings) - errors}."
        if errors:
            raise CommandError(summary)
        for outcome in run_examples(version):
            if not outcome.passed:
                why = outcome.message.in_language(lang)
                self.note(f"The control example “{outcome.example.name}” fails, which blocks publishing. {why}")
        if options["verbosity"]:
            self.note(summary)


def _as_data(finding: Finding, language: str) -> dict[str, str]:
    message = finding.message.in_language(language)
    return {"level": finding.level, "code": finding.code, "subject": finding.subject, "message": message}
