"""A formula or a condition as a reader sees it: with labels in place of codes, and comparisons in words."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from office.text import Listed, Message, Wording, in_language
from tariffs.rating.formulas import Formula, tokens_of
from tariffs.rating.inputs import Facts, Input
from tariffs.rating.phrases import in_quotes

_Token = tuple[str, str]  # its kind and its text

_SIGNS = {"*": "×", "·": "×", "-": "−", "==": "=", "!=": "≠", "<>": "≠", "<=": "≤", ">=": "≥", ",": ";"}
_COMPARISONS = {
    "=": Message("equals"),
    "≠": Message("differs from"),
    "<": Message("is less than"),
    "≤": Message("is at most"),
    ">": Message("is more than"),
    "≥": Message("is at least"),
}
_CHOICE_COMPARISONS = {"=": Message("is"), "≠": Message("is not")}
_CONNECTIVES = {"and": Message("and"), "or": Message("or"), "not": Message("it is not so that")}
_PERIOD = {"months": Message("the term in months"), "days": Message("the term in days")}
_FUNCTIONS = {"round": Message("rounded"), "floor": Message("rounded down"), "ceil": Message("rounded up")}
_SPACE_TO_DROP = re.compile(r"(?<=\() | (?=[);])|(?:(?<=min)|(?<=max)) (?=\()")


def describe_formula(facts: Mapping[str, Input], formula: Formula, values: Facts | None = None) -> Wording:
    """Return the formula in words. A fact among the `values` is written as its value."""
    return _ReadableFormula(formula, facts, values or {})


@dataclass(frozen=True, slots=True)
class _ReadableFormula:
    formula: Formula
    facts: Mapping[str, Input]
    values: Facts

    def in_language(self, language: str) -> str:
        tokens = [(kind, _SIGNS.get(text, text)) for kind, text in tokens_of(self.formula.source)]
        words, at = [], 0
        while at < len(tokens):
            phrase, length = self._phrase(tokens, at)
            words.append(in_language(phrase, language))
            at += length
        return _SPACE_TO_DROP.sub("", " ".join(words))

    def _phrase(self, tokens: list[_Token], at: int) -> tuple[object, int]:
        """Return the words for the tokens that begin at a position, and how many of them those words cover."""
        match tokens[at : at + 5]:
            case [("word", "months"), (_, "≠"), (_, "12")] if at == 0:
                return Message("the term is other than a year"), 3
            case [(_, "not"), ("function", "covered"), _, ("choice", risk), (_, ")")]:
                return Message("the object is not covered for {risk}", risk=self._choice("risk", risk)), 5
            case [("function", "covered"), _, ("choice", risk), (_, ")"), *_]:
                return Message("the object is covered for {risk}", risk=self._choice("risk", risk)), 4
            case [("function", "years"), _, ("word", name), (_, ")"), *_]:
                return Message("the whole years from {day} to the start", day=self._fact(name)), 4
            case [(_, "not"), (_, "in"), *_] if "in" not in self.formula.names:
                options, length = self._options(tokens, at + 2)
                return Message("is none of {options}", options=Listed(options)), 2 + length
            case [(_, "in"), *_] if "in" not in self.formula.names:
                options, length = self._options(tokens, at + 1)
                return Message("is {options}", options=Listed(options, Message(" or "))), 1 + length
            case [(_, "−"), _, *_] if at == 0 or (tokens[at - 1][0] == "sign" and tokens[at - 1][1] != ")"):
                operand, length = self._phrase(tokens, at + 1)
                return Listed(("−", operand), ""), 1 + length
        return self._word(tokens, at), 1

    def _options(self, tokens: list[_Token], start: int) -> tuple[list[object], int]:
        """Return the words for each value that follows `in`, and how many tokens they cover."""
        if tokens[start][1] != "(":
            option, length = self._phrase(tokens, start)
            return [option], length
        options: list[list[object]] = [[]]
        at, depth = start + 1, 1
        while depth > 1 or tokens[at][1] != ")":
            phrase, length = self._phrase(tokens, at)
            depth += {"(": 1, ")": -1}.get(tokens[at][1], 0)
            if depth == 1 and tokens[at][1] == ";":
                options.append([])
            else:
                options[-1].append(phrase)
            at += length
        return [Listed(option, " ") for option in options if option], at + 1 - start

    def _word(self, tokens: list[_Token], at: int) -> object:
        kind, text = tokens[at]
        if kind == "number":
            return Decimal(text)
        if kind == "choice":
            return self._choice(self._owner(tokens, at), text)
        if kind == "function":
            return _FUNCTIONS.get(text, text)
        if kind == "word":
            return self._fact(text) if text in self.formula.names else _CONNECTIVES[text]
        if text not in _COMPARISONS or _is_chained(tokens, at):
            return text
        if "choice" in (tokens[at - 1][0], tokens[at + 1][0]):
            return _CHOICE_COMPARISONS[text]
        return _COMPARISONS[text]

    def _owner(self, tokens: list[_Token], at: int) -> str:
        """Return the fact that a choice is compared with: the nearest in its clause that has such a choice."""
        code = tokens[at][1].strip("\"'")
        for position in sorted(_clause(tokens, at), key=lambda position: abs(position - at)):
            kind, name = tokens[position]
            if kind == "word" and name in self.formula.names and code in self.facts[name].choices:
                return name
        return "risk"

    def _choice(self, name: str, quoted: str) -> Wording:
        code = quoted.strip("\"'")
        return in_quotes(self.facts[name].choices.get(code, code))

    def _fact(self, code: str) -> object:
        fact = self.facts[code]
        if code in self.values:
            value = self.values[code]
            return fact.describe(value) if isinstance(value, str | date) else value
        if fact.built_in and code in _PERIOD:
            return _PERIOD[code]
        return in_quotes(fact.label)


def _clause(tokens: list[_Token], at: int) -> range:
    """Return the positions between the nearest `and` or `or` on either side."""
    edges = [position for position, (_, text) in enumerate(tokens) if text in ("and", "or")]
    start = max((edge + 1 for edge in edges if edge < at), default=0)
    return range(start, min((edge for edge in edges if edge > at), default=len(tokens)))


def _is_chained(tokens: list[_Token], at: int) -> bool:
    """Tell a comparison within `1 < x < 5`, which reads better in signs."""
    return sum(tokens[position][1] in _COMPARISONS for position in _clause(tokens, at)) > 1
