"""How much better or worse than the portfolio each segment is, and the bounds of a coefficient from that."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from office.text import Message
from tariffs.actuarial.estimates import Bounds, Level, bounds_between, relativity
from tariffs.actuarial.experience import Experience, pooled
from tariffs.actuarial.registers import Observation
from tariffs.actuarial.statistics import Flaw, Flawed


@dataclass(frozen=True, slots=True)
class Segment:
    """`expected` is the portfolio's q and r. With several risks it is mixed as this segment's risks are."""

    name: str  # empty where the register states none
    seen: Experience
    expected: Level | None  # None where no claim is expected, as its risks had none anywhere

    @property
    def relativity(self) -> Fraction | None:
        return relativity(self.seen.level, self.expected) if self.expected else None

    @property
    def frequency_ratio(self) -> Fraction | None:
        return Fraction(self.seen.level.q) / Fraction(self.expected.q) if self.expected else None

    @property
    def payout_ratio(self) -> Fraction | None:
        if not self.expected or not self.seen.claims:
            return None
        return Fraction(self.seen.level.r) / Fraction(self.expected.r)

    def is_credible(self, fewest_claims: int) -> bool:
        return bool(self.name) and self.seen.claims >= max(fewest_claims, 1)


def compare_segments(by_risk: Iterable[Mapping[str, Experience]], unit: int) -> list[Segment]:
    """The lowest relativity first. A segment is not charged for holding more of a costlier risk."""
    parts: dict[str, list[tuple[Experience, Experience]]] = {}
    for cells in by_risk:
        whole = pooled(cells.values(), unit)
        for name, cell in cells.items():
            parts.setdefault(name, []).append((cell, whole))
    segments = [_segment(name, pairs, unit) for name, pairs in parts.items()]
    return sorted(segments, key=lambda segment: (segment.relativity or 0, segment.name))


def _segment(name: str, pairs: Sequence[tuple[Experience, Experience]], unit: int) -> Segment:
    seen = pooled((cell for cell, _ in pairs), unit)
    claims = sum(Fraction(whole.claims * cell.weight, whole.weight) for cell, whole in pairs)
    payouts = sum(Fraction(whole.payouts * cell.weighted_sums, whole.weighted_sums) for cell, whole in pairs)
    if not claims:
        return Segment(name, seen, None)
    return Segment(name, seen, Level(claims / seen.exposure, payouts / claims * seen.weight / seen.weighted_sums))


def bounds_of_segments(
    segments: Sequence[Segment], observation: Observation, fewest_claims: int, decimals: int
) -> Bounds:
    """The lowest and highest relativity among the segments that have enough claims to be believed."""
    credible = [(s.name, s.seen.level, s.expected) for s in segments if s.is_credible(fewest_claims) and s.expected]
    if len(credible) < 2:
        message = Message("Kmin and Kmax need two segments with {fewest} or more claims each.", fewest=fewest_claims)
        raise Flawed([Flaw("fewest_claims", message)])
    (best, *best_levels), (worst, *worst_levels) = credible[0], credible[-1]
    opening = Message(
        "The bounds come from the registers for {first} to {last}: the probability q and the payout ratio r of the "
        "best segment, “{best}”, and of the worst, “{worst}”, are compared with the portfolio's for the same risks. "
        "Only segments with {fewest} or more claims are considered.",
        first=observation.first_day,
        last=observation.last_day,
        best=best,
        worst=worst,
        fewest=fewest_claims,
    )
    return bounds_between(best_levels, worst_levels, decimals, opening)
