"""Statistics from an insurer's own experience.

    N  = Σ count × days inside the period / 365      the exposure
    q  = M / N                                       M is the number of claims
    S  = Σ sum insured × exposure / N
    Sb = Σ payout / M
    R  = √(Σ (payout − Sb)² / (M − 1))

S is weighted by exposure, so that q · Sb / S is exactly what was paid per rouble insured for a year.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.text import Message, Money, round_half_up
from tariffs.actuarial.estimates import Estimate, Level
from tariffs.actuarial.method import square_root
from tariffs.actuarial.registers import Cover, Observation
from tariffs.actuarial.working import Equation, significant


@dataclass(slots=True)
class Experience:
    """The totals of a risk, a peril or a segment. They are whole numbers, with money in kopecks."""

    unit: int  # the weight of one unit of exposure
    weight: int = 0
    weighted_sums: int = 0
    claims: int = 0
    payouts: int = 0
    squared_payouts: int = 0

    def expose(self, cover: Cover, weight: int) -> None:
        self.weight += weight
        self.weighted_sums += weight * _kopecks(cover.sum_insured)

    def pay(self, amount: Decimal) -> None:
        self.claims += 1
        self.payouts += _kopecks(amount)
        self.squared_payouts += _kopecks(amount) ** 2

    @property
    def exposure(self) -> Fraction:
        return Fraction(self.weight, self.unit)

    @property
    def paid(self) -> Fraction:
        return Fraction(self.payouts, 100)

    @property
    def q(self) -> Fraction | None:
        return self.claims / self.exposure if self.weight else None

    @property
    def mean_sum(self) -> Fraction | None:
        return Fraction(self.weighted_sums, 100 * self.weight) if self.weight else None

    @property
    def mean_payout(self) -> Fraction | None:
        return self.paid / self.claims if self.claims else None

    @property
    def deviation(self) -> Fraction | None:
        """Of the sample, so it takes two claims."""
        if self.claims < 2:
            return None
        squares_about_mean = self.squared_payouts - Fraction(self.payouts**2, self.claims)
        return square_root(squares_about_mean / (self.claims - 1)) / 100

    @property
    def level(self) -> Level:
        """q and r. Without a claim both are 0."""
        q, payout, insured = self.q, self.mean_payout, self.mean_sum
        return Level(q, payout / insured) if q and payout and insured else Level(0, 0)


def pooled(parts: Iterable[Experience], unit: int) -> Experience:
    whole = Experience(unit)
    for part in parts:
        whole.weight += part.weight
        whole.weighted_sums += part.weighted_sums
        whole.claims += part.claims
        whole.payouts += part.payouts
        whole.squared_payouts += part.squared_payouts
    return whole


def estimate_from_experience(
    seen: Experience, observation: Observation, roubles_in_unit: int = 1, with_deviation: bool = True
) -> Estimate:
    """For a peril with at least one claim. Means are rounded to the kopeck, whatever their unit."""

    def in_unit(roubles: Fraction | None) -> Decimal | None:
        decimals = len(str(roubles_in_unit)) + 1
        return None if roubles is None else round_half_up(roubles / roubles_in_unit, decimals)

    exposure = round_half_up(seen.exposure, 0 if observation.by_contract else 4)
    values = {
        "first": observation.first_day,
        "last": observation.last_day,
        "equation": Equation("q = {M} / {N}", {"M": seen.claims, "N": exposure}, significant(seen.level.q)),
    }
    frequency = Message(
        "from the registers for {first} to {last}, the claims M over the contract-years N; {equation}.", **values
    )
    if observation.by_contract:
        frequency = Message(
            "from the registers for {first} to {last}, the claims M over the number of covers N; {equation}.", **values
        )
    payout = Message(
        "from the same claims, which cost {paid} in all. The mean sum insured is weighted by exposure.",
        paid=Money(seen.paid),
    )
    figures: dict[str, Decimal | int | None] = {
        "claims": seen.claims,
        "exposure": exposure,
        "mean_payout": in_unit(seen.mean_payout),
        "mean_sum": in_unit(seen.mean_sum),
        "payout_deviation": in_unit(seen.deviation) if with_deviation else None,
    }
    return Estimate(figures, frequency, payout)


def _kopecks(roubles: Decimal) -> int:
    return int(roubles * 100)
