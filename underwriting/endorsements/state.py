"""The panel of a quote's page that shows the contract as it stands."""

from typing import Any

from tariffs.rating.endorsements import Kind, allowed_kinds
from tariffs.rating.endorsements.changes import LINE_KINDS
from underwriting.endorsements.history import contract_of
from underwriting.endorsements.lines import present_lines, table_context
from underwriting.quotes.models import Quote, Status

_LINES_SHOWN = 8


def contract_state(quote: Quote) -> dict[str, Any]:
    """Return a numbered quote as it now stands, its endorsements, and what may be done to it next."""
    if quote.number is None:
        return {}
    if quote.status == Status.VOIDED:
        return {"voiding": quote.events.select_related("user").last()}
    contract, kinds = contract_of(quote), allowed_kinds(quote.tariff)
    endorsements = list(quote.endorsements.defer("evidence", "parties"))
    in_force = quote.status == Status.ISSUED
    # Until a line changes, the lines as issued are on the page already.
    lines_changed = any(made.kind in LINE_KINDS for made in endorsements)
    return {
        "contract": contract,
        "endorsements": endorsements,
        "termination": None if in_force else endorsements[-1],
        "kinds": [kind for kind in kinds if in_force and kind is not Kind.TERMINATION],
        "may_terminate": in_force and Kind.TERMINATION in kinds,
        "may_void": not endorsements,
        "lines": present_lines(contract)[:_LINES_SHOWN] if lines_changed else [],
        "table": table_context(contract),
    }
