"""How the value of a field is spelled in a product file."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from django.db import models

from office.intervals import Interval
from office.parsing.choices import read_choice
from office.parsing.currencies import read_currency
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable, quoted
from office.parsing.intervals import read_band, read_sum_ranges
from office.parsing.money import read_money
from office.parsing.numbers import read_decimal, read_percent, read_whole
from office.text import Message, Text, plain

_LIKE_THOUSANDS = re.compile(r"(?<![0-9,])(?<![0-9][ .])[1-9][0-9]{0,2},[0-9]{3}(?![0-9]|[.,][0-9])")
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def write_value(value: object) -> str | Mapping[str, str]:
    """Write a value. It is empty where its key is to be left out."""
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
            return write_band(str(value))
    return _tidy(str(value))


def write_band(stored: str) -> str:
    """Write a stored band in brackets even when it is closed, so that a column of bands reads alike."""
    return f"[{stored.replace('..', ', ')}]" if ".." in stored else stored


def read_words(text: str) -> str:
    if _UNSTORABLE.search(text):
        raise Unreadable(Message("{value} holds a character that cannot be printed.", value=quoted(text)))
    return _tidy(text)


def read_currency_code(text: str) -> str:
    code = read_currency(text)
    if not re.fullmatch("[A-Z]{3}", code):
        raise Unreadable(Message("{value} is not a currency's ISO code, such as RUB or USD.", value=quoted(text)))
    return code


def _tidy(text: str) -> str:
    return re.sub(r"\r\n?", "\n", text).strip()


def refuse_ambiguous(text: str) -> str:
    """Return a text of figures that run to thousands, unless it holds one like `1,500`, which may be 1.5 or 1500."""
    doubtful = _LIKE_THOUSANDS.search(text)
    if doubtful:
        read_money(doubtful[0])  # refuses it, and says how to write either
    return text


def _read_amount(text: str) -> Decimal:
    return read_decimal(refuse_ambiguous(text))


def _read_switch(text: str) -> bool:
    return read_choice(text, {"yes": "yes", "no": "no"}) == "yes"


def _read_scope(text: str) -> bool:
    return read_choice(text, {"object": "object", "quote": "quote"}) == "object"


def _read_one_of(codes: Mapping[str, object], text: str) -> object:
    return codes[read_choice(text, {code: code for code in codes})]


def _write_series(items: list[object]) -> str:
    return "; ".join(map(str, items))


def _write_bounds(bounds: Interval | None) -> str:
    return "" if bounds is None else str(bounds)


@dataclass(frozen=True, slots=True)
class Spelling:
    read: Callable[[str], Any]  # of a list, one item
    write: Callable[[Any], Any] = write_value
    is_list: bool = False


# By the field's name, where its type does not say enough.
_SPELLINGS = {
    **dict.fromkeys(("exposure", "mean_payout", "mean_sum", "payout_deviation"), Spelling(_read_amount)),
    **dict.fromkeys(("coefficient_bounds", "rate_bounds", "size"), Spelling(read_band, _write_bounds)),
    "sums": Spelling(read_sum_ranges),
    "per_object": Spelling(_read_scope, lambda per_object: "object" if per_object else ""),
    "currencies": Spelling(read_currency_code, list, is_list=True),
    **dict.fromkeys(
        ("shares", "loss_ratios"), Spelling(lambda text: plain(read_percent(text)), _write_series, is_list=True)
    ),
    **dict.fromkeys(
        ("yearly_sums", "yearly_payouts"), Spelling(lambda text: plain(_read_amount(text)), _write_series, is_list=True)
    ),
    "due_months": Spelling(read_whole, _write_series, is_list=True),
}


@cache
def spelling_of(field: "models.Field[Any, Any]") -> Spelling:
    if field.name in _SPELLINGS:
        return _SPELLINGS[field.name]
    if field.choices:
        return Spelling(partial(_read_one_of, {str(code): code for code, _ in field.flatchoices}))
    if hasattr(field, "form_class"):
        return Spelling(field.form_class.read)  # what admin reads the field with
    if isinstance(field, models.BooleanField):
        return Spelling(_read_switch)
    if isinstance(field, models.IntegerField):
        return Spelling(read_whole)
    return Spelling(read_date if isinstance(field, models.DateField) else read_words)
