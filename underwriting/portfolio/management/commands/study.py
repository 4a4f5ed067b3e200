import json
from argparse import ArgumentParser
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn

from django.core.management.base import BaseCommand, CommandError

from office.faults import Refused
from office.i18n import current_language
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.parsing.money import read_money
from office.spreadsheets.packing import in_batches
from office.spreadsheets.tables import SheetTable
from office.text import LANGUAGES, Listed, Message, Money, Percent, Wording, as_decimal, plain
from office.text.figures import in_per_cent
from tariffs.actuarial.registers import Observation
from tariffs.actuarial.sufficiency import ActualAndExpected
from tariffs.actuarial.tallies import MAX_COLUMNS
from tariffs.models import Version
from tariffs.versions.in_force import published_versions
from underwriting.portfolio.experience.columns import CLAIMS, CONTRACTS, FLAT
from underwriting.portfolio.experience.comparison import Comparison
from underwriting.portfolio.experience.flat import is_flat
from underwriting.portfolio.experience.groupings import TOO_MANY_COLUMNS, Grouping
from underwriting.portfolio.experience.parameters import StudyParameters, risks_of
from underwriting.portfolio.experience.reading import TITLES, read_entries, read_register, study_entries
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.tariff_tables import grouping_in

CANNOT_READ = 2
_ROWS_AT_A_TIME = 5_000
_LISTED_ROWS = 20  # of each finding


class Command(BaseCommand):
    help = "Compare a product's tariff with its experience, and fit relativities. Exits with 2 if it cannot."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("product", metavar="PRODUCT", help="the product's code")
        parser.add_argument(
            "contracts", metavar="FILE", help="a flat file, the register of contracts, or both registers"
        )
        parser.add_argument("claims", metavar="FILE", nargs="?", help="the register of claims")
        parser.add_argument("--from", dest="first", metavar="DATE", help="the first day observed (default: any)")
        parser.add_argument("--to", dest="last", metavar="DATE", help="the last day observed (default: any)")
        parser.add_argument(
            "--by", action="append", default=[], metavar="COLUMN", help="a column to study; may be repeated"
        )
        parser.add_argument(
            "--bands", action="append", default=[], metavar="COLUMN=BANDS", help="such as 'age=25; 40; 60'"
        )
        parser.add_argument("--cap", metavar="AMOUNT", help="the most that a claim counts for in the relativities")
        parser.add_argument("--language", choices=LANGUAGES, help="of the notes and errors (default: ru)")
        parser.add_argument("--json", action="store_true", help="print JSON")

    def handle(self, *, product: str, contracts: str, claims: str | None, language: str | None, **options: Any) -> None:
        self.language = language or current_language()
        try:
            report, notes = _study(_parameters(_newest_version(product), options), contracts, claims)
        except Unreadable as error:
            self._stop(error.message)
        except Refused as refusal:
            self._stop(refusal.message)
        except OSError as error:
            self._stop(Message("Cannot use {path}: {why}.", path=error.filename, why=error.strerror))
        comparison = report.comparison
        assert comparison is not None
        if options["json"]:
            answer = _answer(report, comparison, self.language)
            answer["notes"] = [note.in_language(self.language) for note in notes]
            self.stdout.write(json.dumps(answer, ensure_ascii=False, indent=1))
        else:
            for line in (*_lines(comparison), *notes):
                self.stdout.write(line.in_language(self.language))
        if comparison.totals.refusal:
            self._stop(comparison.totals.refusal)

    def _stop(self, why: Wording) -> NoReturn:
        raise CommandError(why.in_language(self.language), returncode=CANNOT_READ)


def _newest_version(product: str) -> Version:
    """Return the product's draft, or else its last published version."""
    newest = Version.objects.filter(product__code=product).order_by("-number").first()
    return newest or published_versions(product)[0]  # which refuses an unknown product


def _parameters(version: Version, options: Mapping[str, Any]) -> StudyParameters:
    days: dict[str, Any] = {f"{end}_day": read_date(options[end]) for end in ("first", "last") if options[end]}
    observation, cap = Observation(**days), read_money(options["cap"]) if options["cap"] else None
    if observation.last_day < observation.first_day:
        raise Unreadable(Message("The period ends before it starts."))
    if cap is not None and cap <= 0:
        raise Unreadable(Message("The cap on a claim must be above 0."))
    groupings = _groupings(version, options["by"], options["bands"])
    return StudyParameters(version.pk, risks_of(version), observation, groupings=groupings, cap=cap)


def _groupings(version: Version, headings: Sequence[str], bands: Sequence[str]) -> tuple[Grouping, ...]:
    typed = dict.fromkeys(headings, "")
    for option in bands:
        heading, _, own = option.partition("=")
        typed[heading] = own
    if len(typed) > MAX_COLUMNS:
        raise Unreadable(TOO_MANY_COLUMNS)
    return tuple(grouping_in(version, heading, own) for heading, own in typed.items())


def _study(parameters: StudyParameters, first: str, second: str | None) -> tuple[StudyReport, list[Wording]]:
    paths = {CONTRACTS: first, CLAIMS: second or first}
    with ExitStack() as stack:
        if second is None and is_flat(stack.enter_context(Path(first).open("rb"))):
            paths = {FLAT: first}
        tables = {
            name: read_register(name, stack.enter_context(Path(path).open("rb")), parameters)
            for name, path in paths.items()
        }

        def outcomes(name: str) -> Iterator[object]:
            for rows in in_batches(tables[name].rows(), _ROWS_AT_A_TIME):
                yield read_entries(name, tables[name], rows, parameters)

        report = study_entries(parameters, tables, outcomes)
    return report, list(_notes(tables, report))


def _notes(tables: Mapping[str, SheetTable], report: StudyReport) -> Iterator[Wording]:
    for name, table in tables.items():
        for note in table.notes:
            yield Listed((TITLES[name], note), " ")
    if FLAT in tables and report.parameters.observation != Observation():
        yield Message("A flat file has no dates, so the period was not applied.")
    for finding in report.findings:
        yield Message(
            "{what}: {count} ({effect}).", what=finding.title, count=finding.count, effect=finding.effect_label
        )
        yield from finding.rows[:_LISTED_ROWS]
    assert report.comparison is not None
    yield from report.comparison.notes()
    if report.comparison.totals.refusal:
        yield report.comparison.totals.refusal
    for column in report.comparison.totals.columns:
        yield from column.notes()


def _answer(report: StudyReport, comparison: Comparison, language: str) -> dict[str, object]:
    risks = {}
    for code, risk in report.risks.items():
        line = comparison.line(code, code, comparison.total(code))
        years = {year: tally for (own, year), tally in comparison.totals.by_year.items() if own == code and year}
        risks[code] = _figures(line) | {
            "mean_payout": _written(risk.total.mean_payout, 2),
            "verdict": line.verdict.in_language(language) if line.actual.exposure else None,
            "years": {str(year): _figures(replace(line, actual=years[year])) for year in sorted(years)},
        }
    relativities = {}
    for column in comparison.totals.columns:
        relativities[column.grouping.heading] = {level.key: _written(level.relativity, 6) for level in column.levels}
    return {"risks": risks, "relativities": relativities}


def _figures(line: ActualAndExpected) -> dict[str, object]:
    return {
        "exposure": _written(line.actual.years, 6),
        "claims": line.actual.claims,
        "earned_premium": _written(line.actual.earned_premium, 2),
        "loss_ratio": _written(line.actual.loss_ratio, 6),
        "expected_claims": _written(line.expected_claims, 6),
        "expected_loss_ratio": _written(line.expected.loss_ratio, 6),
        "beyond_chance": line.is_beyond_chance,
    }


def _written(figure: Fraction | Decimal | None, decimals: int) -> str | None:
    return None if figure is None else plain(as_decimal(figure, decimals))


def _lines(comparison: Comparison) -> Iterator[Wording]:
    for line in comparison.by_risk.lines:
        ratio = in_per_cent(line.actual.loss_ratio)
        yield Message(
            "{risk}. Exposure: {exposure}. Paid: {paid}. Loss ratio: {ratio}. {verdict}",
            risk=line.name,
            exposure=as_decimal(line.actual.years, 4),
            paid=Money(line.actual.payouts),
            ratio="—" if ratio is None else Percent(ratio),
            verdict=line.verdict,
        )
    for column in comparison.totals.columns:
        levels = (
            Listed((level.name, "—" if level.relativity is None else as_decimal(level.relativity, 4)), " ")
            for level in column.levels
        )
        yield Listed((column.grouping.heading, Listed(levels, "; ")), ": ")
