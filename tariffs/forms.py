"""Form fields that read values as people type them, through the one reader."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from tariffs.language import plain
from tariffs.rating.bands import Interval, Ranges
from tariffs.reading import dates, intervals, numbers
from tariffs.reading.errors import Unreadable
from tariffs.speech import current_language, say, typing_conventions


def as_typed(value: object) -> str:
    """A stored value as its reader would type it, in a form that reads back the same."""
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        whole, _, fraction = plain(value).partition(".")
        # Spaces between thousands are unambiguous in both languages; a comma is not.
        grouped = f"{int(whole):,}".replace(",", " ") if len(whole.lstrip("-")) > 4 else whole
        return grouped + ("," if current_language() == "ru" else ".") + fraction if fraction else grouped
    text = "" if value is None else say(value)
    return text.replace(",", " ") if isinstance(value, Interval | Ranges) and current_language() == "en" else text


class TypedField(forms.Field):
    """A text box whose `read` turns what was typed into an exact value."""

    read: Callable[..., Any]
    attrs: dict[str, str] = {"inputmode": "decimal", "class": "figure"}

    def to_python(self, value: Any) -> Any:
        if value is None or (isinstance(value, str) and not value.strip()):
            return None
        try:
            return self.read_typed(value)
        except Unreadable as error:
            raise ValidationError(capfirst(say(error.message)), code=error.code) from error

    def read_typed(self, value: Any) -> Any:
        return type(self).read(value, typing_conventions())

    def prepare_value(self, value: Any) -> str:
        return value if isinstance(value, str) else as_typed(value)

    def has_changed(self, initial: Any, data: Any) -> bool:
        """Typed digits are data: 0.470 is a change from 0.47."""
        try:
            return not self.disabled and as_typed(self.to_python(data)) != self.prepare_value(initial)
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
    read = numbers.read_money


class WholeField(TypedField):
    read = numbers.read_whole


class DateField(TypedField):
    read = dates.read_date
    attrs = {"class": "date"}


class _IntervalField(TypedField):
    attrs = {}

    def read_typed(self, value: Any) -> Any:
        return value if isinstance(value, Interval | Ranges) else type(self).read(value)


class CellField(_IntervalField):
    read = intervals.read_cell


class BandField(_IntervalField):
    read = intervals.read_band


class RangesField(_IntervalField):
    read = intervals.read_ranges
