"""What all covers of a request share while it is priced: its own facts, and the faults found so far."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from office.faults import Code, Fault
from office.text import Listed, Message, Percent, Wording
from tariffs.rating import limits
from tariffs.rating.built_ins import SINGLE_PAYMENT, START
from tariffs.rating.input_groups import InputGroup
from tariffs.rating.inputs import Fact
from tariffs.rating.labels import labelled_fault
from tariffs.rating.phrases import abridged, not_allowed, not_among, size_not_allowed
from tariffs.rating.request import UNREAD_DATE, QuoteRequest
from tariffs.rating.terms import MONTHS_IN_YEAR, count_days, count_months

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff

_MAX_MONTHS = limits.MAX_PERIOD_YEARS * MONTHS_IN_YEAR
_CHOSEN_BUILT_INS = frozenset({"currency", "payment_plan"})


class PricingContext:
    """The facts of a request that can be relied on, and the first fault of each field that cannot."""

    __slots__ = (
        "_faulty_scopes",
        "_inputs_of_objects",
        "currency",
        "facts",
        "faults",
        "fired",
        "holds_at_bounds",
        "members",
        "request",
        "tariff",
    )

    def __init__(self, tariff: "Tariff", request: QuoteRequest, holds_at_bounds: bool = False) -> None:
        self.tariff = tariff
        self.request = request
        self.holds_at_bounds = holds_at_bounds  # even where the tariff would refuse
        self.currency = tariff.currencies[0]
        self.faults: dict[str, Fault] = {}
        self.fired: dict[str, dict[int, None]] = {}  # by rule, the positions of the objects that it holds for
        self.members: dict[str, list[dict[str, Any]]] = {}  # by list, each member's typed facts
        self._faulty_scopes: set[str] = set()
        self._inputs_of_objects: set[str] | None = None
        for fault in request.parse_errors:
            self._add(fault)
        group = tariff.input_groups[""]
        self.facts: dict[str, Any] = {**group.defaults}
        self._check_period()
        if request.load is not None:
            self._check_load()
        self.take_inputs(self.facts, request.inputs, "inputs.")
        if request.currency or request.payment_plan or not tariff.built_ins_read.isdisjoint(_CHOSEN_BUILT_INS):
            self._check_currency_and_plan()
        if tariff.lists or request.lists:
            self._check_lists()

    def refuse(self, field: str, code: Code, why: Wording) -> None:
        """Note a fault. A field's second fault only follows from its first, and is dropped."""
        if field not in self.faults:
            self._add(labelled_fault(self.tariff, field, code, why))

    def refuse_result(self, field: str, code: Code, why: Wording) -> None:
        """Note a fault of a worked-out figure, which puts no other figure in doubt."""
        if field not in self.faults:
            self.faults[field] = labelled_fault(self.tariff, field, code, why)

    def is_sound(self, object_field: str) -> bool:
        """Tell whether neither the quote's own fields nor an object's have a fault."""
        return "" not in self._faulty_scopes and object_field not in self._faulty_scopes

    def _add(self, fault: Fault) -> None:
        self.faults.setdefault(fault.field, fault)
        section, _, rest = fault.field.partition(".")
        is_within_object = section == self.request.objects_field and rest
        self._faulty_scopes.add(f"{section}.{rest.partition('.')[0]}" if is_within_object else "")

    def some_object_gives(self, code: str) -> bool:
        if self._inputs_of_objects is None:
            self._inputs_of_objects = {code for insured in self.request.objects for code in insured.inputs}
        return code in self._inputs_of_objects

    def set_built_in(self, facts: dict[str, Any], code: str, value: object) -> None:
        """Make a built-in fact known, unless nothing reads it or the product's own input has its code."""
        if value is not None and code in self.tariff.built_ins_read:
            facts[code] = value

    def take_inputs(self, facts: dict[str, Any], given: Mapping[str, Any], prefix: str, list_code: str = "") -> None:
        """Put the given inputs over the facts of a wider scope. A faulty one is refused, and becomes unknown."""
        group = self.tariff.input_groups[list_code]
        for code, fact in given.items():
            accepts = group.acceptors.get(code)
            if accepts is not None and accepts(fact):
                facts[code] = fact
            else:
                self._drop_or_refuse_input(facts, group, prefix, code, fact)
        if self.faults:
            for code in group.typed:
                if prefix + code in self.faults:
                    facts.pop(code, None)

    def _drop_or_refuse_input(
        self, facts: dict[str, Any], group: InputGroup, prefix: str, code: str, fact: Fact
    ) -> None:
        """Deal with a given input that does not become a fact: it means "none", or is faulty."""
        spec = group.typed.get(code)
        if spec is None:
            self.refuse(prefix + code, *misplaced_input(self.tariff, code))
        elif fact == spec.none_value:
            facts.pop(code, None)
            if code in group.defaults:
                facts[code] = group.defaults[code]
        elif spec.bounds is None:
            self.refuse(prefix + code, Code.UNKNOWN, not_among(fact, abridged(spec.choices)))
        else:
            self.refuse(prefix + code, Code.OUT_OF_RANGE, not_allowed(fact, spec.bounds.in_words()))

    def _check_period(self) -> None:
        start, end = self.request.start, self.request.end
        if start == UNREAD_DATE:
            return
        self.facts[START] = start
        if end == UNREAD_DATE:
            return
        months = count_months(start, end)
        if end < start:
            self.refuse("end", Code.INVALID, Message("{end} is before the start, {start}.", end=end, start=start))
        elif months > _MAX_MONTHS:
            why = Message("{end} makes the period longer than {limit} years.", end=end, limit=limits.MAX_PERIOD_YEARS)
            self.refuse("end", Code.OUT_OF_RANGE, why)
        else:
            self.facts["months"] = months
            self.facts["days"] = count_days(start, end)

    def _check_load(self) -> None:
        tariff, load = self.tariff, self.request.load
        assert load is not None
        if tariff.load is None:
            self.refuse("load", Code.OUT_OF_RANGE, Message("the tariff states no load, so a quote cannot lower it."))
        elif load != tariff.load and load not in tariff.allowed_loads:
            self.refuse("load", Code.OUT_OF_RANGE, not_allowed(Percent(load), tariff.allowed_loads or tariff.load))

    def _check_currency_and_plan(self) -> None:
        tariff, request = self.tariff, self.request
        if request.currency in tariff.currencies:
            self.currency = request.currency or self.currency
        elif request.currency:
            self.refuse("currency", Code.UNKNOWN, not_among(request.currency, Listed(tariff.currencies)))
        plan = request.payment_plan or SINGLE_PAYMENT
        if plan != SINGLE_PAYMENT and plan not in tariff.payment_plans:
            self.refuse("payment_plan", Code.UNKNOWN, not_among(plan, Listed((SINGLE_PAYMENT, *tariff.payment_plans))))
        for code, value in (("currency", self.currency), ("payment_plan", plan)):
            if code not in self.faults:
                self.set_built_in(self.facts, code, value)

    def _check_lists(self) -> None:
        for code in self.request.lists:
            if code not in self.tariff.lists:
                self.refuse(f"lists.{code}", Code.UNKNOWN, Message("the product has no such list."))
        for code, spec in self.tariff.lists.items():
            field, given = f"lists.{code}", self.request.lists.get(code, ())
            if len(given) > limits.MAX_MEMBERS or not spec.size.holds(len(given)):
                self.refuse(field, Code.OUT_OF_RANGE, size_not_allowed(len(given), spec.size.in_words()))
            if field not in self.faults:
                self.set_built_in(self.facts, code, len(given))
            self.members[code] = []
            for position, inputs in enumerate(given[: limits.MAX_MEMBERS]):
                facts = dict(self.tariff.input_groups[code].defaults)
                self.take_inputs(facts, inputs, f"{field}.{position}.", code)
                self.members[code].append(facts)


def misplaced_input(tariff: "Tariff", code: str) -> tuple[Code, Wording]:
    """Say why an input cannot be given where it was."""
    spec = tariff.inputs.get(code)
    if spec is None:
        return Code.UNKNOWN, Message("the product has no such input.")
    if spec.formula:
        return Code.NOT_APPLICABLE, Message("it is computed from other facts, and cannot be given.")
    if spec.member_of:
        why = Message("it is given for each member of the list “{list}”.", list=tariff.lists[spec.member_of].name)
        return Code.NOT_APPLICABLE, why
    return Code.NOT_APPLICABLE, Message("it is given for the quote or for an object, not for a member of a list.")
