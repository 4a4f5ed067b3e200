"""What a study was asked. It is fixed at the start, so the draft may be edited while the job runs."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

from office.text import Text
from tariffs.actuarial.registers import Observation
from tariffs.models import Version


@dataclass(frozen=True, slots=True)
class NamedRisk:
    name: Text
    perils: Mapping[int, Text]  # by primary key, in the risk's order


@dataclass(frozen=True, slots=True)
class StudyParameters:
    version_id: int
    risks: Mapping[str, NamedRisk]
    observation: Observation
    segment_heading: str = ""
    drops_repeats: bool = True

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
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        risks = {
            code: NamedRisk(Text(ru, en), {pk: Text(*names) for pk, *names in perils})
            for code, ru, en, perils in data["risks"]
        }
        first_day, last_day = map(date.fromisoformat, data["period"])
        observation = Observation(first_day, last_day, data["by_contract"])
        return cls(data["version"], risks, observation, data["segment_heading"], data["drops_repeats"])


def risks_of(version: Version) -> dict[str, NamedRisk]:
    return {
        risk.code: NamedRisk(risk.name, {peril.pk: peril.name for peril in risk.perils.all()})
        for risk in version.risks.prefetch_related("perils")
    }
