"""The page that multiplies base rates, tables or a part of one table by a factor, after a preview."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.form_fields import NumberField, WholeField, whole_or_none
from office.i18n import localize
from tariffs.admin.base import change_url, posted, render_page, version_or_404
from tariffs.admin.locking import DraftActionForm
from tariffs.models import Factor, Version
from tariffs.versions.compiling import facts_of
from tariffs.versions.drafts import editing
from tariffs.versions.parts import makes_base_rate
from tariffs.versions.scaling import Scale, ScalingPlan, apply_scaling, plan_scaling
from tariffs.versions.titles import TableTitles

_MAX_LINES_TO_TICK = 300
_MAX_FACTOR = 1000


class ScalingForm(DraftActionForm):
    """Offers the draft's rates, tables and ranges to tick, or, given one `table`, its rows and columns."""

    factor = NumberField(
        label=gettext_lazy("Multiply by"), help_text=gettext_lazy("1.1 adds a tenth, and 0.9 takes a tenth off.")
    )
    decimals = WholeField(
        label=gettext_lazy("Round to decimals"), help_text=gettext_lazy("Half up. Empty: no rounding."), required=False
    )

    def __init__(self, version: Version, data: Any, table: Factor | None) -> None:
        super().__init__(version, data)
        self.table = table
        if table:
            titles = TableTitles(table, facts_of(version))
            for name, label, lines in (("rows", _("Rows"), table.rows), ("columns", _("Columns"), table.columns)):
                if 1 < lines.count() <= _MAX_LINES_TO_TICK:
                    self._offer(name, label, {line: localize(titles.line(line)) for line in lines.all()}, ticked=True)
            return
        factors = list(version.factors.exclude(kind=Factor.Kind.FORMULA))
        risks = version.risks.prefetch_related("perils")
        rated = [risk for risk in risks if risk.approved_rate is not None or risk.has_statistics]
        self._offer("risks", _("Base rates of the risks"), {risk: str(risk) for risk in rated}, ticked=True)
        bases = {factor: str(factor) for factor in factors if makes_base_rate(factor)}
        self._offer("bases", _("Tables of base rates, and additions"), bases, ticked=True)
        others = {factor: str(factor) for factor in factors if factor not in bases}
        self._offer("others", _("Coefficients"), others, ticked=False)

    def _offer(self, name: str, label: str, rows: dict[Any, str], ticked: bool) -> None:
        if rows:
            choices = {row.pk: title for row, title in rows.items()}
            self.fields[name] = forms.TypedMultipleChoiceField(
                label=label,
                choices=choices,
                coerce=int,
                initial=list(choices) if ticked else [],
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def clean_factor(self) -> Any:
        if not 0 < self.cleaned_data["factor"] <= _MAX_FACTOR:
            raise forms.ValidationError(_("It must be above 0, and at most %(limit)s.") % {"limit": _MAX_FACTOR})
        return self.cleaned_data["factor"]

    def clean_decimals(self) -> Any:
        if not 0 <= (self.cleaned_data["decimals"] or 0) <= 10:
            raise forms.ValidationError(_("Give from 0 to 10 decimals."))
        return self.cleaned_data["decimals"]

    def plan(self) -> ScalingPlan:
        typed = self.cleaned_data
        scale = Scale(typed["factor"], typed["decimals"])
        if self.table:
            return plan_scaling(self.version, scale, [], [self.table], typed.get("rows"), typed.get("columns"))
        factors = self.version.factors.filter(pk__in=[*typed.get("bases", ()), *typed.get("others", ())])
        return plan_scaling(self.version, scale, self.version.risks.filter(pk__in=typed.get("risks", ())), factors)

    @property
    def fingerprint(self) -> str:
        """What was asked for. Only the same thing as was previewed is applied."""
        return repr(sorted(self.cleaned_data.items()))


@transaction.atomic
def scale(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    if version.is_published:
        return redirect(change_url(version))
    table = version.factors.filter(kind=Factor.Kind.TABLE, pk=whole_or_none(request.GET.get("table")) or 0).first()
    form = ScalingForm(version, posted(request), table)
    plan = form.plan() if form.is_valid() else None
    if plan and plan.count and not plan.faults and request.POST.get("apply") == form.fingerprint:
        with editing(version, None):
            apply_scaling(plan)
        messages.success(request, _("Figures multiplied: %(count)s.") % {"count": localize(plan.count)})
        return redirect(change_url(table or version))
    title = _("Multiply: %(what)s") % {"what": table} if table else _("Multiply by a factor")
    return render_page(request, "scale", title, version=version, form=form, plan=plan)
