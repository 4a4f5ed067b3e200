"""What is worth a look in a calculation, and stops nothing. None of it slows `price()`."""

from collections.abc import Iterator
from fractions import Fraction

from office.faults import Caution
from office.text import Message, Percent, as_decimal
from tariffs.rating.calculation import Calculation
from tariffs.rating.covers import PricedCover
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Role
from tariffs.rating.trace import Step
from tariffs.rating.units import RateUnit

_SHOWN_DECIMALS = 6


def warnings_of(calculation: Calculation) -> list[Caution]:
    """Return the warnings of the tariff's rules, then those about the rates, then those about unused facts."""
    context, rules = calculation.context, calculation.tariff.rules
    fired = [rule.warning(context) for code, rule in rules.items() if code in context.fired]
    return [*fired, *_rate_warnings(calculation), *_unused_inputs(calculation)]


def _rate_warnings(calculation: Calculation) -> Iterator[Caution]:
    """Warn once for each risk, of its first cover that gives cause."""
    warned: set[tuple[str, str]] = set()
    for cover in calculation.covers:
        if cover.risk.rate_unit is RateUnit.PERCENT:
            for warning in _warnings_for(cover):
                if (warning.code, cover.risk_code) not in warned:
                    warned.add((warning.code, cover.risk_code))
                    yield warning


def _warnings_for(cover: PricedCover) -> Iterator[Caution]:
    risk, rate = cover.risk, cover.rate
    if rate > 100:
        why = Message(
            "{risk}: at a rate of {rate} the premium exceeds the sum insured.", risk=risk.name, rate=_shown(rate)
        )
        yield Caution("rate_above_100", why)
    if risk.rates is None:
        return
    net = risk.rates.net
    for step in cover.trace.steps:
        if step.operation.role is Role.TERM or (
            step.operation.role is Role.COEFFICIENT and step.operation.follows_facts
        ):
            net *= Fraction(step.operand.value)
    if rate < net:
        why = Message(
            "{risk}: the rate of {rate} is under the net rate for this term and these facts, {net}, "
            "so a loss is expected.",
            risk=risk.name,
            rate=_shown(rate),
            net=_shown(net),
        )
        yield Caution("below_net_rate", why)


def _shown(rate: Fraction) -> Percent:
    return Percent(as_decimal(rate, _SHOWN_DECIMALS))


def _unused_inputs(calculation: Calculation) -> Iterator[Caution]:
    """Warn of the optional facts that were given and that nothing used. A required one is spared."""
    given = _optional_inputs_given(calculation)
    if not given:
        return
    tariff = calculation.tariff
    used = {operation for operation in tariff.operations if operation.role is Role.RULE}
    for cover in calculation.covers:
        used.update(step.operation for step in cover.trace.steps if not _is_idle(step))
    read = {source for operation in used for code in operation.reads for source in tariff.facts[code].sources}
    for spec in given:
        if spec.code not in read:
            yield Caution("unused_input", Message("{label}: no applied coefficient uses this fact.", label=spec.label))


def _optional_inputs_given(calculation: Calculation) -> list[Input]:
    request, inputs = calculation.request, calculation.tariff.inputs
    scopes = [request.inputs, *(insured.inputs for insured in request.objects)]
    for members in request.lists.values():
        scopes += members
    given = {}
    for facts in scopes:
        for code, fact in facts.items():
            if not inputs[code].required and fact != inputs[code].none_value:
                given[code] = inputs[code]
    return list(given.values())


def _is_idle(step: Step) -> bool:
    """Tell a range's coefficient of 1, which is accepted whatever the conditions say."""
    operation, operand = step.operation, step.operand
    is_range = operation.role is Role.COEFFICIENT and not operation.follows_facts
    return is_range and operand.value == 1 and not operand.required
