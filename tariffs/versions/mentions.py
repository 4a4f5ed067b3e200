"""Finds and replaces the codes that a formula or a saved request mentions. Neither need be valid."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

RISK = "risk"  # the built-in fact whose choices are the risks
CURRENCY = "currency"
PAYMENT_PLAN = "payment_plan"

_QUOTED = r"""["'][^"']*["']"""
_SIGN = r"\s*[=!<>≠]{1,2}\s*"
_NAME = re.compile(rf"{_QUOTED}|\b(?P<name>[a-z]\w*)\b(?!\s*\()")
_CHOICE_CODE = re.compile(r"""["'](?P<code>[^"']*)["']""")
_COMPARISONS = (
    re.compile(rf"\b(?P<fact>\w+){_SIGN}(?P<choices>{_QUOTED})"),
    re.compile(rf"(?P<choices>{_QUOTED}){_SIGN}(?P<fact>\w+)"),
    re.compile(r"\b(?P<fact>\w+)\s+(?:not\s+)?in\s*\((?P<choices>[^)]*)\)"),
)
_COVERED = re.compile(r"\bcovered\s*\((?P<choices>[^)]*)\)")


class Mention(NamedTuple):
    """What a code stands for: a `fact` (a list's code is one too), a `choice`, a `risk`, a `factor` or a `rule`."""

    kind: str
    code: str
    of: str = ""  # for a choice, the code of its input


def formula_mentions(formula: str) -> dict[tuple[int, int], Mention]:
    """Map the span of each code in a formula to what it mentions."""
    found = {}
    for match in _NAME.finditer(formula):
        if match["name"]:
            found[match.span()] = Mention("fact", match["name"])
    for pattern in (*_COMPARISONS, _COVERED):
        for match in pattern.finditer(formula):
            fact = match.groupdict().get("fact", RISK)
            for choice in _CHOICE_CODE.finditer(formula, *match.span("choices")):
                found[choice.span("code")] = choice_mention(fact, choice["code"])
    return found


def facts_named(formula: str) -> list[str]:
    return [mention.code for mention in formula_mentions(formula).values() if mention.kind == "fact"]


def choice_mention(fact: str, code: str) -> Mention:
    return Mention("risk", code) if fact == RISK else Mention("choice", code, fact)


def renamed_in_formula(formula: str, old: Mention, code: str) -> str:
    for (start, end), mention in sorted(formula_mentions(formula).items(), reverse=True):
        if mention == old:
            formula = formula[:start] + code + formula[end:]
    return formula


@dataclass(frozen=True, slots=True)
class RequestMention:
    """A code in a request: the key `key` of `holder`, or else the value at that key."""

    mention: Mention
    holder: dict[str, Any]
    key: str
    is_key: bool = False

    def rename(self, code: str) -> None:
        if self.is_key:
            self.holder[code] = self.holder.pop(self.key)
        else:
            self.holder[self.key] = code


def request_mentions(request: Any) -> Iterator[RequestMention]:
    """Yield the codes in a request, or in one of its lines, objects or covers."""
    if not isinstance(request, dict):
        return
    if "risk" in request:
        yield RequestMention(Mention("risk", str(request["risk"])), request, "risk")
    for fact in (CURRENCY, PAYMENT_PLAN):
        if request.get(fact):
            yield RequestMention(Mention("choice", str(request[fact]), fact), request, fact)
    yield from _fact_mentions(request.get("inputs"))
    coefficients, lists = _mapping(request.get("coefficients")), _mapping(request.get("lists"))
    for code in coefficients:
        yield RequestMention(Mention("factor", code), coefficients, code, is_key=True)
    for code, members in lists.items():
        yield RequestMention(Mention("fact", code), lists, code, is_key=True)
        for member in _sequence(members):
            yield from _fact_mentions(member)
    for key in ("lines", "objects", "covers"):
        for inner in _sequence(request.get(key)):
            yield from request_mentions(inner)


def _fact_mentions(given: object) -> Iterator[RequestMention]:
    facts = _mapping(given)
    for code, value in facts.items():
        yield RequestMention(Mention("fact", code), facts, code, is_key=True)
        yield RequestMention(Mention("choice", str(value), code), facts, code)


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _sequence(value: object) -> list[Any]:
    return value if isinstance(value, list) else []
