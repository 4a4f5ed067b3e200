"""Which form field edits which column."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst

from office.form_fields import BandField, DateField, ListField, RangesField, WholeField
from office.i18n import localize
from office.intervals import Ranges
from office.parsing.currencies import read_currency
from office.parsing.errors import Unreadable
from office.parsing.numbers import read_whole
from office.parsing.text import read_text

_LONGEST_TEXT = 100_000


class PrintableTextField(forms.CharField):
    """Takes only text that a document can print, with the line ends that the product file has."""

    def to_python(self, value: Any) -> str:
        try:
            return read_text(value or "", self.max_length or _LONGEST_TEXT)
        except Unreadable as error:
            raise ValidationError(capfirst(localize(error.message)), code=error.code) from error


class RateBandField(BandField):
    """Bounds on a rate, which may be typed with per cent signs."""

    def read_typed(self, value: Any) -> Any:
        return super().read_typed(value.replace("%", "") if isinstance(value, str) else value)


class FiledRangesField(RangesField):
    """Ranges of a coefficient, whose edges a filed tariff may print in either order."""

    def read_typed(self, value: Any) -> Ranges:
        return Ranges(tuple(interval.ascending() for interval in super().read_typed(value)))


class CurrencyListField(ListField):
    separator = re.compile(r"[;,\t]|(?<=[A-Za-z]{3}) ")

    def read_item(self, text: str) -> str:
        return read_currency(text)


class WholeListField(ListField):
    def read_item(self, text: str) -> int:
        return read_whole(text)


def formfield_for(column: "models.Field[Any, Any]", **options: Any) -> forms.Field | None:
    """Return the form field for a column. Numbers and dates go through our readers, without admin's widgets."""
    own: dict[str, Any] = {
        "label": capfirst(column.verbose_name),
        "help_text": column.help_text,
        "required": not column.blank,
        "initial": column.get_default() if column.has_default() else None,
    }
    if column.choices:
        return column.formfield(**options)
    if "form_class" in options:
        field_class: type[forms.Field] = options.pop("form_class")
        return field_class(**own | options)
    if isinstance(column, models.IntegerField):
        return WholeField(**own | options)
    if isinstance(column, models.DateField):
        return DateField(**own | options)
    if isinstance(column, models.TextField):
        options.setdefault("widget", forms.Textarea({"rows": 2}))
    if isinstance(column, models.TextField | models.CharField):
        options["form_class"] = PrintableTextField
    return column.formfield(**options)
