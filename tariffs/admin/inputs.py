"""An input with its choices."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from office.form_fields import as_typed
from office.i18n import typing_conventions
from office.parsing.errors import Unreadable
from office.text import Text, plain
from tariffs.admin import choice_lists
from tariffs.admin.choices import ChoiceInline
from tariffs.admin.part_forms import FactForm
from tariffs.admin.parts import PartAdmin
from tariffs.grids.headings import HeadingFormat
from tariffs.models import Input
from tariffs.rating import inputs as rating
from tariffs.rating.formulas import parse_formula
from tariffs.rating.inputs import NUMBER_TYPES, InputType
from tariffs.rating.parsing import fact_reader
from tariffs.versions.checks.inputs import RESERVED_CODES
from tariffs.versions.compiling import compile_input
from tariffs.versions.inputs import circle_fault, order_inputs, type_change_fault
from tariffs.versions.parts import delete_contents

# Where an input's value comes from. For a list's members it is the list's id.
_QUOTE, _OBJECT, _FORMULA = "quote", "object", "formula"
_SPECIAL_VALUES = ("default", "none_value")
_ONLY_FOR_NUMBERS = {"unit_ru": "", "unit_en": "", "bounds": None, "shown_as_duration": False}


class InputForm(FactForm):
    reserved_codes = RESERVED_CODES

    source = forms.ChoiceField(label=_("Its value is"), widget=forms.RadioSelect)
    default = forms.CharField(
        label=_("Default value"), help_text=_("A number, a date, or the name of a choice."), required=False
    )
    none_value = forms.CharField(
        label=_("Value that means “none”"), help_text=_("It counts as left out."), required=False
    )

    class Meta(FactForm.Meta):
        widgets = {"type": forms.RadioSelect}
        help_texts = {
            "formula": _("Such as years(Date of birth), or 100 * object_sum / Value. A whole number is rounded down.")
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.lists = {str(row.pk): row for row in self.version.lists.all()}
        sources = {_QUOTE: gettext("entered once for the quote"), _OBJECT: gettext("entered for each object")}
        for pk, row in self.lists.items():
            sources[pk] = gettext("entered for each member of the list “%(name)s”") % {"name": row}
        sources[_FORMULA] = gettext("computed by a formula")
        self.fields["source"].choices = sources  # type: ignore[attr-defined]
        self.initial.setdefault("source", self._stored_source())
        for name in _SPECIAL_VALUES:
            self.initial[name] = self._as_typed(getattr(self.instance, name))

    def _stored_source(self) -> str:
        if self.instance.formula:
            return _FORMULA
        if self.instance.member_of_id:
            return str(self.instance.member_of_id)
        return _OBJECT if self.instance.per_object else _QUOTE

    def _as_typed(self, stored: str) -> str:
        if not stored:
            return ""
        if self.instance.type == InputType.CHOICE:
            return HeadingFormat(compile_input(self.instance)).write(stored)
        with suppress(ArithmeticError, ValueError):  # a file may have brought in anything; the checks say so
            return as_typed(date.fromisoformat(stored) if self.instance.type == InputType.DATE else Decimal(stored))
        return stored

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        kind = typed.get("type")
        if self.instance.pk and kind:
            self.refuse("type", type_change_fault(self.instance, kind))
        if kind not in NUMBER_TYPES:
            for name, blank in _ONLY_FOR_NUMBERS.items():
                self.discard(name, blank)
        if "source" in typed:
            self._clean_source(typed["source"], kind)
        self._clean_special_values(kind)
        return typed

    def _clean_source(self, source: str, kind: str | None) -> None:
        if source != self._stored_source():
            self.instance.per_object = source == _OBJECT
            self.instance.member_of = self.lists.get(source)
        if source != _FORMULA:
            self.discard("formula", "")
            return
        self.discard("default", "")
        if kind not in NUMBER_TYPES:
            self.add_error("type", _("A formula gives a number, so a computed input is a whole or a decimal number."))
        self.require("formula")
        formula = self.parse("formula", parse_formula)
        if formula and self.instance.pk:
            self.refuse("formula", circle_fault(self.instance, formula))

    def _clean_special_values(self, kind: str | None) -> None:
        """Read the default and the value for “none”. For a choice that is left to the forms of the choices."""
        texts = {name: self.cleaned_data.get(name, "") for name in _SPECIAL_VALUES}
        self.cleaned_data |= dict.fromkeys(_SPECIAL_VALUES, "")
        self.instance.typed_special_values = texts
        if kind == self.instance.type == InputType.CHOICE:
            for name in texts.keys() - set(self.changed_data):  # one that is left alone stays, whatever it is renamed
                texts[name] = getattr(self.instance, name)
        elif kind and kind != InputType.CHOICE:
            read = fact_reader(rating.Input("", Text(), InputType(kind), Text(self.cleaned_data.get("unit_ru", ""))))
            for name, text in texts.items():
                try:
                    self.cleaned_data[name] = text and _as_stored(read(text, typing_conventions()))
                except Unreadable as error:
                    self.refuse(name, error.message)

    def save_related_rows(self) -> None:
        super().save_related_rows()
        if self.instance.type != InputType.CHOICE:
            delete_contents(self.instance)
        order_inputs(self.version)


def _as_stored(fact: Any) -> str:
    return fact.isoformat() if isinstance(fact, date) else plain(Decimal(fact))


@admin.register(Input)
class InputAdmin(PartAdmin):
    form = InputForm
    add_title = _("New input")
    inlines = (ChoiceInline,)
    extra_views = {
        "list": ("<int:pk>/list/", choice_lists.upload),
        "download": ("<int:pk>/choices.xlsx", choice_lists.download),
    }
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en", "code"), ("type", "source"))}),
        (_("Formula"), {"classes": ["for-computed", "with-names"], "fields": ("formula",)}),
        (
            _("The number"),
            {"classes": ["for-numbers"], "fields": (("unit_ru", "unit_en", "bounds"), "shown_as_duration")},
        ),
        (_("On the quote form"), {"fields": ("required", ("default", "none_value"), ("help_ru", "help_en"))}),
    )

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"source": request.GET.get("source", _QUOTE)}

    def next_url(self, then: str, row: Any) -> str:
        if then == "list" and row.type == InputType.CHOICE:
            return reverse("admin:tariffs_input_list", args=[row.pk])
        return super().next_url(then, row)
