"""A tariff as a client needs it to build a form."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from office.api.fields import DecimalStringField, FactField, LocalizedField
from office.api.intervals import IntervalSerializer
from tariffs.api.operations import ANY_FACTORS, FACTOR_SERIALIZERS, OperationSerializer, RuleSerializer
from tariffs.rating.inputs import Input, InputList, InputType
from tariffs.rating.tariff import ChangeRules, PaymentPlan, Risk, Tariff
from tariffs.rating.terms import TermBeyondYear, TermRule
from tariffs.rating.units import BeyondBounds, RateUnit


class _ValuesSerializer(serializers.ListSerializer[Any]):
    """Lists the values of a mapping by code."""

    def to_representation(self, data: Any) -> list[Any]:
        assert isinstance(data, Mapping)
        return super().to_representation(list(data.values()))


class RiskSerializer(serializers.Serializer[Risk]):
    code = serializers.CharField()
    name = LocalizedField()
    covers = LocalizedField()
    base_rate = DecimalStringField(allow_null=True, help_text="Its own. A factor with the role `base` goes before it.")
    rate_unit = serializers.ChoiceField(
        [unit.value for unit in RateUnit], help_text="Per cent of the sum insured, or money for one person or thing."
    )
    rate_bounds = IntervalSerializer(allow_null=True, help_text="On the rate before the term factor.")
    needs_sum = serializers.SerializerMethodField(help_text="Whether a form should ask for a sum insured.")
    sums = IntervalSerializer(many=True, allow_null=True, help_text="The allowed sums insured. Null: any.")
    default_sum = DecimalStringField(allow_null=True)
    exclusive_group = serializers.CharField(help_text="Risks of one group exclude each other. Empty: no group.")

    def get_needs_sum(self, risk: Risk) -> bool:
        tariff = self.root.instance
        assert isinstance(tariff, Tariff)
        return tariff.may_need_sum(risk)


class ChoiceSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    label = LocalizedField()  # type: ignore[assignment]


class FactSerializer(serializers.Serializer[Input]):
    """Something that a table, a formula or a condition reads."""

    code = serializers.CharField()
    label = LocalizedField()  # type: ignore[assignment]
    type = serializers.ChoiceField([kind.value for kind in InputType])
    choices = serializers.SerializerMethodField()

    @extend_schema_field(ChoiceSerializer(many=True))
    def get_choices(self, spec: Input) -> Any:
        choices = [{"code": code, "label": label} for code, label in spec.choices.items()]
        return ChoiceSerializer(choices, many=True).data


class InputSerializer(FactSerializer):
    """A fact of the product's own. A request gives it, unless it has a `formula`."""

    unit = LocalizedField()
    help = LocalizedField()
    required = serializers.BooleanField()  # type: ignore[assignment]
    bounds = IntervalSerializer(allow_null=True)
    default = FactField(allow_null=True)
    none_value = FactField(allow_null=True, help_text="This value counts as left out.")
    per_object = serializers.BooleanField(help_text="Whether a form should ask for it in each object's row.")
    formula = serializers.CharField(source="formula.source", allow_null=True, help_text="It is computed, never given.")
    list = serializers.SerializerMethodField(help_text="The code of the list whose members each have it.")

    def get_list(self, spec: Input) -> str | None:
        return spec.member_of or None


class InputListSerializer(serializers.Serializer[InputList]):
    code = serializers.CharField()
    name = LocalizedField()
    size = IntervalSerializer(help_text="How many members it may have.")


class PaymentPlanSerializer(serializers.Serializer[PaymentPlan]):
    code = serializers.CharField()
    name = LocalizedField()
    shares = serializers.ListField(child=DecimalStringField(), help_text="In per cent of the premium.")
    due_months = serializers.ListField(child=serializers.IntegerField(), help_text="From the start of the period.")
    allowed_when = serializers.CharField(source="allowed_when.source", allow_null=True)


class ChangeRulesSerializer(serializers.Serializer[ChangeRules]):
    """What may be done to an issued quote."""

    kinds = serializers.ListField(child=serializers.CharField(), help_text="The kinds of endorsement.")
    risk_increase_range = IntervalSerializer(many=True)
    charge_excess_only = serializers.BooleanField()
    refund_whole_months = serializers.BooleanField()
    allows_termination = serializers.BooleanField()
    termination_keeps_load = serializers.BooleanField()
    amendments = serializers.CharField(help_text="How an amendment counts the rest: `days`, `months`, or empty.")
    refunds = serializers.DictField(
        child=serializers.CharField(), help_text="By the ground of termination: `pro_rata`, `less_load` or `none`."
    )
    cooling_off_days = serializers.IntegerField(allow_null=True)


class ProductRowSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="product.code")
    name = LocalizedField()
    description = LocalizedField()
    version = serializers.IntegerField(source="number")
    starts_on = serializers.DateField(help_text="The version's first day.")
    closed = serializers.BooleanField(source="product.closed", help_text="Closed to new quotes.")


class TariffSerializer(serializers.Serializer[Tariff]):
    count_label = LocalizedField(help_text="What `count` counts.")
    object_label = LocalizedField(help_text="What an insured object is called.")
    currencies = serializers.ListField(child=serializers.CharField(), help_text="ISO codes. The first is the default.")
    load = DecimalStringField(allow_null=True, help_text="In per cent of the gross rate. Null: none is stated.")
    commission = DecimalStringField(allow_null=True)
    allowed_loads = IntervalSerializer(many=True, help_text="The other loads that a quote may use.")
    term_rule = serializers.ChoiceField([rule.value for rule in TermRule])
    term_table = serializers.DictField(child=DecimalStringField(), help_text="The term factor by the count of months.")
    term_beyond_year = serializers.ChoiceField(
        [rule.value for rule in TermBeyondYear], help_text="How the rule `table` goes on past 12 months."
    )
    coefficient_bounds = IntervalSerializer(allow_null=True, help_text="On the product of the coefficients.")
    beyond_bounds = serializers.ChoiceField([outcome.value for outcome in BeyondBounds])
    cap = DecimalStringField(allow_null=True, help_text="The highest rate in per cent.")
    final_rate_decimals = serializers.IntegerField(allow_null=True)
    premium_decimals = serializers.IntegerField()
    minimum_premium = DecimalStringField(allow_null=True)
    risks = _ValuesSerializer(child=RiskSerializer())
    inputs = _ValuesSerializer(child=InputSerializer())
    built_in_facts = serializers.SerializerMethodField(help_text="Those that the tariff reads. None is asked for.")
    lists = _ValuesSerializer(child=InputListSerializer())
    factors = serializers.SerializerMethodField()
    rules = serializers.SerializerMethodField()
    operations = OperationSerializer(
        source="descriptions", many=True, help_text="All that is done to a cover's rate, in order."
    )
    payment_plans = _ValuesSerializer(child=PaymentPlanSerializer())
    changes = ChangeRulesSerializer()

    @extend_schema_field(FactSerializer(many=True))
    def get_built_in_facts(self, tariff: Tariff) -> list[Any]:
        return [FactSerializer(fact).data for code, fact in tariff.facts.items() if code in tariff.built_ins_read]

    @extend_schema_field(ANY_FACTORS)
    def get_factors(self, tariff: Tariff) -> list[Any]:
        factors = []
        for factor in tariff.factors.values():
            description = factor.describe(tariff)
            serializer_class = FACTOR_SERIALIZERS[str(description.settings["kind"])]
            factors.append(serializer_class(description).data)
        return factors

    @extend_schema_field(RuleSerializer(many=True))
    def get_rules(self, tariff: Tariff) -> list[Any]:
        return [RuleSerializer(rule.describe(tariff)).data for rule in tariff.rules.values()]


class ProductSerializer(ProductRowSerializer, TariffSerializer):
    """All that a client needs to build a quote form."""
