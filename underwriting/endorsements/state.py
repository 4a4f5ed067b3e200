"""A contract as it stands: the panel on its page, and what it insures on any day."""

from typing import Any

from office.faults import Code
from office.parsing.conventions import API, Conventions
from office.parsing.dates import read_date
from tariffs.rating.endorsements import Kind
from tariffs.rating.endorsements.changes import LINE_KINDS
from tariffs.rating.endorsements.checks import offered_kinds, outside_period
from tariffs.rating.endorsements.timeline import State
from tariffs.rating.parsing import FieldReader
from underwriting.endorsements.forms import today_within
from underwriting.endorsements.history import contract_of
from underwriting.endorsements.lines import present_lines, table_context
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.transitions import blocked_by_status

_LINES_SHOWN = 8


def contract_state(quote: Quote) -> dict[str, Any]:
    """Return a numbered quote as it now stands, its endorsements, and what may be done to it next."""
    if quote.number is None:
        return {}
    if quote.status == Status.VOIDED:
        return {"voiding": quote.events.filter(kind=QuoteEvent.Kind.VOIDED).select_related("user").last()}
    contract = contract_of(quote)
    kinds = offered_kinds(contract)
    endorsements = list(quote.endorsements.defer("request", "evidence", "parties"))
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
        "insured_count": sum(insured.count for insured in contract.request_in_force.objects),
        "list_day": today_within(quote.start, quote.end),
    }


def state_on(quote: Quote, day: object, conventions: Conventions = API) -> State:
    """Return what an issued quote insures on a day as it was typed; by default, after every change."""
    if quote.number is None:
        raise blocked_by_status(quote)
    reader = FieldReader(None, conventions)
    asked = reader.read("on", day, read_date) or quote.end
    if not quote.start <= asked <= quote.end:
        reader.refuse("on", Code.OUT_OF_RANGE, outside_period(asked, quote.start, quote.end))
    reader.raise_faults()
    later = quote.endorsements.filter(kind__in=LINE_KINDS, effective__gt=asked).values_list("number", flat=True).first()
    return contract_of(quote, before=later).timeline.state_on(asked).without_absent()
