"""What is worth knowing about a calculation beyond its premium. None of it slows `price()`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from office.faults import Caution
from office.text import Message, Percent, as_decimal, round_half_up
from tariffs.rating.calculation import LOAD, Calculation, Step
from tariffs.rating.pricing import price_lines
from tariffs.rating.tariff import Factor, FormulaFactor, RangeFactor, TableFactor

_WARNING_DECIMALS = 6


def warnings_of(calculation: Calculation) -> list[Caution]:
    return [*_rate_warnings(calculation), *_unused_inputs(calculation)]


def _rate_warnings(calculation: Calculation) -> Iterator[Caution]:
    for priced, *_ in calculation.by_risk().values():
        values = {"risk": priced.risk.name, "rate": Percent(as_decimal(priced.rate, _WARNING_DECIMALS))}
        if priced.rate > 100:
            message = Message("{risk}: at a rate of {rate} the premium exceeds the sum insured.", **values)
            yield Caution("rate_above_100", message)
        net = priced.risk.rates.net * calculation.term_factor
        if priced.rate < net:
            message = Message(
                "{risk}: the rate of {rate} is under the net rate for the term, {net}, so a loss is expected.",
                net=Percent(as_decimal(net, _WARNING_DECIMALS)),
                **values,
            )
            yield Caution("below_net_rate", message)


def _unused_inputs(calculation: Calculation) -> Iterator[Caution]:
    """A required fact is spared: the underwriter had no choice but to give it."""
    applied = (step.factor for step in calculation.steps if step.factor and not _changes_nothing(step))
    read = {code for factor in applied for code in inputs_read_by(factor)}
    for code, fact in calculation.request.inputs.items():
        spec = calculation.tariff.inputs[code]
        if code not in read and not spec.required and fact != spec.none_value:
            message = Message("{label}: no applied coefficient uses this fact.", label=spec.label)
            yield Caution("unused_input", message)


def _changes_nothing(step: Step) -> bool:
    """A range's coefficient of 1, which is accepted whatever the conditions say."""
    return isinstance(step.factor, RangeFactor) and step.value == 1 and not step.required


def inputs_read_by(factor: Factor) -> list[str]:
    codes: list[str] = []
    if isinstance(factor, TableFactor):
        codes += [axis.input.code for axis in (factor.rows, factor.columns) if axis]
    elif isinstance(factor, FormulaFactor):
        codes += factor.formula.inputs
    for condition in (factor.required_when, factor.allowed_when):
        codes += condition.inputs if condition else ()
    return list(dict.fromkeys(codes))


def factors_left_out(calculation: Calculation) -> list[Factor]:
    """Tables and formulas that could touch a line and were not applied: omitting a fact avoids its surcharge."""
    applied = {step.code for step in calculation.steps}
    risks = calculation.by_risk()
    return [
        factor
        for factor in calculation.tariff.factors.values()
        if not isinstance(factor, RangeFactor) and factor.code not in applied and any(map(factor.applies_to, risks))
    ]


def needs_reason(step: Step) -> bool:
    """A lowered load, and a chosen coefficient that is required or other than 1."""
    return step.code == LOAD or (step.allowed is not None and (step.required or step.value != 1))


def premium_corridor(calculation: Calculation) -> tuple[Decimal, Decimal]:
    """The lowest and highest premium that the chosen coefficients' ranges allow."""

    def premium(steps: list[Step]) -> Decimal:
        lines = price_lines(calculation.tariff, calculation.request.lines, steps)
        return sum((priced.premium for priced in lines), Decimal())

    steps = calculation.steps
    return (
        premium([replace(s, value=min(s.value, s.allowed.lowest)) if s.allowed else s for s in steps]),
        premium([replace(s, value=max(s.value, s.allowed.highest)) if s.allowed else s for s in steps]),
    )


@dataclass(frozen=True, slots=True)
class Structure:
    """The premium's parts. `commission` lies within `load`, and is None where the tariff does not state it."""

    net: Decimal
    load: Decimal
    commission: Decimal | None


def structure_of(calculation: Calculation) -> Structure:
    def share(percent: Decimal | Fraction) -> Decimal:
        return round_half_up(Fraction(calculation.premium) * Fraction(percent) / 100, 2)

    load = share(calculation.load)
    commission = calculation.tariff.commission_within(calculation.load)
    return Structure(calculation.premium - load, load, None if commission is None else share(commission))
