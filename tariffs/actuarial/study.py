"""One pass through both registers: what each risk, peril and segment saw, and which claims need a look."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from tariffs.actuarial.experience import Experience
from tariffs.actuarial.registers import Claim, Cover, Mismatch, Observation, find_covers, merge_payments
from tariffs.actuarial.tallies import Portfolio


class Remark(StrEnum):
    """What is worth knowing about a claim. The first three leave it out. With the others it counts for its risk."""

    OUTSIDE_PERIOD = "outside_period"
    NOTHING_PAID = "nothing_paid"
    NEGATIVE = "negative"
    PERIL_UNCLEAR = "peril_unclear"
    SEGMENT_UNCLEAR = "segment_unclear"
    LEVEL_UNCLEAR = "level_unclear"
    ABOVE_SUM = "above_sum"


@dataclass(slots=True)
class RiskExperience:
    """The experience of a risk, of its perils and of its segments. Every peril has the risk's exposure."""

    total: Experience
    perils: list[Experience] = field(default_factory=list)  # in the risk's order
    segments: dict[str, Experience] = field(default_factory=dict)

    @property
    def claims_without_peril(self) -> int:
        return self.total.claims - sum(peril.claims for peril in self.perils)


class Study:
    """Totals the registers by risk. `perils` lists, by risk, the spellings that name each of its perils."""

    def __init__(
        self,
        observation: Observation,
        perils: Mapping[str, Sequence[Collection[str]]],
        portfolio: Portfolio | None = None,
    ) -> None:
        self.portfolio = portfolio or Portfolio(0)
        self.observation = observation
        self.perils = perils
        self.risks = {risk: RiskExperience(Experience(observation.unit)) for risk in perils}

    def run(self, covers: Iterable[Cover], payments: Iterable[Claim]) -> Iterator[tuple[Claim, Mismatch | Remark]]:
        """Fill `risks`, and yield each claim that needs a look with the reason.

        Covers are streamed: only those of contracts with a claim are held.
        """
        claims = merge_payments(payments)
        claimed_covers: dict[str, list[Cover]] = {claim.contract: [] for claim in claims}
        for cover in covers:
            self._add_exposure(cover)
            if cover.contract in claimed_covers:
                claimed_covers[cover.contract].append(cover)
        for risk, experience in self.risks.items():
            experience.perils = [replace(experience.total) for _ in self.perils[risk]]
        for claim in claims:
            for remark in self._count_claim(claim, claimed_covers[claim.contract]):
                yield claim, remark

    def _add_exposure(self, cover: Cover) -> None:
        weight = self.observation.weight_of(cover)
        if not weight:
            return
        self.portfolio.add_cover(cover, self.observation)
        experience = self.risks[cover.risk]
        experience.total.add_exposure(cover, weight)
        if cover.segment not in experience.segments:
            experience.segments[cover.segment] = Experience(self.observation.unit)
        experience.segments[cover.segment].add_exposure(cover, weight)

    def _count_claim(self, claim: Claim, covers: list[Cover]) -> Sequence[Mismatch | Remark]:
        """Add a claim to the totals if it belongs there, and return what is to be said of it."""
        if self.observation.excludes_by_date(claim):
            return [Remark.OUTSIDE_PERIOD]
        found = find_covers(claim, covers)
        if isinstance(found, Mismatch):
            return [found]
        observed = [cover for cover in found if self.observation.includes(claim, cover)]
        if not observed:
            return [Remark.OUTSIDE_PERIOD]
        if claim.amount < 0:
            return [Remark.NEGATIVE]
        if claim.amount == 0:  # a declined claim would raise q and lower Sb, and widen R
            return [Remark.NOTHING_PAID]
        return self._add_claim(claim, observed)

    def _add_claim(self, claim: Claim, covers: list[Cover]) -> list[Remark]:
        """Add a claim to its risk, and to its peril and its segment where those are clear."""
        remarks = []
        risk = covers[0].risk
        experience = self.risks[risk]
        experience.total.add_claim(claim.amount)

        named_perils = []
        for peril, spellings in zip(experience.perils, self.perils[risk], strict=True):
            if claim.peril in spellings:
                named_perils.append(peril)
        perils = named_perils or experience.perils
        if len(perils) == 1:
            perils[0].add_claim(claim.amount)
        else:
            remarks.append(Remark.PERIL_UNCLEAR)

        segments = {cover.segment for cover in covers}
        if len(segments) == 1:
            experience.segments[segments.pop()].add_claim(claim.amount)
        else:
            remarks.append(Remark.SEGMENT_UNCLEAR)

        self.portfolio.add_claim(claim, covers[0], self.observation)
        if len({cover.levels for cover in covers}) > 1:
            remarks.append(Remark.LEVEL_UNCLEAR)

        if claim.amount > max(cover.sum_insured for cover in covers):
            remarks.append(Remark.ABOVE_SUM)
        return remarks
