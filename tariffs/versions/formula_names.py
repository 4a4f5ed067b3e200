"""A formula as a methodologist writes it, with names and decimal commas, put into the spelling that is stored."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import TypeVar

from office.i18n import current_language
from office.parsing.choices import normalize
from tariffs.models import Choice, Input

_Named = TypeVar("_Named", Input, Choice)

_WORDS = {"и": "and", "или": "or", "не": "not", "мин": "min", "макс": "max", "месяцы": "months", "дни": "days"}
_EQUALITY = ("=", "==", "<>", "!=", "≠")
_QUOTES = str.maketrans(dict.fromkeys("«»“”„\"'[]"))


def in_codes(typed: str, inputs: Sequence[Input]) -> str:
    """`Тип судна = Катер и Возраст > 2,5` becomes `kind = "boat" and age > 2.5`. The parser judges the result."""
    text = _tidy(typed).removeprefix("= ")
    text = _replace(text, _WORDS | _phrases(inputs))
    for row in inputs:
        if row.choices.all():  # so that the parser names a wrong choice as one
            text = re.sub(rf"\b({re.escape(row.code)} (?:{'|'.join(_EQUALITY)})) ([\w-]+)", r'\1 "\2"', text)
    text = re.sub(r"(?<=[0-9]) (?=[0-9]{3}\b)", "", text)
    # A comma also parts the arguments of min and max, unless semicolons do; in English it may group thousands.
    if current_language() == "ru" and (";" in text or not re.search(r"\b(?:min|max)\b", text)):
        text = re.sub(r"\b([0-9]+),(?=[0-9])", r"\1.", text)
    return text


def _phrases(inputs: Sequence[Input]) -> dict[str, str]:
    """A choice is known only together with its input, since two inputs may give one name to different codes."""
    phrases = {}
    for name, row in _by_spelling(inputs).items():
        phrases[name] = row.code
        for sign, (label, choice) in product(_EQUALITY, _by_spelling(row.choices.all()).items()):
            phrases[f"{name} {sign} {label}"] = f'{row.code} {sign} "{choice.code}"'
    return phrases


def _by_spelling(rows: Iterable[_Named]) -> dict[str, _Named]:
    """A name that two rows share names neither."""
    named: dict[str, set[_Named]] = {}
    for row in (rows := list(rows)):
        for name in filter(None, map(_tidy, (row.name_ru, row.name_en))):
            named.setdefault(name, set()).add(row)
    return {name: found.pop() for name, found in named.items() if len(found) == 1} | {row.code: row for row in rows}


def _replace(text: str, phrases: Mapping[str, str]) -> str:
    longest_first = sorted((phrase for phrase in phrases if phrase in text), key=len, reverse=True)
    if not longest_first:
        return text
    return re.sub(rf"(?<!\w)(?:{'|'.join(map(re.escape, longest_first))})(?!\w)", lambda found: phrases[found[0]], text)


def _tidy(text: str) -> str:
    return normalize(re.sub(r"[<>!=≠≤≥]+", r" \g<0> ", text.translate(_QUOTES)))
