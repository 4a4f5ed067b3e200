"""The descriptions of a tariff's operations, as the API writes them."""

from collections.abc import Iterable
from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import serializers

from office.api.fields import LocalizedField
from office.api.intervals import IntervalSerializer
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Description, Role, RuleAction, SourceKind
from tariffs.rating.tables import TableHeading


class _DescriptionSerializer(serializers.Serializer[Description]):
    code = serializers.CharField()
    risks = serializers.SerializerMethodField(help_text="The risks that it applies to. Empty: every risk.")
    reads = serializers.ListField(child=serializers.CharField(), help_text="The codes of the facts that it reads.")

    def get_risks(self, description: Description) -> list[str]:
        return sorted(description.risks)


class _NamedSerializer(_DescriptionSerializer):
    name = LocalizedField()
    description = LocalizedField(source="summary", help_text="In the methodologist's words.")
    role = serializers.ChoiceField([role.value for role in Role])


class OperationSerializer(_NamedSerializer):
    """One thing that is done to a cover's rate, in words."""

    sentences = serializers.ListField(child=LocalizedField(), help_text="How it works.")
    conditions = serializers.ListField(child=LocalizedField(), help_text="When it applies.")


class RuleSerializer(_DescriptionSerializer):
    """It fires when its condition is true, and not while a fact that it reads is unknown."""

    when = serializers.CharField(source="settings.when")
    action = serializers.ChoiceField([action.value for action in RuleAction], source="settings.action")
    message = LocalizedField(source="name")


class HeadingSerializer(serializers.Serializer[Any]):
    """A row or a column: a choice, or a band of values. With neither, it holds any value and a missing one too."""

    label = LocalizedField()  # type: ignore[assignment]
    choice = serializers.CharField(allow_null=True)
    band = IntervalSerializer(allow_null=True)


class AxisSerializer(serializers.Serializer[Any]):
    """One key of a table, with its heading in each row or column."""

    input = serializers.CharField(help_text="The code of an input or of a built-in fact.")
    headings = HeadingSerializer(many=True)


def _axis(key: Input, headings: Iterable[TableHeading]) -> dict[str, Any]:
    """Write an axis. A heading that stands in many rows is worded once."""
    serializer = HeadingSerializer()
    written: dict[TableHeading, Any] = {}
    in_order = []
    for heading in headings:
        if heading not in written:
            choice, band = (heading, None) if isinstance(heading, str) else (None, heading)
            parts = {"label": key.describe_heading(heading), "choice": choice, "band": band}
            written[heading] = serializer.to_representation(parts)
        in_order.append(written[heading])
    return {"input": key.code, "headings": in_order}


# The generator loses the `nullable` of a list's items.
@extend_schema_field(
    {"type": "array", "items": {"allOf": [{"$ref": "#/components/schemas/Interval"}], "nullable": True}}
)
class _RowOfCellsField(serializers.ListField):
    child = IntervalSerializer()


def _kind_field(kind: SourceKind) -> serializers.ChoiceField:
    return serializers.ChoiceField([kind.value], source="settings.kind")


class _FactorSerializer(_NamedSerializer):
    required = serializers.BooleanField(  # type: ignore[assignment]
        source="settings.required", help_text="Required wherever it is allowed. A base rate always is."
    )
    required_when = serializers.CharField(source="settings.required_when", allow_null=True)
    allowed_when = serializers.CharField(source="settings.allowed_when", allow_null=True)
    is_chosen = serializers.BooleanField(help_text="Whether a request may have to give its value.")
    per_object = serializers.BooleanField(help_text="Whether a form should ask for that value in each object's row.")


class RangeFactorSerializer(_FactorSerializer):
    """The underwriter chooses a value in one of the intervals. For the role `coefficient`, 1 is always accepted."""

    kind = _kind_field(SourceKind.RANGE)
    allowed = IntervalSerializer(many=True)


class TableFactorSerializer(_FactorSerializer):
    """The first row and column that hold the facts select a cell.

    A cell that is an interval needs a value inside it; a null one is refused.
    """

    kind = _kind_field(SourceKind.TABLE)
    rows = serializers.SerializerMethodField(help_text="The first key of the rows.")
    more_row_keys = serializers.SerializerMethodField(help_text="Their other keys. A row must hold every key's fact.")
    columns = serializers.SerializerMethodField()
    cells = serializers.ListField(child=_RowOfCellsField(), source="table.cells", help_text="By row, then by column.")
    interpolate = serializers.BooleanField(
        source="table.interpolate", help_text="Between two rows, the value is on the straight line between their cells."
    )

    def _row_axis(self, description: Description, position: int) -> dict[str, Any]:
        table = description.table
        assert table is not None
        return _axis(table.row_keys[position], (row[position] for row in table.rows))

    @extend_schema_field(AxisSerializer)
    def get_rows(self, description: Description) -> dict[str, Any]:
        return self._row_axis(description, 0)

    @extend_schema_field(AxisSerializer(many=True))
    def get_more_row_keys(self, description: Description) -> list[dict[str, Any]]:
        assert description.table is not None
        return [self._row_axis(description, position) for position in range(1, len(description.table.row_keys))]

    @extend_schema_field(AxisSerializer(allow_null=True))
    def get_columns(self, description: Description) -> dict[str, Any] | None:
        table = description.table
        if table is None or table.column_key is None:
            return None
        return _axis(table.column_key, table.columns)


class FormulaFactorSerializer(_FactorSerializer):
    """Computed from the facts."""

    kind = _kind_field(SourceKind.FORMULA)
    formula = serializers.CharField(source="formula.source")


FACTOR_SERIALIZERS: dict[str, Any] = {
    SourceKind.RANGE.value: RangeFactorSerializer,
    SourceKind.TABLE.value: TableFactorSerializer,
    SourceKind.FORMULA.value: FormulaFactorSerializer,
}
ANY_FACTORS = PolymorphicProxySerializer(
    component_name="Factor", serializers=FACTOR_SERIALIZERS, resource_type_field_name="kind", many=True
)
