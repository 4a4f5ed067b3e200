"""How the control examples differ between two versions: their premiums, and their requests field by field."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from office.text import Listed, Message, Money, Text
from tariffs.models import ControlExample
from tariffs.rating.labels import field_label
from tariffs.versions.differences.sides import Change, Side, pair_rows
from tariffs.versions.differences.values import as_number, fact_in_words

_Path = tuple[str | int, ...]  # the keys and positions that lead to a value


def compare_examples(old: Side, new: Side) -> Iterator[Change]:
    for before, after in pair_rows(old.parts("examples"), new.parts("examples"), lambda example: example.name):
        example = after or before
        assert example is not None
        yield example.name, before and _premium(before, old), after and _premium(after, new)
        if not (before and after):
            continue
        was, now = dict(_flatten(before.request, ())), dict(_flatten(after.request, ()))
        for path in was | now:
            if was.get(path) != now.get(path):
                label = Listed((example.name, *_labels(path, new if path in now else old)), ". ")
                yield label, _value(path, was.get(path), old), _value(path, now.get(path), new)


def _premium(example: ControlExample, side: Side) -> Money:
    asked = example.request.get("currency") if isinstance(example.request, dict) else None
    return Money(example.premium, asked or side.version.quoted_currencies[0])


def _flatten(value: Any, path: _Path) -> Iterator[tuple[_Path, str]]:
    if isinstance(value, Mapping):
        for key in sorted(value):
            yield from _flatten(value[key], (*path, key))
    elif isinstance(value, list):
        for position, item in enumerate(value):
            yield from _flatten(item, (*path, position))
    elif value not in (None, ""):
        yield path, str(value)


def _labels(path: _Path, side: Side) -> list[object]:
    """Name each step of a path: the object, the cover or the member, and the field."""
    names: dict[str, dict[str, Text]] = {
        kind: {part.code: part.name for part in side.parts(kind)} for kind in ("factors", "lists", "inputs")
    }
    labels: list[object] = []
    for place, step in enumerate(path):
        parent = path[place - 1] if place else ""
        if isinstance(step, int):
            labels[-1] = Message("{list}, No. {number}", list=labels[-1], number=step + 1)
        elif parent in ("coefficients", "lists", "inputs"):
            labels[-1] = names["factors" if parent == "coefficients" else str(parent)].get(step, step)
        elif path[0] == "lists" and place:
            labels.append(names["inputs"].get(step, step))
        else:
            labels.append(field_label(None, step))
    return labels


def _value(path: _Path, stored: str | None, side: Side) -> object:
    if stored is None or not path or path[-1] == "name":
        return stored
    if path in (("start",), ("end",)):
        try:
            return date.fromisoformat(stored)
        except ValueError:
            return stored
    if "coefficients" in path or path[-1] not in side.facts:
        return as_number(stored)
    return fact_in_words(side.facts[str(path[-1])], stored)
