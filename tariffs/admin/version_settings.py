"""A version's own settings, in four short forms."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from office.form_fields import PercentRangesField, ShareField
from office.i18n import localize
from tariffs.admin.locking import OptimisticLockMixin
from tariffs.admin.merging import MergingForm
from tariffs.models import Version
from tariffs.rating.phrases import months_in_words
from tariffs.rating.terms import MONTHS_IN_YEAR, TermRule
from tariffs.versions.checks import ErrorCode
from tariffs.versions.checks.settings import check_method
from tariffs.versions.parts import set_term_table

_MONTHS = {f"month_{months}": months for months in range(1, MONTHS_IN_YEAR + 1)}
_METHOD_FIELDS: dict[str, str] = {ErrorCode.UNKNOWN_GUARANTEE: "guarantee", ErrorCode.BAD_LOAD: "load"}
_HINTS = {
    "guarantee": _("The chance that premiums cover the claims. Usually 0.95."),
    "cap": _("No rate goes above it, whatever the coefficients. Empty: no cap."),
    "term_rule": _("Saving with another rule removes the term table."),
    "allows_risk_increase": _("The surcharge is the premium × K × the share of the days that are left."),
    "risk_increase_range": _("Such as 1.04–1.50."),
    "refund_whole_months": _("Otherwise a started month is refunded whole."),
}


class MethodChecksMixin(forms.BaseForm):
    """No base rate could be shown with these faults, so they do not wait for the checks."""

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = {name: self.cleaned_data.get(name) for name in ("quantile_table", "guarantee", "load")}
        figures = {"contracts": 1, "load": 0} | {name: value for name, value in typed.items() if value is not None}
        for finding in check_method(Version(**figures)):
            self.add_error(_METHOD_FIELDS[finding.code], localize(finding.why))
        return self.cleaned_data


class SectionForm(OptimisticLockMixin, MergingForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in _HINTS.keys() & self.fields.keys():
            self.fields[name].help_text = _HINTS[name]

    def save_related_rows(self) -> None:
        """Whatever the form holds beyond the version's own columns."""


class GeneralForm(MethodChecksMixin, SectionForm):
    class Meta(SectionForm.Meta):
        field_classes = {"allowed_loads": PercentRangesField}


class _TermRuleForm(SectionForm):
    class Meta(SectionForm.Meta):
        widgets = {"term_rule": forms.RadioSelect}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.rows = {row.months: row for row in self.instance.term_rows.all()}
        for name, months in _MONTHS.items():
            self.fields[name].label = capfirst(localize(months_in_words(months)))
            self.initial[name] = self.rows[months].factor if months in self.rows else None

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        for name in _MONTHS:
            if self.cleaned_data.get("term_rule") != TermRule.TABLE:
                self.errors.pop(name, None)
                self.cleaned_data[name] = None
            elif (factor := self.cleaned_data.get(name)) is not None and factor <= 0:
                self.add_error(name, _("It must be above 0."))
        return self.cleaned_data

    def save_related_rows(self) -> None:
        typed = {months: self.cleaned_data[name] for name, months in _MONTHS.items()}
        set_term_table(self.instance, {months: factor for months, factor in typed.items() if factor is not None})


TermForm = type("TermForm", (_TermRuleForm,), {name: ShareField(required=False) for name in _MONTHS})


@dataclass(frozen=True, slots=True)
class Section:
    title: StrOrPromise
    form: type[SectionForm]
    fieldsets: Any


def _both(*names: str) -> tuple[tuple[str, str], ...]:
    return tuple((f"{name}_ru", f"{name}_en") for name in names)


SECTIONS = {
    "general": Section(
        _("Name, method and load"),
        GeneralForm,
        (
            (None, {"fields": _both("name", "description", "count_label")}),
            (_("Methodology No. 1"), {"fields": (("quantile_table", "guarantee"), ("contracts", "rate_decimals"))}),
            (_("Load and cap"), {"fields": (("load", "commission"), ("allowed_loads", "cap"))}),
        ),
    ),
    "term": Section(
        _("Term of cover"),
        TermForm,
        (
            (None, {"fields": ("term_rule",)}),
            (
                _("Term table"),
                {
                    "classes": ["for-term-table"],
                    "description": _(
                        "The share of the annual premium: 0.75 or 75%. A row or a column from Excel can be pasted."
                    ),
                    "fields": (tuple(_MONTHS),),
                },
            ),
        ),
    ),
    "endorsements": Section(
        _("Changes to an issued quote"),
        SectionForm,
        (
            (None, {"fields": ("allows_risk_increase", "risk_increase_range", "charge_excess_only")}),
            (
                None,
                {
                    "description": _(
                        "Changes of sums and counts need the term rule “months / 12” and no cap on the rate."
                    ),
                    "fields": ("allows_sum_change", "allows_count_change", "allows_indexation", "refund_whole_months"),
                },
            ),
            (None, {"fields": ("allows_termination", "termination_keeps_load")}),
        ),
    ),
    "document": Section(
        _("Texts of the methodology"),
        SectionForm,
        (
            (_("Approval"), {"fields": (*_both("approved_by"), ("order_number", "order_date"))}),
            (_("General provisions"), {"fields": _both("insurance_rules", "legal_basis", "provisions")}),
            (_("Statistics"), {"fields": _both("sources", "statistics_unit")}),
        ),
    ),
}
