from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe

from office.i18n import current_language
from office.printing.blocks import Column, Table, Total
from office.printing.notation import Node
from office.printing.pdf import inline_html
from office.printing.typesetting import formula_html
from tariffs.rating.endorsements import Kind, allowed_kinds
from tariffs.rating.endorsements.changes import LINE_KINDS
from underwriting.endorsements.history import contract_of
from underwriting.endorsements.lines import present_lines, table_context
from underwriting.quotes.models import Quote, Status

register = template.Library()

_LINES_SHOWN = 8


@register.inclusion_tag("endorsements/state.html")
def contract_state(quote: Quote) -> dict[str, Any]:
    """A numbered quote as it now stands, its endorsements, and what may be done to it next."""
    if quote.number is None:
        return {}
    if quote.status == Status.VOIDED:
        return {"quote": quote, "voiding": quote.events.select_related("user").last()}
    contract, kinds = contract_of(quote), allowed_kinds(quote.tariff)
    endorsements = list(quote.endorsements.defer("evidence", "parties"))
    in_force = quote.status == Status.ISSUED
    return {
        "quote": quote,
        "contract": contract,
        "endorsements": endorsements,
        "termination": None if in_force else endorsements[-1],
        "kinds": [kind for kind in kinds if in_force and kind is not Kind.TERMINATION],
        "may_terminate": in_force and Kind.TERMINATION in kinds,
        "may_void": not endorsements,
        # Until a line changes, the lines as issued are on the page already.
        "lines": present_lines(contract)[:_LINES_SHOWN]
        if any(made.kind in LINE_KINDS for made in endorsements)
        else [],
        **table_context(contract),
    }


@register.filter
def inline(content: object) -> SafeString:
    """A block's words, escaped, with their letters and indices set as in the PDF."""
    return mark_safe(inline_html(content, current_language()))


@register.filter
def typeset(formula: Node) -> SafeString:
    return mark_safe(formula_html(formula, current_language()))


@register.filter
def with_columns(row: Sequence[object] | Total, table: Table) -> list[tuple[object, Column]]:
    return list(zip(row.cells if isinstance(row, Total) else row, table.columns, strict=True))
