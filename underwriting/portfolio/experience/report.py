"""What a study found, as its pages and its workbook show it, and as its job stores it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from decimal import Decimal
from typing import Any, Self

from office.text import Message, Text, Wording
from tariffs.actuarial.experience import Experience
from tariffs.actuarial.guarantee import FEW_CLAIMS
from tariffs.actuarial.segments import Segment, compare_segments
from tariffs.actuarial.study import RiskExperience
from tariffs.actuarial.working import significant
from underwriting.portfolio.experience.comparison import Comparison
from underwriting.portfolio.experience.findings import Effect, Finding
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.totals import PortfolioTotals
from underwriting.portfolio.models import Job

_ROWS_ON_PAGE = 20


@dataclass(frozen=True, slots=True)
class ReportLine:
    name: Text
    seen: Experience
    is_peril: bool = False

    @property
    def q(self) -> Decimal | None:
        return None if self.seen.q is None else significant(self.seen.q)

    @property
    def has_few_claims(self) -> bool:
        return 0 < self.seen.claims < FEW_CLAIMS


@dataclass(frozen=True)
class StudyReport:
    parameters: StudyParameters
    risks: Mapping[str, RiskExperience]
    findings: Sequence[Finding]
    totals: PortfolioTotals | None  # release 1.0.0 kept none

    @property
    def comparison(self) -> Comparison | None:
        return Comparison(self.parameters, self.totals) if self.totals else None

    @property
    def lines(self) -> Iterator[ReportLine]:
        """Each risk, followed by its perils where it pools several."""
        for code, risk in self.parameters.risks.items():
            seen = self.risks[code]
            yield ReportLine(risk.name, seen.total)
            if len(seen.perils) > 1 and seen.total.weight:
                for name, peril in zip(risk.perils.values(), seen.perils, strict=True):
                    yield ReportLine(name, peril, is_peril=True)

    @property
    def period(self) -> Message:
        observed = self.parameters.observation
        if observed.is_open:
            return Message("All the rows of the file")
        return Message("Observation period: {first} to {last}", first=observed.first_day, last=observed.last_day)

    @property
    def is_distorted(self) -> bool:
        return any(finding.effect is Effect.DISTORTS for finding in self.findings)

    @property
    def has_segments(self) -> bool:
        return any(name for seen in self.risks.values() for name in seen.segments)

    @property
    def scopes(self) -> list[tuple[str, Wording]]:
        """What segments can be compared in: each risk with exposure, and first all of them together."""
        risks: list[tuple[str, Wording]] = [
            (code, risk.name) for code, risk in self.parameters.risks.items() if self.risks[code].total.weight
        ]
        return [("", Message("All risks together")), *risks] if len(risks) > 1 else risks

    def segments(self, risk: str = "") -> list[Segment]:
        """Compare the segments of one risk, or of all together."""
        chosen = (seen.segments for code, seen in self.risks.items() if risk in ("", code))
        return compare_segments(chosen, self.parameters.observation.unit)

    def as_data(self) -> dict[str, Any]:
        """Convert to what the job stores. Only a finding's first rows are kept: the workbook lists the rest."""
        risks = []
        for risk in self.risks.values():
            perils = [astuple(peril) for peril in risk.perils]
            segments = [[name, astuple(segment)] for name, segment in risk.segments.items()]
            risks.append([astuple(risk.total), perils, segments])
        findings = [[found.reason, found.count, found.amount, found.rows[:_ROWS_ON_PAGE]] for found in self.findings]
        return {"risks": risks, "findings": findings, "totals": self.totals and self.totals.as_data()}

    @classmethod
    def of(cls, job: Job) -> Self:
        parameters = StudyParameters.from_data(job.parameters)
        risks = {
            code: RiskExperience(
                Experience(*whole),
                [Experience(*peril) for peril in perils],
                {name: Experience(*segment) for name, segment in segments},
            )
            for code, (whole, perils, segments) in zip(parameters.risks, job.report["risks"], strict=True)
        }
        totals = (
            PortfolioTotals.from_data(job.report["totals"], parameters.groupings) if "totals" in job.report else None
        )
        return cls(parameters, risks, [Finding(*finding) for finding in job.report["findings"]], totals)
