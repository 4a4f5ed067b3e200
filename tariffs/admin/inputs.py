"""An input with its choices."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from office.form_fields import as_typed
from office.i18n import localize, typing_conventions
from office.parsing.errors import Unreadable
from office.text import Listed, Message, Text, plain
from tariffs.admin.part_forms import ChildForm, ChildFormSet, ChildInline, NamedPartForm, code_is_taken
from tariffs.admin.parts import PartAdmin
from tariffs.grids.reading import read_heading
from tariffs.grids.texts import heading_text
from tariffs.models import Choice, Input
from tariffs.rating import inputs as rating
from tariffs.rating.inputs import InputType
from tariffs.rating.parsing import fact_reader
from tariffs.versions.checks.inputs import RESERVED_CODES
from tariffs.versions.codes import suggest_code
from tariffs.versions.compiling import compile_input
from tariffs.versions.references import factors_using, rename_references, uses_of

_STAND_INS = ("default", "none_value")
_ONLY_FOR_NUMBERS = {"unit_ru": "", "unit_en": "", "bounds": None, "shown_as_duration": False}


def _names(rows: Iterable[object]) -> str:
    return localize(Listed(Message("“{name}”", name=row) for row in rows))


class InputForm(NamedPartForm):
    reserved_codes = RESERVED_CODES

    class Meta(NamedPartForm.Meta):
        widgets = {"type": forms.RadioSelect}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["default"].help_text = _("A number, or the name of a choice.")
        for name in _STAND_INS:
            self.fields[name] = forms.CharField(
                label=self.fields[name].label, help_text=self.fields[name].help_text, required=False
            )
            self.initial[name] = self._as_typed(getattr(self.instance, name))

    def _as_typed(self, stored: str) -> str:
        with suppress(ArithmeticError):  # a file may have brought in anything; the checks say so
            if stored and self.instance.type == InputType.CHOICE:
                return heading_text(compile_input(self.instance), stored)
            return stored and as_typed(Decimal(stored))
        return stored

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        kind = typed.get("type")
        if self.instance.pk and kind and (kind == InputType.CHOICE) != (self.instance.type == InputType.CHOICE):
            self._refuse_if_used()
        # What a choice is called is known only with the choices' own forms, which take it from here.
        self.instance.typed_stand_ins = {name: typed.get(name, "") for name in _STAND_INS}
        if kind == self.instance.type == InputType.CHOICE:  # one that is left alone stays, whatever it is renamed
            untouched = (name for name in _STAND_INS if name not in self.changed_data)
            self.instance.typed_stand_ins |= {name: getattr(self.instance, name) for name in untouched}
        typed |= dict.fromkeys(_STAND_INS, "")
        if kind == InputType.CHOICE:
            for name, blank in _ONLY_FOR_NUMBERS.items():
                self.errors.pop(name, None)
                typed[name] = blank
        elif kind:
            self._read_numbers(rating.Input("", Text(), InputType(kind), Text(typed.get("unit_ru", ""))))
        return typed

    def _refuse_if_used(self) -> None:
        if users := factors_using(self.instance):
            why = gettext("It cannot turn from a list into a number, or back, while these use it: %(users)s.")
            self.add_error("type", why % {"users": _names(users)})

    def _read_numbers(self, spec: rating.Input) -> None:
        for name, text in self.instance.typed_stand_ins.items():
            try:
                self.cleaned_data[name] = text and plain(Decimal(fact_reader(spec)(text, typing_conventions())))
            except Unreadable as error:
                self.add_error(name, capfirst(localize(error.message)))

    def save_related_rows(self) -> None:
        super().save_related_rows()
        if self.instance.type != InputType.CHOICE:
            self.instance.choices.all().delete()


class ChoiceForm(ChildForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["code"].required = False
        self.fields["code"].widget.attrs["placeholder"] = _("made from the name")


class ChoicesFormSet(ChildFormSet):
    def clean(self) -> None:
        if self.instance.type != InputType.CHOICE or not all(form.is_valid() for form in self.kept_forms):
            return
        removed = [form.instance for form in self.initial_forms if form.instance.pk and form not in self.kept_forms]
        others = list(self.get_queryset().exclude(pk__in=[form.instance.pk or 0 for form in self.forms]))
        self._settle_codes(gone={choice.pk for choice in removed})
        choices = [*(form.instance for form in self.kept_forms), *others]
        faults = [*self._used(removed), *self._settle_stand_ins(choices)]
        if faults:
            raise ValidationError(faults)

    def _settle_codes(self, gone: set[int]) -> None:
        """A code that another row gives up in this very save is not free yet: the database takes a row at a time."""
        stored = self.model.objects.filter(input=self.instance.pk or 0).exclude(pk__in=gone)
        holders: dict[str, object] = {choice.code: choice.pk for choice in stored}
        for form in sorted(self.kept_forms, key=lambda form: not form.cleaned_data["code"]):
            choice, typed = form.instance, form.cleaned_data["code"]
            holder = choice.pk or form.prefix
            taken = {code for code, other in holders.items() if other != holder}
            choice.code = typed or suggest_code(choice.name_ru, choice.name_en, taken)
            if choice.code in taken:
                form.add_error("code", code_is_taken(choice.code))
            holders.setdefault(choice.code, holder)

    def _used(self, removed: Iterable[Choice]) -> Iterable[str]:
        for choice in self.model.objects.filter(pk__in=[choice.pk for choice in removed]):
            if users := uses_of(choice):
                why = gettext("The choice “%(name)s” cannot be removed while these use it: %(users)s.")
                yield why % {"name": choice, "users": _names(users)}

    def _settle_stand_ins(self, choices: Iterable[Choice]) -> Iterable[str]:
        spec = rating.Input("", self.instance.name, InputType.CHOICE, choices={row.code: row.name for row in choices})
        codes = {form.initial.get("code"): form.instance.code for form in self.kept_forms}
        for name, text in self.instance.typed_stand_ins.items():
            try:
                setattr(self.instance, name, text and read_heading(spec, codes.get(text, text)))
            except Unreadable as error:
                yield f"{capfirst(self.instance._meta.get_field(name).verbose_name)}: {localize(error.message)}"

    def save(self, commit: bool = True) -> list[Any]:
        if self.instance.type != InputType.CHOICE:
            return []
        choices = super().save()
        for form in self.kept_forms:
            if (old := form.initial.get("code")) and old != form.instance.code:
                rename_references(form.instance, old)
        return choices


class ChoiceInline(ChildInline):
    model = Choice
    form = ChoiceForm
    formset = ChoicesFormSet
    template = "admin/tariffs/choices.html"
    fields = (("name_ru", "name_en", "code"),)

    def get_extra(self, request: Any, obj: Input | None = None, **options: Any) -> int:
        return 0 if obj and obj.type == InputType.CHOICE else 2


@admin.register(Input)
class InputAdmin(PartAdmin):
    form = InputForm
    add_title = _("New input")
    inlines = (ChoiceInline,)
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en", "code"), "type")}),
        (
            _("The number"),
            {"classes": ["for-numbers"], "fields": (("unit_ru", "unit_en", "bounds"), "shown_as_duration")},
        ),
        (_("On the quote form"), {"fields": ("required", ("default", "none_value"), ("help_ru", "help_en"))}),
    )
