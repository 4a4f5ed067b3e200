"""The forms of a version's parts, and of the rows inside a part, such as perils and choices."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import Model
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.i18n import localize
from office.parsing.choices import match_key
from tariffs.admin.fields import formfield_for
from tariffs.admin.locking import OptimisticLockMixin
from tariffs.admin.merging import MergingForm
from tariffs.models import Risk
from tariffs.rating.formulas import Formula, FormulaError
from tariffs.rating.inputs import Input
from tariffs.versions.codes import suggest_code
from tariffs.versions.compiling import facts_of
from tariffs.versions.formula_names import Parser, in_names, parse_typed
from tariffs.versions.inputs import built_in_code_fault
from tariffs.versions.parts import limit_to_risks, next_position, reorder
from tariffs.versions.references import rename_references

CODE_HINT = gettext_lazy("For programs, files and formulas. Empty: it is made from the name.")
_FORMULAS = ("formula", "when", "allowed_when", "required_when")


def code_is_taken(code: str) -> ValidationError:
    return ValidationError(_("The code %(code)s is already taken."), code="unique", params={"code": code})


def name_is_taken(model: type[Model]) -> str:
    return _("%(kind)s with this name already exists.") % {"kind": capfirst(model._meta.verbose_name)}


class PartForm(OptimisticLockMixin, MergingForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.instance.version = self.version
        self.stored_formulas = {name: self.initial[name] for name in _FORMULAS if self.initial.get(name)}
        for name, source in self.stored_formulas.items():
            self.initial[name] = in_names(source, self.version, self.facts)

    @cached_property
    def facts(self) -> dict[str, Input]:
        """All that the draft's tables and formulas may read."""
        return facts_of(self.version)

    def parse(self, name: str, parser: Parser) -> Formula | None:
        """Parse a field that holds a formula or a condition, and keep it in codes. A fault goes to the field."""
        if not self.cleaned_data.get(name):
            return None
        typed = self.cleaned_data[name]
        if name in self.stored_formulas and name not in self.changed_data:
            typed = self.stored_formulas[name]
        try:
            formula = parse_typed(parser, typed, self.version, self.facts)
        except FormulaError as error:
            self.add_error(name, localize(error.message))
            return None
        self.cleaned_data[name] = formula.source
        return formula

    def save_related_rows(self) -> None:
        """Save whatever the form holds beyond the row's own columns."""


class CodedPartForm(PartForm):
    """Edits a part that has a code: makes one if none is typed, and carries a new one into what refers to it."""

    reserved_codes: Collection[str] = ()
    named_by = "name"  # the text from which a code is made
    told_apart_by: tuple[str, ...] = ("name_ru",)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["code"].required = False
        self.fields["code"].help_text = CODE_HINT
        self.siblings = type(self.instance).objects.filter(version=self.version).exclude(pk=self.instance.pk)
        if self.instance.pk is None:
            self.instance.position = next_position(self.siblings)

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        if typed.get("code") in self.taken_codes():
            self.add_error("code", code_is_taken(typed["code"]))
        elif typed.get("code") == "":
            russian, english = typed.get(f"{self.named_by}_ru", ""), typed.get(f"{self.named_by}_en", "")
            typed["code"] = suggest_code(russian, english, self.avoided_codes())
        return typed

    def validate_unique(self) -> None:
        """Refuse a new part that repeats another, as Save, Back and Save would make it."""
        super().validate_unique()
        if self.instance.pk is None and not self.errors.keys() & set(self.told_apart_by):
            own = [match_key(getattr(self.instance, name)) for name in self.told_apart_by]
            if any(list(map(match_key, values)) == own for values in self.siblings.values_list(*self.told_apart_by)):
                self.add_error(self.told_apart_by[0], name_is_taken(type(self.instance)))

    def taken_codes(self) -> set[str]:
        return {*self.siblings.values_list("code", flat=True), *self.reserved_codes}

    def avoided_codes(self) -> set[str]:
        """Return the codes that are not suggested."""
        return self.taken_codes()

    def save_related_rows(self) -> None:
        old_code = self.initial.get("code")
        if old_code and old_code != self.instance.code:
            rename_references(self.instance, old_code)


class FactForm(CodedPartForm):
    """Edits an input or a list. Formulas know both by their codes, among those of the built-in facts."""

    def taken_codes(self) -> set[str]:
        own = {*self.version.inputs.values_list("code", flat=True), *self.version.lists.values_list("code", flat=True)}
        return own - {self.instance.code} | set(self.reserved_codes)

    def avoided_codes(self) -> set[str]:
        return self.taken_codes() | self.facts.keys() - {self.instance.code}

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        code = self.cleaned_data.get("code")
        if code in self.facts and code != self.instance.code:
            self.refuse("code", built_in_code_fault(self.version, code))
        return self.cleaned_data


class RiskLimitedForm(CodedPartForm):
    """Edits a factor or a rule, which may be limited to some of the risks."""

    only_risks = forms.ModelMultipleChoiceField(
        Risk.objects.none(),
        label=gettext_lazy("Applies only to these risks"),
        help_text=gettext_lazy("With none ticked, it applies to every risk."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["only_risks"].queryset = self.version.risks.all()  # type: ignore[attr-defined]
        if self.instance.pk:
            self.initial["only_risks"] = list(self.instance.risks.values_list("pk", flat=True))

    def save_related_rows(self) -> None:
        super().save_related_rows()
        limit_to_risks(self.instance, self.cleaned_data["only_risks"])


class ChildForm(MergingForm):
    def clean(self) -> dict[str, Any] | None:
        self.errors.pop("id", None)  # a row that somebody else has deleted is made again from what was typed
        return super().clean()


class ChildFormSet(forms.BaseInlineFormSet[Any, Any, Any]):
    @property
    def is_wanted(self) -> bool:
        """Whether the parent, as it was sent, has such rows. If not, they are hidden, and are not validated."""
        return True

    def is_valid(self) -> bool:
        return not self.is_wanted or super().is_valid()

    @property
    def forms_in_order(self) -> list[Any]:
        """The forms as the page had them, where each row sends its prefix."""
        sent: Any = self.data
        places = {prefix: place for place, prefix in enumerate(sent.getlist(f"{self.prefix}-order") if sent else ())}
        return sorted(self.forms, key=lambda form: places.get(form.prefix, len(places)))

    def has_changed(self) -> bool:
        return super().has_changed() or self.forms_in_order != self.forms

    @property
    def kept_forms(self) -> list[Any]:
        """The forms of the rows that there will be: neither removed, nor added and left blank."""
        if not self.is_wanted:
            return []
        filled = (form for form in self.forms_in_order if form.has_changed() or not form.empty_permitted)
        return [form for form in filled if not form["DELETE"].data]

    def save(self, commit: bool = True) -> list[Any]:
        kept = self.kept_forms
        for form in self.forms:
            if form.instance.pk is not None and form not in kept:
                form.instance.delete()
        siblings = self.model.objects.filter(**{self.fk.name: self.instance})
        for form in kept:
            if form.instance.pk is None:
                setattr(form.instance, self.fk.name, self.instance)
                form.instance.position = next_position(siblings)
            if form.instance.pk is None or form.has_changed():
                form.instance.save()
        if self.forms_in_order != self.forms:
            reorder(siblings, [form.instance.pk for form in kept])
        return [form.instance for form in kept]


class ChildInline(admin.StackedInline[Any, Any]):
    template = "admin/tariffs/rows.html"
    form: Any = ChildForm
    formset = ChildFormSet
    extra = 0

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> forms.Field | None:
        return formfield_for(db_field, **options)
