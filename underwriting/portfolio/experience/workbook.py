"""A study's result as a workbook, with every row that was left out."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any

from office.spreadsheets.writing import OutputColumn, OutputSheet, cells_in, write_xlsx
from office.text import Listed, Message, Money, Wording, in_language, round_half_up
from office.text.figures import in_per_cent
from tariffs.actuarial.experience import Experience
from tariffs.actuarial.working import significant
from tariffs.base_rates.figures import LABELS
from tariffs.models import Version
from underwriting.portfolio.experience.comparison import Comparison
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.tariff_tables import Counterpart

_FIGURES = (
    Message("Exposure N"),
    LABELS["claims"],
    Message("Total paid"),
    *(LABELS[name] for name in ("probability", "mean_sum", "mean_payout", "payout_deviation")),
)
_COMPARED = (
    Message("Risk"),
    Message("Column"),
    Message("Level"),
    Message("Exposure N"),
    Message("Earned premium"),
    Message("Total paid"),
    Message("Loss ratio, %"),
    Message("Expected loss ratio, %"),
    Message("Number of claims"),
    Message("Expected claims"),
    Message("Verdict"),
)
_LEVELS = (
    Message("Column"),
    Message("Level"),
    Message("Exposure N"),
    Message("Number of claims"),
    Message("Total paid"),
    Message("K, together"),
    Message("K, alone"),
    Message("Current table"),
    Message("Remark"),
)


def write_report(target: IO[bytes], report: StudyReport, subject: Wording, language: str) -> None:
    def localized(*values: object) -> list[str]:
        return [in_language(value, language) for value in values]

    statistics, segments, findings = localized(Message("Statistics"), Message("Segments"), Message("Rows to look at"))
    risk = Message("Risk")
    by_risk = [
        [*localized(Listed(("— ", line.name), "") if line.is_peril else line.name), *_cells(line.seen)]
        for line in report.lines
    ]
    sheets = [OutputSheet(statistics, localized(risk, *_FIGURES), by_risk, titles=localized(subject, report.period))]
    if report.comparison:
        sheets += _comparison_sheets(report.comparison, language)
    if report.has_segments:
        header = localized(risk, Message("Segment"), *_FIGURES, Message("Relativity K"))
        sheets.append(OutputSheet(segments, header, _segment_rows(report, language)))
    if report.findings:
        titles = localized(Message("What was found"), Message("In the statistics"), Message("Row of the register"))
        headings = [OutputColumn(title, width) for title, width in zip(titles, (55, 24, 110), strict=True)]
        sheets.append(OutputSheet(findings, headings, (localized(*row) for row in _finding_rows(report))))
    write_xlsx(target, sheets)


def _comparison_sheets(comparison: Comparison, language: str) -> Iterator[OutputSheet]:
    def localized(values: Iterable[object]) -> list[Any]:
        return cells_in(values, language)

    notes = localized(filter(None, (comparison.totals.refusal, *comparison.notes())))
    rows = map(localized, _compared_rows(comparison))
    yield OutputSheet(
        Message("Actual against expected").in_language(language), localized(_COMPARED), rows, titles=notes
    )
    if comparison.totals.columns:
        rows = map(localized, _level_rows(comparison))
        yield OutputSheet(Message("Relativities").in_language(language), localized(_LEVELS), rows)


def _compared_rows(comparison: Comparison) -> Iterator[list[object]]:
    for breakdown in (comparison.by_risk, *comparison.details()):
        for risk, lines in breakdown.groups:
            for line in lines:
                place = [risk, breakdown.title, line.name] if risk else [line.name, None, None]
                seen, earned = line.actual, line.actual.earned_premium
                amounts = [round_half_up(seen.years, 4), None if earned is None else Money(earned), Money(seen.payouts)]
                ratios = map(in_per_cent, (seen.loss_ratio, line.expected.loss_ratio))
                yield [*place, *amounts, *ratios, seen.claims, _shown(line.expected_claims), line.verdict]


def _level_rows(comparison: Comparison) -> Iterator[list[object]]:
    version = Version.objects.filter(pk=comparison.parameters.version_id).first()
    for column in comparison.totals.columns:
        counterpart = Counterpart(version, column.grouping.heading, comparison.risks) if version else None
        for level in column.levels:
            seen = [round_half_up(level.seen.years, 4), level.seen.claims, Money(level.seen.payouts)]
            cell = counterpart.current_value(level.key) if counterpart else None
            relativities = [_shown(level.relativity), _shown(level.one_way), cell and (cell.point or cell)]
            yield [
                column.grouping.heading,
                level.name,
                *seen,
                *relativities,
                Message("few claims") if level.has_few_claims else None,
            ]


def _cells(seen: Experience) -> list[object]:
    means = (None if mean is None else Money(mean) for mean in (seen.mean_sum, seen.mean_payout, seen.deviation))
    return [round_half_up(seen.exposure, 4), seen.claims, Money(seen.paid), _shown(seen.q), *means]


def _segment_rows(report: StudyReport, language: str) -> Iterator[list[object]]:
    for scope, name in report.scopes:
        for segment in report.segments(scope):
            label = segment.name or Message("not stated").in_language(language)
            yield [name.in_language(language), label, *_cells(segment.observed), _shown(segment.relativity)]


def _finding_rows(report: StudyReport) -> Iterator[tuple[Wording, ...]]:
    for finding in report.findings:
        yield from ((finding.title, finding.effect_label, row) for row in finding.rows)
        if finding.unlisted:
            yield finding.title, finding.effect_label, Message("Not listed: {count} more.", count=finding.unlisted)


def _shown(value: Fraction | Decimal | None) -> Decimal | None:
    return None if value is None else significant(value, 10)
