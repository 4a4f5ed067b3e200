"""A factor's rules, in words and in formulas."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import count

from office.printing.blocks import Content
from office.printing.notation import FormulaNode, Symbol, Value, expression
from office.text import Listed, Message
from tariffs.rating.formulas import Formula
from tariffs.rating.phrases import describe_conditions
from tariffs.rating.tariff import Factor, Tariff

_PERIOD = {"months": Message("the term in months"), "days": Message("the term in days")}
_OPERATORS = {"×": "*", "·": "*", "−": "-", ";": ","}


def in_quotes(name: Content) -> Message:
    return Message("“{name}”", name=name)


def factor_rules(tariff: Tariff, factor: Factor) -> Iterator[Message]:
    """The risks that it is limited to, and its conditions."""
    if factor.risks:
        names = Listed(in_quotes(risk.name) for risk in tariff.risks.values() if risk.code in factor.risks)
        yield Message("Applies only to: {risks}.", risks=names)
    yield from describe_conditions(tariff, factor)


def variables(formula: Formula) -> dict[str, Symbol]:
    """x₁, x₂… in place of the inputs' codes, which mean nothing to a reader."""
    return {name: Symbol("x", str(number)) for number, name in enumerate(formula.names, 1)}


def variable_label(tariff: Tariff, name: str) -> Content:
    return _PERIOD.get(name) or tariff.inputs[name].label_with_unit


def typeset(formula: Formula, values: Mapping[str, Value]) -> FormulaNode:
    """A methodologist's formula with a symbol or a number for each of its names."""
    operands: dict[str, Value] = {}
    numbers = count()

    def operand(kind: str, token: str) -> str:
        if kind == "sign" or token in ("min", "max"):
            return _OPERATORS.get(token, token)
        name = f"operand{next(numbers)}"
        operands[name] = Decimal(token) if kind == "number" else values[token]
        return name

    template = " ".join(formula.rewritten(operand).split())
    return expression(template, **operands)
