"""An input with its choices."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from office.form_fields import as_typed
from office.i18n import localize, typing_conventions
from office.parsing.errors import Unreadable
from office.text import Listed, Message, Text, plain
from tariffs.admin import choice_lists
from tariffs.admin.choices import ChoiceInline
from tariffs.admin.part_forms import CodedPartForm
from tariffs.admin.parts import PartAdmin
from tariffs.grids.headings import HeadingFormat
from tariffs.models import ControlExample, Input
from tariffs.rating import inputs as rating
from tariffs.rating.inputs import InputType
from tariffs.rating.parsing import fact_reader
from tariffs.versions.checks.inputs import RESERVED_CODES
from tariffs.versions.compiling import compile_input
from tariffs.versions.references import uses_of

_SPECIAL_VALUES = ("default", "none_value")
_ONLY_FOR_NUMBERS = {"unit_ru": "", "unit_en": "", "bounds": None, "shown_as_duration": False}


def _names(rows: Iterable[object]) -> str:
    return localize(Listed(Message("“{name}”", name=row) for row in rows))


class InputForm(CodedPartForm):
    reserved_codes = RESERVED_CODES

    class Meta(CodedPartForm.Meta):
        widgets = {"type": forms.RadioSelect}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["default"].help_text = _("A number, or the name of a choice.")
        for name in _SPECIAL_VALUES:
            self.fields[name] = forms.CharField(
                label=self.fields[name].label, help_text=self.fields[name].help_text, required=False
            )
            self.initial[name] = self._as_typed(getattr(self.instance, name))

    def _as_typed(self, stored: str) -> str:
        with suppress(ArithmeticError):  # a file may have brought in anything; the checks say so
            if stored and self.instance.type == InputType.CHOICE:
                return HeadingFormat(compile_input(self.instance)).write(stored)
            return stored and as_typed(Decimal(stored))
        return stored

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        kind = typed.get("type")
        if self.instance.pk and kind and (kind == InputType.CHOICE) != (self.instance.type == InputType.CHOICE):
            self._refuse_if_used()
        # What a choice is called is known only with the choices' own forms, which take it from here.
        self.instance.typed_special_values = {name: typed.get(name, "") for name in _SPECIAL_VALUES}
        if kind == self.instance.type == InputType.CHOICE:  # one that is left alone stays, whatever it is renamed
            untouched = (name for name in _SPECIAL_VALUES if name not in self.changed_data)
            self.instance.typed_special_values |= {name: getattr(self.instance, name) for name in untouched}
        typed |= dict.fromkeys(_SPECIAL_VALUES, "")
        if kind == InputType.CHOICE:
            for name, blank in _ONLY_FOR_NUMBERS.items():
                self.errors.pop(name, None)
                typed[name] = blank
        elif kind:
            self._read_numbers(rating.Input("", Text(), InputType(kind), Text(typed.get("unit_ru", ""))))
        return typed

    def _refuse_if_used(self) -> None:
        users = [user for user in uses_of(self.instance) if not isinstance(user, ControlExample)]
        if users:
            why = gettext("It cannot turn from a list into a number, or back, while these use it: %(users)s.")
            self.add_error("type", why % {"users": _names(users)})

    def _read_numbers(self, spec: rating.Input) -> None:
        for name, text in self.instance.typed_special_values.items():
            try:
                self.cleaned_data[name] = text and plain(Decimal(fact_reader(spec)(text, typing_conventions())))
            except Unreadable as error:
                self.add_error(name, capfirst(localize(error.message)))

    def save_related_rows(self) -> None:
        super().save_related_rows()
        if self.instance.type != InputType.CHOICE:
            self.instance.choices.all().delete()


@admin.register(Input)
class InputAdmin(PartAdmin):
    form = InputForm
    add_title = _("New input")
    inlines = (ChoiceInline,)
    change_form_template = "admin/tariffs/input.html"
    extra_views = {
        "list": ("<int:pk>/list/", choice_lists.upload),
        "download": ("<int:pk>/choices.xlsx", choice_lists.download),
    }
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en", "code"), "type")}),
        (
            _("The number"),
            {"classes": ["for-numbers"], "fields": (("unit_ru", "unit_en", "bounds"), "shown_as_duration")},
        ),
        (_("On the quote form"), {"fields": ("required", ("default", "none_value"), ("help_ru", "help_en"))}),
    )

    def next_url(self, then: str, row: Any) -> str:
        if then == "list" and row.type == InputType.CHOICE:
            return reverse("admin:tariffs_input_list", args=[row.pk])
        return super().next_url(then, row)
