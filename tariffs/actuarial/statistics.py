"""What a base rate is derived from, with the digits that it was typed with."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, fields
from decimal import Decimal
from fractions import Fraction

from office.text import Message, Text, as_decimal

MAX_CONTRACTS = 10**9
MAX_PERILS = 50


@dataclass(frozen=True, slots=True)
class Flaw:
    """A figure that the method cannot use. It is out of range, unless it is `missing` or `surplus`."""

    figure: str
    message: Message
    missing: bool = False
    surplus: bool = False

    @property
    def kind(self) -> str:
        """As the code of a refusal."""
        return "required" if self.missing else "invalid" if self.surplus else "out_of_range"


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

    def flaws(self, unread: Collection[str] = ()) -> list[Flaw]:
        """Empty when q, r and the spread can be read. An `unread` figure was given, and is already refused."""
        given = {field.name for field in fields(self) if getattr(self, field.name) is not None}.union(unread)
        return [*self.frequency_flaws(given), *self._payout_flaws(given)]

    def frequency_flaws(self, given: Collection[str] = ("claims", "exposure")) -> Iterator[Flaw]:
        claims, exposure = self.claims, self.exposure
        if claims is not None and claims < 0:
            yield Flaw("claims", Message("The number of claims cannot be negative."))
        if exposure is not None and exposure <= 0:
            yield Flaw("exposure", Message("The exposure must be above 0."))
        if absent := _absent(given, "probability", ("claims", "exposure")):
            yield Flaw(absent, Message("Give the probability, or the claims and the exposure."), missing=True)
        countable = claims is not None and claims >= 0 and exposure is not None and exposure > 0
        counted = countable and "probability" not in given
        if (counted or self.probability is not None) and not 0 < self.q < 1:
            message = Message("The probability must be above 0 and below 1, and it is {q}.", q=as_decimal(self.q))
            yield Flaw("claims" if counted else "probability", message)

    def _payout_flaws(self, given: Collection[str]) -> Iterator[Flaw]:
        for figure in ("payout_ratio", "mean_payout", "mean_sum"):
            if (value := getattr(self, figure)) is not None and value <= 0:
                yield not_positive(figure, value)
        if self.payout_deviation is not None and self.payout_deviation < 0:
            yield Flaw("payout_deviation", Message("A standard deviation cannot be negative."))
        if absent := _absent(given, "payout_ratio", ("mean_payout", "mean_sum")):
            message = Message("Give the payout ratio, or the mean payout and the mean sum insured.")
            yield Flaw(absent, message, missing=True)
        elif self.payout_ratio is not None and self.mean_payout is not None:
            yield Flaw("payout_ratio", Message("Give the payout ratio or the mean payout, not both."), surplus=True)
        elif "payout_deviation" in given and "mean_sum" not in given:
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


def _absent(given: Collection[str], direct: str, pair: tuple[str, str]) -> str | None:
    """The figure to ask for, where a value is stated either directly or by a pair."""
    lacking = [figure for figure in pair if figure not in given]
    if direct in given or not lacking:
        return None
    return lacking[0] if len(lacking) == 1 else direct


def _ratio(numerator: Decimal | int | None, denominator: Decimal | None) -> Fraction:
    if numerator is None or denominator is None:
        raise ValueError("The peril's statistics are incomplete: see flaws().")
    return Fraction(numerator) / Fraction(denominator)
