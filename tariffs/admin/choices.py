"""The choices on the page of their input: a page of them at a time, with a search."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from office.parsing.choices import ChoiceReader
from office.parsing.errors import Unreadable
from tariffs.admin.part_forms import ChildForm, ChildFormSet, ChildInline, code_is_taken
from tariffs.models import Choice, Input
from tariffs.rating.inputs import InputType
from tariffs.rating.limits import MAX_CHOICES
from tariffs.versions.choices import removal_faults, search_choices, too_many_choices
from tariffs.versions.codes import suggest_code
from tariffs.versions.references import rename_references

_PAGE_SIZE = 50


class ChoiceForm(ChildForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["code"].required = False
        self.fields["code"].widget.attrs["placeholder"] = _("made from the name")


class ChoiceFormSet(ChildFormSet):
    """Shows one page of the choices, and validates it against all of them."""

    parameters: QueryDict  # of the page's address

    @property
    def is_wanted(self) -> bool:
        return bool(self.instance.type == InputType.CHOICE)

    @cached_property
    def stored(self) -> list[Choice]:
        return list(super().get_queryset())

    @property
    def query(self) -> str:
        return self.parameters.get("q", "")

    @cached_property
    def page(self) -> "Page[Choice] | None":
        """None once the form is sent: it then comes back with the rows that it had."""
        if self.is_bound:
            return None
        return Paginator(search_choices(self.stored, self.query), _PAGE_SIZE).get_page(self.parameters.get("page"))

    def get_queryset(self) -> Any:
        return self.stored if self.page is None else self.page.object_list

    def clean(self) -> None:
        kept = self.kept_forms
        if not self.is_wanted or not all(form.is_valid() for form in kept):
            return
        shown_ids = {form.instance.pk for form in self.forms}
        removed_ids = shown_ids - {form.instance.pk for form in kept} - {None}
        self._assign_codes(removed_ids)
        choices = [form.instance for form in kept] + [choice for choice in self.stored if choice.pk not in shown_ids]
        faults = list(self._read_special_values(choices))
        if removed_ids:
            as_stored = Input.objects.get(pk=self.instance.pk)  # the form may be giving it another code
            faults += map(localize, removal_faults(as_stored, Choice.objects.filter(pk__in=removed_ids)))
        if len(choices) > MAX_CHOICES:
            faults.append(localize(too_many_choices(len(choices))))
        if faults:
            raise ValidationError(faults)

    def _assign_codes(self, removed_ids: set[int]) -> None:
        """Refuse the typed codes that are taken, and then make up those that were left blank.

        A code that another row gives up in this very save is not free yet: the database takes a row at a time.
        """
        remaining = Choice.objects.filter(input=self.instance.pk or 0).exclude(pk__in=removed_ids)
        taken = set(remaining.values_list("code", flat=True))
        for form in sorted(self.kept_forms, key=lambda form: not form.cleaned_data["code"]):
            choice, old_code = form.instance, form.initial.get("code")
            others = taken - {old_code}
            choice.code = form.cleaned_data["code"] or suggest_code(choice.name_ru, choice.name_en, others)
            if choice.code in others:
                form.add_error("code", code_is_taken(choice.code))
            taken.add(choice.code)

    def _read_special_values(self, choices: Iterable[Choice]) -> Iterable[str]:
        """Set the input's default and its value for “none” from the names that were typed. Yield the faults."""
        read_choice = ChoiceReader({choice.code: choice.name for choice in choices})
        new_codes = {form.initial.get("code"): form.instance.code for form in self.kept_forms}
        for name, text in self.instance.typed_special_values.items():
            try:
                setattr(self.instance, name, text and read_choice(new_codes.get(text, text)))
            except Unreadable as error:
                yield f"{capfirst(self.instance._meta.get_field(name).verbose_name)}: {localize(error.message)}"

    def save(self, commit: bool = True) -> list[Any]:
        if not self.is_wanted:
            return []  # the input's form has deleted them all, and not just this page of them
        choices = super().save()
        for form in self.kept_forms:
            old_code = form.initial.get("code")
            if old_code and old_code != form.instance.code:
                rename_references(form.instance, old_code)
        return choices


class ChoiceInline(ChildInline):
    model = Choice
    form = ChoiceForm
    formset = ChoiceFormSet
    template = "admin/tariffs/choices.html"
    fields = (("name_ru", "name_en", "code"),)

    def get_extra(self, request: HttpRequest, obj: Input | None = None, **options: Any) -> int:
        return 0 if obj and obj.type == InputType.CHOICE and obj.choices.exists() else 2

    def get_formset(self, request: HttpRequest, obj: Input | None = None, **options: Any) -> Any:
        formset: Any = super().get_formset(request, obj, **options)
        formset.parameters = request.GET  # the class is made anew for each request
        return formset
