"""A methodologist's formulas and conditions. Python's parser reads them; nothing is run as Python."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import lru_cache
from typing import Any

from office.parsing.numbers import MAX_DIGITS
from office.text import Listed, Message, round_half_up
from tariffs.rating.built_ins import COVERED, START
from tariffs.rating.inputs import Facts, Input, InputType
from tariffs.rating.limits import MAX_FORMULA_LENGTH
from tariffs.rating.phrases import abridged
from tariffs.rating.terms import whole_years

Evaluator = Callable[[Facts], Any]

RESERVED_WORDS = ("and", "or", "not", "min", "max")  # the other functions, and `in`, yield to an input of that code
MAX_DEPTH = 100

_USAGE = {
    "min": "min(a, b)",
    "max": "max(a, b)",
    "round": "round(x), round(x, 2)",
    "floor": "floor(x)",
    "ceil": "ceil(x)",
    "years": "years(birth)",
    "covered": 'covered("fire")',
}
FUNCTIONS = tuple(_USAGE)

_ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_EQUALITY = {ast.Eq: operator.eq, ast.NotEq: operator.ne}
_ORDER = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}
_SIGNS = {"=": "==", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "×": "*", "·": "*", "−": "-", ";": ","}
_TOKEN = re.compile(
    rf"""(?P<number>[0-9]+(?:\.[0-9]+)?(?![\w.])) | (?P<function>(?:{"|".join(FUNCTIONS)})(?=\s*\())
      | (?P<word>[^\W\d]\w*) | (?P<choice>"[\w-]*"|'[\w-]*')
      | (?P<sign><=|>=|==|!=|<>|[-+*/()<>=,;≠≤≥×·−]) | (?P<other>[\w.]+|\S)""",
    re.VERBOSE,
)

_whole_fraction = lru_cache(maxsize=256)(Fraction)


class FormulaError(ValueError):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class _Type(Enum):
    NUMBER = auto()
    TRUTH = auto()
    CHOICE = auto()
    DATE = auto()


@dataclass(frozen=True, slots=True)
class Formula:
    """A parsed formula or condition. `evaluate` needs each of `needs` to be known, and may raise ZeroDivisionError."""

    source: str
    names: tuple[str, ...]  # the facts that it names, in the order of writing
    needs: frozenset[str]  # those, and what its functions read
    sources: tuple[str, ...]  # the typed and built-in facts behind `names`
    lists: tuple[str, ...]  # the lists whose members' facts it reads
    evaluate: Evaluator

    def rewritten(self, rewrite: Callable[[str, str], str]) -> str:
        return rewrite_tokens(self.source, rewrite)


def parse_formula(source: str, facts: Mapping[str, Input]) -> Formula:
    """Parse an expression that gives a number. It may read the `facts`. Raises `FormulaError`."""
    return _Compiler(source, facts).formula(_Type.NUMBER)


def parse_condition(source: str, facts: Mapping[str, Input]) -> Formula:
    """Parse an expression that is true or false. It may read the `facts`. Raises `FormulaError`."""
    return _Compiler(source, facts).formula(_Type.TRUTH)


def tokens_of(source: str) -> Iterator[tuple[str, str]]:
    """Yield the kind and text of each token: a number, function, word, choice, sign or other."""
    for token in _TOKEN.finditer(source):
        yield str(token.lastgroup), token.group()


def rewrite_tokens(source: str, rewrite: Callable[[str, str], str]) -> str:
    """Return the source, which need not parse, with each token replaced by `rewrite(kind, text)`."""
    return _TOKEN.sub(lambda token: rewrite(str(token.lastgroup), token.group()), source)


def _memoized(evaluate: Evaluator, needs: tuple[str, ...]) -> Evaluator:
    """Cache a formula's results: exact fractions are slow, and the few facts that it reads repeat from row to row."""
    if not needs:
        return evaluate
    values_of = operator.itemgetter(*needs, needs[0])  # with a repeat, it gives a tuple even for one fact

    @lru_cache(maxsize=4096)
    def result(values: tuple[object, ...]) -> Any:
        return evaluate(dict(zip(needs, values, strict=False)))

    return lambda facts: result(values_of(facts))


class _Compiler:
    """Turns the syntax tree into closures over exact fractions, checking types on the way."""

    def __init__(self, source: str, facts: Mapping[str, Input]) -> None:
        self.source = source.strip()
        self.facts = facts
        self.atoms: dict[str, tuple[str, str]] = {}  # the kind and text behind each placeholder
        self.read_by_functions: list[str] = []

    def formula(self, expected: _Type) -> Formula:
        if len(self.source) > MAX_FORMULA_LENGTH:
            raise FormulaError(Message("A formula has at most {limit} characters.", limit=MAX_FORMULA_LENGTH))
        python = " ".join(self._python_token(token) for token in _TOKEN.finditer(self.source))
        try:
            tree = ast.parse(python, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise self._malformed() from None
        evaluate = self._typed(tree, expected, depth=0)
        names = tuple(dict.fromkeys(text for kind, text in self.atoms.values() if kind == "word"))
        needs = tuple(dict.fromkeys((*names, *self.read_by_functions)))
        read = [self.facts[name] for name in names]
        return Formula(
            source=self.source,
            names=names,
            needs=frozenset(needs),
            sources=tuple(dict.fromkeys(code for fact in read for code in fact.sources)),
            lists=tuple(dict.fromkeys(fact.member_of for fact in read if fact.member_of)),
            evaluate=evaluate if START in needs else _memoized(evaluate, needs),  # dates seldom repeat
        )

    def _python_token(self, token: re.Match[str]) -> str:
        """Replace a number or a name by a placeholder: no float is made, and an input may be called `class`."""
        kind, text = str(token.lastgroup), token.group()
        if kind == "other":
            raise FormulaError(Message("A formula cannot contain “{text}”.", text=text))
        if kind in ("sign", "function") or text in RESERVED_WORDS or (text == "in" and text not in self.facts):
            return _SIGNS.get(text, text)
        rest = self.source[token.end() :]
        if kind == "word" and text not in self.facts:
            raise self._unknown(text, is_called=rest.lstrip().startswith("("))
        if kind == "number" and len(text.replace(".", "")) > MAX_DIGITS:
            raise FormulaError(Message("A number has at most {limit} digits.", limit=MAX_DIGITS))
        if kind == "number" and re.match(r",\d", rest):
            raise FormulaError(Message("Write decimals with a dot (0.5), and put a space after a comma."))
        placeholder = f"atom{len(self.atoms)}"
        self.atoms[placeholder] = (kind, text.strip("\"'"))
        return placeholder

    def _unknown(self, name: str, is_called: bool) -> FormulaError:
        if is_called:
            known = Listed(FUNCTIONS)
            return FormulaError(Message("There is no function “{name}”. Known: {known}.", name=name, known=known))
        own_first = sorted(self.facts, key=lambda code: self.facts[code].built_in)
        return FormulaError(Message("There is no input “{name}”. Known: {known}.", name=name, known=Listed(own_first)))

    def _malformed(self) -> FormulaError:
        why = Message(
            "The formula cannot be read. It may use + - * /, brackets, comparisons, and, or, not, in, {functions}.",
            functions=Listed(FUNCTIONS),
        )
        return FormulaError(why)

    def _typed(self, node: ast.expr, expected: _Type, depth: int) -> Evaluator:
        found, evaluate = self._compile(node, depth + 1)
        if found is expected:
            return evaluate
        if found is _Type.DATE:
            raise FormulaError(Message("A date can only be turned into whole years: years(birth)."))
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
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in FUNCTIONS:
                return self._call(name, arguments, depth)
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
        if self.facts[text].type is InputType.CHOICE:
            return _Type.CHOICE, operator.itemgetter(text)
        if self.facts[text].type is InputType.DATE:
            return _Type.DATE, operator.itemgetter(text)
        return _Type.NUMBER, lambda facts: Fraction(facts[text])

    def _text_of(self, node: ast.expr, kind: str) -> str | None:
        """Return the text of a node that is one token of that kind."""
        found, text = self.atoms.get(getattr(node, "id", ""), ("", ""))
        return text if found == kind else None

    def _call(self, name: str, arguments: list[ast.expr], depth: int) -> tuple[_Type, Evaluator]:
        match name, arguments:
            case "min" | "max", [_, _, *_]:
                pick = min if name == "min" else max
                parts = [self._typed(argument, _Type.NUMBER, depth) for argument in arguments]
                return _Type.NUMBER, lambda facts: pick(part(facts) for part in parts)
            case "floor" | "ceil", [argument]:
                to_whole = math.floor if name == "floor" else math.ceil
                number = self._typed(argument, _Type.NUMBER, depth)
                return _Type.NUMBER, lambda facts: Fraction(to_whole(number(facts)))
            case "round", [argument, *rest] if len(rest) <= 1:
                scale = Fraction(10) ** (self._decimals(rest[0]) if rest else 0)
                number = self._typed(argument, _Type.NUMBER, depth)
                return _Type.NUMBER, lambda facts: Fraction(round_half_up(number(facts) * scale, 0)) / scale
            case "years", [argument]:
                found, day = self._compile(argument, depth + 1)
                if found is _Type.DATE:
                    self.read_by_functions.append(START)
                    return _Type.NUMBER, lambda facts: _whole_fraction(whole_years(day(facts), facts[START]))
            case "covered", [argument] if risk := self._text_of(argument, "choice"):
                self._check_choice("risk", risk)
                self.read_by_functions.append(COVERED)
                return _Type.TRUTH, lambda facts: risk in facts[COVERED]
        raise FormulaError(Message("The function {name} is written so: {usage}.", name=name, usage=_USAGE[name]))

    def _decimals(self, node: ast.expr) -> int:
        match node:
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -self._decimals(operand)
        text = self._text_of(node, "number") or ""
        if not text.isdecimal() or int(text) > MAX_DIGITS:
            raise FormulaError(Message("The decimals of round are a whole number up to {limit}.", limit=MAX_DIGITS))
        return int(text)

    def _check_choice(self, name: str, code: str) -> None:
        choices = self.facts[name].choices
        if code not in choices:
            values = {"name": name, "code": code, "known": abridged(choices)}
            raise FormulaError(Message("The input “{name}” has no choice “{code}”. Known: {known}.", **values))

    def _comparison(self, left: ast.expr, op: ast.cmpop, right: ast.expr, depth: int) -> Evaluator:
        if isinstance(op, ast.In | ast.NotIn):
            return self._membership(left, right, isinstance(op, ast.In), depth)
        name = self._text_of(left, "word") or self._text_of(right, "word")
        code = self._text_of(left, "choice") or self._text_of(right, "choice")
        operands = _Type.NUMBER
        if name and code and self.facts[name].type is InputType.CHOICE and type(op) in _EQUALITY:
            self._check_choice(name, code)
            operands = _Type.CHOICE
        compare = {**_EQUALITY, **_ORDER}[type(op)]
        a, b = (self._typed(side, operands, depth) for side in (left, right))
        return lambda facts: compare(a(facts), b(facts))

    def _membership(self, left: ast.expr, right: ast.expr, wanted: bool, depth: int) -> Evaluator:
        options = right.elts if isinstance(right, ast.Tuple) else [right]
        if not options:
            raise self._malformed()
        matches = [self._comparison(left, ast.Eq(), option, depth) for option in options]
        return lambda facts: any(match(facts) for match in matches) is wanted
