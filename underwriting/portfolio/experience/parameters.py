"""What a study was asked. It is fixed at the start, so the draft may be edited while the job runs."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from office.intervals import Interval
from office.text import Text
from tariffs.actuarial.registers import Observation
from tariffs.actuarial.sufficiency import Expectation
from tariffs.models import Version
from tariffs.rating.tariff import Risk
from tariffs.versions.changes import rated_risks
from tariffs.versions.compiling import with_parts
from underwriting.portfolio.experience.groupings import Grouping


@dataclass(frozen=True, slots=True)
class NamedRisk:
    name: Text
    perils: Mapping[int, Text]  # by primary key, in the risk's order
    expected: Expectation


@dataclass(frozen=True, slots=True)
class StudyParameters:
    version_id: int
    risks: Mapping[str, NamedRisk]
    observation: Observation
    segment_heading: str = ""
    drops_repeats: bool = True
    groupings: tuple[Grouping, ...] = ()
    cap: Decimal | None = None  # on a claim, in the relativities

    def as_data(self) -> dict[str, Any]:
        """Convert to JSON, with lists in place of objects, whose order PostgreSQL does not keep."""
        return {
            "version": self.version_id,
            "risks": [
                [code, risk.name.ru, risk.name.en, [[pk, name.ru, name.en] for pk, name in risk.perils.items()]]
                for code, risk in self.risks.items()
            ],
            "period": [self.observation.first_day.isoformat(), self.observation.last_day.isoformat()],
            "by_contract": self.observation.by_contract,
            "segment_heading": self.segment_heading,
            "drops_repeats": self.drops_repeats,
            "expected": [
                [None if share is None else str(share) for share in astuple(risk.expected)]
                for risk in self.risks.values()
            ],
            "by": [[grouping.heading, list(map(str, grouping.bands))] for grouping in self.groupings],
            "cap": None if self.cap is None else str(self.cap),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Release 1.0.0 stored no expectations, columns or cap."""
        risks = {}
        stated = data.get("expected") or [()] * len(data["risks"])
        for (code, ru, en, perils), shares in zip(data["risks"], stated, strict=True):
            expected = Expectation(*(None if share is None else Fraction(share) for share in shares))
            risks[code] = NamedRisk(Text(ru, en), {pk: Text(*names) for pk, *names in perils}, expected)
        groupings = tuple(Grouping(heading, tuple(map(Interval.parse, bands))) for heading, bands in data.get("by", ()))
        cap = Decimal(data["cap"]) if data.get("cap") else None
        first_day, last_day = map(date.fromisoformat, data["period"])
        observation = Observation(first_day, last_day, data["by_contract"])
        return cls(data["version"], risks, observation, data["segment_heading"], data["drops_repeats"], groupings, cap)


def risks_of(version: Version) -> dict[str, NamedRisk]:
    version = with_parts(version.pk)
    rated = rated_risks(version)
    return {
        row.code: NamedRisk(
            row.name, {peril.pk: peril.name for peril in row.perils.all()}, _expectation(rated.get(row.code), version)
        )
        for row in version.risks.all()
    }


def _expectation(risk: Risk | None, version: Version) -> Expectation:
    net_share = None if version.load is None else 1 - Fraction(version.load) / 100
    if risk is None or risk.rates is None or net_share is None:
        return Expectation(net_share=net_share)
    frequency = sum((peril.q for peril in risk.statistics.perils), Fraction()) if risk.statistics else None
    return Expectation(frequency, net_share * risk.rates.basic / risk.rates.net, net_share)
