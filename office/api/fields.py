"""How the API writes figures and wordings, and how its schema describes them."""

from datetime import date
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from office.i18n import localize
from office.text import plain

_DECIMAL = {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "example": "1.05"}


@extend_schema_field(_DECIMAL)
class DecimalStringField(serializers.Field[Any, Any, str, Any]):
    """A decimal on its way out: a string with a dot, and with the digits that it was typed with."""

    def to_representation(self, value: Any) -> str:
        return plain(value)


@extend_schema_field({"oneOf": [_DECIMAL, {"type": "number"}]})
class DecimalInputField(serializers.Field[Any, Any, str, Any]):
    """A decimal on its way in. It only describes: `office.parsing` reads it."""


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "number"}]})
class FactInputField(serializers.Field[Any, Any, str, Any]):
    """A fact on its way in: the code of a choice, a number or a date."""


class FactField(serializers.CharField):
    """A fact on its way out: the code of a choice, a number or a date."""

    def to_representation(self, value: Any) -> str:
        if isinstance(value, str | date):
            return str(value)
        return plain(value)


class LocalizedField(serializers.CharField):
    """A wording in the request's language."""

    def to_representation(self, value: Any) -> str:
        return localize(value)
