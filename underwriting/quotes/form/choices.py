"""An input's choices on the form: a short list is a drop-down, and a long one is searched as the user types."""

from functools import lru_cache

from office.parsing.choices import ChoiceReader, match_key
from office.text import Message
from tariffs.rating.inputs import Input
from tariffs.rating.tariff import Tariff

LONGEST_DROP_DOWN = 15
_MOST_FOUND = 10


def is_searched(spec: Input) -> bool:
    return len(spec.choices) > LONGEST_DROP_DOWN


@lru_cache(maxsize=64)
def choice_reader(tariff: Tariff, code: str) -> ChoiceReader:
    return ChoiceReader(tariff.inputs[code].choices)


@lru_cache(maxsize=64)
def risk_reader(tariff: Tariff) -> ChoiceReader:
    return ChoiceReader({code: risk.name for code, risk in tariff.risks.items()})


def search_choices(tariff: Tariff, code: str, query: str, language: str) -> dict[str, object]:
    """Answer a search: each choice found has its `label`, and the `text` that picking it puts into the field."""
    found = _find(_index(tariff, code, language), match_key(query))
    reader = choice_reader(tariff, code)
    choices = []
    for choice in found[:_MOST_FOUND]:
        label, text = reader.labels[choice].in_language(language), reader.text_for(choice, language)
        choices.append({"label": label if label == text else f"{label} ({choice})", "text": text})
    note = ""
    if not found:
        note = Message("Nothing is found.").in_language(language)
    elif len(found) > _MOST_FOUND:
        note = Message("Found: {count}. Type more letters.", count=len(found)).in_language(language)
    return {"choices": choices, "note": note}


@lru_cache(maxsize=64)
def _index(tariff: Tariff, code: str, language: str) -> dict[str, str]:
    return {choice: match_key(label.in_language(language)) for choice, label in tariff.inputs[code].choices.items()}


def _find(labels: dict[str, str], wanted: str) -> list[str]:
    """List the choices that hold every word typed: the very one first, then those that begin so, then the rest."""
    words = wanted.split()
    exact, beginning, others = [], [], []
    for code, label in labels.items():
        if wanted in (label, code.lower()):
            exact.append(code)
        elif label.startswith(wanted):
            beginning.append(code)
        elif all(word in label for word in words):
            others.append(code)
    return exact + beginning + others
