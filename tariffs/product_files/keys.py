"""The keys of a product file that each hold one field of a row, and how they are read and written.

A key is named after its field; a text in two languages is one key with `ru` and `en` under it. To carry a new field,
add its name to its group below: the field's type says how it is spelled.
"""

from collections.abc import Collection, Iterable
from functools import cache, partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from office.i18n import Translated
from office.model_fields import BandField
from office.parsing.errors import Unreadable, quoted
from office.text import LANGUAGES, Message
from tariffs.product_files.outline import Node
from tariffs.product_files.values import Spelling, spelling_of, write_value

FORMATS = (1, 2)

PRODUCT = ("name", "description", "count_label", "object_label", "currencies", "starts_on")
METHOD = ("quantile_table", "guarantee", "contracts", "rate_decimals")
PRICING = (
    "load",
    "commission",
    "running_costs",
    "prevention_reserve",
    "profit",
    "allowed_loads",
    "coefficient_bounds",
    "beyond_bounds",
    "cap",
    "final_rate_decimals",
    "premium_decimals",
    "minimum_premium",
    "term_rule",
    "term_beyond_year",
)
ENDORSEMENTS = (
    "allows_risk_increase",
    "risk_increase_range",
    "charge_excess_only",
    "allows_sum_change",
    "allows_count_change",
    "allows_indexation",
    "refund_whole_months",
    "allows_termination",
    "termination_keeps_load",
    "amendments",
    "cooling_off_days",
)
DOCUMENT = (
    "approved_by",
    "actuary",
    "order_number",
    "order_date",
    "insurance_rules",
    "legal_basis",
    "definitions",
    "insured_event",
    "provisions",
    "sources",
    "statistics_unit",
)
RISK = (
    "name",
    "covers",
    "clause",
    "rate_unit",
    "contracts",
    "guarantee",
    "first_year",
    "loss_ratios",
    "yearly_sums",
    "yearly_payouts",
    "approved_rate",
    "reference_rate",
    "rate_note",
    "rate_bounds",
    "sums",
    "default_sum",
    "exclusive_group",
)
PERIL = (
    "name",
    "probability",
    "claims",
    "exposure",
    "payout_ratio",
    "mean_payout",
    "mean_sum",
    "payout_deviation",
    "note",
)
LIST = ("name", "size")
INPUT = (
    "name",
    "type",
    "per",
    "unit",
    "help",
    "formula",
    "bounds",
    "default",
    "none_value",
    "required",
    "shown_as_duration",
)
FACTOR = (
    "name",
    "description",
    "clause",
    "role",
    "kind",
    "per",
    "allowed",
    "formula",
    "derivation",
    "required",
    "required_when",
    "allowed_when",
    "interpolate",
)
RULE = ("when", "action", "message")
PAYMENT_PLAN = ("name", "shares", "due_months", "allowed_when")
SECTION = ("name", "place", "text")
EXAMPLE = ("name", "premium")

_FIELD_NAMES = {"per": "per_object"}
# Their fields have defaults, for admin's sake. A file says what it means.
_ALWAYS_STATED = ("term_rule", "type", "kind", "place")


def read_keys(
    row: models.Model, node: Node, keys: Iterable[str], *others: str, required: Collection[str] | None = None
) -> dict[str, Node]:
    """Set the row's fields from the node, and return the node of each key. The `others` are the caller's to read."""
    model, keys = type(row), tuple(keys)
    nodes = node.keys((*keys, *others), required_keys(model, keys) if required is None else required)
    for key in keys:
        if not nodes[key]:
            continue
        if _is_bilingual(model, key):
            read_text(row, key, nodes[key])
        else:
            read_field(row, key, nodes[key])
    return nodes


@cache
def required_keys(model: type[models.Model], keys: tuple[str, ...]) -> tuple[str, ...]:
    """Return those of the keys that a file may not leave out."""
    required = []
    for key in keys:
        field = _field(model, key)
        if key in _ALWAYS_STATED or not (field.blank or field.has_default()):
            required.append(key)
    return tuple(required)


def read_text(row: models.Model, key: str, node: Node) -> None:
    """Set a text in its languages. A bare text is the Russian one."""
    if node and isinstance(node.content, str):
        by_language = {"ru": node}
    else:
        by_language = node.keys(LANGUAGES, ["ru"] if required_keys(type(row), (key,)) else [])
    for language, text in by_language.items():
        read_field(row, f"{key}_{language}", text)


def read_field(row: models.Model, key: str, node: Node) -> None:
    """Set one field, unless its value is left out or faulty."""
    field = _field(type(row), key)
    spelling = spelling_of(field)
    if isinstance(field, BandField):
        node = node.as_band()
    value: Any
    if spelling.is_list:
        items = [item.read(spelling.read) for item in node.values()]
        value = None if None in items else items
    else:
        value = node.read(partial(_read_valid, field, spelling))
    if value is not None:
        setattr(row, field.name, value)


def write_keys(row: models.Model, keys: Iterable[str], stated: Collection[str] = ()) -> dict[str, Any]:
    """Write the row's fields. One that has its default is left empty, unless it is to be `stated`."""
    written = {}
    for key in keys:
        field = _field(type(row), key)
        if _is_bilingual(type(row), key):
            written[key] = write_value(getattr(row, key))
            continue
        value = getattr(row, field.name)
        is_implied = field.has_default() and str(value) == str(field.get_default())
        if not is_implied or key in stated or key in _ALWAYS_STATED:
            written[key] = spelling_of(field).write(value)
    return written


def _is_bilingual(model: type[models.Model], key: str) -> bool:
    return hasattr(model, f"{key}_ru")


@cache
def _field(model: type[models.Model], key: str) -> "models.Field[Any, Any]":
    """Return the field behind a key. That of a text is its Russian one."""
    field = model._meta.get_field(f"{key}_ru" if _is_bilingual(model, key) else _FIELD_NAMES.get(key, key))
    assert isinstance(field, models.Field)
    return field


def _read_valid(field: "models.Field[Any, Any]", spelling: Spelling, text: str) -> Any:
    value = spelling.read(text)
    try:
        field.run_validators(value)
    except ValidationError as error:
        why = Message("{value} is not allowed. {why}", value=quoted(text), why=Translated(error))
        raise Unreadable(why) from error
    return value
