"""The offer to read term factors as per cent, where `20 30 … 100` was typed for `0.2 0.3 … 1`."""

from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from tariffs.admin.merging import MergingForm
from tariffs.versions.checks.settings import TERM_IN_PER_CENT, term_in_per_cent


def in_per_cent_field() -> forms.Field:
    """Return the box `in_per_cent`, which the page shows only once it is ticked or has a fault."""
    return forms.BooleanField(label=_("Read these figures as per cent of the annual premium"), required=False)


def reads_per_cent(form: MergingForm, factor: Decimal | int) -> bool:
    """Tell whether the user agreed. If not, and a `factor` within a year is too large to be one, make the offer."""
    agreed = bool(form.cleaned_data.get("in_per_cent"))
    if not agreed and factor >= TERM_IN_PER_CENT:
        form.refuse("in_per_cent", term_in_per_cent(factor))
    return agreed


def from_per_cent(figure: Decimal) -> Decimal:
    """Turn 20 into 0.20. A figure of up to 1 is already a share."""
    return figure.scaleb(-2) if figure > 1 else figure
