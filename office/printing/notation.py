"""Formulas as trees. One template gives a formula in symbols, and the same formula with its numbers put in.

    expression("100 * r * q")                        100 × r × q
    expression("100 * r * q", r=…, q=…)              100 × 0,47 × 0,002
    worked("To", "100 * r * q", result, r=…, q=…)    To = 100 × r × q = 100 × 0,47 × 0,002 = 0,094 %

A template is arithmetic in Python's syntax, with `==` and functions such as `sqrt`, `sum` and `floor`. It is only
parsed, and it is always ours: what a user typed enters as a value.
"""

import ast
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from office.text import ROUBLES, Listed, Money, Percent, Text, Wording, as_decimal, in_language, round_half_up
from office.text.figures import SHOWN_DECIMALS, Number, exact_decimal

EQUALS, ABOUT, TIMES, PLUS, MINUS = "=", "≈", "×", "+", "−"


@dataclass(frozen=True, slots=True)
class Symbol:
    """A letter with an optional index. It may also stand as a value of a `Message`."""

    letter: str | Text
    index: str | Text = ""

    def in_language(self, language: str) -> str:
        return in_language(self.letter, language) + in_language(self.index, language)


@dataclass(frozen=True, slots=True, eq=False)
class Figure:
    """A number, perhaps with its unit, or the name of a function: set upright."""

    value: Wording | Decimal | int | date | str

    # 1.0 equals 1, yet is printed otherwise, and formulas are cached by equality.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Figure) and repr(self.value) == repr(other.value)

    def __hash__(self) -> int:
        return hash(repr(self.value))


@dataclass(frozen=True, slots=True)
class Sign:
    text: str


@dataclass(frozen=True, slots=True)
class FormulaRow:
    parts: tuple["FormulaNode", ...]


@dataclass(frozen=True, slots=True)
class Ratio:
    above: "FormulaNode"
    below: "FormulaNode"


@dataclass(frozen=True, slots=True)
class Root:
    inner: "FormulaNode"


@dataclass(frozen=True, slots=True)
class Power:
    base: "FormulaNode"
    exponent: "FormulaNode"


@dataclass(frozen=True, slots=True)
class Brackets:
    inner: "FormulaNode"
    pair: str = "()"


FormulaNode = Symbol | Figure | Sign | FormulaRow | Ratio | Root | Power | Brackets
Value = FormulaNode | Number

# The names that a template may use without a value. Any other name stands for itself: q, n, S, K.
SYMBOLS = {
    "To": Symbol("T", Text("о", "o")),
    "Tr": Symbol("T", Text("р", "r")),
    "Tn": Symbol("T", Text("н", "n")),
    "Tb": Symbol("T", Text("б", "b")),
    "Sb": Symbol("S", Text("в", "b")),
    "alpha": Symbol("α"),
    "beta": Symbol("β"),
    "gamma": Symbol("γ"),
    "sigma": Symbol("σ"),
    "mu": Symbol("μ"),
    "Tbase": Symbol("T", Text("баз", "base")),
    "Tyear": Symbol("T", Text("год", "year")),
    "Tmax": Symbol("T", "max"),
    "Kload": Symbol("K", Text("нагр", "load")),
    "Kterm": Symbol("K", Text("ср", "term")),
    "Ki": Symbol("K", "i"),
    "Aj": Symbol("A", "j"),
    "Kbound": Symbol("K", Text("огр", "bound")),
    "Tbound": Symbol("T", Text("огр", "bound")),
    "f1": Symbol("f", "1"),
    "C0": Symbol("C", "0"),
    "C1": Symbol("C", "1"),
    "N0": Symbol("N", "0"),
    "N1": Symbol("N", "1"),
    "P0": Symbol("P", "0"),
    "P1": Symbol("P", "1"),
    "dP": Symbol("ΔP"),
}
_SIGNS = {ast.Add: PLUS, ast.Sub: MINUS, ast.Mult: TIMES}
_LARGE_SIGNS = {"sum": "∑", "prod": "∏"}
_ROUNDING_BRACKETS = {"floor": "⌊⌋", "ceil": "⌈⌉"}
_FUNCTION_NAMES = {"round": Text("округл", "round"), "years": Text("лет", "years")}


def symbol(name: str) -> Symbol:
    return SYMBOLS.get(name) or Symbol(name)


def symbols(*names: str) -> dict[str, Symbol]:
    """Return symbols by name, as the values of a `Message` that explains them."""
    return {name: symbol(name) for name in names}


def expression(template: str, /, **values: Value) -> FormulaNode:
    """Build a formula from a template. A name that is given no value stands as its symbol."""
    return _Builder(template, values).build(_parsed(template))


def worked(name: str, template: str, result: FormulaNode, /, **values: Value) -> FormulaNode:
    """Build "symbol = formula = the formula with numbers", followed by a result from `comes_to`."""
    return row(symbol(name), Sign(EQUALS), expression(template), Sign(EQUALS), expression(template, **values), result)


def comes_to(value: Number, decimals: int = SHOWN_DECIMALS, *, percent: bool = False) -> FormulaNode:
    """Write a result: `= 0,48` where those are all the digits, and `≈ 0,482713` where they are not."""
    short = as_decimal(value, decimals)
    if short == value:
        sign, shown = EQUALS, short
    else:
        sign, shown = ABOUT, round_half_up(value, decimals)
    return row(Sign(sign), Figure(Percent(shown) if percent else shown))


def comes_to_money(amount: Decimal, currency: str = ROUBLES) -> FormulaNode:
    return row(Sign(EQUALS), Figure(Money(amount, currency)))


def row(*parts: FormulaNode) -> FormulaRow:
    """Put parts of a formula side by side. Rows among them are merged into the one."""
    merged: list[FormulaNode] = []
    for part in parts:
        if isinstance(part, FormulaRow):
            merged += part.parts
        else:
            merged.append(part)
    return FormulaRow(tuple(merged))


def joined(sign: str, values: Iterable[Value]) -> FormulaRow:
    """Put a sign between values: `joined(TIMES, factors)` is a product of any length."""
    parts: list[FormulaNode] = []
    for value in values:
        parts += [Sign(sign), as_node(value)]
    return row(*parts[1:])


def as_node(value: Value) -> FormulaNode:
    """Make a number a part of a formula, unrounded: one whose digits do not end becomes a fraction."""
    if isinstance(value, Fraction):
        decimal = exact_decimal(value)
        if decimal is None:
            ratio = Ratio(Figure(abs(value.numerator)), Figure(value.denominator))
            return Brackets(row(Figure(MINUS), ratio)) if value < 0 else ratio
        value = decimal
    if isinstance(value, Decimal | int):
        return Brackets(Figure(value)) if value < 0 else Figure(value)
    return value


def spread_out(node: FormulaNode) -> FormulaRow:
    """Rewrite a formula with its outermost fraction, root, power or brackets written along the line."""
    match node:
        case FormulaRow(parts) if Sign(TIMES) in parts:
            return FormulaRow(tuple(Brackets(part) if isinstance(part, Ratio) else part for part in parts))
        case Ratio(above, below):
            return row(_operand(above), Sign("/"), _operand(below))
        case Root(inner):
            return row(Figure("√"), Brackets(inner))
        case Power(base, exponent) if exponent == Figure(Decimal(2)):
            return row(base, Figure("²"))
        case Power(base, exponent):
            return row(base, Figure("^"), _operand(exponent))
        case Brackets(inner, pair):
            return FormulaRow((Figure(pair[0]), inner, Figure(pair[1])))
    return row(node)


def in_one_line(node: FormulaNode) -> object:
    """Return the formula as a wording, for where it cannot be typeset."""
    match node:
        case Symbol():
            return node
        case Figure(value):
            return value
        case Sign(sign):
            return "; " if sign == ";" else f" {sign} "
    return Listed(map(in_one_line, spread_out(node).parts), "")


def as_text(node: FormulaNode, language: str) -> str:
    return in_language(in_one_line(node), language)


def _operand(node: FormulaNode) -> FormulaNode:
    return Brackets(node) if isinstance(node, FormulaRow | Ratio) else node


@lru_cache(maxsize=256)
def _parsed(template: str) -> ast.expr:
    return ast.parse(template, mode="eval").body


@dataclass(frozen=True, slots=True)
class _Builder:
    template: str
    values: Mapping[str, Value]

    def build(self, tree: ast.expr) -> FormulaNode:
        match tree:
            case ast.Name(id=name):
                return as_node(self.values[name]) if name in self.values else symbol(name)
            case ast.Constant():
                return Figure(Decimal(ast.get_source_segment(self.template, tree) or ""))
            case ast.Compare(left=left, comparators=others):
                return joined(EQUALS, map(self.build, (left, *others)))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return Brackets(row(Figure(MINUS), _as_factor(self.build(operand))))
            case ast.BinOp(left=left, op=operator, right=right):
                return _operation(self.build(left), operator, self.build(right))
            case ast.Call(func=ast.Name(id=function), args=arguments):
                return _call(function, [self.build(argument) for argument in arguments])
        raise ValueError(f"Not a formula: {self.template}")


def _operation(left: FormulaNode, operator: ast.operator, right: FormulaNode) -> FormulaNode:
    if isinstance(operator, ast.Div):
        return Ratio(left, right)
    if isinstance(operator, ast.Pow):
        return Power(left if isinstance(left, Symbol | Figure | Brackets) else Brackets(left), right)
    if isinstance(operator, ast.Mult):
        left = _as_factor(left)
    if not isinstance(operator, ast.Add):
        right = _as_factor(right)
    return row(left, Sign(_SIGNS[type(operator)]), right)


def _call(function: str, arguments: list[FormulaNode]) -> FormulaNode:
    if function == "sqrt":
        return Root(*arguments)
    if function in _LARGE_SIGNS:
        (term,) = arguments
        return row(Figure(_LARGE_SIGNS[function]), Brackets(term) if isinstance(term, FormulaRow) else term)
    if function in _ROUNDING_BRACKETS:
        return Brackets(arguments[0], _ROUNDING_BRACKETS[function])
    return row(Figure(_FUNCTION_NAMES.get(function, function)), Brackets(joined(";", arguments)))


def _as_factor(node: FormulaNode) -> FormulaNode:
    """Put a sum in brackets, so that it can be multiplied or subtracted."""
    is_sum = isinstance(node, FormulaRow) and (Sign(PLUS) in node.parts or Sign(MINUS) in node.parts)
    return Brackets(node) if is_sum else node
