"""Filters that write values in the current language. Their output is plain text, and is escaped."""

from datetime import datetime

from django import template
from django.utils import timezone

from office import i18n
from office.text import ROUBLES, Money, Percent, Price, as_decimal, currency_sign
from office.text.figures import SHOWN_DECIMALS, Number, in_per_cent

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
def money(amount: Number | None, currency: str = ROUBLES) -> str:
    """Write an amount with two decimals: `premium|money:quote.currency`."""
    return NOTHING if amount is None else i18n.localize(Money(amount, currency))


@register.filter
def price(amount: Number | None, currency: str = ROUBLES) -> str:
    """Write a rate in money with all its decimals."""
    return NOTHING if amount is None else i18n.localize(Price(amount, currency))


register.filter(currency_sign)


@register.filter
def percent(value: Number | None) -> str:
    return NOTHING if value is None else i18n.localize(Percent(value))


@register.filter
def share(value: Number | None) -> str:
    """Write a share of 1 in per cent, to one decimal."""
    return percent(in_per_cent(value))


@register.filter
def rounded(value: Number | None, decimals: int = SHOWN_DECIMALS) -> Number | None:
    """To at most so many decimals, ahead of another filter: `rate|rounded:6|percent`."""
    return None if value is None else as_decimal(value, decimals)
