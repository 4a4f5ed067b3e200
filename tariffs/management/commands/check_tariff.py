import json
from typing import Any

from django.core.management.base import CommandError, CommandParser

from tariffs.management.version_command import VersionCommand, add_language_argument, count_findings, describe_finding
from tariffs.versions.checks import Finding, check_version
from tariffs.versions.examples import run_examples


class Command(VersionCommand):
    help = "Check a version of a product. Exits 1 when it has errors, which block publishing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="print the findings as JSON")
        add_language_argument(parser)

    def handle(self, *args: Any, lang: str, **options: Any) -> None:
        version = self.find_version(**options)
        findings = check_version(version)
        if options["json"]:
            data = [_as_data(finding, lang) for finding in findings]
            self.stdout.write(json.dumps(data, indent=2, ensure_ascii=False))
        else:
            for finding in findings:
                self.stdout.write(describe_finding(finding, lang))
        if any(finding.is_error for finding in findings):
            raise CommandError(count_findings(findings))
        for result in run_examples(version):
            if not result.passed:
                why = result.message.in_language(lang)
                self.note(f"The control example “{result.example.name}” fails, which blocks publishing. {why}")
        if options["verbosity"]:
            self.note(count_findings(findings))


def _as_data(finding: Finding, language: str) -> dict[str, str]:
    message = finding.message.in_language(language)
    return {"level": finding.level, "code": finding.code, "subject": finding.subject, "message": message}
