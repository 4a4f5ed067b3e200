"""The records that evidence is made of. They hold figures and words, and nothing that could price anew."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from office.faults import Caution
from office.intervals import Ranges
from office.text import Wording, share_of
from tariffs.rating.inputs import Fact
from tariffs.rating.operations import Role
from tariffs.rating.operations.base_rate import OwnRate
from tariffs.rating.operations.rules import REFERRAL
from tariffs.rating.payment_plans import Instalment
from tariffs.rating.trace import Action
from tariffs.rating.units import ZERO_AMOUNT, RateUnit

FORMAT = 2


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class StepRecord:
    """A step without its result. Covers share it where it is the same for them."""

    code: str
    role: Role
    action: Action
    value: Decimal | Fraction
    label: Wording
    basis: Wording
    details: Sequence[Wording] = ()
    symbol: str = "K"
    facts: Mapping[str, Fact] = field(default_factory=dict)  # those that it read
    member: Wording | None = None  # who, of a list, set the value
    cell: tuple[int, int] | None = None  # a table's row and column
    allowed: Ranges | None = None  # set where the underwriter chose the value
    needs_reason: bool = False
    neutral: Fraction | None = None  # for a choice: the value that is no discount
    stands_for: Role | None = None  # for a bound on a product: the role of the steps whose place its value takes


@dataclass(frozen=True, slots=True, eq=False)
class LeftOut:
    """A table or a formula that was not applied, or a rule that could not be tried."""

    code: str
    role: Role
    label: Wording
    why: Wording


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class TraceRecord:
    """The way from a base rate to a final rate. Covers share it where their risk, facts and choices are the same."""

    risk: str
    risk_name: Wording
    unit: RateUnit
    steps: Sequence[StepRecord]  # the first one starts the rate
    results: Sequence[Fraction]  # the rate after each step
    left_out: Sequence[LeftOut] = ()

    @property
    def base_rate(self) -> Decimal | Fraction:
        return self.steps[0].value

    @property
    def rate(self) -> Fraction:
        return self.results[-1]

    @property
    def has_own_rate(self) -> bool:
        """Whether it starts at the risk's own rate, and not at one that a factor gave."""
        return self.steps[0].code == OwnRate.code

    def moves(self) -> Iterator[tuple[StepRecord, Fraction, Fraction]]:
        """Yield each step with the rate before it and the rate after it."""
        return zip(self.steps, [Fraction(), *self.results], self.results, strict=False)

    @property
    def term_factor(self) -> Fraction:
        return next((Fraction(step.value) for step in self.steps if step.role is Role.TERM), Fraction(1))

    @property
    def discount(self) -> Fraction:
        """What the underwriter's choices take off, in per cent. Bounds and rounding are not choices."""
        base = neutral_base = Fraction()
        share = Fraction(1)
        for step in self.steps:
            value = Fraction(step.value)
            if step.action in (Action.START, Action.ADD):
                base += value
                neutral_base += value if step.neutral is None else step.neutral
            elif step.neutral:
                share *= value / step.neutral
        if neutral_base > 0:
            share *= base / neutral_base
        return 100 * (1 - share)


@dataclass(frozen=True, slots=True)
class CoverRecord:
    object: int  # its position
    sum_insured: Decimal | None  # of one
    count: int
    premium: Decimal
    trace: TraceRecord

    @property
    def risk(self) -> str:
        return self.trace.risk


@dataclass(frozen=True, slots=True)
class ObjectRecord:
    name: str
    count: int
    sum_insured: Decimal | None  # of one: its own, or else the sums of its covers
    covers: Sequence[CoverRecord]

    @property
    def premium(self) -> Decimal:
        return sum((cover.premium for cover in self.covers), ZERO_AMOUNT)


@dataclass(frozen=True, slots=True)
class Structure:
    """The premium's parts."""

    net: Decimal
    load: Decimal


@dataclass(frozen=True, slots=True, kw_only=True)
class Evidence:
    """A price with its whole account.

    In format 1, which release 1.0.0 stored, the amounts are exact, but rates and computed values have ten decimals,
    and a step has only its label and basis. `exact_evidence` gives the whole of it.
    """

    format: int = FORMAT
    product: str
    version: int
    currency: str
    months: int
    days: int
    premium: Decimal
    minimum_top_up: Decimal
    total_sum: Decimal
    average_rate: Fraction | None
    load: Decimal | None  # in per cent of the premium
    commission: Fraction | None  # likewise: the most that the tariff leaves for it within the load
    warnings: Sequence[Caution]
    objects: Sequence[ObjectRecord]
    payments: Sequence[Instalment]

    @property
    def covers(self) -> list[CoverRecord]:
        return [cover for insured in self.objects for cover in insured.covers]

    @property
    def traces(self) -> list[TraceRecord]:
        """Each different trace once, in the order of the covers."""
        return list(dict.fromkeys(cover.trace for cover in self.covers))

    @property
    def steps(self) -> list[StepRecord]:
        """Each different step once."""
        return list(dict.fromkeys(step for trace in self.traces for step in trace.steps))

    @property
    def codes_needing_reason(self) -> list[str]:
        return list(dict.fromkeys(step.code for step in self.steps if step.needs_reason))

    @property
    def referrals(self) -> list[Caution]:
        """The warnings of the rules that ask for a senior."""
        return [warning for warning in self.warnings if warning.code == REFERRAL]

    @property
    def deepest_discount(self) -> Fraction:
        return max(trace.discount for trace in self.traces)

    @property
    def structure(self) -> Structure | None:
        """The premium's parts. None where the tariff states no load."""
        if self.load is None:
            return None
        load = share_of(self.premium, self.load)
        return Structure(self.premium - load, load)
