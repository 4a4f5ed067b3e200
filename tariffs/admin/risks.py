"""A risk with its perils, beside the base rate that they give."""

from contextlib import suppress
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from office.faults import Code
from office.form_fields import MeanField
from office.i18n import localize
from tariffs.actuarial.statistics import MAX_PERILS, PerilStatistics
from tariffs.admin.part_forms import ChildForm, ChildInline, CodedPartForm
from tariffs.admin.parts import PartAdmin
from tariffs.base_rates.preview import preview_saved, preview_typed
from tariffs.models import Peril, Risk

_FREQUENCY = ("probability", "claims", "exposure")
_PAYOUT = ("mean_payout", "mean_sum", "payout_ratio")


class PerilForm(ChildForm):
    class Meta(ChildForm.Meta):
        field_classes = dict.fromkeys(("exposure", "mean_payout", "mean_sum", "payout_deviation"), MeanField)

    def clean(self) -> dict[str, Any] | None:
        """A wrong figure is refused. A missing one may yet come from an estimate or a register."""
        super().clean()
        figures: dict[str, Any] = {
            name: self.cleaned_data.get(name) for name in (*_FREQUENCY, *_PAYOUT, "payout_deviation")
        }
        for fault in PerilStatistics(**figures).faults(unread=set(self.errors)):
            if fault.code is not Code.REQUIRED:
                self.add_error(fault.field, localize(fault.message))
        return self.cleaned_data


class PerilInline(ChildInline):
    model = Peril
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
    form = CodedPartForm
    change_form_template = "admin/tariffs/risk.html"
    add_title = _("New risk")
    inlines = (PerilInline,)
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en"), ("covers_ru", "covers_en"))}),
        (
            _("Contracts and the approved rate"),
            {"fields": (("contracts", "approved_rate", "reference_rate"), ("rate_note_ru", "rate_note_en"))},
        ),
        (_("On the quote form"), {"fields": (("default_sum", "exclusive_group", "code"),)}),
    )

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form = context["adminform"].form
        context["preview"] = (
            preview_typed(form.version, request.POST) if form.is_bound else preview_saved(form.instance)
        )
        return super().render_change_form(request, context, *args, **options)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        form.instance.perils_as_posted = {row.prefix: row.instance.pk for row in formsets[0].kept_forms}

    def next_url(self, then: str, row: Any) -> str:
        """The button beside a peril names its form, since a new peril had no id to name."""
        with suppress(KeyError):
            return reverse("base_rates:estimate", args=[row.perils_as_posted[then]])
        return super().next_url(then, row)
