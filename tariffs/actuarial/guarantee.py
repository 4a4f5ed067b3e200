"""Does the guarantee hold? The risk loading rests on a normal approximation, which needs many claims."""

from collections.abc import Iterator
from fractions import Fraction
from math import floor

from tariffs.actuarial.method import derive_rates
from tariffs.actuarial.statistics import RiskStatistics

FEW_CLAIMS = 10
_WEIGHT_AT_MODE = 10**30


def expected_claims(risk: RiskStatistics) -> Fraction:
    return risk.contracts * sum((peril.q for peril in risk.perils), Fraction())


def has_few_claims(risk: RiskStatistics) -> bool:
    return expected_claims(risk) < FEW_CLAIMS


def exact_guarantee(risk: RiskStatistics) -> Fraction | None:
    """The chance that net premiums cover claims of the mean size. Defined for one peril only."""
    if len(risk.perils) != 1:
        return None
    rates = derive_rates(risk)
    affordable = floor(expected_claims(risk) * rates.net / rates.basic)
    covered = total = 0
    for claims, weight in _binomial_weights(risk.contracts, risk.perils[0].q):
        total += weight
        covered += weight if claims <= affordable else 0
    return Fraction(covered, total)


def _binomial_weights(n: int, q: Fraction) -> Iterator[tuple[int, int]]:
    """Numbers of claims with weights in proportion to their probabilities.

    It walks out from the likeliest number until the weight vanishes, so n may be a billion.
    """
    claim, no_claim = q.numerator, q.denominator - q.numerator
    mode = floor((n + 1) * q)
    claims, weight = mode, _WEIGHT_AT_MODE
    while weight:
        yield claims, weight
        weight = weight * (n - claims) * claim // ((claims + 1) * no_claim)
        claims += 1
    claims, weight = mode, _WEIGHT_AT_MODE
    while weight := weight * claims * no_claim // ((n - claims + 1) * claim):
        claims -= 1
        yield claims, weight
