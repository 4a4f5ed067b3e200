"""A formula or a condition as a reader sees it: with labels in place of codes."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from office.text import Message, Wording, in_language
from tariffs.rating.formulas import Formula
from tariffs.rating.inputs import Facts, Input
from tariffs.rating.phrases import in_quotes

_SIGNS = {"*": "×", "-": "−", "==": "=", "!=": "≠", "<>": "≠", "<=": "≤", ">=": "≥", ",": ";"}
_WORDS = {
    "months": Message("the term in months"),
    "days": Message("the term in days"),
    "and": Message("and"),
    "or": Message("or"),
    "not": Message("not"),
    "in": Message("is one of"),
}
_FUNCTIONS = {
    "round": Message("rounded"),
    "floor": Message("rounded down"),
    "ceil": Message("rounded up"),
    "years": Message("whole years since"),
    "covered": Message("the object is covered for"),
}


def describe_formula(facts: Mapping[str, Input], formula: Formula, values: Facts | None = None) -> Wording:
    """Return the formula in words. A fact among the `values` is written as its value."""
    return _ReadableFormula(formula, facts, values or {})


@dataclass(frozen=True, slots=True)
class _ReadableFormula:
    formula: Formula
    facts: Mapping[str, Input]
    values: Facts

    def in_language(self, language: str) -> str:
        named = list(self.formula.names)  # the latest first: a choice belongs to the fact named nearest before it

        def readable(kind: str, token: str) -> str:
            if kind == "number":
                return in_language(Decimal(token), language)
            if kind == "choice":
                return in_language(self._choice(token.strip("\"'"), named), language)
            if kind == "function":
                if token == "covered":
                    named.insert(0, "risk")
                return f"{in_language(_FUNCTIONS[token], language)} " if token in _FUNCTIONS else token
            if token in self.formula.names:
                named.insert(0, token)
                return in_language(self._fact(token), language)
            return in_language(_WORDS.get(token, _SIGNS.get(token, token)), language)

        words = self.formula.rewritten(readable)
        not_in = " ".join(in_language(_WORDS[word], language) for word in ("not", "in"))
        return words.replace(not_in, Message("is none of").in_language(language))

    def _choice(self, code: str, named: list[str]) -> Wording:
        labels = (self.facts[name].choices.get(code) for name in named)
        return in_quotes(next(filter(None, labels), code))

    def _fact(self, code: str) -> object:
        fact = self.facts[code]
        if code in self.values:
            value = self.values[code]
            return fact.describe(value) if isinstance(value, str | date) else value
        if fact.built_in and code in _WORDS:
            return _WORDS[code]
        return in_quotes(fact.label)
