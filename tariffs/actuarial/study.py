"""One pass through both registers: what each risk, peril and segment saw, and which claims need a look."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from tariffs.actuarial.experience import Experience
from tariffs.actuarial.registers import Claim, Cover, Mismatch, Observation, find_covers, merge_payments


class Remark(StrEnum):
    """The first three leave a claim out. With the others it counts for its risk."""

    OUTSIDE_PERIOD = "outside_period"
    NOTHING_PAID = "nothing_paid"
    NEGATIVE = "negative"
    PERIL_UNCLEAR = "peril_unclear"
    SEGMENT_UNCLEAR = "segment_unclear"
    ABOVE_SUM = "above_sum"


@dataclass(slots=True)
class RiskExperience:
    """Every peril of a risk has the risk's exposure."""

    whole: Experience
    perils: list[Experience] = field(default_factory=list)  # in the risk's order
    segments: dict[str, Experience] = field(default_factory=dict)

    @property
    def claims_without_peril(self) -> int:
        return self.whole.claims - sum(peril.claims for peril in self.perils)


class Study:
    """`perils` lists, by risk, the spellings that name each of its perils."""

    def __init__(self, observation: Observation, perils: Mapping[str, Sequence[Collection[str]]]) -> None:
        self.observation, self.perils = observation, perils
        self.risks = {risk: RiskExperience(Experience(observation.unit)) for risk in perils}

    def take(self, covers: Iterable[Cover], payments: Iterable[Claim]) -> Iterator[tuple[Claim, Mismatch | Remark]]:
        """Fills `risks`. Covers are streamed: only those of contracts with a claim are held."""
        claims = merge_payments(payments)
        claimed: dict[str, list[Cover]] = {claim.contract: [] for claim in claims}
        for cover in covers:
            self._expose(cover)
            if cover.contract in claimed:
                claimed[cover.contract].append(cover)
        for risk, seen in self.risks.items():
            seen.perils = [replace(seen.whole) for _ in self.perils[risk]]
        for claim in claims:
            yield from ((claim, remark) for remark in self._count(claim, claimed[claim.contract]))

    def _expose(self, cover: Cover) -> None:
        if weight := self.observation.weight_of(cover):
            seen = self.risks[cover.risk]
            seen.whole.expose(cover, weight)
            if cover.segment not in seen.segments:
                seen.segments[cover.segment] = Experience(self.observation.unit)
            seen.segments[cover.segment].expose(cover, weight)

    def _count(self, claim: Claim, covers: list[Cover]) -> list[Mismatch | Remark]:
        if self.observation.rules_out(claim):
            return [Remark.OUTSIDE_PERIOD]
        found = find_covers(claim, covers)
        if isinstance(found, Mismatch):
            return [found]
        if not (found := [cover for cover in found if self.observation.sees(claim, cover)]):
            return [Remark.OUTSIDE_PERIOD]
        if claim.amount <= 0:  # a declined claim would raise q and lower Sb, and widen R
            return [Remark.NEGATIVE if claim.amount else Remark.NOTHING_PAID]
        return list(self._pay(claim, found))

    def _pay(self, claim: Claim, covers: list[Cover]) -> Iterator[Remark]:
        risk, segments = covers[0].risk, {cover.segment for cover in covers}
        seen = self.risks[risk]
        seen.whole.pay(claim.amount)
        named = [peril for peril, names in zip(seen.perils, self.perils[risk], strict=True) if claim.peril in names]
        if len(perils := named or seen.perils) == 1:
            perils[0].pay(claim.amount)
        else:
            yield Remark.PERIL_UNCLEAR
        if len(segments) == 1:
            seen.segments[segments.pop()].pay(claim.amount)
        else:
            yield Remark.SEGMENT_UNCLEAR
        if claim.amount > max(cover.sum_insured for cover in covers):
            yield Remark.ABOVE_SUM
