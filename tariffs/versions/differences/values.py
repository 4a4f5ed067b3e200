"""The value of a field, as a reader of differences or of the history sees it."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models

from office.i18n import Translated
from office.text import Listed, Message
from tariffs.models.parts import NamedPart
from tariffs.models.risks import YEARLY_FIGURES
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import FormulaError, parse_condition, parse_formula
from tariffs.rating.inputs import Input, InputType

_PARSERS = {
    "formula": parse_formula,
    "when": parse_condition,
    "required_when": parse_condition,
    "allowed_when": parse_condition,
}


def value_of(
    row: models.Model | None, field: "models.Field[Any, Any]", facts: Mapping[str, Input] | None = None
) -> object:
    """Return a field's value; None where there is none. With the version's `facts`, codes are put into words."""
    value = getattr(row, field.name, None)
    if value is None or value in ("", []):
        return None
    if isinstance(value, bool):
        return Message("yes") if value else Message("no")
    if isinstance(value, NamedPart):
        return value.name
    if field.choices:
        return Translated(dict(field.flatchoices).get(value, value))
    if field.name in ("shares", *YEARLY_FIGURES):
        return Listed(map(Decimal, value), "; ")
    if facts:
        value = _in_words(row, field.name, value, facts)
    return Listed(value, "; ") if isinstance(value, list) else value


def _in_words(row: Any, field: str, value: Any, facts: Mapping[str, Input]) -> object:
    if field in _PARSERS:
        with suppress(FormulaError):
            return describe_formula(facts, _PARSERS[field](value, facts))
    elif field in ("default", "none_value"):
        return fact_in_words(facts.get(row.code), value)
    elif field in ("row_keys", "column_key"):
        return [facts[code].label if code in facts else code for code in ([value] if field == "column_key" else value)]
    return value


def fact_in_words(spec: Input | None, stored: object) -> object:
    """Return a stored value of a fact as a choice's name, a date or a number. A misfit stays as it is."""
    if spec is None:
        return stored
    if spec.type is InputType.CHOICE:
        return spec.choices.get(str(stored), stored)
    if spec.type is not InputType.DATE:
        return as_number(stored)
    try:
        return date.fromisoformat(str(stored))
    except ValueError:
        return stored


def as_number(stored: object) -> object:
    """Return a number that is stored as text. Anything else stays as it is."""
    return Decimal(str(stored)) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", str(stored)) else stored
