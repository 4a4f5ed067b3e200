from decimal import Decimal
from fractions import Fraction
from typing import Any

from django import template

from office.i18n import localize
from office.text import Money, Percent, round_half_up
from tariffs.models import Version
from underwriting.quotes.models import Quote
from underwriting.register.filters import DEFAULT_ORDER

register = template.Library()


@register.inclusion_tag("register/sortable.html", takes_context=True)
def sortable(context: template.RequestContext, first: str, title: str, style: str = "") -> dict[str, Any]:
    """Render a column's heading. A click sorts in the `first` order, and a second one reverses it."""
    query = context.request.GET.copy()
    ascending = first.removeprefix("-")
    descending = f"-{ascending}"
    current = query.get("ordering") or DEFAULT_ORDER
    if current == ascending:
        direction, query["ordering"] = "ascending", descending
    elif current == descending:
        direction, query["ordering"] = "descending", ascending
    else:
        direction, query["ordering"] = None, first
    query.pop("page", None)
    return {"title": title, "style": style, "direction": direction, "query": query.urlencode()}


@register.filter
def signed(amount: Decimal, currency: str) -> str:
    return ("+" if amount > 0 else "") + localize(Money(amount, currency))


@register.filter
def change_from(quote: Quote, base: Quote) -> str:
    """Write how a premium differs from another quote's: `+1 200,00 ₽ (+5,3 %)`. Nothing across currencies."""
    if quote.currency != base.currency:
        return ""
    share = round_half_up(100 * (Fraction(quote.premium) / Fraction(base.premium) - 1), 1)
    sign = "+" if share > 0 else ""
    return f"{signed(quote.premium - base.premium, quote.currency)} ({sign}{localize(Percent(share))})"


@register.simple_tag
def issued_numbers(version: Version) -> list[str | None]:
    """List the numbers of the quotes that were issued under a version. A methodologist sees no more of them."""
    return list(
        Quote.objects.filter(version=version).exclude(number=None).order_by("number").values_list("number", flat=True)
    )


@register.simple_tag
def has_withdrawn_versions() -> bool:
    return Version.objects.exclude(withdrawn_at=None).exists()
