"""A methodologist's formulas and conditions. Python's parser reads them; nothing is run as Python."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import lru_cache
from typing import Any

from office.parsing.numbers import MAX_DIGITS
from office.text import Listed, Message
from tariffs.rating.limits import MAX_FORMULA_LENGTH

Facts = Mapping[str, Decimal | int | str]
Evaluator = Callable[[Facts], Any]

PERIOD_NAMES = ("months", "days")
RESERVED_WORDS = ("and", "or", "not", "min", "max")
MAX_DEPTH = 100

_ARITHMETIC = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_EQUALITY = {ast.Eq: operator.eq, ast.NotEq: operator.ne}
_ORDER = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}
_SIGNS = {"=": "==", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "×": "*", "·": "*", "−": "-", ";": ","}
_TOKEN = re.compile(
    r"""(?P<number>[0-9]+(?:\.[0-9]+)?(?![\w.])) | (?P<word>[^\W\d]\w*) | (?P<choice>"[\w-]*"|'[\w-]*')
      | (?P<sign><=|>=|==|!=|<>|[-+*/()<>=,;≠≤≥×·−]) | (?P<other>[\w.]+|\S)""",
    re.VERBOSE,
)


class FormulaError(ValueError):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class _Type(Enum):
    NUMBER = auto()
    TRUTH = auto()
    CHOICE = auto()


@dataclass(frozen=True, slots=True)
class Formula:
    """`evaluate` needs a fact for each of `names`, and may raise ZeroDivisionError."""

    source: str
    names: tuple[str, ...]
    evaluate: Evaluator

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(name for name in self.names if name not in PERIOD_NAMES)

    def rewritten(self, rewrite: Callable[[str, str], str]) -> str:
        """The source with each token passed through `rewrite(kind, token)`; kinds are as in `_TOKEN`."""
        return _TOKEN.sub(lambda token: rewrite(str(token.lastgroup), token.group()), self.source)


def parse_formula(source: str, inputs: Mapping[str, tuple[str, ...] | None]) -> Formula:
    """An expression that gives a number. `inputs` maps each input to its choices, or None if numeric."""
    return _Compiler(source, inputs).formula(_Type.NUMBER)


def parse_condition(source: str, inputs: Mapping[str, tuple[str, ...] | None]) -> Formula:
    """An expression that is true or false."""
    return _Compiler(source, inputs).formula(_Type.TRUTH)


def _remembering(evaluate: Evaluator, names: tuple[str, ...]) -> Evaluator:
    """Exact fractions are slow, and the few facts that a formula reads repeat from row to row."""

    @lru_cache(maxsize=1024)
    def result(*values: Decimal | int | str) -> Any:
        return evaluate(dict(zip(names, values, strict=True)))

    return lambda facts: result(*map(facts.__getitem__, names))


class _Compiler:
    """Turns the syntax tree into closures over exact fractions, checking types on the way."""

    def __init__(self, source: str, inputs: Mapping[str, tuple[str, ...] | None]) -> None:
        self.source = source.strip()
        self.inputs = {**inputs, **dict.fromkeys(PERIOD_NAMES)}
        self.atoms: dict[str, tuple[str, str]] = {}

    def formula(self, expected: _Type) -> Formula:
        if len(self.source) > MAX_FORMULA_LENGTH:
            raise FormulaError(Message("A formula has at most {limit} characters.", limit=MAX_FORMULA_LENGTH))
        python = " ".join(self._python_token(token) for token in _TOKEN.finditer(self.source))
        try:
            tree = ast.parse(python, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise self._malformed() from None
        evaluate = self._typed(tree, expected, depth=0)
        names = dict.fromkeys(text for kind, text in self.atoms.values() if kind == "word")
        return Formula(self.source, tuple(names), _remembering(evaluate, tuple(names)))

    def _python_token(self, token: re.Match[str]) -> str:
        """Numbers and names become placeholders: no float is made, and an input may be called `class`."""
        kind, text = str(token.lastgroup), token.group()
        if kind == "other":
            raise FormulaError(Message("A formula cannot contain “{text}”.", text=text))
        if kind == "sign" or text in RESERVED_WORDS:
            return _SIGNS.get(text, text)
        if kind == "word" and text not in self.inputs:
            known = Listed(self.inputs)
            raise FormulaError(Message("There is no input “{name}”. Known: {known}.", name=text, known=known))
        if kind == "number" and len(text.replace(".", "")) > MAX_DIGITS:
            raise FormulaError(Message("A number has at most {limit} digits.", limit=MAX_DIGITS))
        if kind == "number" and re.match(r",\d", self.source[token.end() :]):
            raise FormulaError(
                Message("Write decimals with a dot (0.5), and put a space after the comma in min and max.")
            )
        placeholder = f"atom{len(self.atoms)}"
        self.atoms[placeholder] = (kind, text.strip("\"'"))
        return placeholder

    def _malformed(self) -> FormulaError:
        return FormulaError(
            Message("The formula cannot be read. It may use + - * /, brackets, comparisons, and, or, not, min, max.")
        )

    def _typed(self, node: ast.expr, expected: _Type, depth: int) -> Evaluator:
        found, evaluate = self._compile(node, depth + 1)
        if found is expected:
            return evaluate
        if expected is _Type.TRUTH:
            raise FormulaError(Message("A comparison is due here, such as months != 12."))
        if found is _Type.CHOICE:
            raise FormulaError(Message('A choice can only be compared with one of its codes: kind == "a".'))
        raise FormulaError(Message("A number is due here, not a comparison."))

    def _compile(self, node: ast.expr, depth: int) -> tuple[_Type, Evaluator]:
        if depth > MAX_DEPTH:
            raise FormulaError(Message("A formula nests at most {limit} operations.", limit=MAX_DEPTH))
        match node:
            case ast.Name(id=placeholder) if placeholder in self.atoms:
                return self._atom(*self.atoms[placeholder])
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _ARITHMETIC:
                apply = _ARITHMETIC[type(op)]
                a, b = (self._typed(side, _Type.NUMBER, depth) for side in (left, right))
                return _Type.NUMBER, lambda facts: apply(a(facts), b(facts))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                number = self._typed(operand, _Type.NUMBER, depth)
                return _Type.NUMBER, lambda facts: -number(facts)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                truth = self._typed(operand, _Type.TRUTH, depth)
                return _Type.TRUTH, lambda facts: not truth(facts)
            case ast.BoolOp(op=op, values=values):
                combine = all if isinstance(op, ast.And) else any
                parts = [self._typed(value, _Type.TRUTH, depth) for value in values]
                return _Type.TRUTH, lambda facts: combine(part(facts) for part in parts)
            case ast.Call(func=ast.Name(id="min" | "max" as name), args=[_, _, *_] as args, keywords=[]):
                pick = min if name == "min" else max
                parts = [self._typed(argument, _Type.NUMBER, depth) for argument in args]
                return _Type.NUMBER, lambda facts: pick(part(facts) for part in parts)
            case ast.Compare(left=left, ops=ops, comparators=rights):
                pairs = zip([left, *rights], ops, rights, strict=False)
                parts = [self._comparison(*pair, depth) for pair in pairs]
                return _Type.TRUTH, lambda facts: all(part(facts) for part in parts)
        raise self._malformed()

    def _atom(self, kind: str, text: str) -> tuple[_Type, Evaluator]:
        if kind == "number":
            number = Fraction(text)
            return _Type.NUMBER, lambda facts: number
        if kind == "choice":
            return _Type.CHOICE, lambda facts: text
        if self.inputs[text] is None:
            return _Type.NUMBER, lambda facts: Fraction(facts[text])
        return _Type.CHOICE, lambda facts: facts[text]

    def _comparison(self, left: ast.expr, op: ast.cmpop, right: ast.expr, depth: int) -> Evaluator:
        sides = dict(self.atoms.get(getattr(side, "id", ""), ("", "")) for side in (left, right))
        choices = self.inputs.get(sides.get("word", ""))
        if choices is not None and "choice" in sides and type(op) in _EQUALITY:
            if sides["choice"] not in choices:
                values = {"name": sides["word"], "code": sides["choice"], "known": Listed(choices)}
                raise FormulaError(Message("The input “{name}” has no choice “{code}”. Known: {known}.", **values))
            operands = _Type.CHOICE
        else:
            operands = _Type.NUMBER
        compare = {**_EQUALITY, **_ORDER}[type(op)]
        a, b = (self._typed(side, operands, depth) for side in (left, right))
        return lambda facts: compare(a(facts), b(facts))
