"""A version's own settings, in short forms. A new setting needs only its name in one of the `SECTIONS`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib.admin.utils import flatten_fieldsets
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from office.form_fields import PercentRangesField, ShareField
from office.i18n import localize
from office.text import Wording
from tariffs.admin.fields import CurrencyListField
from tariffs.admin.locking import OptimisticLockMixin
from tariffs.admin.merging import MergingForm
from tariffs.admin.per_cent import from_per_cent, in_per_cent_field, reads_per_cent
from tariffs.models import Version
from tariffs.rating.phrases import months_in_words
from tariffs.rating.terms import MONTHS_IN_YEAR, TermBeyondYear, TermRule
from tariffs.versions.checks import ErrorCode
from tariffs.versions.differences import value_of
from tariffs.versions.parts import set_term_table
from tariffs.versions.settings import currency_removal_faults, errors_brought_by, uses_statistics
from tariffs.versions.titles import label_of

_MONTHS = {f"month_{months}": months for months in range(1, MONTHS_IN_YEAR + 1)}
_COLUMNS = {column.name: column for column in Version._meta.fields}


class SectionForm(OptimisticLockMixin, MergingForm):
    """Refuses a value that the checks would call an error, where the box that mends it is on the same page."""

    class Meta(MergingForm.Meta):
        field_classes = {"allowed_loads": PercentRangesField, "currencies": CurrencyListField}
        widgets = dict.fromkeys(("term_rule", "beyond_bounds", "premium_decimals"), forms.RadioSelect)
        help_texts = {
            "guarantee": _("The chance that premiums cover the claims. Usually 0.95."),
            "load": _("Needed for rates from statistics, for a commission, and to let a quote lower it."),
            "currencies": _("Such as RUB; USD; EUR. The first is the default. Empty: roubles."),
            "beyond_bounds": _("This goes for the bounds on each risk's rate too."),
            "cap": _("No rate goes above it, whatever the coefficients. Empty: no cap."),
            "minimum_premium": _("For the whole quote, in its currency."),
            "term_rule": _("Saving with another rule removes the term table."),
            "allows_risk_increase": _("The surcharge is the premium × K × the share of the days that are left."),
            "risk_increase_range": _("Such as 1.04–1.50."),
            "refund_whole_months": _("Otherwise a started month is refunded whole."),
        }

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        settings = {name: value for name, value in self.cleaned_data.items() if name in _COLUMNS}
        if "currencies" in settings:
            for why in currency_removal_faults(self.instance, settings["currencies"]):
                self.refuse("currencies", why)
        for finding in errors_brought_by(self.instance, settings):
            if finding.field in self.cleaned_data and finding.code != ErrorCode.TERM_MONTH_MISSING:
                self.refuse(finding.field, finding.why)
        return self.cleaned_data

    def save_related_rows(self) -> None:
        """Save whatever the form holds beyond the version's own columns."""


class _TermRuleForm(SectionForm):
    in_per_cent = in_per_cent_field()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.rows = {row.months: row for row in self.instance.term_rows.all()}
        for name, months in _MONTHS.items():
            self.fields[name].label = capfirst(localize(months_in_words(months)))
            self.initial[name] = self.rows[months].factor if months in self.rows else None

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("term_rule") != TermRule.TABLE:
            self.discard("term_beyond_year", TermBeyondYear.DAYS.value)
            for name in _MONTHS:
                self.discard(name, None)
        factors = {name: self.cleaned_data[name] for name in _MONTHS if self.cleaned_data.get(name) is not None}
        if reads_per_cent(self, max(factors.values(), default=0)):
            self.cleaned_data |= {name: from_per_cent(factor) for name, factor in factors.items()}
        for name, factor in factors.items():
            if factor <= 0:
                self.add_error(name, _("It must be above 0."))
        return super().clean()

    def save_related_rows(self) -> None:
        typed = {months: self.cleaned_data[name] for name, months in _MONTHS.items()}
        set_term_table(self.instance, {months: factor for months, factor in typed.items() if factor is not None})


TermForm = type("TermForm", (_TermRuleForm,), {name: ShareField(required=False) for name in _MONTHS})


@dataclass(frozen=True, slots=True)
class Section:
    title: StrOrPromise
    fieldsets: Any
    form: type[SectionForm] = SectionForm

    def fieldsets_for(self, version: Version) -> Any:
        """Leave out the method where every rate is stated."""
        if uses_statistics(version):
            return self.fieldsets
        return [fieldset for fieldset in self.fieldsets if fieldset is not _METHOD]

    def summary(self, version: Version) -> Iterator[tuple[Wording, object]]:
        """Yield the label and the value of each figure or choice that was set. Texts are too long for it."""
        for name in flatten_fieldsets(self.fieldsets_for(version)):
            column = _COLUMNS.get(name)
            if column is None or name.endswith(("_ru", "_en")):
                continue
            if name in _ALWAYS_SUMMARISED or getattr(version, name) != column.get_default():
                yield label_of(version, name), value_of(version, column)


def section_with(field: str) -> str:
    """Return the name of the section in which a setting is edited."""
    for name, section in SECTIONS.items():
        if field in flatten_fieldsets(section.fieldsets):
            return name
    return "general"


def _both(*names: str) -> tuple[tuple[str, str], ...]:
    return tuple((f"{name}_ru", f"{name}_en") for name in names)


_ALWAYS_SUMMARISED = ("guarantee", "term_rule")
_METHOD = (_("Rates from statistics"), {"fields": (("quantile_table", "guarantee"), ("contracts", "rate_decimals"))})

SECTIONS = {
    "general": Section(
        _("Name, currencies and load"),
        (
            (None, {"fields": _both("name", "description")}),
            (_("On the quote form"), {"fields": (*_both("object_label", "count_label"), "currencies")}),
            _METHOD,
            (_("Load"), {"fields": (("load", "allowed_loads"), Version.LOAD_PARTS)}),
        ),
    ),
    "term": Section(
        _("Term of cover"),
        (
            (None, {"fields": ("term_rule",)}),
            (
                _("Term table"),
                {
                    "classes": ["for-term-table"],
                    "description": _(
                        "The share of the annual premium: 0.75 or 75%. A row or a column from Excel can be pasted."
                    ),
                    "fields": (tuple(_MONTHS), "in_per_cent", "term_beyond_year"),
                },
            ),
        ),
        TermForm,
    ),
    "bounds": Section(
        _("Bounds and rounding"),
        (
            (_("Bounds"), {"fields": (("coefficient_bounds", "beyond_bounds"), ("cap", "minimum_premium"))}),
            (_("Rounding"), {"fields": (("final_rate_decimals", "premium_decimals"),)}),
        ),
    ),
    "endorsements": Section(
        _("Changes to an issued quote"),
        (
            (_("Increase of risk"), {"fields": ("allows_risk_increase", "risk_increase_range", "charge_excess_only")}),
            (
                _("Sums and counts"),
                {
                    "description": _(
                        "Changes of sums and counts need the term rule “months / 12” and no cap on the rate."
                    ),
                    "fields": ("allows_sum_change", "allows_count_change", "allows_indexation", "refund_whole_months"),
                },
            ),
            (_("Early termination"), {"fields": ("allows_termination", "termination_keeps_load")}),
            (
                _("Amendments, and refunds by the ground of termination"),
                {
                    "description": _("An amendment covers any change of the objects, sums and facts."),
                    "fields": (
                        "amendments",
                        ("refund_risk_ceased", "refund_refusal", "refund_agreement"),
                        ("refund_cooling_off", "cooling_off_days"),
                    ),
                },
            ),
        ),
    ),
    "document": Section(
        _("Texts of the methodology"),
        (
            (_("Approval"), {"fields": (*_both("approved_by"), ("order_number", "order_date"), *_both("actuary"))}),
            (
                _("General provisions"),
                {"fields": _both("insurance_rules", "legal_basis", "definitions", "insured_event", "provisions")},
            ),
            (_("Statistics"), {"classes": ["collapse"], "fields": _both("sources", "statistics_unit")}),
        ),
    ),
}
