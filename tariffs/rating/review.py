"""Checking a request against a tariff: the period, the lines, the load and the facts."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from office.faults import Code, Fault
from office.text import Listed, Message, Money, Percent, Wording
from tariffs.rating import limits
from tariffs.rating.inputs import Fact
from tariffs.rating.labels import field_label
from tariffs.rating.request import UNREAD_DATE, Line, QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.rating.terms import MONTHS_IN_YEAR, count_days, count_months

_ZERO = Decimal()


class Review:
    """The facts of a request that can be relied on, and the first fault of each field that cannot."""

    __slots__ = ("days", "facts", "faults", "months", "request", "risks", "risks_in_doubt", "tariff")

    def __init__(self, tariff: Tariff, request: QuoteRequest) -> None:
        self.tariff = tariff
        self.request = request
        self.faults = {fault.field: fault for fault in request.unread} if request.unread else {}
        self.facts: dict[str, Fact] = {}
        self.risks: set[str] = set()
        self.risks_in_doubt = False
        self.months = self.days = 0
        self._check_period()
        self._check_lines()
        if request.load is not None:
            self._check_load(request.load)
        if not request.inputs.keys() <= tariff.inputs.keys():
            self._refuse_unknown_inputs()
        self._check_inputs()

    def refuse(self, field: str, code: Code, why: Wording) -> None:
        """A field's second fault only follows from its first, and is dropped."""
        if field not in self.faults:
            self.faults[field] = labelled_fault(self.tariff, field, code, why)

    def _check_period(self) -> None:
        start, end = self.request.start, self.request.end
        if UNREAD_DATE in (start, end):
            return
        months = count_months(start, end)
        if end < start:
            self.refuse("end", Code.INVALID, Message("{end} is before the start, {start}.", end=end, start=start))
        elif months > limits.MAX_PERIOD_YEARS * MONTHS_IN_YEAR:
            why = Message("{end} makes the period longer than {limit} years.", end=end, limit=limits.MAX_PERIOD_YEARS)
            self.refuse("end", Code.OUT_OF_RANGE, why)
        else:
            self.months = self.facts["months"] = months
            self.days = self.facts["days"] = count_days(start, end)

    def _check_lines(self) -> None:
        lines = self.request.lines
        if not lines:
            self.risks_in_doubt = True
            self.refuse("lines", Code.REQUIRED, Message("give the sum insured of at least one risk."))
        elif len(lines) > limits.MAX_LINES:
            self.risks_in_doubt = True
            self.refuse("lines", Code.OUT_OF_RANGE, too_many_lines(len(lines)))
        else:
            for position, line in enumerate(lines):
                self._check_line(position, line)
        if len(self.risks) > 1:
            self._check_exclusions()

    def _check_line(self, position: int, line: Line) -> None:
        if line.risk in self.tariff.risks:
            self.risks.add(line.risk)
        else:
            self.risks_in_doubt = True
            if f"lines.{position}" not in self.faults:
                self.refuse(f"lines.{position}.risk", Code.UNKNOWN, not_among(line.risk, Listed(self.tariff.risks)))
        if not _ZERO < line.sum_insured <= limits.MAX_SUM_INSURED:
            self.refuse(f"lines.{position}.sum_insured", Code.OUT_OF_RANGE, sum_not_allowed(line.sum_insured))
        if not 1 <= line.count <= limits.MAX_COUNT:
            self.refuse(f"lines.{position}.count", Code.OUT_OF_RANGE, count_not_allowed(line.count))

    def _check_exclusions(self) -> None:
        groups = defaultdict(list)
        for risk in self.tariff.risks.values():
            if risk.exclusive_group and risk.code in self.risks:
                groups[risk.exclusive_group].append(Message("“{name}”", name=risk.name))
        for names in groups.values():
            if len(names) > 1:
                why = Message("{risks} exclude each other; keep one of them.", risks=Listed(names, Message(" and ")))
                self.refuse("lines", Code.CONFLICT, why)

    def _check_load(self, load: Decimal) -> None:
        tariff = self.tariff
        if load != tariff.load and load not in tariff.allowed_loads:
            self.refuse("load", Code.OUT_OF_RANGE, not_allowed(Percent(load), tariff.allowed_loads or tariff.load))

    def _refuse_unknown_inputs(self) -> None:
        for code in self.request.inputs:
            if code not in self.tariff.inputs:
                self.refuse(f"inputs.{code}", Code.UNKNOWN, Message("the product has no such input."))

    def _check_inputs(self) -> None:
        given, declared, facts = self.request.inputs, self.tariff.inputs, self.facts
        for code, spec in declared.items():
            fact: Any = given.get(code)
            if fact is not None and (spec.none_value is None or fact != spec.none_value):
                if spec.choices or type(fact) is str:
                    if fact in spec.choices:
                        facts[code] = fact
                    else:
                        self.refuse(f"inputs.{code}", Code.UNKNOWN, not_among(fact, Listed(spec.choices)))
                elif spec.bounds is None or spec.bounds.holds(fact):
                    facts[code] = fact
                else:
                    self.refuse(f"inputs.{code}", Code.OUT_OF_RANGE, not_allowed(fact, spec.bounds.in_words()))
            elif self.faults and f"inputs.{code}" in self.faults:
                continue
            elif spec.default is not None and (spec.none_value is None or spec.default != spec.none_value):
                facts[code] = spec.default
            elif spec.required:
                self.refuse(f"inputs.{code}", Code.REQUIRED, Message("fill this in."))


def labelled_fault(tariff: Tariff | None, field: str, code: Code, why: Wording) -> Fault:
    return Fault(field, code, Message("{label}: {why}", label=field_label(tariff, field), why=why), why)


def not_allowed(value: object, allowed: object) -> Message:
    return Message("{value} is not allowed. Allowed: {allowed}.", value=value, allowed=allowed)


def sum_not_allowed(amount: Decimal) -> Message:
    return not_allowed(amount, Message("above 0, up to {limit}", limit=Money(limits.MAX_SUM_INSURED)))


def count_not_allowed(count: int) -> Message:
    return not_allowed(count, Message("from {low} to {high} inclusive", low=1, high=limits.MAX_COUNT))


def not_among(value: object, known: object) -> Message:
    return Message("there is no “{value}”. Choose from: {known}.", value=value, known=known)


def too_many_lines(count: int) -> Message:
    return Message("a quote has at most {limit} lines, and this one has {count}.", limit=limits.MAX_LINES, count=count)
