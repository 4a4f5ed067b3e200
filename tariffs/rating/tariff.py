"""A tariff version, compiled: all that pricing needs, with no way back to the database."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from office.intervals import Interval, Ranges
from office.text import Text
from tariffs.actuarial.method import Rates
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.actuarial.trend import LossHistory
from tariffs.rating.built_ins import COUNT_FACTS, DEFAULT_CURRENCY, SUM_FACTS, built_in_facts
from tariffs.rating.formulas import Formula
from tariffs.rating.input_groups import InputGroup
from tariffs.rating.inputs import Input, InputList
from tariffs.rating.operations import Description, Factor, Operation, Role, Rule, build_operations
from tariffs.rating.terms import TermBeyondYear, TermRule
from tariffs.rating.units import BeyondBounds, RateUnit


@dataclass(frozen=True, slots=True, kw_only=True)
class Risk:
    """What is insured against. Its `rates` and `computed_rate` come from `statistics`, or from a `loss_history`."""

    code: str
    name: Text
    covers: Text = field(default_factory=Text)
    clause: str = ""  # of the rules of insurance
    statistics: RiskStatistics | None = None
    loss_history: LossHistory | None = None
    rates: Rates | None = None
    computed_rate: Decimal | None = None  # Tb, rounded to the product's decimals
    approved_rate: Decimal | None = None
    reference_rate: Decimal | None = None  # printed elsewhere: reconciled, never charged
    rate_note: Text = field(default_factory=Text)
    rate_unit: RateUnit = RateUnit.PERCENT
    rate_bounds: Interval | None = None
    sums: Ranges | None = None
    default_sum: Decimal | None = None  # the form starts with it
    exclusive_group: str = ""  # risks of one group exclude each other within an object

    @property
    def base_rate(self) -> Decimal | None:
        """The risk's own rate. None where only a factor gives it one."""
        return self.computed_rate if self.approved_rate is None else self.approved_rate

    @property
    def basis(self) -> RiskStatistics | LossHistory | None:
        """What its rate is derived from, by either method."""
        return self.statistics or self.loss_history

    @property
    def only_sum(self) -> Decimal | None:
        """The sum insured, where just one is allowed."""
        if self.sums and len(self.sums.intervals) == 1:
            return self.sums.intervals[0].point
        return None


@dataclass(frozen=True, slots=True, kw_only=True)
class PaymentPlan:
    code: str
    name: Text
    shares: tuple[Decimal, ...]  # in per cent of the premium
    due_months: tuple[int, ...]  # from the start
    allowed_when: Formula | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class ChangeRules:
    """What may be done to an issued quote."""

    kinds: tuple[str, ...] = ()
    risk_increase_range: Ranges = field(default_factory=Ranges)
    charge_excess_only: bool = False  # K − 1 in place of K
    refund_whole_months: bool = False
    allows_termination: bool = False
    termination_keeps_load: bool = False
    amendments: str = ""  # "days" or "months": how the rest of the period is counted
    refunds: Mapping[str, str] = field(default_factory=dict)  # by the ground of termination
    cooling_off_days: int | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Tariff:
    """A tariff's facts and settings, and the operations that they come to.

    It is compared and hashed by identity, so what is derived from a tariff can be cached by it.
    """

    product: str
    version: int = 1
    starts_on: date | None = None
    name: Text
    description: Text = field(default_factory=Text)
    count_label: Text = field(default_factory=Text)
    object_label: Text = field(default_factory=Text)
    currencies: Sequence[str] = (DEFAULT_CURRENCY,)
    guarantee: Decimal | None = None
    load: Decimal | None = None
    commission: Decimal | None = None
    allowed_loads: Ranges = field(default_factory=Ranges)
    term_rule: TermRule = TermRule.NONE
    term_beyond_year: TermBeyondYear = TermBeyondYear.DAYS
    term_table: Mapping[int, Decimal] = field(default_factory=dict)
    coefficient_bounds: Interval | None = None
    beyond_bounds: BeyondBounds = BeyondBounds.REFUSE
    cap: Decimal | None = None
    final_rate_decimals: int | None = None
    premium_decimals: int = 2
    minimum_premium: Decimal | None = None
    risks: Mapping[str, Risk]
    lists: Mapping[str, InputList] = field(default_factory=dict)
    inputs: Mapping[str, Input] = field(default_factory=dict)  # the product's own: typed and computed
    factors: Mapping[str, Factor] = field(default_factory=dict)
    rules: Mapping[str, Rule] = field(default_factory=dict)
    payment_plans: Mapping[str, PaymentPlan] = field(default_factory=dict)
    changes: ChangeRules = field(default_factory=ChangeRules)
    operations: Sequence[Operation] = ()  # left out, they are built from the above

    def __post_init__(self) -> None:
        if not self.operations:
            object.__setattr__(self, "operations", build_operations(self))

    @cached_property
    def facts(self) -> dict[str, Input]:
        """All that a table, a formula or a condition may read: the built-in facts and the inputs."""
        risks = {code: risk.name for code, risk in self.risks.items()}
        plans = {code: plan.name for code, plan in self.payment_plans.items()}
        return {**built_in_facts(risks, self.currencies, self.lists.values(), plans), **self.inputs}

    @cached_property
    def descriptions(self) -> list[Description]:
        """What each operation says of itself, in the order in which they are applied."""
        return [operation.describe(self) for operation in self.operations]

    @cached_property
    def operations_by_risk(self) -> dict[str, list[Operation]]:
        """The operations that touch each risk. Under "" are those that touch every risk."""
        return {risk: [item for item in self.operations if item.applies_to(risk)] for risk in ("", *self.risks)}

    @cached_property
    def built_ins_read(self) -> frozenset[str]:
        """The built-in facts that something reads, with `START` and `COVERED`. Pricing works out only these."""
        read = {code for operation in self.operations for code in operation.needs}
        for formula in self.formulas:
            read |= formula.needs
        return frozenset(read - self.inputs.keys())

    @cached_property
    def formulas(self) -> list[Formula]:
        """Every formula and condition of its inputs, factors, rules and payment plans."""
        formulas = [spec.formula for spec in self.inputs.values()]
        for factor in self.factors.values():
            formulas += [factor.source.formula, factor.required_when, factor.allowed_when]
        formulas += [rule.when for rule in self.rules.values()]
        formulas += [plan.allowed_when for plan in self.payment_plans.values()]
        return list(filter(None, formulas))

    @cached_property
    def input_groups(self) -> dict[str, InputGroup]:
        """The inputs of each list's members. Under "" are those of the quote and its objects."""
        return {
            code: InputGroup.of([spec for spec in self.inputs.values() if spec.member_of == code])
            for code in ("", *self.lists)
        }

    @cached_property
    def member_facts(self) -> frozenset[str]:
        """The codes of the inputs that belong to the members of lists."""
        return frozenset(code for code, spec in self.inputs.items() if spec.member_of)

    @cached_property
    def is_proportional(self) -> bool:
        """Whether a cover's premium is proportional to its sum, its count and the months."""
        if self.term_rule is not TermRule.MONTHS or self.minimum_premium is not None:
            return False
        if any(risk.rate_unit is RateUnit.MONEY for risk in self.risks.values()):
            return False
        for operation in self.operations:
            if not operation.keeps_proportion:
                return False
            if operation.role is not Role.RULE and self._reads_any(operation, (*SUM_FACTS, *COUNT_FACTS)):
                return False
        return True

    def may_need_sum(self, risk: Risk) -> bool:
        """Tell whether a cover of the risk may be refused for having no sum insured."""
        if risk.rate_unit is RateUnit.PERCENT or risk.sums:
            return True
        return any(self._reads_any(operation, SUM_FACTS) for operation in self.operations_by_risk[risk.code])

    def _reads_any(self, operation: Operation, built_ins: Sequence[str]) -> bool:
        sources = {source for code in operation.reads for source in self.facts[code].sources}
        return not (sources - self.inputs.keys()).isdisjoint(built_ins)

    def commission_within(self, load: Decimal) -> Fraction | None:
        """Return the commission that a load leaves, if the tariff states one: a lower load gives it up first."""
        if self.commission is None or self.load is None:
            return None
        return max(Fraction(), Fraction(self.commission) - Fraction(self.load) + Fraction(load))
