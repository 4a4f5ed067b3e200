"""A factor of any of the three kinds. Its page shows only what the chosen kind needs."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from tariffs.admin import table_files
from tariffs.admin.grid_field import GridField, redraw_grid
from tariffs.admin.part_forms import NamedPartForm
from tariffs.admin.parts import PartAdmin
from tariffs.grids.texts import as_texts
from tariffs.models import Factor, Input, Risk
from tariffs.rating.formulas import Formula, FormulaError, parse_condition, parse_formula
from tariffs.rating.inputs import InputType
from tariffs.versions.checks.factors import RESERVED_CODES
from tariffs.versions.checks.findings import check_coefficients
from tariffs.versions.formula_names import in_codes
from tariffs.versions.parts import limit_to_risks

# The fields that only one kind has, with what they hold for any other.
_OWN_FIELDS: dict[str, dict[str, object]] = {
    Factor.Kind.RANGE: {"allowed": None},
    Factor.Kind.TABLE: {"row_input": None, "column_input": None, "grid": None},
    Factor.Kind.FORMULA: {"formula": ""},
}
_NEEDED: dict[str, str] = {Factor.Kind.RANGE: "allowed", Factor.Kind.TABLE: "row_input", Factor.Kind.FORMULA: "formula"}
_HINTS = {
    "kind": _("Saving with another kind removes the range, table or formula of the former one."),
    "column_input": _("Empty: the table has one column."),
    "formula": _(
        "Such as min(2; 0.8 + Power / 500). Call an input by its name or its code; the code is what is saved."
    ),
    "required_when": _("Such as months <> 12. Empty: it may be left out."),
    "allowed_when": _("Such as Age >= 18 and Transport = Road. Empty: always."),
}


class FactorForm(NamedPartForm):
    reserved_codes = RESERVED_CODES

    grid = GridField()
    risks = forms.ModelMultipleChoiceField(
        Risk.objects.none(),
        label=_("Applies only to these risks"),
        help_text=_("With none ticked, it applies to every risk."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    class Meta(NamedPartForm.Meta):
        widgets = {"kind": forms.RadioSelect}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        choosers: dict[str, Any] = self.fields
        choosers["risks"].queryset = self.version.risks.all()
        choosers["row_input"].queryset = choosers["column_input"].queryset = self.version.inputs.all()
        for name, hint in _HINTS.items():
            self.fields[name].help_text = hint
        factor = self.instance
        limits = set(factor.limits.values_list("risk", flat=True)) if factor.pk else set()
        self.initial["risks"] = [risk.pk for risk in self.version.risks.all() if risk.pk in limits]
        self.initial["grid"] = as_texts(load_grid(factor)) if factor.row_input else laid_out([], None, None)
        self.table: Grid | None = None

    @property
    def inputs(self) -> list[Input]:
        return list(self.version.inputs.prefetch_related("choices"))

    @property
    def drawn_grid(self) -> object:
        picked = {str(row.pk): row for row in self.inputs}
        axes = (grid_input(picked.get(str(self[name].value()))) for name in ("row_input", "column_input"))
        return self.fields["grid"].draw(self["grid"].value(), *axes)  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        kind = typed.get("kind")
        for other in _OWN_FIELDS.keys() - {kind}:
            for name, blank in _OWN_FIELDS[other].items():
                self.errors.pop(name, None)
                typed[name] = blank
        if kind != self.instance.kind == Factor.Kind.RANGE:  # else the methodology would derive a range that is gone
            typed |= {"derivation_ru": "", "derivation_en": ""}
        # A range may be left to the page that derives it from statistics.
        if kind and not typed.get(_NEEDED[kind], True) and self.data.get("then") != "bounds":
            self.add_error(_NEEDED[kind], self.fields[_NEEDED[kind]].error_messages["required"])
        for finding in check_coefficients(typed.get("allowed") or (), self.fields["allowed"].label, None):
            self.add_error("allowed", localize(finding.why))
        self._parse({"formula": parse_formula, "required_when": parse_condition, "allowed_when": parse_condition})
        if typed.get("row_input") and "column_input" in typed:
            self._read_grid(typed["row_input"], typed["column_input"])
        return typed

    def _parse(self, parsers: Mapping[str, Callable[..., Formula]]) -> None:
        inputs = self.inputs
        names = {
            row.code: tuple(choice.code for choice in row.choices.all()) if row.type == InputType.CHOICE else None
            for row in inputs
        }
        for name, parse in parsers.items():
            if not (typed := self.cleaned_data.get(name)):
                continue
            with suppress(FormulaError):  # what is in codes already stays as it was typed
                parse(typed, names)
                continue
            try:
                self.cleaned_data[name] = parse(in_codes(typed, inputs), names).source
            except FormulaError as error:
                self.add_error(name, localize(error.message))

    def _read_grid(self, row_input: Input, column_input: Input | None) -> None:
        if row_input == column_input:
            self.add_error("column_input", _("The row and the column must be picked by two different inputs."))
            return
        field: Any = self.fields["grid"]
        try:
            self.table = field.read(self.cleaned_data["grid"], grid_input(row_input), grid_input(column_input))
        except forms.ValidationError as error:
            self.add_error("grid", error)

    def save_related_rows(self) -> None:
        super().save_related_rows()
        limit_to_risks(self.instance, self.cleaned_data["risks"])
        save_grid(self.instance, self.table)


@admin.register(Factor)
class FactorAdmin(PartAdmin):
    form = FactorForm
    change_form_template = "admin/tariffs/factor.html"
    add_title = _("New coefficient")
    extra_views = {
        "grid": ("grid/", redraw_grid),
        "download": ("<int:pk>/table.<slug:suffix>", table_files.download),
        "upload": ("<int:pk>/upload/", table_files.upload),
    }
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en", "code"), "kind")}),
        (_("Range"), {"classes": ["for-range"], "fields": ("allowed", ("derivation_ru", "derivation_en"))}),
        (_("Table"), {"classes": ["for-table"], "fields": (("row_keys", "column_key"), "grid")}),
        (_("Formula"), {"classes": ["for-formula"], "fields": ("formula",)}),
        (
            _("In documents"),
            {"fields": (("description_ru", "description_en"),)},
        ),
        (
            _("Limits and conditions"),
            {"classes": ["collapse", "conditions"], "fields": ("risks", ("required_when", "allowed_when"))},
        ),
    )

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"kind": request.GET.get("kind", Factor.Kind.RANGE)}

    def next_url(self, then: str, row: Any) -> str:
        if then == "bounds" and row.kind == Factor.Kind.RANGE:
            return reverse("base_rates:bounds", args=[row.pk])
        if then == "upload" and row.kind == Factor.Kind.TABLE:
            return reverse("admin:tariffs_factor_upload", args=[row.pk])
        return super().next_url(then, row)
