"""The keys of a product file that each hold one field of a row, and how their values are read and written.

A key is named after its field; a text in two languages is one key with `ru` and `en` under it.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from office.i18n import Translated
from office.intervals import Interval
from office.parsing.choices import read_choice
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable, quoted
from office.parsing.numbers import read_decimal, read_money, read_whole
from office.text import LANGUAGES, Message, Text, plain
from tariffs.product_files.outline import Node

FORMAT = 1

PRODUCT = ("name", "description", "count_label", "starts_on")
METHOD = ("quantile_table", "guarantee", "contracts", "rate_decimals")
PRICING = ("load", "commission", "allowed_loads", "cap", "term_rule")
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
)
DOCUMENT = (
    "approved_by",
    "order_number",
    "order_date",
    "insurance_rules",
    "legal_basis",
    "provisions",
    "sources",
    "statistics_unit",
)
RISK = ("name", "covers", "contracts", "approved_rate", "reference_rate", "rate_note", "default_sum", "exclusive_group")
_AMOUNTS = ("exposure", "mean_payout", "mean_sum", "payout_deviation")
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
INPUT = ("name", "type", "unit", "help", "bounds", "default", "none_value", "required", "shown_as_duration")
FACTOR = ("name", "description", "kind", "allowed", "formula", "derivation", "required_when", "allowed_when")
EXAMPLE = ("name", "premium")

_YES_OR_NO = {"yes": "yes", "no": "no"}
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def read_keys(row: models.Model, node: Node, keys: Iterable[str], *others: str) -> dict[str, Node]:
    """Set the row's fields from the node. The nodes of the `others` are the caller's to read."""
    model, keys = type(row), tuple(keys)
    nodes = node.keys((*keys, *others), required=[key for key in keys if _is_required(model, key)])
    for key in keys:
        if not nodes[key]:
            continue
        if is_bilingual(model, key):
            read_text(row, key, nodes[key])
        else:
            read_field(row, key, nodes[key])
    return nodes


def read_text(row: models.Model, key: str, node: Node) -> None:
    """A bare text is the Russian one."""
    required = ["ru"] if _is_required(type(row), key) else []
    by_language = {"ru": node} if node and isinstance(node.content, str) else node.keys(LANGUAGES, required)
    for language, text in by_language.items():
        read_field(row, f"{key}_{language}", text)


def read_field(row: models.Model, name: str, node: Node) -> None:
    value = node.read(partial(_read_valid, _field(type(row), name)))
    if value is not None:
        setattr(row, name, value)


def write_keys(row: models.Model, keys: Iterable[str]) -> dict[str, Any]:
    return {key: write_value(getattr(row, key)) for key in keys}


def write_value(value: object) -> str | Mapping[str, str]:
    """Empty where the key is to be left out."""
    match value:
        case None | False:
            return ""
        case True:
            return "yes"
        case Text(ru=ru, en=en):
            return {"ru": _tidy(ru), "en": _tidy(en)}
        case Decimal():
            return plain(value)
        case date():
            return value.isoformat()
        case Interval():
            return write_band(value)
    return _tidy(str(value))


def write_band(band: Interval) -> str:
    """In brackets even when closed, so that a column of bands reads alike."""
    return f"[{str(band).replace('..', ', ')}]" if band.is_closed and band.point is None else str(band)


def is_bilingual(model: type[models.Model], key: str) -> bool:
    return hasattr(model, f"{key}_ru")


@cache
def _is_required(model: type[models.Model], key: str) -> bool:
    """A field's default is not the format's: a file says all that it means."""
    field = _field(model, f"{key}_ru" if is_bilingual(model, key) else key)
    return not field.blank and not isinstance(field, models.BooleanField)


def _field(model: type[models.Model], name: str) -> "models.Field[Any, Any]":
    field = model._meta.get_field(name)
    assert isinstance(field, models.Field)
    return field


def _read_valid(field: "models.Field[Any, Any]", text: str) -> Any:
    value = _reader_of(field)(text)
    try:
        field.run_validators(value)
    except ValidationError as error:
        why = Message("{value} is not allowed. {why}", value=quoted(text), why=Translated(error))
        raise Unreadable(why) from error
    return value


def _reader_of(field: "models.Field[Any, Any]") -> Callable[[str], Any]:
    if field.choices:
        return partial(read_choice, spellings={code: code for code, _ in field.flatchoices})
    if field.name in _AMOUNTS:
        return _read_amount
    if form_class := getattr(field, "form_class", None):
        reader: Callable[[str], Any] = form_class.read  # what admin reads the field with
        return reader
    if isinstance(field, models.BooleanField):
        return lambda text: read_choice(text, _YES_OR_NO) == "yes"
    if isinstance(field, models.IntegerField):
        return read_whole
    return read_date if isinstance(field, models.DateField) else read_words


def _read_amount(text: str) -> Decimal:
    """These run to thousands, so `180,000` is not taken for 180."""
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        read_money(text)  # refuses it as ambiguous
    return read_decimal(text)


def read_words(text: str) -> str:
    if _UNSTORABLE.search(text):
        raise Unreadable(Message("{value} holds a character that cannot be printed.", value=quoted(text)))
    return _tidy(text)


def _tidy(text: str) -> str:
    return re.sub(r"\r\n?", "\n", text).strip()
