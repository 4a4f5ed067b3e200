"""Form fields that read values as people type them, through the one reader."""

import re
from collections.abc import Callable, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from office.i18n import current_language, localize, typing_conventions
from office.intervals import Interval, Ranges
from office.parsing import dates, intervals, money, numbers
from office.parsing.cells import is_blank, is_empty
from office.parsing.conventions import Conventions
from office.parsing.errors import Unreadable
from office.text import plain

# Three decimals after up to three digits look like a group of thousands.
_LIKE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")

_LONGEST_ID = 18


def as_typed(value: object) -> str:
    """Write a stored value as its reader would type it, in a form that reads back the same."""
    if value is None:
        return ""
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        return _number_as_typed(value)
    text = localize(value)
    if isinstance(value, Interval | Ranges) and current_language() == "en":
        return text.replace(",", " ")
    return text


def _number_as_typed(number: Decimal | int) -> str:
    whole, _, fraction = plain(number).partition(".")
    if len(whole.lstrip("-")) > 4:
        # Spaces between thousands are unambiguous in both languages; a comma is not.
        whole = f"{int(whole):,}".replace(",", " ")
    if not fraction:
        return whole
    return whole + _decimal_mark() + fraction


def _decimal_mark() -> Literal[",", "."]:
    return "," if current_language() == "ru" else "."


def whole_or_none(given: object) -> int | None:
    """Read an id or a counter that a page of ours sent back. None unless it is one that a database can hold."""
    text = str(given)
    if text.isdecimal() and len(text) <= _LONGEST_ID:
        return int(text)
    return None


def moment_or_none(sent: object) -> datetime | None:
    """Read a moment that one of our own pages wrote, with its time zone."""
    try:
        moment = datetime.fromisoformat(str(sent))
    except ValueError:
        return None
    return moment if moment.tzinfo and 1970 < moment.year < 9999 else None


def draft_revision(data: Mapping[str, Any]) -> int:
    """Read the draft's revision at the time when the page was drawn. A form without one counts as stale."""
    revision = whole_or_none(data.get("revision"))
    return -1 if revision is None else revision


class TypedField(forms.Field):
    """A text box whose `read` turns what was typed into an exact value."""

    read: Callable[..., Any]
    attrs: dict[str, str] = {"inputmode": "decimal", "class": "figure"}

    def to_python(self, value: Any) -> Any:
        if is_empty(value):
            return None
        try:
            return self.read_typed(value)
        except Unreadable as error:
            raise ValidationError(capfirst(localize(error.message)), code=error.code) from error

    def read_typed(self, value: Any) -> Any:
        return type(self).read(value, typing_conventions())

    def prepare_value(self, value: Any) -> str:
        return value if isinstance(value, str) else as_typed(value)

    def has_changed(self, initial: Any, data: Any) -> bool:
        """Compare the typed digits, which are data: 0.470 is a change from 0.47."""
        try:
            return not self.disabled and self.prepare_value(self.to_python(data)) != self.prepare_value(initial)
        except ValidationError:
            return True

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off", **self.attrs}


class NumberField(TypedField):
    read = numbers.read_decimal


class PercentField(TypedField):
    read = numbers.read_percent


class ProbabilityField(TypedField):
    read = numbers.read_probability


class MoneyField(TypedField):
    read = money.read_money


class MeanField(TypedField):
    """A mean sum or an exposure. `50,000` may well be fifty thousand, but in Russian `123,456` is a fraction."""

    def read_typed(self, value: Any) -> Any:
        # Without a zero at its end, a fraction has no shorter spelling that a refusal could offer.
        mark = _decimal_mark()
        is_fraction = isinstance(value, str) and re.search(rf"[{mark}][0-9]{{2}}[1-9]", value)
        return numbers.read_amount(value, Conventions(decimal_mark=mark if is_fraction else None))

    def prepare_value(self, value: Any) -> str:
        text = super().prepare_value(value)
        is_doubtful = not isinstance(value, str) and _LIKE_THOUSANDS.fullmatch(text) and text.endswith("0")
        return f"0{text}" if is_doubtful else text


class ShareField(TypedField):
    read = numbers.read_share


class WholeField(TypedField):
    read = numbers.read_whole


class DateField(TypedField):
    read = dates.read_date
    attrs = {"class": "date"}


class LastDayField(DateField):
    read = dates.read_last_day


class _IntervalField(TypedField):
    attrs = {}

    def read_typed(self, value: Any) -> Any:
        return value if isinstance(value, Interval | Ranges) else type(self).read(value)


class CellField(_IntervalField):
    read = intervals.read_cell


class BandField(_IntervalField):
    read = intervals.read_band

    def prepare_value(self, value: Any) -> str:
        """Write the band, with a dot where no word tells the language: `1,125–2` would be ambiguous."""
        text = super().prepare_value(value)
        is_bare = isinstance(value, Interval) and value.is_closed
        return text.replace(",", ".") if is_bare and _LIKE_THOUSANDS.search(text) else text


class RangesField(_IntervalField):
    read = intervals.read_ranges


class SumRangesField(_IntervalField):
    read = intervals.read_sum_ranges


class PercentRangesField(RangesField):
    def read_typed(self, value: Any) -> Any:
        return super().read_typed(value.replace("%", "") if isinstance(value, str) else value)


class ListField(TypedField):
    """Several values in one box, with semicolons between them. Its value is a list, as a JSON column holds it."""

    attrs = {}
    separator = re.compile(r"[;\t]|, ")

    def to_python(self, value: Any) -> list[Any]:
        return [] if is_blank(value) else super().to_python(value)

    def read_typed(self, value: Any) -> list[Any]:
        if isinstance(value, list):
            return value
        return [self.read_item(text) for text in self.separator.split(value) if text.strip()]

    def prepare_value(self, value: Any) -> str:
        return value if isinstance(value, str) else "; ".join(map(self.write_item, value or ()))

    def read_item(self, text: str) -> object:
        raise NotImplementedError

    def write_item(self, item: Any) -> str:
        return str(item)


class FigureListField(ListField):
    """Percentages, or what `read` reads. They are kept as texts with a dot, so that JSON keeps their digits."""

    read = numbers.read_percent
    separator = re.compile(r"[;\t]|, |(?<=[.,][0-9][0-9]) +(?=[0-9]+[.,])")  # a pasted column arrives with spaces

    def read_item(self, text: str) -> str:
        return plain(type(self).read(text, typing_conventions()))

    def write_item(self, item: Any) -> str:
        return as_typed(Decimal(item))


class AmountListField(FigureListField):
    read = numbers.read_amount
    separator = re.compile(r"[;\t]")
