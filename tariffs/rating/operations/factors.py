"""A factor: a number from a source, under conditions, in a role."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from office.faults import Code
from office.text import Listed, Message, Text, Wording
from tariffs.rating.covers import PricedCover
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import Formula
from tariffs.rating.operations.base_rate import BASE_LEGEND
from tariffs.rating.operations.operation import Description, Explanation, Offer, Operation, Role
from tariffs.rating.operations.term import TERM_IN_RATE, TERM_LEGEND, TermFactor
from tariffs.rating.phrases import in_quotes, not_allowed
from tariffs.rating.trace import Operand, Step, Trace

if TYPE_CHECKING:
    from tariffs.rating.operations.sources import Source
    from tariffs.rating.tariff import Tariff


class _RoleTraits(NamedTuple):
    record: Callable[[Trace, Operation, Operand], None]  # how a factor in this role changes the trace
    symbol: str  # in a step
    in_rate: str  # its place in the rate's formula
    legend: Mapping[str, Wording]


_ROLES = {
    Role.BASE: _RoleTraits(Trace.start, "Tbase", "Tbase", BASE_LEGEND),
    Role.ADDITION: _RoleTraits(
        Trace.add, "A", "({rate} + sum(Aj))", {"Aj": Message("the additions that apply to the risk")}
    ),
    Role.TERM: _RoleTraits(Trace.multiply, "Kterm", TERM_IN_RATE, TERM_LEGEND),
    Role.COEFFICIENT: _RoleTraits(
        Trace.multiply,
        "K",
        "{rate} * prod(Ki)",
        {"Ki": Message("the coefficients that apply to the risk")},
    ),
}


@dataclass(kw_only=True, eq=False)
class Factor(Operation):
    """Its `source` gives a number, and its `role` says what is done with it."""

    code: str
    name: Text
    source: "Source"
    role: Role = Role.COEFFICIENT
    description: Text = field(default_factory=Text)
    derivation: Text = field(default_factory=Text)
    clause: str = ""  # of the rules of insurance
    risks: frozenset[str] = frozenset()
    required: bool = False  # wherever it is allowed
    required_when: Formula | None = None
    allowed_when: Formula | None = None
    per_object: bool = False

    def __post_init__(self) -> None:
        self._conditions = [condition for condition in (self.required_when, self.allowed_when) if condition]
        reads, lists = list(self.source.reads), list(self.source.lists)
        for condition in self._conditions:
            reads += condition.names
            lists += condition.lists
        self.reads = tuple(dict.fromkeys(reads))
        self.list_code = lists[0] if lists else ""
        self.keeps_proportion = self.role is not Role.TERM
        self.follows_facts = self.source.allowed is None
        self.field_name = f"coefficients.{self.code}"
        self._record = _ROLES[self.role].record
        self._is_base = self.role is Role.BASE
        self._is_exclusive = self.role in (Role.BASE, Role.TERM)  # the first that applies is taken
        self._is_required_if_allowed = self.required or self._is_base
        self._is_plain = not (self.list_code or self.required_when or self._is_required_if_allowed)
        self._is_optional_choice = not (self.follows_facts or self._is_required_if_allowed or self.required_when)

    @property
    def needs(self) -> frozenset[str]:
        return self.source.needs.union(*(condition.needs for condition in self._conditions))

    def apply(self, cover: PricedCover) -> None:
        given = cover.chosen.get(self.code)
        if given is None and self._is_optional_choice:
            return
        if self._is_exclusive and self.role in cover.filled_roles:
            return
        if given is not None:
            cover.taken[self.code] = True
        if self._is_plain:
            operand = self.source.operand(self, cover, given, False)
        elif self.list_code:
            operand = self._highest_operand(cover, given)
        else:
            operand = self._operand(cover, given)
        if operand is None:
            return
        if given is not None and operand.allowed is None and given != operand.value:
            self.refuse(cover, Code.OUT_OF_RANGE, not_allowed(given, operand.value))
        self._record(cover.trace, self, operand)
        if self._is_exclusive:
            cover.filled_roles.add(self.role)

    def _operand(self, cover: PricedCover, given: Decimal | None) -> Operand | None:
        if self._is_required_if_allowed:
            if not self.is_allowed(cover, given):
                return None
            if self._is_base and not cover.lacks_member(self.source.reads):
                cover.filled_roles.add(self.role)  # also if it has a fault: no other base rate stands in for it
            return self.source.operand(self, cover, given, True)
        required = self.required_when is not None and self.evaluate(cover, self.required_when) is True
        return self.source.operand(self, cover, given, required)

    def _highest_operand(self, cover: PricedCover, given: Decimal | None) -> Operand | None:
        """Work the factor out for each member of its list, and take the highest value."""
        highest, member = None, None
        for view in cover.members[self.list_code]:
            operand = self._operand(view, given)
            if operand is not None and (highest is None or operand.value > highest.value):
                highest, member = operand, view.member
        if highest is None:
            if cover.taken.get(self.code) and cover.is_sound:
                del cover.taken[self.code]  # neither a condition nor a fault kept it out, but an empty list
            return None
        if given is not None:
            cover.taken[self.code] = True
        return highest if member is None else Operand(highest.value, cell=highest.cell, member=member)

    # What a source asks of its factor.

    def is_allowed(self, cover: PricedCover, given: Decimal | None) -> bool:
        """Decide `allowed_when`, asking for the facts that it needs."""
        if self.allowed_when is None:
            return True
        holds = cover.evaluate(self.allowed_when, self.field_name)
        if holds is None and not cover.lacks_member(self.allowed_when.names):
            self.require(cover, self.allowed_when.names)
            if self._is_base:
                cover.filled_roles.add(self.role)  # it is not known whether a later one is due
        elif not holds and given is not None:
            cover.taken[self.code] = False
        return holds is True

    def evaluate(self, cover: PricedCover, formula: Formula) -> bool | Fraction | None:
        result: bool | Fraction | None = cover.evaluate(formula, self.field_name)
        return result

    def was_given(self, cover: PricedCover, given: Decimal | None) -> bool:
        """Tell whether a value was typed for it, even one that could not be read."""
        faults = cover.context.faults
        return given is not None or (bool(faults) and cover.chosen_field(self.code) in faults)

    def require(self, cover: PricedCover, facts: Iterable[str]) -> None:
        if self.role is Role.COEFFICIENT:
            cover.require(facts, Message("the coefficient “{factor}” needs this fact.", factor=self.name))
        else:
            cover.require(facts, Message("“{factor}” needs this fact.", factor=self.name))

    def refuse(self, cover: PricedCover, code: Code, why: Wording) -> None:
        cover.context.refuse(cover.chosen_field(self.code, self.is_asked_per_object(cover.context.tariff)), code, why)

    def is_asked_per_object(self, tariff: "Tariff") -> bool:
        """Tell whether its value belongs in an object's row: it says so, or an object's fact picks its range."""
        sources = (tariff.facts[source] for code in self.source.reads for source in tariff.facts[code].sources)
        return self.per_object or (self.source.is_chosen and any(spec.per_object for spec in sources))

    # What it says of itself.

    def describe(self, tariff: "Tariff") -> Description:
        sentences = list(self.source.sentences(self))
        if self.list_code:
            why = Message(
                "It is worked out for each member of the list “{list}”, and the highest value is taken.",
                list=tariff.lists[self.list_code].name,
            )
            sentences.append(why)
        return Description(
            code=self.code,
            role=self.role,
            name=self.name,
            summary=self.description,
            sentences=sentences,
            conditions=list(self._conditions_in_words(tariff)),
            derivation=self.derivation,
            clause=self.clause,
            risks=self.risks,
            reads=self.reads,
            is_chosen=self.source.is_chosen,
            per_object=self.is_asked_per_object(tariff),
            allowed=self.source.allowed,
            table=self.source.table,
            formula=self.source.formula,
            in_rate=_ROLES[self.role].in_rate,
            legend=_ROLES[self.role].legend,
            settings={
                "kind": self.source.kind.value,
                "required": self.required,
                "required_when": self.required_when.source if self.required_when else None,
                "allowed_when": self.allowed_when.source if self.allowed_when else None,
            },
        )

    def _conditions_in_words(self, tariff: "Tariff") -> Iterator[Message]:
        yield from limited_to(tariff, self.risks)
        if self.allowed_when:
            condition = describe_formula(tariff.facts, self.allowed_when)
            if self.required:
                yield Message("Applies whenever {condition}, and only then.", condition=condition)
            elif self.follows_facts:
                yield Message("Applies only when {condition}.", condition=condition)
            else:
                yield Message("Allowed only when {condition}.", condition=condition)
        elif self.required and self.role is not Role.BASE:
            yield Message("Always required.")
        if self.required_when and not self.required:
            yield Message("Required when {condition}.", condition=describe_formula(tariff.facts, self.required_when))

    def seen_by(self, cover: PricedCover, step: Step) -> PricedCover:
        member = step.operand.member
        return cover if member is None else cover.members[self.list_code][member]

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        operand, tariff = step.operand, cover.context.tariff
        view = self.seen_by(cover, step)
        basis, details = self.source.explain(operand, view)
        if operand.member is not None:
            member = tariff.lists[self.list_code].describe_member(operand.member)
            basis.insert(0, member)
            if len(cover.members[self.list_code]) > 1:
                details.append(Message("The highest value in the list, that of: {member}.", member=member))
        is_idle = self.role is Role.COEFFICIENT and operand.value == 1 and not operand.required
        if operand.allowed:
            basis.append(Message("allowed: {allowed}", allowed=operand.allowed))
            details.append(Message("Allowed values: {allowed}.", allowed=operand.allowed))
            if is_idle:
                details.append(Message("A value of 1 leaves the rate as it is."))
        return Explanation(
            basis=Listed(basis, "; "),
            details=details,
            symbol=_ROLES[self.role].symbol,
            needs_reason=operand.allowed is not None and not is_idle,
            neutral=self._neutral(operand, cover),
        )

    def _neutral(self, operand: Operand, cover: PricedCover) -> Fraction | None:
        """Return the value that a chosen one counts against, for authority."""
        if operand.allowed is None:
            return None
        if self.role is Role.COEFFICIENT:
            return Fraction(1)
        if self.role is Role.TERM:
            return Fraction(TermFactor(cover.context.tariff).value(cover)) if "months" in cover.facts else None
        return (Fraction(operand.allowed.lowest) + Fraction(operand.allowed.highest)) / 2

    def why_left_out(self, cover: PricedCover) -> Wording | None:
        """Say why a table or a formula was not applied: omitting a fact avoids its surcharge."""
        if not self.follows_facts:
            return None
        if self._is_passed_over(cover):
            return Message("an earlier one applies in its place.")
        view = self._first_view(cover)
        if self.allowed_when and self._is_required_if_allowed and self.evaluate(view, self.allowed_when) is False:
            return Message("its condition is not met.")
        return why_unknown(view, self.source.starting_facts, self.name) or Message("its condition is not met.")

    def _first_view(self, cover: PricedCover) -> PricedCover:
        """Return the cover with the facts of the first member, where the factor reads a list."""
        return cover.members[self.list_code][0] if self.list_code else cover

    def _is_passed_over(self, cover: PricedCover) -> bool:
        """Tell whether an earlier operation has taken a role that only one may have."""
        if not self._is_exclusive:
            return False
        order = cover.context.tariff.operations
        rivals = (step.operation for step in cover.trace.steps if step.operation.role is self.role)
        return any(order.index(rival) < order.index(self) for rival in rivals)

    def offer(self, cover: PricedCover) -> Offer:
        if not self.applies_to(cover.risk_code) and cover.risk_code:
            return Offer(note=Message("Not applied."))
        view = self._first_view(cover)
        for step in cover.trace.steps:
            if step.operation is self:
                if step.operand.allowed:
                    return self.source.offer(view)
                return Offer(value=step.operand.value, note=Message("{text}.", text=self.explain(step, cover).basis))
        if self._is_passed_over(cover) or (self.allowed_when and self.evaluate(view, self.allowed_when) is False):
            return Offer(note=Message("Not applied."))
        return self.source.offer(view)


def limited_to(tariff: "Tariff", risks: frozenset[str]) -> Iterator[Message]:
    """Name the risks that an operation is limited to, if it is."""
    if risks:
        names = Listed(in_quotes(risk.name) for risk in tariff.risks.values() if risk.code in risks)
        yield Message("Applies only to: {risks}.", risks=names)


def why_unknown(cover: PricedCover, codes: Iterable[str], name: Wording) -> Wording | None:
    """Say why some of these facts are unknown, if any is. `name` is of the operation that reads them."""
    absent = cover.missing(codes)
    if not absent:
        return None
    if cover.lacks_member(spec.code for spec in absent):
        return Message("the list “{list}” is empty.", list=cover.context.tariff.lists[cover.list_code].name)
    stated = [spec.describe_with_label(fact) for spec in absent if (fact := cover.given(spec.code)) is not None]
    if stated:
        return Message("there is none ({facts}).", facts=Listed(stated, "; "))
    if [spec.label for spec in absent] == [name]:
        return Message("the fact is not stated.")
    return Message("not stated: {facts}.", facts=Listed(in_quotes(spec.label) for spec in absent))
