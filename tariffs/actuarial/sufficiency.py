"""Actual against expected: did a tariff suffice, and may chance explain the difference?"""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from office.text import Listed, Message, Wording, as_decimal
from tariffs.actuarial.tallies import Tally
from tariffs.actuarial.working import significant

_SIGNIFICANCE = Decimal("0.05")
_NEGLIGIBLE = Decimal("1E-20")
_NORMAL_FROM, _NORMAL_QUANTILE = 10**7, Decimal("1.959964")  # so many claims are as good as normally distributed


@dataclass(frozen=True, slots=True)
class Expectation:
    """What a tariff counts on for a risk. Each is None where the tariff does not say."""

    frequency: Fraction | None = None  # claims for one unit of exposure
    loss_ratio: Fraction | None = None  # (100 − f) / 100 · To / Tn
    net_share: Fraction | None = None  # (100 − f) / 100


class Outcome(StrEnum):
    NO_PREMIUM = "no_premium"
    NO_LOAD = "no_load"
    SUFFICED = "sufficed"
    USED_LOADING = "used_loading"
    ABOVE_NET = "above_net"
    ABOVE_PREMIUM = "above_premium"

    def in_language(self, language: str) -> str:
        return _OUTCOMES[self].in_language(language)


_OUTCOMES = {
    Outcome.NO_PREMIUM: Message("The data have no earned premium, so there is no loss ratio."),
    Outcome.NO_LOAD: Message("The premium covered the payouts. The tariff states no load to judge it further by."),
    Outcome.SUFFICED: Message("The tariff sufficed."),
    Outcome.USED_LOADING: Message(
        "The tariff sufficed, but payouts were above those expected and used the risk loading."
    ),
    Outcome.ABOVE_NET: Message("The tariff did not suffice: payouts exceeded the net premium."),
    Outcome.ABOVE_PREMIUM: Message("The tariff did not suffice: payouts exceeded the whole premium."),
}


@dataclass(frozen=True)
class ActualAndExpected:
    name: object
    actual: Tally
    expected: Expectation

    @property
    def expected_claims(self) -> Fraction | None:
        return None if self.expected.frequency is None else self.expected.frequency * self.actual.years

    @cached_property
    def is_beyond_chance(self) -> bool | None:
        if not self.expected_claims:
            return None
        return is_beyond_chance(self.actual.claims, as_decimal(self.expected_claims, 20))

    @property
    def outcome(self) -> Outcome:
        ratio, expected = self.actual.loss_ratio, self.expected
        if ratio is None:
            return Outcome.NO_PREMIUM
        if ratio > 1:
            return Outcome.ABOVE_PREMIUM
        if expected.net_share is None:
            return Outcome.NO_LOAD
        if ratio > expected.net_share:
            return Outcome.ABOVE_NET
        return Outcome.USED_LOADING if expected.loss_ratio and ratio > expected.loss_ratio else Outcome.SUFFICED

    @property
    def fell_short(self) -> bool:
        return self.outcome in (Outcome.ABOVE_NET, Outcome.ABOVE_PREMIUM)

    @property
    def verdict(self) -> Wording:
        if self.expected_claims is None or self.is_beyond_chance is None:
            return Listed((self.outcome, Message("The tariff states no probability to test the claims against.")), " ")
        counts = {"actual": self.actual.claims, "expected": significant(self.expected_claims, 3)}
        chance = Message("Claims: {actual}, with {expected} expected. Chance may explain that.", **counts)
        if self.is_beyond_chance:
            chance = Message("Claims: {actual}, with {expected} expected. Chance does not explain that.", **counts)
        return Listed((self.outcome, chance), " ")


def is_beyond_chance(claims: int, mean: Decimal) -> bool:
    """Test a count of claims against a Poisson mean, two-sided at 5 %: is either tail under half of that?"""
    if mean > _NORMAL_FROM:
        return abs(claims - mean) > _NORMAL_QUANTILE * mean.sqrt()
    weights = _poisson_weights(mean)
    at_most = sum(weight for count, weight in weights.items() if count <= claims)
    at_least = sum(weight for count, weight in weights.items() if count >= claims)
    return 2 * min(at_most, at_least) < _SIGNIFICANCE * sum(weights.values())


def _poisson_weights(mean: Decimal) -> dict[int, Decimal]:
    """Return the chance of each count that is at all likely, relative to that of the likeliest."""
    highest = lowest = int(mean)
    weights = {highest: Decimal(1)}
    while weights[highest] > _NEGLIGIBLE:
        highest += 1
        weights[highest] = weights[highest - 1] * mean / highest
    while lowest and weights[lowest] > _NEGLIGIBLE:
        weights[lowest - 1] = weights[lowest] * lowest / mean
        lowest -= 1
    return weights
