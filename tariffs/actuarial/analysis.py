"""A risk's rates together with their working, and with how far they can be trusted."""

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass
from decimal import Decimal
from functools import cached_property

from office.text import Message, round_half_up
from tariffs.actuarial.guarantee import affordable_claims, exact_guarantee, few_claims_warning, has_few_claims
from tariffs.actuarial.method import Rates, derive_rates
from tariffs.actuarial.reconciliation import Verdict, reconcile, rounding_range, typed_decimals
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.actuarial.trend import LossHistory
from tariffs.actuarial.working import Equation, show_working, significant

GUARANTEE_DECIMALS = 4


@dataclass(frozen=True, slots=True)
class Reconciliation:
    """A printed gross rate against its statistics. The three computed rates have the decimals of the printed one."""

    printed: Decimal
    verdict: Verdict
    computed: Decimal
    lowest: Decimal
    highest: Decimal


@dataclass(frozen=True)
class Analysis(ABC):
    """What a page or the API shows about one risk's statistics, by either method."""

    statistics: RiskStatistics | LossHistory

    @cached_property
    @abstractmethod
    def rates(self) -> Rates: ...

    @property
    def shown_rates(self) -> dict[str, Decimal]:
        """The rates to a few significant digits, by the names of `Rates`."""
        return {name: significant(rate) for name, rate in asdict(self.rates).items()}

    def reconcile(self, printed: Decimal) -> Reconciliation:
        """Compare a printed gross rate with the computed one."""
        decimals = typed_decimals(printed)
        computed = round_half_up(self.rates.gross, decimals)
        lowest, highest = rounding_range(self.statistics, decimals)
        return Reconciliation(printed, reconcile(self.statistics, printed), computed, lowest, highest)


@dataclass(frozen=True)
class RateAnalysis(Analysis):
    statistics: RiskStatistics

    @cached_property
    def rates(self) -> Rates:
        return derive_rates(self.statistics)

    @cached_property
    def guarantee(self) -> Decimal | None:
        """The exact guarantee as it is shown, or None for a risk of several perils."""
        chance = exact_guarantee(self.statistics)
        if chance is None:
            return None
        return round_half_up(chance, GUARANTEE_DECIMALS)

    @property
    def affordable_claims(self) -> int:
        return affordable_claims(self.statistics)

    @property
    def warning(self) -> Message | None:
        if has_few_claims(self.statistics):
            return few_claims_warning(self.statistics)
        return None

    @property
    def working(self) -> list[Equation]:
        return show_working(self.statistics, self.rates)


@dataclass(frozen=True)
class TrendAnalysis(Analysis):
    statistics: LossHistory

    @cached_property
    def rates(self) -> Rates:
        return self.statistics.rates

    @property
    def working(self) -> list[Equation]:
        return self.statistics.working()
