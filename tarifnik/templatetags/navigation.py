"""The sections in the header, by role."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from underwriting.quotes.conversation import awaiting_author, awaiting_decision

register = template.Library()

# The label, the route, and the right that it needs.
_SECTIONS = (
    (_("Home"), "home", "is_active"),
    (_("Quotes"), "register:list", "makes_quotes"),
    (_("Referrals"), "quotes:referrals", "oversees_quotes"),
    (_("Files"), "portfolio:jobs", "is_active"),
    (_("Base-rate calculator"), "base_rates:calculator", "is_active"),
    (_("Administration"), "admin:index", "edits_tariffs"),
)
_WAITING = {"home": awaiting_author, "quotes:referrals": awaiting_decision}


@register.simple_tag(takes_context=True)
def sections(context: template.RequestContext) -> list[dict[str, Any]]:
    """List the links that the user may follow. The current one has the longest address that the page is under."""
    links: list[dict[str, Any]] = []
    for label, route, right in _SECTIONS:
        if getattr(context["user"], right):
            waiting = _WAITING[route](context["user"]).count() if route in _WAITING else 0
            links.append({"label": label, "url": reverse(route), "waiting": waiting})
    above_page = [link for link in links if context.request.path.startswith(link["url"])]
    current = max(above_page, key=lambda link: len(link["url"]))
    current["current"] = True
    return links
