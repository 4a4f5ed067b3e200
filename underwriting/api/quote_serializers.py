"""A quote as the API shows it. The serializers of request bodies only describe: `validate_quote` reads."""

from dataclasses import replace
from typing import Any

from rest_framework import serializers

from office.api.fields import DecimalInputField, DecimalStringField, LocalizedField
from office.i18n import current_language
from tariffs.api.calculations import OPTIONAL, CalculationSerializer, PricingSerializer
from tariffs.rating.evidence import report
from tariffs.rating.limits import MAX_NAME_LENGTH, MAX_REASON_LENGTH
from underwriting.quotes.documents import printing_warnings
from underwriting.quotes.models import Attachment, Quote, QuoteEvent, Status
from underwriting.quotes.models.papers import MAX_POLICY_NUMBER_LENGTH


class QuoteRequestSerializer(PricingSerializer):
    """A calculation request, with the policyholder and the reasons for the choices made."""

    policyholder = serializers.CharField(max_length=MAX_NAME_LENGTH)
    inn = serializers.CharField(allow_blank=True, help_text="10 or 12 digits. The checksum is verified.", **OPTIONAL)
    reasons = serializers.DictField(
        child=serializers.CharField(max_length=MAX_REASON_LENGTH, allow_blank=True),
        help_text="By the factor's code, or `load`. Needed at issue. Spare ones are harmless.",
        **OPTIONAL,
    )
    intermediary = serializers.CharField(max_length=MAX_NAME_LENGTH, allow_blank=True, **OPTIONAL)
    commission = DecimalInputField(help_text="In per cent of the premium, which it does not change.", **OPTIONAL)
    variant = serializers.CharField(
        max_length=MAX_NAME_LENGTH, allow_blank=True, help_text="Its name in an offer.", **OPTIONAL
    )
    note = serializers.CharField(
        max_length=MAX_REASON_LENGTH, allow_blank=True, help_text="Printed in an offer.", **OPTIONAL
    )


class RevisionSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(
        help_text="The one that you saw. 409 if the quote has changed since.", **OPTIONAL
    )


class EditSerializer(QuoteRequestSerializer, RevisionSerializer):
    """Each top-level key that is named is replaced whole."""


class ReplacementsSerializer(QuoteRequestSerializer):
    """Top-level keys to replace in the new draft."""

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for field in fields.values():
            field.required = False
        return fields


class ApprovalSerializer(RevisionSerializer):
    comment = serializers.CharField(max_length=MAX_REASON_LENGTH, allow_blank=True, **OPTIONAL)


class DeclineSerializer(RevisionSerializer):
    comment = serializers.CharField(max_length=MAX_REASON_LENGTH)


class OfferSerializer(RevisionSerializer):
    valid_until = serializers.DateField(help_text="By default, and at most, as the insurer's setting says.", **OPTIONAL)


class LossSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=MAX_REASON_LENGTH)


class PolicyNumberSerializer(serializers.Serializer[Any]):
    policy_number = serializers.CharField(max_length=MAX_POLICY_NUMBER_LENGTH)


class CommentSerializer(serializers.Serializer[Any]):
    comment = serializers.CharField(max_length=MAX_REASON_LENGTH)


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()


class AttachmentSerializer(serializers.Serializer[Attachment]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    size = serializers.IntegerField(help_text="In bytes.")
    user = serializers.CharField(source="user.username")
    at = serializers.DateTimeField()


class QuoteRowSerializer(serializers.Serializer[Quote]):
    id = serializers.IntegerField()
    number = serializers.CharField(allow_null=True, help_text="Given at issue.")
    status = serializers.ChoiceField(Status.values)
    revision = serializers.IntegerField(help_text="Counts the edits.")
    policyholder = serializers.CharField()
    inn = serializers.CharField()
    product = serializers.CharField(source="version.product.code")
    version = serializers.IntegerField(source="version.number")
    version_withdrawn = serializers.BooleanField(source="version.is_withdrawn")
    start = serializers.DateField()
    end = serializers.DateField()
    currency = serializers.CharField()
    exchange_rate = DecimalStringField(help_text="Roubles for one unit.")
    total_sum = DecimalStringField()
    premium = DecimalStringField()
    total_premium = DecimalStringField(help_text="To date: with every surcharge and refund, and 0 for a voided quote.")
    author = serializers.CharField(source="author.username")
    created_at = serializers.DateTimeField()
    issued_at = serializers.DateTimeField(allow_null=True)
    renews = serializers.IntegerField(source="renews_id", allow_null=True, help_text="The quote that it renews.")
    policy_number = serializers.CharField(source="policy.number", allow_null=True, help_text="In the insurer's system.")
    valid_until = serializers.DateField(allow_null=True, help_text="Of its offer.")
    variant = serializers.CharField()
    intermediary = serializers.CharField()
    commission = DecimalStringField(allow_null=True, help_text="In per cent of the premium.")


class _QuoteRecordSerializer(QuoteRowSerializer):
    approved_by = serializers.CharField(source="approved_by.username", allow_null=True)
    inputs = serializers.DictField(source="request.inputs", child=serializers.CharField())
    coefficients = serializers.DictField(source="request.coefficients", child=serializers.CharField())
    load = serializers.CharField(source="request.load", allow_null=True)
    reasons = serializers.DictField(child=serializers.CharField())
    note = serializers.CharField()
    request = serializers.DictField(help_text="All that was entered, with each object's own facts and the lists.")


class QuoteSerializer(_QuoteRecordSerializer, CalculationSerializer):
    """What was entered, and the calculation as it was stored."""

    def to_representation(self, quote: Any) -> dict[str, Any]:
        evidence = quote.stored_evidence
        warnings = [*evidence.warnings, *printing_warnings(quote)]
        calculation = report(replace(evidence, warnings=warnings), current_language())
        return {**_QuoteRecordSerializer(quote).data, **calculation}


class EventSerializer(serializers.Serializer[QuoteEvent]):
    kind = serializers.CharField(help_text=f"One of: {', '.join(QuoteEvent.Kind.values)}.")
    at = serializers.DateTimeField()
    user = serializers.CharField(source="user.username")
    detail = LocalizedField(help_text="Such as the limits that a referred quote goes beyond.")
    comment = serializers.CharField(help_text="The user's own words.")
