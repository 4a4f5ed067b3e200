"""What leans on a risk, an input, a choice or a factor: by a link, or by naming its code."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from tariffs.models import Choice, ControlExample, Factor, Input, Risk, Version
from tariffs.models.parts import NamedPart
from tariffs.rating.limits import MAX_FORMULA_LENGTH

_FORMULAS = ("formula", "required_when", "allowed_when")


def uses_of(part: NamedPart) -> list[Factor | ControlExample]:
    return [*factors_using(part), *(example for example in _version(part).examples.all() if _mentions(example, part))]


def factors_using(part: NamedPart) -> list[Factor]:
    factors = _version(part).factors.all()
    linked = set(factors.filter(_links_to(part)).values_list("pk", flat=True))
    pattern = _in_formula(part, part.code)
    return [
        factor
        for factor in factors
        if factor.pk in linked or (pattern and any(pattern.search(getattr(factor, name)) for name in _FORMULAS))
    ]


def rename_references(part: NamedPart, old: str) -> None:
    """Formulas and control examples go on meaning the same part."""
    if pattern := _in_formula(part, old):
        for factor in _version(part).factors.all():
            texts = {name: pattern.sub(rf"\g<before>{part.code}", getattr(factor, name)) for name in _FORMULAS}
            changed = {name: text for name, text in texts.items() if text != getattr(factor, name)}
            # One that would grow too long stays as it is, for the checks to report.
            if changed and max(map(len, changed.values())) <= MAX_FORMULA_LENGTH:
                vars(factor).update(changed)
                factor.save()
    for example in _version(part).examples.all():
        if places := list(_places(example.request, part, old)):
            for holder, key in places:
                if isinstance(part, Input | Factor):
                    holder[part.code] = holder.pop(key)
                else:
                    holder[key] = part.code
            example.save()


def _version(part: Any) -> Version:
    version: Version = part.input.version if isinstance(part, Choice) else part.version
    return version


def _links_to(part: NamedPart) -> Q:
    if isinstance(part, Risk):
        return Q(limits__risk=part)
    if isinstance(part, Input):
        return Q(row_input=part) | Q(column_input=part)
    return Q(rows__choice=part) | Q(columns__choice=part) if isinstance(part, Choice) else Q(pk=None)


def _in_formula(part: NamedPart, code: str) -> re.Pattern[str] | None:
    """Finds the code, after the group `before`. A choice is a quoted code on either side of its input."""
    if isinstance(part, Input):
        return re.compile(rf"""(?P<before>)(?<![\w"']){re.escape(code)}\b""")
    if not isinstance(part, Choice):
        return None
    name, sign, code = re.escape(part.input.code), r"\s*[=!<>≠]{1,2}\s*", re.escape(code)
    return re.compile(rf"""(?P<before>\b{name}{sign}["']|["'](?={code}["']{sign}{name}\b)){code}(?=["'])""")


def _mentions(example: ControlExample, part: NamedPart) -> bool:
    return any(_places(example.request, part, part.code))


def _places(request: Any, part: NamedPart, code: str) -> Iterator[tuple[dict[str, Any], str]]:
    """Each mapping of the request that names the code, with the key at which it does."""
    if isinstance(part, Risk):
        yield from ((line, "risk") for line in request.get("lines") or () if line.get("risk") == code)
        return
    given = request.get("coefficients" if isinstance(part, Factor) else "inputs") or {}
    if isinstance(part, Choice):
        if given.get(part.input.code) == code:
            yield given, part.input.code
    elif code in given:
        yield given, code
