"""A tariff as a client needs it to build a form."""

from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import serializers

from office.api.fields import DecimalStringField, FactField, LocalizedField
from office.intervals import Interval
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.tariff import Axis, FormulaFactor, RangeFactor, TableFactor, Tariff
from tariffs.rating.terms import TermRule


class IntervalSerializer(serializers.Serializer[Interval]):
    """A null edge is infinite. A fixed value has `low` equal to `high`."""

    low = DecimalStringField(allow_null=True)
    high = DecimalStringField(allow_null=True)
    includes_low = serializers.BooleanField()
    includes_high = serializers.BooleanField()


class RiskSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    name = LocalizedField()
    covers = LocalizedField()
    base_rate = DecimalStringField(help_text="In per cent of the sum insured.")
    default_sum = DecimalStringField(allow_null=True)
    exclusive_group = serializers.CharField(help_text="Risks of one group exclude each other. Empty: no group.")


class ChoiceSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    label = LocalizedField()  # type: ignore[assignment]


class InputSerializer(serializers.Serializer[Input]):
    code = serializers.CharField()
    label = LocalizedField()  # type: ignore[assignment]
    type = serializers.ChoiceField([kind.value for kind in InputType])
    unit = LocalizedField()
    help = LocalizedField()
    required = serializers.BooleanField()  # type: ignore[assignment]
    choices = serializers.SerializerMethodField()
    bounds = IntervalSerializer(allow_null=True)
    default = FactField(allow_null=True)
    none_value = FactField(allow_null=True, help_text="This value counts as left out.")

    @extend_schema_field(ChoiceSerializer(many=True))
    def get_choices(self, spec: Input) -> Any:
        choices = [{"code": code, "label": label} for code, label in spec.choices.items()]
        return ChoiceSerializer(choices, many=True).data


class HeadingSerializer(serializers.Serializer[Any]):
    """A row or a column: one of the input's choices, or a band of its values."""

    label = LocalizedField()  # type: ignore[assignment]
    choice = serializers.CharField(allow_null=True)
    band = IntervalSerializer(allow_null=True)


class AxisSerializer(serializers.Serializer[Axis]):
    input = serializers.CharField(source="input.code")
    headings = serializers.SerializerMethodField()

    @extend_schema_field(HeadingSerializer(many=True))
    def get_headings(self, axis: Axis) -> Any:
        headings = [
            {"label": axis.input.describe_heading(heading), "choice" if isinstance(heading, str) else "band": heading}
            for heading in axis.headings
        ]
        return HeadingSerializer(headings, many=True).data


class _Kind(serializers.ChoiceField):
    """Always its one choice."""

    def get_attribute(self, instance: Any) -> Any:
        return next(iter(self.choices))


# The generator loses the `nullable` of a list's items.
@extend_schema_field(
    {"type": "array", "items": {"allOf": [{"$ref": "#/components/schemas/Interval"}], "nullable": True}}
)
class _RowOfCells(serializers.ListField):
    child = IntervalSerializer()


class _FactorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    name = LocalizedField()
    description = LocalizedField()
    risks = serializers.SerializerMethodField(help_text="The risks that it applies to. Empty: every risk.")
    required_when = serializers.CharField(source="required_when.source", allow_null=True)
    allowed_when = serializers.CharField(source="allowed_when.source", allow_null=True)

    def get_risks(self, factor: Any) -> list[str]:
        return sorted(factor.risks)


class RangeFactorSerializer(_FactorSerializer):
    """The underwriter chooses a value in one of the intervals. 1 is always accepted."""

    kind = _Kind(["range"])
    allowed = IntervalSerializer(many=True)


class TableFactorSerializer(_FactorSerializer):
    """The facts select a cell. A cell that is an interval needs a coefficient inside it; a null one is refused."""

    kind = _Kind(["table"])
    rows = AxisSerializer()
    columns = AxisSerializer(allow_null=True)
    cells = serializers.ListField(child=_RowOfCells(), help_text="By row, then by column.")


class FormulaFactorSerializer(_FactorSerializer):
    """Computed from the facts."""

    kind = _Kind(["formula"])
    formula = serializers.CharField(source="formula.source")


_FACTOR_SERIALIZERS: dict[type, Any] = {
    RangeFactor: RangeFactorSerializer,
    TableFactor: TableFactorSerializer,
    FormulaFactor: FormulaFactorSerializer,
}
_ANY_FACTOR = PolymorphicProxySerializer(
    component_name="Factor",
    serializers={"range": RangeFactorSerializer, "table": TableFactorSerializer, "formula": FormulaFactorSerializer},
    resource_type_field_name="kind",
    many=True,
)


class ChangeRulesSerializer(serializers.Serializer[Any]):
    """What may be done to an issued quote."""

    kinds = serializers.ListField(child=serializers.CharField(), help_text="The kinds of endorsement.")
    risk_increase_range = IntervalSerializer(many=True)
    charge_excess_only = serializers.BooleanField()
    refund_whole_months = serializers.BooleanField()
    allows_termination = serializers.BooleanField()
    termination_keeps_load = serializers.BooleanField()


class ProductRowSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="product.code")
    name = LocalizedField()
    description = LocalizedField()
    version = serializers.IntegerField(source="number")
    starts_on = serializers.DateField(help_text="The version's first day.")
    closed = serializers.BooleanField(source="product.closed", help_text="Closed to new quotes.")


class TariffSerializer(serializers.Serializer[Tariff]):
    count_label = LocalizedField(help_text="What a line's `count` counts.")
    load = DecimalStringField(help_text="In per cent of the gross rate.")
    commission = DecimalStringField(allow_null=True)
    allowed_loads = IntervalSerializer(many=True, help_text="The other loads that a quote may use.")
    term_rule = serializers.ChoiceField([rule.value for rule in TermRule])
    term_table = serializers.DictField(child=DecimalStringField(), help_text="The term factor by the count of months.")
    cap = DecimalStringField(allow_null=True, help_text="The highest rate.")
    risks = serializers.SerializerMethodField()
    inputs = serializers.SerializerMethodField()
    factors = serializers.SerializerMethodField()
    changes = ChangeRulesSerializer()

    @extend_schema_field(RiskSerializer(many=True))
    def get_risks(self, tariff: Tariff) -> Any:
        return [RiskSerializer(risk).data for risk in tariff.risks.values()]

    @extend_schema_field(InputSerializer(many=True))
    def get_inputs(self, tariff: Tariff) -> Any:
        return [InputSerializer(spec).data for spec in tariff.inputs.values()]

    @extend_schema_field(_ANY_FACTOR)
    def get_factors(self, tariff: Tariff) -> list[Any]:
        return [_FACTOR_SERIALIZERS[type(factor)](factor).data for factor in tariff.factors.values()]


class ProductSerializer(ProductRowSerializer, TariffSerializer):
    """All that a client needs to build a quote form."""
