"""Where a factor's number comes from: the interface, a range and a formula. A table has its own module."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from decimal import Decimal

from office.faults import Code
from office.intervals import Ranges
from office.text import Message, Wording
from tariffs.rating.covers import PricedCover
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import Formula
from tariffs.rating.operations.factors import Factor
from tariffs.rating.operations.operation import Offer, Role, SourceKind
from tariffs.rating.phrases import not_allowed
from tariffs.rating.tables import Table
from tariffs.rating.trace import Operand


class Source(ABC):
    """Gives a factor its number. A subclass sets those of the attributes that it has."""

    kind: SourceKind
    allowed: Ranges | None = None
    table: Table | None = None
    formula: Formula | None = None
    reads: tuple[str, ...] = ()
    needs: frozenset[str] = frozenset()
    starting_facts: tuple[str, ...] = ()  # while these are unknown, it stays out
    lists: tuple[str, ...] = ()
    is_chosen: bool = False

    @abstractmethod
    def operand(self, factor: Factor, cover: PricedCover, given: Decimal | None, required: bool) -> Operand | None:
        """Return the number for a cover; or None where the factor stays out or has a fault, which is noted."""

    @abstractmethod
    def offer(self, cover: PricedCover) -> Offer:
        """Say what there is to choose from for the facts known so far."""

    def explain(self, operand: Operand, cover: PricedCover) -> tuple[list[object], list[Wording]]:
        """Return the parts of a step's basis, and its details."""
        return [], []

    def sentences(self, factor: Factor) -> Iterator[Wording]:
        """Say what is special about it, beside its range, table or formula."""
        yield from ()


class RangeSource(Source):
    """The underwriter chooses the number."""

    kind = SourceKind.RANGE
    allowed: Ranges
    is_chosen = True

    def __init__(self, allowed: Ranges) -> None:
        self.allowed = allowed

    def operand(self, factor: Factor, cover: PricedCover, given: Decimal | None, required: bool) -> Operand | None:
        if given is None:
            if required:
                factor.refuse(cover, Code.REQUIRED, self._why_required(factor, cover))
            return None
        if given != 1 or factor.role is not Role.COEFFICIENT:  # a coefficient of 1 is always accepted
            if given not in self.allowed:
                factor.refuse(cover, Code.OUT_OF_RANGE, not_allowed(given, self.allowed))
            if not factor.is_allowed(cover, given):
                return None
        return Operand(given, self.allowed, required)

    def _why_required(self, factor: Factor, cover: PricedCover) -> Message:
        if factor.required_when is None or factor.required:
            return Message("choose a value in {allowed}.", allowed=self.allowed)
        condition = describe_formula(cover.context.tariff.facts, factor.required_when)
        return Message("required when {condition}. Allowed: {allowed}.", condition=condition, allowed=self.allowed)

    def offer(self, cover: PricedCover) -> Offer:
        return Offer(self.allowed)


class FormulaSource(Source):
    """The number is computed from the facts."""

    kind = SourceKind.FORMULA
    formula: Formula

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.reads = self.starting_facts = formula.names
        self.needs = formula.needs
        self.lists = formula.lists

    def operand(self, factor: Factor, cover: PricedCover, given: Decimal | None, required: bool) -> Operand | None:
        if not cover.facts.keys() >= self.needs:
            is_due = required or factor.was_given(cover, given) or self._is_begun(cover)
            if is_due and not cover.lacks_member(self.reads):
                factor.require(cover, self.reads)
            return None
        if factor.allowed_when is not None and not factor.is_allowed(cover, given):
            return None
        try:
            value = self.formula.evaluate(cover.facts)
        except ZeroDivisionError:
            cover.refuse_division_by_zero(self.formula, factor.field_name)
            return None
        if value.numerator <= 0 and factor.role is not Role.ADDITION:
            why = Message("the formula gives {value}, and its value must be above 0.", value=value)
            factor.refuse(cover, Code.OUT_OF_RANGE, why)
        return Operand(value)

    def _is_begun(self, cover: PricedCover) -> bool:
        """Tell whether some of its facts were typed, or it lacks only a sum insured: then the rest are due."""
        facts = cover.context.tariff.facts
        known = [source for code in self.reads if code in cover.facts for source in facts[code].sources]
        if any(cover.given(code) is not None for code in known):
            return True
        return not any(spec.is_typed for spec in cover.missing(self.reads))

    def explain(self, operand: Operand, cover: PricedCover) -> tuple[list[object], list[Wording]]:
        if not self.reads:
            return [Message("set by the tariff")], []
        values = {code: cover.facts[code] for code in self.reads}
        with_values = describe_formula(cover.context.tariff.facts, self.formula, values)
        return [with_values], [Message("Computed by the formula below.")]

    def sentences(self, factor: Factor) -> Iterator[Wording]:
        if self.reads and factor.role is not Role.ADDITION:
            yield Message("The formula's value must come out above 0.")

    def offer(self, cover: PricedCover) -> Offer:
        return Offer(note=Message("{text}.", text=describe_formula(cover.context.tariff.facts, self.formula)))
