"""Intervals as the API writes them."""

from typing import Any

from rest_framework import serializers

from office.api.fields import DecimalStringField
from office.intervals import Interval
from office.text import plain


class IntervalSerializer(serializers.Serializer[Interval]):
    """A null edge is infinite. A fixed value has `low` equal to `high`."""

    low = DecimalStringField(allow_null=True)
    high = DecimalStringField(allow_null=True)
    includes_low = serializers.BooleanField()
    includes_high = serializers.BooleanField()

    def to_representation(self, instance: Interval) -> dict[str, Any]:
        """Write the fields directly: a table may have 200 000 cells, and DRF's own way would take seconds."""
        return {
            "low": None if instance.low is None else plain(instance.low),
            "high": None if instance.high is None else plain(instance.high),
            "includes_low": instance.includes_low,
            "includes_high": instance.includes_high,
        }
