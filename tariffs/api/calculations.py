"""The schema of a calculation. These only describe: `read_request` reads a request, and `report` writes the answer."""

from typing import Any

from drf_spectacular.utils import OpenApiExample
from rest_framework import serializers

from office.api.fields import DecimalInputField, DecimalStringField, FactInputField
from tariffs.rating.limits import MAX_COUNT, MAX_LINES
from tariffs.rating.parsing import MAX_NAME_LENGTH

OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}


class LineSerializer(serializers.Serializer[Any]):
    risk = serializers.CharField()
    sum_insured = DecimalInputField(help_text="Roubles, per person or object.")
    count = serializers.IntegerField(min_value=1, max_value=MAX_COUNT, help_text="1 by default.", **OPTIONAL)
    name = serializers.CharField(max_length=MAX_NAME_LENGTH, allow_blank=True, **OPTIONAL)


class PricingSerializer(serializers.Serializer[Any]):
    """It is priced under the version in force on `start`. `null` is a value left out."""

    product = serializers.CharField()
    start = serializers.DateField()
    end = serializers.DateField(help_text="The last day of cover.")
    lines = serializers.ListField(child=LineSerializer(), min_length=1, max_length=MAX_LINES)
    inputs = serializers.DictField(child=FactInputField(), help_text="Facts, by the input's code.", **OPTIONAL)
    coefficients = serializers.DictField(child=DecimalInputField(), help_text="By the factor's code.", **OPTIONAL)
    load = DecimalInputField(help_text="In per cent. The product's own by default.", **OPTIONAL)


class StepSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="A factor's code, or `load`, `term` or `cap`.")
    label = serializers.CharField()  # type: ignore[assignment]
    value = DecimalStringField(help_text="The multiplier; for the cap, the rate that it holds the line at.")
    basis = serializers.CharField(help_text="Why the step has this value.")
    rate = DecimalStringField(help_text="The rate after the step.")


class PricedLineSerializer(serializers.Serializer[Any]):
    risk = serializers.CharField()
    sum_insured = DecimalStringField()
    count = serializers.IntegerField()
    name = serializers.CharField(required=False)
    base_rate = DecimalStringField()
    rate = DecimalStringField()
    premium = DecimalStringField()
    steps = StepSerializer(many=True)


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class CalculationSerializer(serializers.Serializer[Any]):
    """Rates are in per cent of the sum insured, to at most 10 decimals. Money is in roubles."""

    product = serializers.CharField()
    version = serializers.IntegerField()
    premium = DecimalStringField()
    average_rate = DecimalStringField()
    warnings = WarningSerializer(many=True)
    lines = PricedLineSerializer(many=True)


def pricing_example(**details: object) -> OpenApiExample:
    request = {
        "product": "PRODUCT",
        "start": "2027-01-01",
        "end": "2027-12-31",
        "lines": [{"risk": "RISK", "sum_insured": "1000000"}],
        "inputs": {},
        "coefficients": {},
    }
    hint = "Put in the codes that `products/` gives."
    return OpenApiExample("A year, one risk", request | details, description=hint, request_only=True)
