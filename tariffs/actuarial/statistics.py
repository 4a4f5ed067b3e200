"""What a base rate is derived from, with the digits that it was typed with."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from office.faults import Code, Fault
from office.text import Message, Text, as_decimal

MAX_CONTRACTS = 10**9
MAX_PERILS = 50

FREQUENCY_FIGURES = ("probability", "claims", "exposure")
PAYOUT_FIGURES = ("payout_ratio", "mean_payout", "mean_sum", "payout_deviation")
PERIL_FIGURES = (*FREQUENCY_FIGURES, *PAYOUT_FIGURES)


@dataclass(frozen=True, slots=True)
class PerilStatistics:
    """One peril's figures: q is `probability`, or else claims / exposure; r is `payout_ratio`, or else Sb / S."""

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
        if self.payout_deviation is None:
            return None
        return _ratio(self.payout_deviation, self.mean_sum)

    def stated_figures(self) -> dict[str, Decimal | int]:
        """Return the figures that are given, by their names."""
        figures = {}
        for name in PERIL_FIGURES:
            value = getattr(self, name)
            if value is not None:
                figures[name] = value
        return figures

    def faults(self, unread: Collection[str] = ()) -> list[Fault]:
        """List what keeps q, r or the spread from being computed, each at the name of its figure.

        An `unread` figure was typed and is already refused, so it is not asked for again.
        """
        given = {*self.stated_figures(), *unread}
        return [*self.frequency_faults(given), *self._payout_faults(given)]

    def frequency_faults(self, given: Collection[str] = ("claims", "exposure")) -> Iterator[Fault]:
        """Find what keeps q from being computed."""
        claims, exposure = self.claims, self.exposure
        if claims is not None and claims < 0:
            yield Fault("claims", Code.OUT_OF_RANGE, Message("The number of claims cannot be negative."))
        if exposure is not None and exposure <= 0:
            yield Fault("exposure", Code.OUT_OF_RANGE, Message("The exposure must be above 0."))
        missing = _missing_figure(given, "probability", ("claims", "exposure"))
        if missing:
            yield Fault(missing, Code.REQUIRED, Message("Give the probability, or the claims and the exposure."))

        countable = claims is not None and claims >= 0 and exposure is not None and exposure > 0
        if self.probability is not None:
            source = "probability"
        elif countable and "probability" not in given:
            source = "claims"
        else:
            return
        if not 0 < self.q < 1:
            message = Message("The probability must be above 0 and below 1, and it is {q}.", q=as_decimal(self.q))
            yield Fault(source, Code.OUT_OF_RANGE, message)

    def _payout_faults(self, given: Collection[str]) -> Iterator[Fault]:
        for name in ("payout_ratio", "mean_payout", "mean_sum"):
            yield from check_positive(name, getattr(self, name))
        if self.payout_deviation is not None and self.payout_deviation < 0:
            yield Fault("payout_deviation", Code.OUT_OF_RANGE, Message("A standard deviation cannot be negative."))
        missing = _missing_figure(given, "payout_ratio", ("mean_payout", "mean_sum"))
        if missing:
            message = Message("Give the payout ratio, or the mean payout and the mean sum insured.")
            yield Fault(missing, Code.REQUIRED, message)
        elif self.payout_ratio is not None and self.mean_payout is not None:
            yield Fault("payout_ratio", Code.INVALID, Message("Give the payout ratio or the mean payout, not both."))
        elif "payout_deviation" in given and "mean_sum" not in given:
            message = Message("The standard deviation of a payout needs the mean sum insured.")
            yield Fault("mean_sum", Code.REQUIRED, message)


@dataclass(frozen=True, slots=True)
class RiskStatistics:
    """All that Methodology No. 1 needs to derive one risk's rate."""

    perils: tuple[PerilStatistics, ...]
    contracts: int  # n
    quantile: Decimal  # α
    load: Decimal  # f


def check_assumptions(
    contracts: int | None = None, quantile: Decimal | None = None, load: Decimal | None = None
) -> list[Fault]:
    """List what is wrong with n, α and f. One that is not given is passed over."""
    faults = []
    if contracts is not None and not 1 <= contracts <= MAX_CONTRACTS:
        message = Message("The value must be from 1 to {limit}, and it is {n}.", limit=MAX_CONTRACTS, n=contracts)
        faults.append(Fault("contracts", Code.OUT_OF_RANGE, message))
    faults += check_positive("quantile", quantile)
    if load is not None and not 0 <= load < 100:
        message = Message("The load must be at least 0 and below 100, and it is {load}.", load=load)
        faults.append(Fault("load", Code.OUT_OF_RANGE, message))
    return faults


def check_positive(name: str, value: Decimal | None) -> list[Fault]:
    """List the fault of a figure that is given and is not above 0."""
    if value is None or value > 0:
        return []
    return [Fault(name, Code.OUT_OF_RANGE, Message("The value must be above 0, and it is {value}.", value=value))]


def _missing_figure(given: Collection[str], direct: str, pair: tuple[str, str]) -> str | None:
    """Name the figure to ask for, where a value is stated either directly or by a pair."""
    lacking = [name for name in pair if name not in given]
    if direct in given or not lacking:
        return None
    if len(lacking) == 1:
        return lacking[0]
    return direct


def _ratio(numerator: Decimal | int | None, denominator: Decimal | None) -> Fraction:
    if numerator is None or denominator is None:
        raise ValueError("The peril's statistics are incomplete: see faults().")
    return Fraction(numerator) / Fraction(denominator)
