"""What a base rate is derived from, with the digits that it was typed with."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from tariffs.language import Message, Text, as_decimal

MAX_CONTRACTS = 10**9
MAX_PERILS = 50


@dataclass(frozen=True, slots=True)
class Flaw:
    """A figure that the method cannot use. `missing` tells an absent one from a wrong one."""

    figure: str
    message: Message
    missing: bool = False


class Flawed(ValueError):
    """Carries every flaw of the figures that an estimate was asked of."""

    def __init__(self, flaws: Iterable[Flaw]) -> None:
        self.flaws = tuple(flaws)
        super().__init__(self.flaws)


@dataclass(frozen=True, slots=True)
class PerilStatistics:
    """q is `probability`, or else claims / exposure. r is `payout_ratio`, or else Sв / S."""

    probability: Decimal | None = None
    claims: int | None = None
    exposure: Decimal | None = None
    payout_ratio: Decimal | None = None
    mean_payout: Decimal | None = None
    mean_sum: Decimal | None = None
    payout_deviation: Decimal | None = None
    name: Text = field(default_factory=Text)
    note: Text = field(default_factory=Text)

    @property
    def q(self) -> Fraction:
        if self.probability is not None:
            return Fraction(self.probability)
        return _ratio(self.claims, self.exposure)

    @property
    def r(self) -> Fraction:
        if self.payout_ratio is not None:
            return Fraction(self.payout_ratio)
        return _ratio(self.mean_payout, self.mean_sum)

    @property
    def spread(self) -> Fraction | None:
        """R / S, where the standard deviation R of a payout is known."""
        return None if self.payout_deviation is None else _ratio(self.payout_deviation, self.mean_sum)

    def flaws(self) -> list[Flaw]:
        """Empty when q, r and the spread can be read."""
        return [*self.frequency_flaws(), *self._payout_flaws()]

    def frequency_flaws(self) -> Iterator[Flaw]:
        wrong = []
        if self.claims is not None and self.claims < 0:
            wrong.append(Flaw("claims", Message("The number of claims cannot be negative.")))
        if self.exposure is not None and self.exposure <= 0:
            wrong.append(Flaw("exposure", Message("The exposure must be above 0.")))
        yield from wrong
        if self.probability is None and (self.claims is None or self.exposure is None):
            absent = "claims" if self.claims is None else "exposure"
            figure = "probability" if self.claims is None and self.exposure is None else absent
            yield Flaw(figure, Message("Give the probability, or the claims and the exposure."), missing=True)
        elif (self.probability is not None or not wrong) and not 0 < self.q < 1:
            message = Message("The probability must be above 0 and below 1, and it is {q}.", q=as_decimal(self.q))
            yield Flaw("claims" if self.probability is None else "probability", message)

    def _payout_flaws(self) -> Iterator[Flaw]:
        for figure in ("payout_ratio", "mean_payout", "mean_sum"):
            if (value := getattr(self, figure)) is not None and value <= 0:
                yield not_positive(figure, value)
        if self.payout_deviation is not None and self.payout_deviation < 0:
            yield Flaw("payout_deviation", Message("A standard deviation cannot be negative."))
        if self.payout_ratio is None and (self.mean_payout is None or self.mean_sum is None):
            absent = "mean_payout" if self.mean_payout is None else "mean_sum"
            figure = "payout_ratio" if self.mean_payout is None and self.mean_sum is None else absent
            message = Message("Give the payout ratio, or the mean payout and the mean sum insured.")
            yield Flaw(figure, message, missing=True)
        elif self.payout_ratio is not None and self.mean_payout is not None:
            yield Flaw("payout_ratio", Message("Give the payout ratio or the mean payout, not both."))
        elif self.payout_deviation is not None and self.mean_sum is None:
            message = Message("The standard deviation of a payout needs the mean sum insured.")
            yield Flaw("mean_sum", message, missing=True)


@dataclass(frozen=True, slots=True)
class RiskStatistics:
    perils: tuple[PerilStatistics, ...]
    contracts: int  # n
    quantile: Decimal  # α
    load: Decimal  # f


def assumption_flaws(contracts: int | None, quantile: Decimal | None, load: Decimal | None) -> Iterator[Flaw]:
    """What is wrong with n, α and f. One that is not given is passed over."""
    if contracts is not None and not 1 <= contracts <= MAX_CONTRACTS:
        message = Message("The value must be from 1 to {limit}, and it is {n}.", limit=MAX_CONTRACTS, n=contracts)
        yield Flaw("contracts", message)
    if quantile is not None and quantile <= 0:
        yield not_positive("quantile", quantile)
    if load is not None and not 0 <= load < 100:
        yield Flaw("load", Message("The load must be at least 0 and below 100, and it is {load}.", load=load))


def not_positive(figure: str, value: Decimal) -> Flaw:
    return Flaw(figure, Message("The value must be above 0, and it is {value}.", value=value))


def _ratio(numerator: Decimal | int | None, denominator: Decimal | None) -> Fraction:
    if numerator is None or denominator is None:
        raise ValueError("The peril's statistics are incomplete: see flaws().")
    return Fraction(numerator) / Fraction(denominator)
