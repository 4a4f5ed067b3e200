"""The schema of a calculation. These only describe: `read_request` reads a request, and `report` writes the answer."""

from typing import Any

from drf_spectacular.utils import OpenApiExample
from rest_framework import serializers

from office.api.fields import DecimalInputField, DecimalStringField, FactInputField
from tariffs.rating.limits import MAX_COUNT, MAX_MEMBERS, MAX_NAME_LENGTH, MAX_OBJECTS
from tariffs.rating.trace import Action
from tariffs.rating.units import RateUnit

OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}


def _inputs_field(help_text: str) -> serializers.DictField:
    return serializers.DictField(child=FactInputField(), help_text=help_text, **OPTIONAL)


def _coefficients_field(help_text: str) -> serializers.DictField:
    return serializers.DictField(child=DecimalInputField(), help_text=help_text, **OPTIONAL)


class _InsuredSerializer(serializers.Serializer[Any]):
    sum_insured = DecimalInputField(help_text="Of one person or thing. A price in money may need none.", **OPTIONAL)
    count = serializers.IntegerField(min_value=1, max_value=MAX_COUNT, help_text="1 by default.", **OPTIONAL)
    name = serializers.CharField(max_length=MAX_NAME_LENGTH, allow_blank=True, **OPTIONAL)
    inputs = _inputs_field("Its own facts, which override the quote's.")
    coefficients = _coefficients_field("Its own chosen values, which override the quote's.")


class LineSerializer(_InsuredSerializer):
    """An object with one cover."""

    risk = serializers.CharField()


class CoverSerializer(serializers.Serializer[Any]):
    """One risk of an object."""

    risk = serializers.CharField()
    sum_insured = DecimalInputField(help_text="The object's by default, and at most that.", **OPTIONAL)
    coefficients = _coefficients_field("Its own chosen values, which override the object's and the quote's.")


class InsuredObjectSerializer(_InsuredSerializer):
    """A building, a car or a person; or `count` of them that are alike."""

    covers = serializers.ListField(child=CoverSerializer(), min_length=1)


class PricingSerializer(serializers.Serializer[Any]):
    """It is priced under the version in force on `start`, and has `lines` or `objects`. `null` is a value left out."""

    product = serializers.CharField()
    start = serializers.DateField()
    end = serializers.DateField(help_text="The last day of cover.")
    lines = serializers.ListField(child=LineSerializer(), min_length=1, max_length=MAX_OBJECTS, **OPTIONAL)
    objects = serializers.ListField(child=InsuredObjectSerializer(), min_length=1, max_length=MAX_OBJECTS, **OPTIONAL)
    inputs = _inputs_field("Facts, by the input's code.")
    coefficients = _coefficients_field("Chosen values of any role, by the factor's code.")
    lists = serializers.DictField(
        child=serializers.ListField(child=serializers.DictField(child=FactInputField()), max_length=MAX_MEMBERS),
        help_text="By the list's code, the facts of each member.",
        **OPTIONAL,
    )
    load = DecimalInputField(help_text="In per cent. The product's own by default.", **OPTIONAL)
    currency = serializers.CharField(help_text="One of the product's `currencies`; the first by default.", **OPTIONAL)
    exchange_rate = DecimalInputField(help_text="Roubles for one unit. It changes no premium.", **OPTIONAL)
    payment_plan = serializers.CharField(help_text="One of the product's plans, or `single`, the default.", **OPTIONAL)


class StepSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="The code of one of the product's `operations`.")
    label = serializers.CharField()  # type: ignore[assignment]
    action = serializers.ChoiceField([action.value for action in Action], help_text="What is done with `value`.")
    value = DecimalStringField(help_text="The base rate, the addition, the multiplier, the bound or the rounded rate.")
    basis = serializers.CharField(help_text="Why the step has this value.")
    rate = DecimalStringField(help_text="The rate after the step.")


class PricedLineSerializer(serializers.Serializer[Any]):
    """A cover with its price."""

    risk = serializers.CharField()
    sum_insured = DecimalStringField(allow_null=True)
    count = serializers.IntegerField()
    name = serializers.CharField(required=False)
    object = serializers.IntegerField(help_text="Its object's place in `objects`, from 0.")
    rate_unit = serializers.ChoiceField([unit.value for unit in RateUnit])
    base_rate = DecimalStringField()
    rate = DecimalStringField()
    premium = DecimalStringField()
    steps = StepSerializer(many=True, help_text="The last one ends at `rate`. A risk's own base rate is no step.")


class PricedObjectSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(required=False)
    sum_insured = DecimalStringField(allow_null=True, help_text="Of one: its own, or else the sums of its covers.")
    count = serializers.IntegerField()
    premium = DecimalStringField()


class InstalmentSerializer(serializers.Serializer[Any]):
    due = serializers.DateField()
    amount = DecimalStringField()


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class CalculationSerializer(serializers.Serializer[Any]):
    """Amounts are in `currency`. A rate is in per cent of the sum insured or in money, to at most 10 decimals."""

    product = serializers.CharField()
    version = serializers.IntegerField()
    currency = serializers.CharField()
    premium = DecimalStringField(help_text="The lines' premiums and `minimum_top_up`.")
    minimum_top_up = DecimalStringField(help_text="What is added to reach the minimum premium.")
    total_sum = DecimalStringField(help_text="It counts each object once.")
    average_rate = DecimalStringField(allow_null=True, help_text="In per cent of `total_sum`; null with no sum.")
    warnings = WarningSerializer(many=True)
    payments = InstalmentSerializer(many=True, help_text="They add up to `premium`.")
    objects = PricedObjectSerializer(many=True)
    lines = PricedLineSerializer(many=True, help_text="One for each cover, in order.")


class TargetSerializer(PricingSerializer):
    target = DecimalInputField(help_text="The premium to come closest to, without passing it.")
    vary = serializers.CharField(help_text="`sum_insured`, or `coefficients.CODE` for a value of the whole quote.")


class SolutionSerializer(CalculationSerializer):
    request = serializers.DictField(help_text="The adjusted request.")


def pricing_example(**details: object) -> OpenApiExample:
    """Build the simplest request, for the page on which the API is tried."""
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


def objects_example() -> OpenApiExample:
    """Build a request for one object with two covers under one sum."""
    covers = [{"risk": "RISK"}, {"risk": "OTHER_RISK", "sum_insured": "200000"}]
    request = {
        "product": "PRODUCT",
        "start": "2027-01-01",
        "end": "2027-12-31",
        "objects": [{"name": "Warehouse", "sum_insured": "1000000", "inputs": {}, "covers": covers}],
    }
    return OpenApiExample("An object with two risks", request, request_only=True)
