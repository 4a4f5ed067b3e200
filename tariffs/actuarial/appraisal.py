"""All that is said of a risk's statistics: the rates, their working, and how far they can be trusted."""

from dataclasses import asdict, dataclass
from decimal import Decimal
from functools import cached_property

from office.text import Message, round_half_up
from tariffs.actuarial.guarantee import affordable_claims, exact_guarantee, few_claims_warning, has_few_claims
from tariffs.actuarial.method import Rates, derive_rates
from tariffs.actuarial.reconciliation import Verdict, reach_of_rounding, reconcile, typed_decimals
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.actuarial.working import Equation, show_working, significant

GUARANTEE_DECIMALS = 4


@dataclass(frozen=True, slots=True)
class Reconciliation:
    """The three computed rates have the decimals of the printed one."""

    printed: Decimal
    verdict: Verdict
    computed: Decimal
    lowest: Decimal
    highest: Decimal


@dataclass(frozen=True)
class Appraisal:
    risk: RiskStatistics

    @cached_property
    def rates(self) -> Rates:
        return derive_rates(self.risk)

    @property
    def shown(self) -> dict[str, Decimal]:
        return {name: significant(rate) for name, rate in asdict(self.rates).items()}

    @cached_property
    def guarantee(self) -> Decimal | None:
        chance = exact_guarantee(self.risk)
        return None if chance is None else round_half_up(chance, GUARANTEE_DECIMALS)

    @property
    def affordable_claims(self) -> int:
        return affordable_claims(self.risk)

    @property
    def warning(self) -> Message | None:
        return few_claims_warning(self.risk) if has_few_claims(self.risk) else None

    @property
    def working(self) -> list[Equation]:
        return show_working(self.risk, self.rates)

    def reconciled_with(self, printed: Decimal) -> Reconciliation:
        decimals = typed_decimals(printed)
        computed = round_half_up(self.rates.gross, decimals)
        return Reconciliation(printed, reconcile(self.risk, printed), computed, *reach_of_rounding(self.risk, decimals))
