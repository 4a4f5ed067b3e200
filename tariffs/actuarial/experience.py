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
from tariffs.actuarial.estimates import Estimate, FrequencySeverity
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
    squared_payouts: int | None = 0  # None where the claims are not known one by one

    def add_exposure(self, cover: Cover, weight: int) -> None:
        self.weight += weight
        self.weighted_sums += weight * _kopecks(cover.sum_insured)

    def add_claim(self, amount: Decimal) -> None:
        self.claims += 1
        self.payouts += _kopecks(amount)
        self.squared_payouts = (self.squared_payouts or 0) + _kopecks(amount) ** 2

    @property
    def exposure(self) -> Fraction:
        return Fraction(self.weight, self.unit)

    @property
    def paid(self) -> Fraction:
        return Fraction(self.payouts, 100)

    @property
    def q(self) -> Fraction | None:
        if not self.weight:
            return None
        return self.claims / self.exposure

    @property
    def mean_sum(self) -> Fraction | None:
        if not self.weighted_sums:
            return None
        return Fraction(self.weighted_sums, 100 * self.weight)

    @property
    def mean_payout(self) -> Fraction | None:
        if not self.claims:
            return None
        return self.paid / self.claims

    @property
    def deviation(self) -> Fraction | None:
        """The sample's standard deviation of a payout. It takes two claims."""
        if self.claims < 2 or self.squared_payouts is None:
            return None
        squares_about_mean = self.squared_payouts - Fraction(self.payouts**2, self.claims)
        return square_root(squares_about_mean / (self.claims - 1)) / 100

    @property
    def frequency_severity(self) -> FrequencySeverity:
        """q and r. Without a claim both are 0."""
        q, payout, insured = self.q, self.mean_payout, self.mean_sum
        if q and payout and insured:
            return FrequencySeverity(q, payout / insured)
        return FrequencySeverity(0, 0)


def pool(parts: Iterable[Experience], unit: int) -> Experience:
    """Add several experiences up."""
    total = Experience(unit)
    for part in parts:
        total.weight += part.weight
        total.weighted_sums += part.weighted_sums
        total.claims += part.claims
        total.payouts += part.payouts
        total.squared_payouts = (total.squared_payouts or 0) + (part.squared_payouts or 0)
    return total


def estimate_from_experience(
    experience: Experience, observation: Observation, roubles_in_unit: int = 1, with_deviation: bool = True
) -> Estimate:
    """Estimate the figures of a peril that had a claim. Means are rounded to the kopeck, whatever their unit."""

    def in_unit(roubles: Fraction | None) -> Decimal | None:
        if roubles is None:
            return None
        zeros = len(str(roubles_in_unit)) - 1
        return round_half_up(roubles / roubles_in_unit, zeros + 2)

    exposure = round_half_up(experience.exposure, 0 if observation.by_contract else 4)
    q = significant(experience.frequency_severity.q)
    equation = Equation("q = {M} / {N}", {"M": experience.claims, "N": exposure}, q)
    values = {"first": observation.first_day, "last": observation.last_day, "equation": equation}
    if observation.is_open:
        frequency = Message("from the insurer's data, the claims M over the exposure N; {equation}.", equation=equation)
    elif observation.by_contract:
        frequency = Message(
            "from the registers for {first} to {last}, the claims M over the number of covers N; {equation}.", **values
        )
    else:
        frequency = Message(
            "from the registers for {first} to {last}, the claims M over the contract-years N; {equation}.", **values
        )
    payout = Message(
        "from the same claims, which cost {paid} in all. The mean sum insured is weighted by exposure.",
        paid=Money(experience.paid),
    )
    figures: dict[str, Decimal | int | None] = {
        "claims": experience.claims,
        "exposure": exposure,
        "mean_payout": in_unit(experience.mean_payout),
        "mean_sum": in_unit(experience.mean_sum),
        "payout_deviation": in_unit(experience.deviation) if with_deviation else None,
    }
    return Estimate(figures, frequency, payout)


def _kopecks(roubles: Decimal) -> int:
    return int(roubles * 100)
