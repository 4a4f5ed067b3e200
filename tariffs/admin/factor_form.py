"""The form of a factor of any role and kind. It keeps only what the chosen kind needs."""

from dataclasses import replace
from functools import cached_property
from statistics import median_low
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from tariffs.admin.fields import FiledRangesField
from tariffs.admin.grid_field import MAX_BOXES, DrawnGrid, GridField, draw_grid, role_or_coefficient
from tariffs.admin.part_forms import RiskLimitedForm
from tariffs.admin.per_cent import from_per_cent, in_per_cent_field, reads_per_cent
from tariffs.admin.table_keys import RowKeysField, key_choices
from tariffs.grids.reading import FaultyGrid, read_grid
from tariffs.grids.storing import count_boxes, empty_table, load_table, save_table
from tariffs.grids.texts import as_texts, fitted_to_keys
from tariffs.models import Factor
from tariffs.rating.formulas import parse_condition, parse_formula
from tariffs.rating.operations import Role
from tariffs.rating.operations.order import RESERVED_CODES
from tariffs.rating.tables import Table
from tariffs.versions.checks.findings import check_coefficients
from tariffs.versions.factors import key_faults
from tariffs.versions.parts import delete_contents

# The fields that only one kind has, with what they hold for any other. The kind cannot do without the first.
_OWN_FIELDS: dict[str, dict[str, object]] = {
    Factor.Kind.RANGE: {"allowed": None},
    Factor.Kind.TABLE: {"row_keys": [], "column_key": "", "interpolate": False},
    Factor.Kind.FORMULA: {"formula": ""},
}


class FactorForm(RiskLimitedForm):
    reserved_codes = RESERVED_CODES

    row_keys = RowKeysField(label=_("Rows are picked by"), required=False)
    column_key = forms.ChoiceField(
        label=_("Columns are picked by"), help_text=_("Empty: the table has one column."), required=False
    )
    grid = GridField()
    in_per_cent = in_per_cent_field()
    clear_table = forms.BooleanField(label=_("Empty the table, to fill it anew"), required=False)

    class Meta(RiskLimitedForm.Meta):
        field_classes = {"allowed": FiledRangesField}
        widgets = {"role": forms.RadioSelect, "kind": forms.RadioSelect}
        help_texts = {
            "kind": _("Saving with another kind removes the range, table or formula of the former one."),
            "per_object": _("For a value that the underwriter chooses: it gets a box in each object's row."),
            "interpolate": _("Head each row with one number. Between two rows the value lies on a straight line."),
            "formula": _("Such as min(2; 0.8 + Power / 500), or just a number."),
            "required_when": _("Such as months <> 12. Empty: it may be left out."),
            "allowed_when": _("Such as Age >= 18 and Transport = Road. Empty: always."),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        fields: dict[str, Any] = self.fields
        fields["column_key"].choices = key_choices(self.facts)
        fields["row_keys"].offer(key_choices(self.facts))
        self.new_table: Table | None = None  # None leaves the stored one alone
        if self.has_grid:
            self.initial["grid"] = as_texts(self._stored_table())

    @cached_property
    def has_grid(self) -> bool:
        """Whether the page has the table in boxes. A larger one is only shown, and is edited in a spreadsheet."""
        if self.is_bound:
            return "grid_width" in self.data
        return self.instance.pk is None or count_boxes(self.instance) <= MAX_BOXES

    @cached_property
    def drawn_grid(self) -> DrawnGrid:
        picked = Factor(row_keys=self["row_keys"].value() or [], column_key=self["column_key"].value() or "")
        faults = self.fields["grid"].faults  # type: ignore[attr-defined]
        role = role_or_coefficient(self["role"].value())
        return draw_grid(self["grid"].value(), empty_table(picked, self.facts), role, faults)

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        if "kind" not in typed or "role" not in typed:
            return typed
        self._discard_other_kinds(typed["kind"])
        if self.data.get("then") != "bounds" or typed["kind"] != Factor.Kind.RANGE:  # that page derives the range
            self.require(next(iter(_OWN_FIELDS[typed["kind"]])))
        role, label = Role(typed["role"]), self.fields["allowed"].label
        for finding in check_coefficients(typed.get("allowed") or (), label, None, role):
            self.refuse("allowed", finding.why)
        self.parse("formula", parse_formula)
        self.parse("required_when", parse_condition)
        self.parse("allowed_when", parse_condition)
        if typed.get("row_keys") and "column_key" in typed:
            self._clean_table(role)
        return typed

    def _discard_other_kinds(self, kind: str) -> None:
        for other in _OWN_FIELDS.keys() - {kind}:
            for name, blank in _OWN_FIELDS[other].items():
                self.discard(name, blank)
        was_range = self.instance.kind == Factor.Kind.RANGE
        if was_range and kind != Factor.Kind.RANGE:  # else the methodology would derive a range that is gone
            self.discard("derivation_ru", "")
            self.discard("derivation_en", "")

    def _clean_table(self, role: Role) -> None:
        picked = Factor(**{name: self.cleaned_data[name] for name in _OWN_FIELDS[Factor.Kind.TABLE]})
        shape = empty_table(picked, self.facts)
        faults = key_faults(shape)
        for name, why in faults.items():
            self.refuse(name, why)
        if faults:
            return
        if self.has_grid:
            self._read_grid(shape, role)
        elif self.cleaned_data["clear_table"]:
            self.new_table = shape
        elif {"role", *_OWN_FIELDS[Factor.Kind.TABLE]} & set(self.changed_data):
            self._refit_stored_table(shape, role)

    def _read_grid(self, shape: Table, role: Role) -> None:
        field: Any = self.fields["grid"]
        try:
            self.new_table = field.read(self.cleaned_data["grid"], shape, role)
        except forms.ValidationError as error:
            self.add_error("grid", error)
        else:
            if role is Role.TERM and self.new_table:
                self._offer_per_cent(self.new_table)

    def _offer_per_cent(self, table: Table) -> None:
        """Offer to read term factors as per cent. The median decides, since many years do have a large factor."""
        highs = [cell.high for line in table.cells for cell in line if cell and cell.high]
        if highs and reads_per_cent(self, median_low(highs)):
            cells = tuple(tuple(cell and cell.with_edges(from_per_cent) for cell in line) for line in table.cells)
            self.new_table = replace(table, cells=cells)

    def _refit_stored_table(self, shape: Table, role: Role) -> None:
        try:
            self.new_table = read_grid(fitted_to_keys(as_texts(self._stored_table()), shape.row_keys), shape, role)
        except FaultyGrid as error:
            why = _("The saved table does not fit these settings: %(why)s Empty it, and upload one that does.")
            self.add_error("clear_table", why % {"why": localize(next(iter(error.faults.values())))})

    def _stored_table(self) -> Table:
        if self.instance.pk and self.instance.row_keys:
            return load_table(self.instance, self.facts)
        return empty_table(Factor(), self.facts)

    def save_related_rows(self) -> None:
        super().save_related_rows()
        if self.instance.kind != Factor.Kind.TABLE:
            delete_contents(self.instance)
        elif self.new_table is not None:
            save_table(self.instance, self.new_table)
