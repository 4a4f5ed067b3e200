"""The shapes of the API. Those of requests only describe: `read_change` reads them."""

from typing import Any

from rest_framework import serializers

from office.api.fields import DecimalInputField, DecimalStringField
from office.text import plain
from tariffs.api.calculations import OPTIONAL, WarningSerializer
from tariffs.rating.endorsements import ENDORSEMENT_KINDS, Kind
from tariffs.rating.endorsements.changes import GROUNDS
from tariffs.rating.limits import MAX_COUNT, MAX_COVERS, MAX_REASON_LENGTH
from underwriting.endorsements.models import Endorsement


class _AnyChangeSerializer(serializers.Serializer[Any]):
    due = serializers.DateField(help_text="When the amount is to be paid. The agreement prints it.", **OPTIONAL)
    reason = serializers.CharField(max_length=MAX_REASON_LENGTH, allow_blank=True, **OPTIONAL)
    after = serializers.IntegerField(
        min_value=0,
        help_text="As the preview gave it. If another endorsement came between, this one is 409.",
        **OPTIONAL,
    )


class TerminationSerializer(_AnyChangeSerializer):
    effective = serializers.DateField(help_text="The first day without cover.")
    ground = serializers.ChoiceField(list(GROUNDS), help_text="Needed where the version lists refunds.", **OPTIONAL)
    paid = DecimalInputField(help_text="So far. Needed under a payment plan; else the whole premium.", **OPTIONAL)


class AlterationSerializer(serializers.Serializer[Any]):
    """One of `add`, `remove` and `set`. Objects are numbered from 0 in the order in which they were entered."""

    effective = serializers.DateField(help_text="Inside the period. For a removal, the first day without cover.")
    add = serializers.DictField(help_text="An object, as in a quote's `objects`.", required=False)
    remove = serializers.IntegerField(min_value=0, required=False)
    object = serializers.IntegerField(min_value=0, help_text="Whose keys `set` replaces.", required=False)
    set = serializers.DictField(
        help_text="An object's keys; with no `object`, the quote's `inputs`, `coefficients` or `lists`.", required=False
    )


class ChangeSerializer(_AnyChangeSerializer):
    kind = serializers.ChoiceField([kind.value for kind in ENDORSEMENT_KINDS])
    effective = serializers.DateField(
        help_text="Inside the period, and not before the last endorsement's. An `amendment` needs none.", required=False
    )
    changes = AlterationSerializer(many=True, help_text="For `amendment`.", required=False)
    coefficient = DecimalInputField(help_text="For `risk_increase`: K, in the product's range.", **OPTIONAL)
    line = serializers.IntegerField(
        min_value=0, max_value=MAX_COVERS - 1, help_text="For `sum_change` and `count_change`, from 0.", **OPTIONAL
    )
    sum_insured = DecimalInputField(help_text="For `sum_change`: the new sum.", **OPTIONAL)
    count = serializers.IntegerField(
        min_value=0, max_value=MAX_COUNT, help_text="For `count_change`: the new count.", **OPTIONAL
    )
    percent = DecimalInputField(help_text="For `indexation`: above 0, and at most 100.", **OPTIONAL)


class VoidingSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=MAX_REASON_LENGTH)


class VoidedSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    number = serializers.CharField()
    status = serializers.CharField()


class ChangedLineSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    old_sum_insured = DecimalStringField()
    old_count = serializers.IntegerField()
    sum_insured = DecimalStringField()
    count = serializers.IntegerField()
    annual_rate = DecimalStringField(help_text="To at most 10 decimals. The amount comes from the exact rate.")
    months = serializers.IntegerField()
    amount = DecimalStringField()


class PaymentSerializer(serializers.Serializer[Any]):
    amount = DecimalStringField()
    days = serializers.IntegerField(help_text="The days that it was charged for.")


class PartSerializer(serializers.Serializer[Any]):
    """One date's part is (`premium` − `premium_before`) × `left` / `length`."""

    effective = serializers.DateField()
    premium_before = DecimalStringField()
    premium = DecimalStringField(help_text="Of the state from that date, for the whole period.")
    left = serializers.IntegerField(help_text="Days or months, as the version counts.")
    length = serializers.IntegerField()


class NumberedObjectSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField(help_text="As `object` and `remove` name it.")
    object = serializers.DictField()


class WorkingSerializer(serializers.Serializer[Any]):
    """The numbers of the formula. Which of them are present depends on the kind."""

    premium = DecimalStringField(required=False, help_text="As first issued.")
    excess_only = serializers.BooleanField(required=False, help_text="K − 1 is charged in place of K.")
    days_left = serializers.IntegerField(required=False)
    days = serializers.IntegerField(required=False, help_text="Of the whole period.")
    lines = ChangedLineSerializer(many=True, required=False)
    payments = PaymentSerializer(many=True, required=False)
    parts = PartSerializer(many=True, required=False, help_text="Of this amendment and the earlier ones.")
    load_kept = DecimalStringField(help_text="In per cent.", **OPTIONAL)


class _Priced(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text=", ".join(f"`{kind}`" for kind in Kind))
    effective = serializers.DateField()
    coefficient = DecimalStringField(required=False)
    line = serializers.IntegerField(required=False)
    sum_insured = DecimalStringField(required=False)
    count = serializers.IntegerField(required=False)
    percent = DecimalStringField(required=False)
    changes = AlterationSerializer(many=True, required=False)
    ground = serializers.CharField(required=False)
    paid = DecimalStringField(required=False)
    due = serializers.DateField(required=False)
    amount = DecimalStringField(help_text="A surcharge is positive, and a refund negative.")


class _Evidence(serializers.Serializer[Any]):
    total_premium = DecimalStringField(help_text="The quote's premium to date, with this amount.")
    total_sum = DecimalStringField(help_text="The total sum insured after it.")
    refund = DecimalStringField(required=False, help_text="At termination: what goes back to the client.")
    written_off = DecimalStringField(required=False, help_text="At termination: unpaid premium that is no longer due.")
    owed = DecimalStringField(required=False, help_text="At termination: what the client has yet to pay.")
    working = WorkingSerializer()


class PreviewSerializer(_Priced, _Evidence):
    after = serializers.IntegerField(help_text="The number of the last endorsement, or 0. Send it with the real one.")
    warnings = WarningSerializer(many=True, help_text="`beyond_authority`, `no_change`, `unprintable`")


class EndorsementRowSerializer(_Priced):
    number = serializers.IntegerField(help_text="From 1 within the quote.")
    reason = serializers.CharField(allow_blank=True)
    author = serializers.CharField()
    created_at = serializers.DateTimeField()

    def to_representation(self, instance: Endorsement) -> dict[str, Any]:
        return {
            "number": instance.number,
            **instance.request,
            "amount": plain(instance.amount),
            "reason": instance.reason,
            "author": instance.author.username,
            "created_at": self.fields["created_at"].to_representation(instance.created_at),
        }


class EndorsementSerializer(EndorsementRowSerializer, _Evidence):
    def to_representation(self, instance: Endorsement) -> dict[str, Any]:
        return {**super().to_representation(instance), **instance.evidence}
