"""A risk with its perils, beside the base rate that they give."""

from contextlib import suppress
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from office.faults import Code
from office.form_fields import AmountListField, FigureListField, MeanField, SumRangesField
from tariffs.actuarial.statistics import MAX_PERILS, PerilStatistics
from tariffs.admin.fields import RateBandField
from tariffs.admin.part_forms import ChildForm, ChildFormSet, ChildInline, CodedPartForm
from tariffs.admin.parts import PartAdmin
from tariffs.base_rates.preview import preview_saved, preview_typed
from tariffs.models import Peril, Risk, Version
from tariffs.models.risks import YEARLY_FIGURES
from tariffs.versions.settings import uses_statistics

_FREQUENCY = ("probability", "claims", "exposure")
_PAYOUT = ("mean_payout", "mean_sum", "payout_ratio")
_STATED, _BY_FACTOR, _STATISTICS, _TREND = "stated", "factor", "statistics", "trend"
_YEARS: dict[str, object] = {**{name: [] for name in YEARLY_FIGURES}, "first_year": None, "guarantee": None}


class RiskForm(CodedPartForm):
    """Asks only for what the source of the risk's base rate needs."""

    source = forms.ChoiceField(
        label=_("Its base rate is"),
        choices={
            _STATED: _("stated as one figure"),
            _BY_FACTOR: _("taken from a table of base rates"),
            _STATISTICS: _("computed from statistics"),
            _TREND: _("computed from the trend of yearly loss ratios (Methodology No. 2)"),
        },
        widget=forms.RadioSelect,
    )

    class Meta(CodedPartForm.Meta):
        field_classes = {
            "sums": SumRangesField,
            "rate_bounds": RateBandField,
            "loss_ratios": FigureListField,
            "yearly_sums": AmountListField,
            "yearly_payouts": AmountListField,
        }
        widgets = {"rate_unit": forms.RadioSelect}
        help_texts = {
            "sums": _("Such as 500 000–5 000 000, or 30 000; 50 000, or “2 000 000 or more”. Empty: any."),
            "loss_ratios": _("3 to 6 years, the earliest first: 0.18; 0.26; 0.29."),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["source"] = _source_of(self.instance) if self.instance.pk else self._likely_source()

    def _likely_source(self) -> str:
        """Guess that a new risk is rated as the last one is."""
        last = self.siblings.last()
        if last:
            return _source_of(last)
        return _STATISTICS if uses_statistics(self.version) else _STATED

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        source = self.cleaned_data.get("source")
        self.instance.keeps_perils = source == _STATISTICS  # for the perils' own forms
        if source == _STATED:
            self.require("approved_rate")
        elif source == _BY_FACTOR:
            self.discard("approved_rate", None)
        if source in (_STATED, _BY_FACTOR):
            self.discard("reference_rate", None)
        if source != _STATISTICS:
            self.discard("contracts", None)
        if source == _TREND:
            self._check_years()
        else:
            for name, blank in _YEARS.items():
                self.discard(name, blank)
        return self.cleaned_data

    def _check_years(self) -> None:
        if self.errors.keys() & _YEARS.keys():
            return
        typed = Risk(**{name: self.cleaned_data[name] for name in _YEARS})
        history = typed.history_in(Version(guarantee=self.version.guarantee, load=Decimal()))  # the checks ask for f
        if history is None:
            self.require("loss_ratios")
        for fault in history.faults() if history else ():
            self.refuse(fault.field, fault.message)


def _source_of(risk: Risk) -> str:
    if risk.has_years:
        return _TREND
    if risk.perils.exists():
        return _STATISTICS
    return _BY_FACTOR if risk.approved_rate is None else _STATED


class PerilForm(ChildForm):
    class Meta(ChildForm.Meta):
        field_classes = dict.fromkeys(("exposure", "mean_payout", "mean_sum", "payout_deviation"), MeanField)

    def clean(self) -> dict[str, Any] | None:
        """Refuse a wrong figure. A missing one may yet come from an estimate or a register."""
        super().clean()
        figures: dict[str, Any] = {
            name: self.cleaned_data.get(name) for name in (*_FREQUENCY, *_PAYOUT, "payout_deviation")
        }
        for fault in PerilStatistics(**figures).faults(unread=set(self.errors)):
            if fault.code is not Code.REQUIRED:
                self.refuse(fault.field, fault.message)
        return self.cleaned_data


class PerilFormSet(ChildFormSet):
    """Keeps the perils only of a risk whose rate is computed from them."""

    @property
    def is_wanted(self) -> bool:
        return bool(self.instance.keeps_perils)


class PerilInline(ChildInline):
    model = Peril
    formset = PerilFormSet
    form = PerilForm
    template = "admin/tariffs/perils.html"
    min_num = 1
    max_num = MAX_PERILS
    fieldsets = (
        (None, {"classes": ["peril-name"], "fields": (("name_ru", "name_en"),)}),
        (None, {"fields": (_FREQUENCY, _PAYOUT)}),
        (
            _("The spread of payouts, notes"),
            {"classes": ["collapse"], "fields": ("payout_deviation", ("note_ru", "note_en"))},
        ),
    )


@admin.register(Risk)
class RiskAdmin(PartAdmin):
    form = RiskForm
    change_form_template = "admin/tariffs/risk.html"
    add_title = _("New risk")
    inlines = (PerilInline,)
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en"), ("covers_ru", "covers_en"), "clause", ("source", "rate_unit"))}),
        (
            _("The years"),
            {
                "classes": ["for-trend"],
                "description": _("Give the loss ratios, or each year's sum insured and payouts."),
                "fields": ("loss_ratios", ("yearly_sums", "yearly_payouts"), ("first_year", "guarantee")),
            },
        ),
        (
            _("Base rate"),
            {
                "classes": ["for-own-rate"],
                "fields": (("approved_rate", "reference_rate", "contracts"), ("rate_note_ru", "rate_note_en")),
            },
        ),
        (_("Sums and bounds"), {"fields": (("sums", "default_sum"), "rate_bounds")}),
        (_("On the quote form"), {"fields": (("exclusive_group", "code"),)}),
    )

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form = context["adminform"].form
        if form.is_bound:
            context["preview"] = preview_typed(form.version, request.POST)
        else:
            context["preview"] = preview_saved(form.instance)
        context["has_statistics"] = form["source"].value() == _STATISTICS
        context["has_years"] = form["source"].value() == _TREND
        return super().render_change_form(request, context, *args, **options)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        form.instance.perils_as_posted = {row.prefix: row.instance.pk for row in formsets[0].kept_forms}

    def next_url(self, then: str, row: Any) -> str:
        """Go to the estimate of a peril. Its button names its form, since a new peril had no id to name."""
        with suppress(KeyError):
            return reverse("base_rates:estimate", args=[row.perils_as_posted[then]])
        return super().next_url(then, row)
