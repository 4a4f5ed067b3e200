"""A methodologist's formula, typeset, with the legend that explains its letters and functions."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from office.printing.blocks import Content
from office.printing.notation import Figure, FormulaNode, Symbol, Value, expression, in_one_line
from office.text import Listed, Message
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import Formula, tokens_of
from tariffs.rating.inputs import Facts, Input

_OPERATORS = {"×": "*", "·": "*", "−": "-", ";": ","}
_MEANINGS = {
    "round": Message("the number rounded half up: to a whole, or to the decimal places given after it"),
    "floor": Message("the number rounded down to a whole"),
    "ceil": Message("the number rounded up to a whole"),
    "years": Message("the whole years from that date to the start of the insurance"),
}


def letters_of(formula: Formula) -> dict[str, Symbol]:
    """Return x₁, x₂… to stand for the facts' codes, which mean nothing to a reader."""
    return {name: Symbol("x", str(number)) for number, name in enumerate(formula.names, 1)}


def typeset(formula: Formula, values: Facts) -> FormulaNode:
    """Typeset a formula with a symbol, a number or a date for each of its names."""
    operands: dict[str, Value] = {}

    def operand(kind: str, token: str) -> str:
        if kind in ("sign", "function"):
            return _OPERATORS.get(token, token)
        value = Decimal(token) if kind == "number" else values[token]
        name = f"operand{len(operands)}"
        operands[name] = Figure(value) if isinstance(value, date) else value
        return name

    template = " ".join(formula.rewritten(operand).split())
    return expression(template, **operands)


def legend_of(formula: Formula, facts: Mapping[str, Input]) -> list[Content]:
    """Say what each letter of a formula stands for, and what each of its less usual functions does."""
    entries: list[tuple[Content, Content]] = []
    for name, letter in letters_of(formula).items():
        entries.append((letter, facts[name].label_with_unit))
    called = {text for kind, text in tokens_of(formula.source) if kind == "function"}
    for function, meaning in _MEANINGS.items():
        if function in called:
            entries.append((in_one_line(expression(f"{function}(x)")), meaning))
    return [Listed(entry, "\u00a0— ") for entry in entries]


def how_computed(spec: Input, facts: Mapping[str, Input]) -> Message:
    """Say how a computed fact follows from the others."""
    assert spec.formula is not None
    formula = describe_formula(facts, spec.formula)
    return Message("“{name}” is computed as {formula}.", name=spec.label, formula=formula)
