"""A value for any field of a version or its parts, so that a test covers the fields that are added later too."""

from datetime import date
from decimal import Decimal

from django.db import models

from office.model_fields import BandField, FigureField, RangesField
from tariffs.models import Version

# These place a row, or tell of publishing. Order is carried by the order of the file.
NOT_CARRIED = {"id", "number", "revision", "published_at", "published_by", "position", *Version.WITHDRAWAL}
# The fixture already gives these a value, and they must stay consistent with each other.
KEPT = {"code", "months", "headings", "row_keys", "column_key", "type", "request"}
LISTS = {"currencies": ["USD", "CNY"], "shares": ["60.0", "40"], "due_months": [1, 2]}
LISTS |= {"loss_ratios": ["0.180", "2"], "yearly_sums": ["1000.50"], "yearly_payouts": ["7"], "first_year": 2021}


def unusual_value(field, number):
    if field.name in LISTS:
        return LISTS[field.name]
    if field.choices:
        return next(code for code, _ in field.flatchoices if code != field.get_default())
    samples = {
        models.BooleanField: not field.get_default(),
        models.IntegerField: 7,
        models.DateField: date(2031, 5, 6),
        FigureField: Decimal("0.70"),
        BandField: "1.10..1.90",
        RangesField: "0.10..0.5; 2",
        (models.CharField, models.TextField): f"{number}.50",
    }
    return next(value for kind, value in samples.items() if isinstance(field, kind))
