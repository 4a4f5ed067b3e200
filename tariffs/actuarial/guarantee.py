"""Does the guarantee hold? The risk loading rests on a normal approximation, which needs many claims."""

from fractions import Fraction
from math import floor

from office.text import Message, round_half_up
from tariffs.actuarial.method import derive_rates
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.actuarial.working import significant

FEW_CLAIMS = 10
_WEIGHT_AT_MODE = 10**24
_SURE_DECIMALS = 15


def expected_claims(risk: RiskStatistics) -> Fraction:
    return risk.contracts * sum((peril.q for peril in risk.perils), Fraction())


def has_few_claims(risk: RiskStatistics) -> bool:
    return expected_claims(risk) < FEW_CLAIMS


def few_claims_warning(risk: RiskStatistics) -> Message:
    return Message(
        "The expected number of claims is {expected}, which is under {few}. The risk loading rests on a normal "
        "approximation, and may not give the stated guarantee.",
        expected=significant(expected_claims(risk)),
        few=FEW_CLAIMS,
    )


def affordable_claims(risk: RiskStatistics) -> int:
    """Count how many claims of the mean size the net premiums pay for."""
    rates = derive_rates(risk)
    return floor(expected_claims(risk) * rates.net / rates.basic)


def exact_guarantee(risk: RiskStatistics) -> Fraction | None:
    """Compute the chance that net premiums cover claims of the mean size. Defined for one peril only."""
    if len(risk.perils) != 1:
        return None
    return binomial_at_most(affordable_claims(risk), risk.contracts, risk.perils[0].q)


def binomial_at_most(limit: int, n: int, q: Fraction) -> Fraction:
    """Compute the chance of at most `limit` claims among n contracts, to 15 decimals.

    The terms are summed outward from the likeliest one until they vanish, so n may be a billion.
    """
    mode = floor((n + 1) * q)
    # Fewer claims are more contracts without one: the same walk, with 1 − q.
    above, below = _weights_after(mode, n, q), _weights_after(n - mode, n, 1 - q)
    weights = [*reversed(below), _WEIGHT_AT_MODE, *above]
    fewest_claims = mode - len(below)  # the count that the first weight stands for
    covered = weights[: max(0, limit - fewest_claims + 1)]
    # The last digits are the walk's own error. Left in, they would tip a true 0.99825 to 0.9982.
    return Fraction(round_half_up(Fraction(sum(covered), sum(weights)), _SURE_DECIMALS))


def _weights_after(mode: int, n: int, q: Fraction) -> list[int]:
    """List whole numbers in proportion to the chances of mode + 1, mode + 2… claims, until they vanish."""
    claim, no_claim = q.numerator, q.denominator - q.numerator
    numerator, denominator = (n - mode) * claim, (mode + 1) * no_claim
    weights = []
    weight = _WEIGHT_AT_MODE * numerator // denominator
    while weight:
        weights.append(weight)
        numerator -= claim
        denominator += no_claim
        weight = weight * numerator // denominator
    return weights
