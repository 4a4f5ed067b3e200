"""A tariff version, compiled: all that pricing needs, with no way back to the database."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import cast

from office.intervals import Interval, Ranges, band_finder
from office.text import Text
from tariffs.actuarial.method import Rates
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.rating.formulas import Formula
from tariffs.rating.inputs import Fact, Input, InputType
from tariffs.rating.terms import TermRule


@dataclass(frozen=True, slots=True, kw_only=True)
class Risk:
    code: str
    name: Text
    covers: Text
    statistics: RiskStatistics
    rates: Rates
    computed_rate: Decimal  # Tb, rounded to the product's decimals
    approved_rate: Decimal | None = None
    reference_rate: Decimal | None = None  # printed elsewhere: reconciled, never charged
    rate_note: Text = field(default_factory=Text)
    default_sum: Decimal | None = None
    exclusive_group: str = ""  # risks of one group exclude each other in a quote

    @property
    def base_rate(self) -> Decimal:
        return self.computed_rate if self.approved_rate is None else self.approved_rate


@dataclass(frozen=True, slots=True, kw_only=True)
class Factor:
    code: str
    name: Text
    description: Text = field(default_factory=Text)
    derivation: Text = field(default_factory=Text)
    risks: frozenset[str] = frozenset()  # empty: every risk
    required_when: Formula | None = None
    allowed_when: Formula | None = None

    def applies_to(self, risk: str) -> bool:
        return not self.risks or risk in self.risks


@dataclass(frozen=True, slots=True, kw_only=True)
class RangeFactor(Factor):
    allowed: Ranges


@dataclass(frozen=True, slots=True, kw_only=True)
class FormulaFactor(Factor):
    formula: Formula


@dataclass(frozen=True, slots=True)
class Axis:
    """The rows or the columns of a table: bands of a numeric input, or codes of a choice."""

    input: Input
    headings: tuple[Interval | str, ...]
    # The position of the heading that holds a fact, or None. The nearest band is never guessed.
    find: Callable[[Fact | None], int | None] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.input.type is InputType.CHOICE:
            find: Callable[..., int | None] = {code: self.headings.index(code) for code in self.headings}.get
        else:
            find = band_finder(cast("tuple[Interval, ...]", self.headings), self.input.type is InputType.WHOLE)
        object.__setattr__(self, "find", find)

    def describe(self, position: int) -> object:
        return self.input.describe_heading(self.headings[position])


@dataclass(frozen=True, slots=True, kw_only=True)
class TableFactor(Factor):
    rows: Axis
    columns: Axis | None
    cells: tuple[tuple[Interval | None, ...], ...]  # by row, then column; a fixed value is a point


@dataclass(frozen=True, slots=True, kw_only=True)
class ChangeRules:
    """What may be done to an issued quote."""

    kinds: tuple[str, ...] = ()
    risk_increase_range: Ranges = field(default_factory=Ranges)
    charge_excess_only: bool = False  # K − 1 in place of K
    refund_whole_months: bool = False
    allows_termination: bool = False
    termination_keeps_load: bool = False


@dataclass(frozen=True, kw_only=True, eq=False)
class Tariff:
    """Compared and hashed by identity, so what is derived from a tariff can be cached by it."""

    product: str
    version: int
    starts_on: date | None
    name: Text
    description: Text = field(default_factory=Text)
    count_label: Text = field(default_factory=Text)
    guarantee: Decimal
    load: Decimal
    commission: Decimal | None = None
    allowed_loads: Ranges = field(default_factory=Ranges)
    term_rule: TermRule
    term_table: Mapping[int, Decimal] = field(default_factory=dict)
    cap: Decimal | None = None
    risks: Mapping[str, Risk]
    inputs: Mapping[str, Input] = field(default_factory=dict)
    factors: Mapping[str, Factor] = field(default_factory=dict)
    changes: ChangeRules = field(default_factory=ChangeRules)

    def load_factor(self, load: Decimal) -> Fraction:
        return (100 - Fraction(self.load)) / (100 - Fraction(load))

    def commission_within(self, load: Decimal) -> Fraction | None:
        """A lower load gives up commission first. None where the tariff does not state it."""
        if self.commission is None:
            return None
        return max(Fraction(), Fraction(self.commission) - Fraction(self.load) + Fraction(load))
