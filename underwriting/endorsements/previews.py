"""What the pages show of a priced change, before it is confirmed and after."""

import json
from hashlib import sha256
from typing import Any

from django.contrib import messages

from office.i18n import localize
from office.printing.fonts import unprintable_warnings
from office.text import Message
from tariffs.rating.endorsements import Change, PricedChange
from tariffs.rating.endorsements.amounts import Termination
from underwriting.accounts.access import UserRequest
from underwriting.endorsements.changed_lines import changed_lines
from underwriting.endorsements.endorsing import warnings_of_change
from underwriting.endorsements.history import priced_change_of
from underwriting.endorsements.models import Endorsement
from underwriting.endorsements.wording import alterations_table, summary
from underwriting.endorsements.working import chosen_values, outcome_of, working_of
from underwriting.quotes.authority import BEYOND_AUTHORITY
from underwriting.quotes.models import Quote

CHANGED_SINCE_PREVIEW = Message("You changed the values after the calculation. Check the new amount.")
_LINES_SHOWN = 10
_ALTERATIONS_SHOWN = 100  # for one date


def was_previewed(request: UserRequest, change: Change) -> bool:
    """Tell whether a posted confirmation is of the change whose amount the page showed."""
    return request.POST.get("previewed") == _fingerprint(change)


def _fingerprint(change: Change) -> str:
    """Digest a change. The due date is left out, since it moves no amount."""
    return sha256(json.dumps(change.as_data() | {"due": None}, sort_keys=True).encode()).hexdigest()


def explanation(priced: PricedChange) -> dict[str, Any]:
    table = changed_lines(priced, _LINES_SHOWN)
    direction, size = outcome_of(priced)
    return {
        "priced": priced,
        "summary": summary(priced),
        "chosen": chosen_values(priced),
        "direction": direction,
        "size": size,
        "termination": priced.working if isinstance(priced.working, Termination) else None,
        "alterations": alterations_table(priced, _ALTERATIONS_SHOWN),
        "working": [*working_of(priced), *([table] if table else [])],
    }


def preview_context(request: UserRequest, quote: Quote, priced: PricedChange) -> dict[str, Any]:
    warnings = warnings_of_change(request.user, quote, priced)
    warnings += unprintable_warnings(priced.change.as_data(), request.POST.get("reason", ""))
    return {
        **explanation(priced),
        "warnings": warnings,
        "may_confirm": all(warning.code != BEYOND_AUTHORITY for warning in warnings),
        "previewed": _fingerprint(priced.change),
    }


def report_made(request: UserRequest, made: Endorsement) -> None:
    priced = priced_change_of(made)
    direction, size = outcome_of(priced)
    values = {"title": made.title, "direction": direction, "amount": priced.before.money(size)}
    messages.success(request, localize(Message("{title} is made. {direction}: {amount}.", **values)))
