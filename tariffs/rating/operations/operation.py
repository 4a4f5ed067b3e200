"""What every operation does, and the neutral data in which it speaks of itself."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import TYPE_CHECKING

from office.intervals import Ranges
from office.text import Text, Wording
from tariffs.rating.formulas import Formula
from tariffs.rating.tables import Table
from tariffs.rating.trace import Step

if TYPE_CHECKING:
    from tariffs.rating.covers import PricedCover
    from tariffs.rating.tariff import Tariff


class Role(StrEnum):
    """What an operation is for. A methodologist gives a factor one of the first four."""

    BASE = "base"
    ADDITION = "addition"
    TERM = "term"
    COEFFICIENT = "coefficient"
    LOAD = "load"
    BOUND = "bound"
    ROUNDING = "rounding"
    RULE = "rule"


class SourceKind(StrEnum):
    """Where a factor's number comes from."""

    RANGE = "range"
    TABLE = "table"
    FORMULA = "formula"


@dataclass(frozen=True, slots=True)
class Equation:
    """A formula of ours, as a template for `office.printing.notation`, with the words that lead to it."""

    lead: Wording
    template: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Scale:
    """A short row of values under a row of arguments, such as the term factor by months."""

    caption: Wording
    argument: Wording
    value: Wording
    points: Sequence[tuple[object, object]]
    note: Wording | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Description:
    """An operation as the methodology, the tariff page, the form, the API and the file template see it."""

    code: str
    role: Role
    name: Wording
    summary: Text = field(default_factory=Text)  # the methodologist's own words
    sentences: Sequence[Wording] = ()  # how it works
    conditions: Sequence[Wording] = ()  # when it applies
    derivation: Text = field(default_factory=Text)
    clause: str = ""  # of the rules of insurance
    risks: frozenset[str] = frozenset()  # empty: every risk
    reads: Sequence[str] = ()  # the codes of facts
    is_chosen: bool = False  # whether the underwriter may have a value to give
    per_object: bool = False
    allowed: Ranges | None = None
    table: Table | None = None
    formula: Formula | None = None
    scale: Scale | None = None
    equations: Sequence[Equation] = ()
    # Its place in the formula of the rate: a template in which `{rate}` is the formula so far, such as
    # "{rate} * Kterm"; and what its symbols mean. Neighbours with the same template stand in it once.
    in_rate: str = ""
    legend: Mapping[str, Wording] = field(default_factory=dict)
    settings: Mapping[str, object] = field(default_factory=dict)  # for programs, under the product file's keys

    @property
    def has_value(self) -> bool:
        """Whether it has a range, a table or a formula of its own."""
        return bool(self.allowed or self.table or self.formula)


@dataclass(frozen=True, slots=True, kw_only=True)
class Explanation:
    """Why a step has its value."""

    basis: Wording  # in a few words, for a page or the API
    details: Sequence[Wording] = ()  # in sentences, for a document, which also lists the facts that were read
    symbol: str = "K"  # a name for `office.printing.notation`; a document numbers those that are alike
    needs_reason: bool = False
    neutral: Fraction | None = None  # for a choice of the underwriter: the value that is no discount
    stands_for: Role | None = None  # for a bound on a product: the role of the steps whose place its value takes


@dataclass(frozen=True, slots=True)
class Offer:
    """What an operation holds out for a cover's facts: values to choose from, or a settled one, or neither."""

    allowed: Ranges | None = None
    value: Decimal | Fraction | None = None
    note: Wording | None = None


class Operation(ABC):
    """One thing that is done to a cover's rate. A subclass sets `code` and `role`, and defines the abstract methods."""

    code: str
    role: Role
    risks: frozenset[str] = frozenset()  # empty: every risk
    reads: tuple[str, ...] = ()  # the facts that it names
    follows_facts: bool = True  # False where the underwriter's choice alone gives its number
    keeps_proportion: bool = True  # whether a premium stays proportional to the sum, the count and the months

    @property
    def needs(self) -> frozenset[str]:
        """All that `apply` looks up among the facts."""
        return frozenset(self.reads)

    def applies_to(self, risk: str) -> bool:
        return not self.risks or risk in self.risks

    @abstractmethod
    def apply(self, cover: "PricedCover") -> None:
        """Record a step in the cover's trace, or note a fault, or do nothing."""

    @abstractmethod
    def describe(self, tariff: "Tariff") -> Description:
        """Say what it does for any request."""

    def seen_by(self, cover: "PricedCover", step: Step) -> "PricedCover":
        """Return the cover with the facts that one of its steps read."""
        return cover

    def explain(self, step: Step, cover: "PricedCover") -> Explanation:
        """Say why one of its steps has its value. By default, its description says so."""
        description = self.describe(cover.context.tariff)
        return Explanation(basis=next(iter(description.sentences), description.name), details=description.sentences)

    def why_left_out(self, cover: "PricedCover") -> Wording | None:
        """Say why it made no step for a cover, where a reader would want to know."""
        return None

    def offer(self, cover: "PricedCover") -> Offer:
        """Say what it holds out for the facts that are known so far."""
        for step in cover.trace.steps:
            if step.operation is self:
                return Offer(step.operand.allowed, step.operand.value, self.explain(step, cover).basis)
        return Offer()
