"""A formula is stored in codes, and is shown and typed in names, with decimal commas in Russian."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Protocol

from office.i18n import current_language, localize
from office.parsing.choices import normalize
from office.text import LANGUAGES, Wording
from tariffs.models import Version
from tariffs.rating.formulas import FUNCTIONS, Formula, FormulaError, rewrite_tokens, tokens_of
from tariffs.rating.inputs import Input
from tariffs.rating.limits import MAX_FORMULA_LENGTH
from tariffs.rating.phrases import in_quotes
from tariffs.versions.mentions import RISK

# The Russian for each function, as the page lists them. Those that Excel has are called as they are there.
FUNCTIONS_IN_RUSSIAN = {
    "min": "мин",
    "max": "макс",
    "round": "округл",
    "floor": "округлвниз",
    "ceil": "округлвверх",
    "years": "лет",
    "covered": "застрахован",
}
_FUNCTIONS = {name: name for name in FUNCTIONS} | {word: name for name, word in FUNCTIONS_IN_RUSSIAN.items()}
_FUNCTIONS |= {"в": "in", "из": "in", "in": "in"}
_WORDS = {"и": "and", "или": "or", "не": "not", "месяцы": "months", "дни": "days"}
_IN_RUSSIAN = FUNCTIONS_IN_RUSSIAN | {"and": "и", "or": "или", "not": "не", "in": "из", ",": ";"}
_QUOTES = str.maketrans(dict.fromkeys("«»“”„\"'[]"))

_CALL = re.compile(r"(\w+) ?(?=\()")
_TOKEN = re.compile(r"\w+|\W")
_EQUALS = re.compile(r" (?:=|==|<>|!=|≠) ")
_AMONG = re.compile(r" (?P<negated>не |not )?(?:в|из|in) ?\( ?")
_OPENING = re.compile(r"\( ?")
_NEXT_OPTION = re.compile(r" ?[;,] ?")
_UNKNOWN_CHOICE = re.compile(r"[\w-]+")
_TAKES_COMMAS = re.compile(r"\b(?:min|max|round|in) ?\(")


class Parser(Protocol):
    def __call__(self, source: str, facts: Mapping[str, Input]) -> Formula: ...


def parse_typed(parse: Parser, typed: str, version: Version, facts: Mapping[str, Input]) -> Formula:
    """Parse a formula that is in codes or in names. One in codes stays as it was typed. Raises `FormulaError`."""
    with suppress(FormulaError):
        return parse(typed, facts)
    return parse(in_codes(typed, facts, {row.code: row.name for row in version.lists.all()}), facts)


def in_names(source: str, version: Version, facts: Mapping[str, Input]) -> str:
    """Turn `kind = "boat"` into `«Тип судна» = «Катер»`, unless that would be read back as something else."""
    lists = {row.code: row.name for row in version.lists.all()}
    named = rewrite_tokens(source, _Namer(facts, lists))
    is_faithful = _plain_tokens(in_codes(named, facts, lists)) == _plain_tokens(source)
    return named if is_faithful and len(named) <= MAX_FORMULA_LENGTH else source


def _plain_tokens(source: str) -> list[str]:
    return [text.strip("\"'").replace(";", ",") for _, text in tokens_of(source)]


class _Namer:
    """Rewrites a formula's tokens from the left. A choice belongs to the last fact before it that has choices."""

    def __init__(self, facts: Mapping[str, Input], lists: Mapping[str, Wording]) -> None:
        self.facts = facts
        self.names = {**lists, **{code: fact.label for code, fact in facts.items()}}
        self.choices: Mapping[str, Wording] = {}
        self.is_russian = current_language() == "ru"

    def __call__(self, kind: str, text: str) -> str:
        owner = self.facts.get(RISK if (kind, text) == ("function", "covered") else text)
        if owner and owner.choices:
            self.choices = owner.choices
        if kind == "word" and text in self.names:
            return localize(in_quotes(self.names[text]))
        if kind == "choice" and text[1:-1] in self.choices:
            return localize(in_quotes(self.choices[text[1:-1]]))
        if not self.is_russian:
            return text
        return text.replace(".", ",") if kind == "number" else _IN_RUSSIAN.get(text, text)


def in_codes(typed: str, facts: Mapping[str, Input], lists: Mapping[str, Wording]) -> str:
    """Turn `Тип судна = Катер и Возраст > 2,5` into `kind = "boat" and age > 2.5`. The parser judges the result."""
    text = _Translator(_tidy(typed).removeprefix("= "), facts, lists).translate()
    text = re.sub(r"(?<=[0-9]) (?=[0-9]{3}\b)", "", text)
    # A comma also parts arguments, unless semicolons do; in English it may group thousands.
    if current_language() == "ru" and (";" in text or not _TAKES_COMMAS.search(text)):
        text = re.sub(r"\b([0-9]+),(?=[0-9])", r"\1.", text)
    return text


class _Translator:
    """Goes through the text from the left, and takes the longest name at each place.

    A choice is looked for only after its fact, since two facts may give one name to different codes.
    """

    def __init__(self, text: str, facts: Mapping[str, Input], lists: Mapping[str, Wording]) -> None:
        self.rest = text
        self.facts = facts
        built_in = {code: fact.label for code, fact in facts.items() if fact.built_in}
        own = {code: fact.label for code, fact in facts.items() if not fact.built_in}
        self.names = _WORDS | _by_name(built_in) | _by_name({**lists, **own}) | {code: code for code in facts}

    def translate(self) -> str:
        parts = []
        while self.rest:
            parts.append(self._function() or self._fact() or self._take(_TOKEN))
        return "".join(parts)

    def _function(self) -> str:
        call = _CALL.match(self.rest)
        if call is None or call[1] not in _FUNCTIONS:
            return ""
        self.rest = self.rest[call.end(1) :]
        name = _FUNCTIONS[call[1]]
        if name == "covered":
            self.rest = self.rest.lstrip()
            return name + self._take(_OPENING) + self._choice(_by_name(self.facts[RISK].choices))
        return name

    def _fact(self) -> str:
        code = self._take_longest(self.names)
        if code not in self.facts or not self.facts[code].choices:
            return code
        choices = _by_name(self.facts[code].choices)
        if _EQUALS.match(self.rest):
            return code + self._take(_EQUALS) + self._choice(choices)
        among = _AMONG.match(self.rest)
        if among is None:
            return code
        self._take(_AMONG)
        options = [self._choice(choices)]
        while self._take(_NEXT_OPTION):
            options.append(self._choice(choices))
        return f"{code} {'not in' if among['negated'] else 'in'} ({', '.join(options)}"

    def _choice(self, choices: Mapping[str, str]) -> str:
        """Take a choice. An unknown one is quoted too, so that the parser calls it a choice."""
        code = self._take_longest(choices) or self._take(_UNKNOWN_CHOICE)
        return f'"{code}"' if code else ""

    def _take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self.rest)
        if match is None:
            return ""
        self.rest = self.rest[match.end() :]
        return match[0]

    def _take_longest(self, codes: Mapping[str, str]) -> str:
        """Take the longest name with which the text goes on, and return its code."""
        ends = [token.end() for token in _TOKEN.finditer(self.rest, 0, 300)]
        for end in reversed(ends):
            code = codes.get(self.rest[:end])
            if code:
                self.rest = self.rest[end:]
                return code
        return ""


def _by_name(labels: Mapping[str, Wording]) -> dict[str, str]:
    """Map each name and each code to the code. A name that two codes share names neither."""
    codes: dict[str, set[str]] = {}
    for code, label in labels.items():
        for language in LANGUAGES:
            codes.setdefault(_tidy(label.in_language(language)), set()).add(code)
    named = {name: found.pop() for name, found in codes.items() if len(found) == 1}
    return named | {code: code for code in labels}


def _tidy(text: str) -> str:
    return normalize(re.sub(r"[<>!=≠≤≥]+", r" \g<0> ", text.translate(_QUOTES)))
