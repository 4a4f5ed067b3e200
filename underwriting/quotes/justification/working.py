"""A trace as formulas, in symbols and in numbers, that give the same rate and premium on a calculator."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Block, Equation, Paragraph
from office.printing.notation import (
    ABOUT,
    EQUALS,
    TIMES,
    Figure,
    FormulaNode,
    Sign,
    Symbol,
    Value,
    as_node,
    comes_to_money,
    expression,
    joined,
    row,
    symbol,
)
from office.text import Listed, as_decimal, round_half_up
from tariffs.rating.evidence import CoverRecord, StepRecord, TraceRecord
from tariffs.rating.trace import Action
from tariffs.rating.units import RateUnit
from underwriting.quotes.justification.outline import Outline, shown_rate

_TEMPLATES = {Action.ADD: "rate + value", Action.MULTIPLY: "rate * value"}


@dataclass(frozen=True, slots=True)
class _Term:
    step: StepRecord
    value: Decimal | Fraction


def worked_rate(outline: Outline, trace: TraceRecord) -> Iterator[Block]:
    """Yield the rate's formula. A bound that held breaks it: the rate before the bound is worked first."""
    terms: list[_Term] = []
    results: list[FormulaNode] = []  # the rate that the terms come to, and then what it is rounded to
    for step, _, after in trace.moves():
        if step.action is Action.HOLD:
            yield Equation(row(_forms(outline, terms), *results))
            yield Paragraph(Listed(step.details or [step.label], " "), "lead")
        shown = Figure(trace.unit.describe(after, outline.currency))
        if step.action is Action.ROUND and step is trace.steps[-1]:
            results += [Sign(ABOUT), shown]
        else:
            terms = _after(terms, step, after)
            results = [Sign(EQUALS if as_decimal(after) == after else ABOUT), shown]
    yield Equation(row(symbol("T"), Sign(EQUALS), _forms(outline, terms), *results))


def worked_premium(outline: Outline, cover: CoverRecord, name: Symbol) -> Equation:
    """Work a cover's premium. An endless rate gives way to its terms, since a rounded one could miss the kopeck."""
    trace = cover.trace
    rate = as_node(shown_rate(trace))
    if as_decimal(trace.rate) != trace.rate:
        terms: list[_Term] = []
        for step, _, after in trace.moves():
            terms = _after(terms, step, after)
        rate = _combine(terms, [term.value for term in terms])
    amount = expression("count * rate", count=cover.count, rate=rate)
    if trace.unit is RateUnit.PERCENT:
        amount = row(joined(TIMES, [round_half_up(cover.sum_insured or 0, 2), amount]), Sign("/"), Figure(100))
    return Equation(row(name, Sign(EQUALS), amount, comes_to_money(cover.premium, outline.currency)))


def _after(terms: list[_Term], step: StepRecord, rate: Fraction) -> list[_Term]:
    """Return the terms of the rate's formula once a step is taken."""
    if step.action in _TEMPLATES or step.action is Action.START:
        return [*terms, _Term(step, step.value)]
    if step.stands_for is not None:
        return [*(term for term in terms if term.step.role is not step.stands_for), _Term(step, step.value)]
    return [_Term(step, rate)]


def _forms(outline: Outline, terms: list[_Term]) -> FormulaNode:
    """Return the terms in symbols and, unless there is only one, in numbers."""
    forms = [_combine(terms, [outline.symbols[term.step.code] for term in terms])]
    if len(terms) > 1:
        forms.append(_combine(terms, [term.value for term in terms]))
    return joined(EQUALS, forms)


def _combine(terms: list[_Term], values: list[Value]) -> FormulaNode:
    formula = as_node(values[0])
    for term, value in zip(terms[1:], values[1:], strict=True):
        formula = expression(_TEMPLATES.get(term.step.action, "rate * value"), rate=formula, value=value)
    return formula
