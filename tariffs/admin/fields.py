"""Which form field edits which column."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst

from office.form_fields import DateField, WholeField
from office.i18n import localize
from office.parsing.errors import Unreadable
from office.parsing.text import read_text

_LONGEST_TEXT = 100_000


class PrintableTextField(forms.CharField):
    """Takes only text that a document can print, with the line ends that the product file has."""

    def to_python(self, value: Any) -> str:
        try:
            return read_text(value or "", self.max_length or _LONGEST_TEXT)
        except Unreadable as error:
            raise ValidationError(capfirst(localize(error.message)), code=error.code) from error


def formfield_for(column: "models.Field[Any, Any]", **options: Any) -> forms.Field | None:
    """Return the form field for a column. Numbers and dates go through our readers, without admin's widgets."""
    if column.choices or "form_class" in options:
        return column.formfield(**options)
    if isinstance(column, models.IntegerField | models.DateField):
        field_class = DateField if isinstance(column, models.DateField) else WholeField
        own = {"label": capfirst(column.verbose_name), "help_text": column.help_text, "required": not column.blank}
        return field_class(**own | options)
    if isinstance(column, models.TextField):
        options.setdefault("widget", forms.Textarea({"rows": 2}))
    if isinstance(column, models.TextField | models.CharField):
        options["form_class"] = PrintableTextField
    return column.formfield(**options)
