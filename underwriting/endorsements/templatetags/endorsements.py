from typing import Any

from django import template

from underwriting.endorsements.history import contract_of
from underwriting.quotes.models import Quote

register = template.Library()


@register.inclusion_tag("endorsements/state.html")
def contract_state(quote: Quote) -> dict[str, Any]:
    """A numbered quote as it now stands, its endorsements, and what may be done to it next."""
    return {"quote": quote, "contract": contract_of(quote)} if quote.number else {}
