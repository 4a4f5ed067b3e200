"""What is worth a look in a calculation, and stops nothing. None of it slows `price()`."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from office.faults import Caution
from office.text import Message, Percent, as_decimal
from tariffs.rating.calculation import Calculation
from tariffs.rating.covers import PricedCover
from tariffs.rating.operations import Operation, Role
from tariffs.rating.operations.base_rate import OwnRate
from tariffs.rating.phrases import DECIMALS_IN_TEXT
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Step
from tariffs.rating.units import RateUnit

_WHOLE_SUM = Decimal(100)  # per cent


def warnings_of(calculation: Calculation) -> list[Caution]:
    """Return the warnings of the tariff's rules, then those about the rates, then those about unused facts.

    A batch asks this of every row, so what depends only on the operations that were applied is worked out once.
    """
    context, tariff = calculation.context, calculation.tariff
    warnings = []
    if context.fired:
        warnings += [rule.warning(context) for code, rule in tariff.rules.items() if code in context.fired]
    by_risk: dict[tuple[str, str], Caution] = {}  # once for each risk, of its first cover that gives cause
    unread = None
    for cover in calculation.covers:
        applied = _applied(tariff, cover.risk_code, cover.trace.operations)
        if applied.is_in_per_cent and cover.trace.exceeds(_WHOLE_SUM):
            by_risk.setdefault(("above", cover.risk_code), _above_100(cover))
        if applied.may_fall_below_net and (warning := _below_net_rate(cover)):
            by_risk.setdefault(("below", cover.risk_code), warning)
        own = applied.unread_inputs
        if applied.may_be_idle:
            own = _unread_inputs(tariff, tuple(step.operation for step in cover.trace.steps if not _is_idle(step)))
        unread = own if unread is None else unread & own
    warnings += by_risk.values()
    return warnings + _unused_inputs(calculation, unread) if unread else warnings


class _Applied(NamedTuple):
    """What follows from the operations that were applied to a cover, whatever their numbers."""

    is_in_per_cent: bool
    may_fall_below_net: bool
    may_be_idle: bool  # a range's coefficient that reads facts is among them
    unread_inputs: frozenset[str]


@lru_cache(maxsize=4_096)
def _applied(tariff: Tariff, risk_code: str, operations: tuple[Operation, ...]) -> _Applied:
    risk = tariff.risks[risk_code]
    is_in_per_cent = risk.rate_unit is RateUnit.PERCENT
    may_fall = False
    if is_in_per_cent and risk.rates is not None:
        first, *others = operations
        starts_above = isinstance(first, OwnRate) and (risk.base_rate or 0) >= risk.rates.net
        may_fall = not starts_above or not all(map(_moves_net_rate, others))
    may_be_idle = any(_is_range(operation) and operation.reads for operation in operations)
    return _Applied(is_in_per_cent, may_fall, may_be_idle, _unread_inputs(tariff, operations))


def _moves_net_rate(operation: Operation) -> bool:
    """Tell whether an operation changes the expected loss as it changes the rate."""
    return operation.role is Role.TERM or (operation.role is Role.COEFFICIENT and operation.follows_facts)


def _above_100(cover: PricedCover) -> Caution:
    why = Message(
        "{risk}: at a rate of {rate} the premium exceeds the sum insured.",
        risk=cover.risk.name,
        rate=_shown(cover.rate),
    )
    return Caution("rate_above_100", why)


def _below_net_rate(cover: PricedCover) -> Caution | None:
    risk, rate = cover.risk, cover.rate
    assert risk.rates is not None
    net = risk.rates.net * cover.trace.product_where(_moves_net_rate)
    if rate >= net:
        return None
    why = Message(
        "{risk}: the rate of {rate} is under the net rate for this term and these facts, {net}, so a loss is expected.",
        risk=risk.name,
        rate=_shown(rate),
        net=_shown(net),
    )
    return Caution("below_net_rate", why)


def _shown(rate: Fraction) -> Percent:
    return Percent(as_decimal(rate, DECIMALS_IN_TEXT))


@lru_cache(maxsize=4_096)
def _unread_inputs(tariff: Tariff, operations: tuple[Operation, ...]) -> frozenset[str]:
    """Find the optional inputs that neither these operations nor the tariff's rules read."""
    used = (*operations, *tariff.rules.values())
    read = {source for operation in used for code in operation.reads for source in tariff.facts[code].sources}
    return frozenset(code for code, spec in tariff.inputs.items() if not spec.required and code not in read)


def _unused_inputs(calculation: Calculation, unread: frozenset[str]) -> list[Caution]:
    """Warn of the facts that were given, and that nothing read."""
    request, inputs = calculation.request, calculation.tariff.inputs
    if unread.isdisjoint(request.inputs) and not (request.lists or request.objects[0].inputs or request.objects[1:]):
        return []  # as for most rows of a batch
    plan = calculation.tariff.payment_plans.get(request.payment_plan or "")
    if plan and plan.allowed_when:
        unread = unread.difference(plan.allowed_when.sources)
    scopes = [request.inputs, *(insured.inputs for insured in request.objects)]
    for members in request.lists.values():
        scopes += members
    given = {}
    for facts in scopes:
        for code, fact in facts.items():
            if code in unread and fact != inputs[code].none_value:
                why = Message("{label}: no applied coefficient uses this fact.", label=inputs[code].label)
                given[code] = Caution("unused_input", why)
    return list(given.values())


def _is_range(operation: Operation) -> bool:
    return operation.role is Role.COEFFICIENT and not operation.follows_facts


def _is_idle(step: Step) -> bool:
    """Tell a range's coefficient of 1, which is accepted whatever the conditions say."""
    return _is_range(step.operation) and step.operand.value == 1 and not step.operand.required
