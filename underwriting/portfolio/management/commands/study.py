import json
from argparse import ArgumentParser
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn

from django.core.management.base import BaseCommand, CommandError

from office.faults import Refused
from office.i18n import current_language
from office.parsing.dates import FIRST_YEAR, LAST_YEAR, read_date
from office.parsing.errors import Unreadable
from office.spreadsheets.packing import in_batches
from office.spreadsheets.tables import SheetTable
from office.text import LANGUAGES, Listed, Message, Money, Wording, as_decimal, plain
from tariffs.actuarial.experience import Experience
from tariffs.actuarial.registers import Observation
from tariffs.models import Version
from tariffs.versions.in_force import published_versions
from underwriting.portfolio.experience.columns import CLAIMS, CONTRACTS
from underwriting.portfolio.experience.joining import RegisterJoiner
from underwriting.portfolio.experience.parameters import StudyParameters, risks_of
from underwriting.portfolio.experience.reading import TITLES, read_entries, read_register
from underwriting.portfolio.experience.report import StudyReport

CANNOT_READ = 2
_ROWS_AT_A_TIME = 5_000
_LISTED_ROWS = 20  # of each finding


class Command(BaseCommand):
    help = "Work out a product's statistics from the registers of contracts and claims. Exits with 2 if it cannot."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("product", metavar="PRODUCT", help="the product's code")
        parser.add_argument("contracts", metavar="FILE", help="the register of contracts, or a workbook with both")
        parser.add_argument("claims", metavar="FILE", nargs="?", help="the register of claims")
        parser.add_argument("--from", dest="first", metavar="DATE", help="the first day observed (default: any)")
        parser.add_argument("--to", dest="last", metavar="DATE", help="the last day observed (default: any)")
        parser.add_argument("--language", choices=LANGUAGES, help="of the notes and errors (default: ru)")
        parser.add_argument("--json", action="store_true", help="print JSON")

    def handle(self, *, product: str, contracts: str, claims: str | None, language: str | None, **options: Any) -> None:
        self.language = language or current_language()
        try:
            observation = _observation(options["first"], options["last"])
            report, notes = _study(
                _newest_version(product), observation, {CONTRACTS: contracts, CLAIMS: claims or contracts}
            )
        except Unreadable as error:
            self._stop(error.message)
        except Refused as refusal:
            self._stop(Listed((fault.message for fault in refusal.faults), " "))
        except OSError as error:
            self._stop(Message("Cannot use {path}: {why}.", path=error.filename, why=error.strerror))
        if options["json"]:
            risks = {code: _figures(risk.total) for code, risk in report.risks.items()}
            answer = {"risks": risks, "notes": [note.in_language(self.language) for note in notes]}
            self.stdout.write(json.dumps(answer, ensure_ascii=False, indent=1))
        else:
            for line in (*_lines(report), *notes):
                self.stdout.write(line.in_language(self.language))

    def _stop(self, why: Wording) -> NoReturn:
        raise CommandError(why.in_language(self.language), returncode=CANNOT_READ)


def _newest_version(product: str) -> Version:
    """Return the product's draft, or else its last published version."""
    newest = Version.objects.filter(product__code=product).order_by("-number").first()
    return newest or published_versions(product)[0]  # which refuses an unknown product


def _observation(first: str | None, last: str | None) -> Observation:
    observation = Observation(
        read_date(first) if first else date(FIRST_YEAR, 1, 1), read_date(last) if last else date(LAST_YEAR, 12, 31)
    )
    if observation.last_day < observation.first_day:
        raise Unreadable(Message("The period ends before it starts."))
    return observation


def _study(version: Version, observation: Observation, paths: Mapping[str, str]) -> tuple[StudyReport, list[Wording]]:
    parameters = StudyParameters(version.pk, risks_of(version), observation)
    with ExitStack() as stack:
        tables = {
            register: read_register(register, stack.enter_context(Path(path).open("rb")), parameters)
            for register, path in paths.items()
        }

        def outcomes(register: str) -> Iterator[object]:
            for rows in in_batches(tables[register].rows(), _ROWS_AT_A_TIME):
                yield read_entries(register, tables[register], rows, parameters)

        joiner = RegisterJoiner(parameters, tables[CONTRACTS], tables[CLAIMS])
        report = joiner.join(outcomes(CONTRACTS), outcomes(CLAIMS))
    return report, list(_notes(tables, report))


def _notes(tables: Mapping[str, SheetTable], report: StudyReport) -> Iterator[Wording]:
    for register, table in tables.items():
        for note in table.notes:
            yield Listed((TITLES[register], note), " ")
    for finding in report.findings:
        yield Message(
            "{what}: {count} ({effect}).", what=finding.title, count=finding.count, effect=finding.effect_label
        )
        yield from finding.rows[:_LISTED_ROWS]


def _figures(seen: Experience) -> dict[str, object]:
    return {"exposure": _written(seen.exposure, 6), "claims": seen.claims, "mean_payout": _written(seen.mean_payout, 2)}


def _written(figure: Fraction | None, decimals: int) -> str | None:
    return None if figure is None else plain(as_decimal(figure, decimals))


def _lines(report: StudyReport) -> Iterator[Wording]:
    for code, risk in report.parameters.risks.items():
        seen = report.risks[code].total
        yield Message(
            "{risk}. Exposure: {exposure}. Claims: {claims}. Mean payout: {payout}.",
            risk=risk.name,
            exposure=as_decimal(seen.exposure, 4),
            claims=seen.claims,
            payout="—" if seen.mean_payout is None else Money(seen.mean_payout),
        )
