"""How much better or worse than the portfolio each segment is, and the bounds of a coefficient from that."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from office.faults import Code, Fault, Refused
from office.text import Message
from tariffs.actuarial.estimates import Bounds, Comparison, FrequencySeverity, bounds_between
from tariffs.actuarial.experience import Experience, pool
from tariffs.actuarial.registers import Observation


@dataclass(frozen=True, slots=True)
class Segment:
    """A part of the portfolio, with what it had and what the portfolio's figures would have given it."""

    name: str  # empty where the register states none
    observed: Experience
    # The portfolio's q and r, mixed as this segment's risks are. None where those risks had no claim anywhere.
    expected: FrequencySeverity | None

    @property
    def comparison(self) -> Comparison | None:
        if self.expected is None:
            return None
        return Comparison(self.observed.frequency_severity, self.expected)

    @property
    def relativity(self) -> Fraction | None:
        if self.comparison is None:
            return None
        return self.comparison.relativity

    @property
    def frequency_ratio(self) -> Fraction | None:
        if self.expected is None:
            return None
        return Fraction(self.observed.frequency_severity.q) / Fraction(self.expected.q)

    @property
    def payout_ratio(self) -> Fraction | None:
        if self.expected is None or not self.observed.claims:
            return None
        return Fraction(self.observed.frequency_severity.r) / Fraction(self.expected.r)

    def is_credible(self, fewest_claims: int) -> bool:
        return bool(self.name) and self.observed.claims >= max(fewest_claims, 1)


def compare_segments(by_risk: Iterable[Mapping[str, Experience]], unit: int) -> list[Segment]:
    """Compare each segment with the portfolio, the lowest relativity first.

    A segment is not charged for holding more of a costlier risk.
    """
    shares: dict[str, list[tuple[Experience, Experience]]] = {}
    for by_segment in by_risk:
        risk_total = pool(by_segment.values(), unit)
        for name, part in by_segment.items():
            shares.setdefault(name, []).append((part, risk_total))
    segments = [_build_segment(name, pairs, unit) for name, pairs in shares.items()]
    return sorted(segments, key=lambda segment: (segment.relativity or 0, segment.name))


def _build_segment(name: str, shares: Sequence[tuple[Experience, Experience]], unit: int) -> Segment:
    """Build a segment from its part of each risk, paired with that risk's total."""
    observed = pool((part for part, _ in shares), unit)
    expected_claims = expected_payouts = Fraction()
    for part, risk_total in shares:
        expected_claims += Fraction(risk_total.claims * part.weight, risk_total.weight)
        expected_payouts += Fraction(risk_total.payouts * part.weighted_sums, risk_total.weighted_sums)
    if not expected_claims:
        return Segment(name, observed, None)
    mean_sum = Fraction(observed.weighted_sums, observed.weight)
    q = expected_claims / observed.exposure
    r = expected_payouts / expected_claims / mean_sum
    return Segment(name, observed, FrequencySeverity(q, r))


def bounds_of_segments(
    segments: Sequence[Segment], observation: Observation, fewest_claims: int, decimals: int
) -> Bounds:
    """Take the lowest and highest relativity among the segments that have enough claims to be believed."""
    credible = []
    for segment in segments:
        if segment.is_credible(fewest_claims) and segment.comparison:
            credible.append((segment.name, segment.comparison))
    if len(credible) < 2:
        message = Message("Kmin and Kmax need two segments with {fewest} or more claims each.", fewest=fewest_claims)
        raise Refused([Fault("fewest_claims", Code.OUT_OF_RANGE, message)])
    best_name, best = credible[0]
    worst_name, worst = credible[-1]
    opening = Message(
        "The bounds come from the registers for {first} to {last}: the probability q and the payout ratio r of the "
        "best segment, “{best}”, and of the worst, “{worst}”, are compared with the portfolio's for the same risks. "
        "Only segments with {fewest} or more claims are considered.",
        first=observation.first_day,
        last=observation.last_day,
        best=best_name,
        worst=worst_name,
        fewest=fewest_claims,
    )
    return bounds_between(best, worst, decimals, opening)
