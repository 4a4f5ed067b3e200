"""Methodology No. 2: a base rate from the trend of yearly loss ratios y, which are payouts per 100 roubles insured.

a + b·i                                  fitted to y₁ … yₙ by least squares
To = a + b·(n + 1)
σ  = √(Σ (a + b·i − yᵢ)² / (n − 1))
Tn = To + β·σ
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from office.faults import Code, Fault
from office.text import Listed, Message
from tariffs.actuarial.method import Rates, gross_rate, square_root
from tariffs.actuarial.statistics import check_assumptions
from tariffs.actuarial.working import Equation, significant

GUARANTEES = tuple(map(Decimal, ("0.8", "0.9", "0.95", "0.975", "0.99")))
# β for each of the guarantees, by the number of years, as order 02-03-36 prints it.
_BETAS = {
    3: ("2.972", "6.649", "13.640", "27.448", "68.740"),
    4: ("1.592", "2.829", "4.380", "6.455", "10.448"),
    5: ("1.184", "1.984", "2.850", "3.854", "5.500"),
    6: ("0.980", "1.596", "2.219", "2.889", "3.900"),
}


@dataclass(frozen=True)
class LossHistory:
    """A risk's years, the earliest first: their typed loss ratios, or else their sums insured and payouts."""

    guarantee: Decimal
    load: Decimal
    loss_ratios: Sequence[Decimal] = ()
    yearly_sums: Sequence[Decimal] = ()
    yearly_payouts: Sequence[Decimal] = ()
    first_year: int | None = None

    def faults(self) -> list[Fault]:
        """List what stops a rate from being derived. Nothing else may be asked of a history with faults."""
        faults = [*self._faults_of_years(), *check_assumptions(load=self.load)]
        if self.guarantee not in GUARANTEES:
            why = Message("Methodology No. 2 has these safety guarantees: {known}.", known=Listed(GUARANTEES, "; "))
            faults.append(Fault("guarantee", Code.OUT_OF_RANGE, why))
        if not faults and self.forecast <= 0:
            why = Message(
                "The trend falls to {forecast} next year, so it gives no rate. Use other years, or Methodology No. 1.",
                forecast=significant(self.forecast),
            )
            faults.append(Fault(self._source, Code.OUT_OF_RANGE, why))
        return faults

    @property
    def _source(self) -> str:
        return "yearly_payouts" if (self.yearly_sums or self.yearly_payouts) and not self.loss_ratios else "loss_ratios"

    def _faults_of_years(self) -> Iterator[Fault]:
        figures = self.loss_ratios or self.yearly_payouts
        if self.loss_ratios and (self.yearly_sums or self.yearly_payouts):
            yield Fault("loss_ratios", Code.INVALID, Message("Give the loss ratios or the sums and payouts, not both."))
        elif len(self.yearly_sums) != len(self.yearly_payouts):
            yield Fault("yearly_payouts", Code.INVALID, Message("Give one sum insured and one payout for each year."))
        elif len(figures) not in _BETAS:
            why = Message("The method takes 3 to 6 years. Given here: {count}.", count=len(figures))
            yield Fault(self._source, Code.OUT_OF_RANGE if figures else Code.REQUIRED, why)
        if any(figure < 0 for figure in figures):
            yield Fault(self._source, Code.OUT_OF_RANGE, Message("A year's figure cannot be negative."))
        if any(amount <= 0 for amount in self.yearly_sums):
            yield Fault("yearly_sums", Code.OUT_OF_RANGE, Message("Each year's sum insured must be above 0."))

    @cached_property
    def y(self) -> list[Fraction]:
        if self.loss_ratios:
            return list(map(Fraction, self.loss_ratios))
        pairs = zip(self.yearly_payouts, self.yearly_sums, strict=True)
        return [100 * Fraction(paid) / Fraction(total) for paid, total in pairs]

    @property
    def shown_y(self) -> Sequence[Decimal]:
        return self.loss_ratios or list(map(significant, self.y))

    @property
    def n(self) -> int:
        return len(self.y)

    @cached_property
    def slope(self) -> Fraction:
        offsets = [i - Fraction(self.n + 1, 2) for i in range(1, self.n + 1)]
        covariation = sum((offset * y for offset, y in zip(offsets, self.y, strict=True)), Fraction())
        return covariation / sum(offset**2 for offset in offsets)

    @cached_property
    def intercept(self) -> Fraction:
        return sum(self.y, Fraction()) / self.n - self.slope * Fraction(self.n + 1, 2)

    def fitted(self, i: int) -> Fraction:
        return self.intercept + self.slope * i

    def year(self, i: int) -> str:
        """Name the year of that number, counted from 1."""
        return str(i if self.first_year is None else self.first_year + i - 1)

    @property
    def forecast(self) -> Fraction:
        return self.fitted(self.n + 1)

    @property
    def squares(self) -> Fraction:
        return sum(((self.fitted(i) - y) ** 2 for i, y in enumerate(self.y, 1)), Fraction())

    @property
    def deviation(self) -> Fraction:
        return square_root(self.squares / (self.n - 1))

    @property
    def beta(self) -> Decimal:
        return Decimal(_BETAS[self.n][GUARANTEES.index(self.guarantee)])

    @cached_property
    def rates(self) -> Rates:
        loading = Fraction(self.beta) * self.deviation
        net = self.forecast + loading
        variation = self.deviation / self.forecast if self.forecast else Fraction()
        return Rates(self.forecast, variation, loading, net, gross_rate(net, self.load))

    def working(self) -> list[Equation]:
        """List every step from the line to Tb. The figures are rounded for show: the rates were not."""
        rates, sigma = self.rates, significant(self.deviation)
        basic, loading, net = map(significant, (rates.basic, rates.risk_loading, rates.net))
        slope = significant(self.slope)
        line: dict[str, object] = {
            "a": significant(self.intercept),
            "b": Listed(("(", slope, ")"), "") if slope < 0 else slope,
            "n": self.n,
        }
        return [
            Equation("To = {a} + {b} · ({n} + 1)", line, basic),
            Equation("σ = √({Σ} / ({n} − 1))", {"Σ": significant(self.squares), "n": self.n}, sigma),
            Equation("Tr = {β} · {σ}", {"β": self.beta, "σ": sigma}, loading),
            Equation("Tn = {To} + {Tr}", {"To": basic, "Tr": loading}, net),
            Equation("Tb = {Tn} · 100 / (100 − {f})", {"Tn": net, "f": self.load}, significant(rates.gross)),
        ]
