"""A study's result as a workbook, with every row that was left out."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import IO

from office.spreadsheets.writing import OutputColumn, OutputSheet, write_xlsx
from office.text import Listed, Message, Money, Wording, in_language, round_half_up
from tariffs.actuarial.experience import Experience
from tariffs.actuarial.working import significant
from tariffs.base_rates.figures import LABELS
from underwriting.portfolio.experience.report import StudyReport

_FIGURES = (
    Message("Exposure N"),
    LABELS["claims"],
    Message("Total paid"),
    *(LABELS[name] for name in ("probability", "mean_sum", "mean_payout", "payout_deviation")),
)


def write_report(target: IO[bytes], report: StudyReport, subject: Wording, language: str) -> None:
    def localized(*values: object) -> list[str]:
        return [in_language(value, language) for value in values]

    names = localized(Message("Statistics"), Message("Segments"), Message("Rows to look at"))
    risk = Message("Risk")
    by_risk = [
        [*localized(Listed(("— ", line.name), "") if line.is_peril else line.name), *_cells(line.seen)]
        for line in report.lines
    ]
    sheets = [OutputSheet(names[0], localized(risk, *_FIGURES), by_risk, titles=localized(subject, report.period))]
    if report.has_segments:
        header = localized(risk, Message("Segment"), *_FIGURES, Message("Relativity K"))
        sheets.append(OutputSheet(names[1], header, _segment_rows(report, language)))
    if report.findings:
        titles = localized(Message("What was found"), Message("In the statistics"), Message("Row of the register"))
        headings = [OutputColumn(title, width) for title, width in zip(titles, (55, 24, 110), strict=True)]
        sheets.append(OutputSheet(names[2], headings, (localized(*row) for row in _finding_rows(report))))
    write_xlsx(target, sheets)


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


def _shown(value: Fraction | None) -> Decimal | None:
    return None if value is None else significant(value, 10)
