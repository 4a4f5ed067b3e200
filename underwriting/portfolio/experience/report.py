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
from underwriting.portfolio.experience.brief import Brief
from underwriting.portfolio.experience.findings import Effect, Finding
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
class Report:
    brief: Brief
    risks: Mapping[str, RiskExperience]
    findings: Sequence[Finding]

    @property
    def lines(self) -> Iterator[ReportLine]:
        """Each risk, followed by its perils where it pools several."""
        for code, risk in self.brief.risks.items():
            seen = self.risks[code]
            yield ReportLine(risk.name, seen.total)
            if len(risk.perils) > 1 and seen.total.weight:
                yield from (ReportLine(*peril, True) for peril in zip(risk.perils.values(), seen.perils, strict=True))

    @property
    def period(self) -> Message:
        observed = self.brief.observation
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
            (code, risk.name) for code, risk in self.brief.risks.items() if self.risks[code].total.weight
        ]
        return [("", Message("All risks together")), *risks] if len(risks) > 1 else risks

    def segments(self, risk: str = "") -> list[Segment]:
        """Of one risk, or of all together."""
        chosen = (seen.segments for code, seen in self.risks.items() if risk in ("", code))
        return compare_segments(chosen, self.brief.observation.unit)

    def as_data(self) -> dict[str, Any]:
        """The workbook lists the rows of a finding. The page keeps only the first."""
        return {
            "risks": [
                [astuple(seen.total), [*map(astuple, seen.perils)], [[n, astuple(s)] for n, s in seen.segments.items()]]
                for seen in self.risks.values()
            ],
            "findings": [[f.reason, f.count, f.amount, f.rows[:_ROWS_ON_PAGE]] for f in self.findings],
        }

    @classmethod
    def of(cls, job: Job) -> Self:
        brief = Brief.from_data(job.parameters)
        risks = {
            code: RiskExperience(
                Experience(*whole),
                [Experience(*peril) for peril in perils],
                {name: Experience(*segment) for name, segment in segments},
            )
            for code, (whole, perils, segments) in zip(brief.risks, job.report["risks"], strict=True)
        }
        return cls(brief, risks, [Finding(*finding) for finding in job.report["findings"]])
