"""Filters that write values in the current language. Their output is plain text, and is escaped."""

from datetime import datetime

from django import template
from django.utils import timezone

from office import i18n
from office.text import Money, Percent, as_decimal
from office.text.figures import SHOWN_DECIMALS, Number

register = template.Library()

NOTHING = "—"


@register.filter
def localize(value: object) -> str:
    """A `Text`, `Message`, interval, number, date or moment."""
    if isinstance(value, datetime):
        local = timezone.localtime(value)
        return f"{i18n.localize(local.date())} {local:%H:%M}"
    return NOTHING if value is None else i18n.localize(value)


@register.filter
def money(amount: Number | None) -> str:
    return NOTHING if amount is None else i18n.localize(Money(amount))


@register.filter
def percent(value: Number | None) -> str:
    return NOTHING if value is None else i18n.localize(Percent(value))


@register.filter
def rounded(value: Number | None, decimals: int = SHOWN_DECIMALS) -> Number | None:
    """To at most so many decimals, ahead of another filter: `rate|rounded:6|percent`."""
    return None if value is None else as_decimal(value, decimals)
