"""The pages on which a study's columns are chosen, and its relativities are read and written into a draft."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.charts import BarChart
from office.faults import Blocked
from office.form_fields import PercentField, draft_revision
from office.i18n import localize
from office.text import Message, round_half_up
from tariffs.actuarial.method import QUANTILE_TABLES, UNKNOWN_SPREAD, square_root
from tariffs.actuarial.relativities import Fit
from tariffs.base_rates.forms import decimals_field
from tariffs.models import Version
from underwriting.accounts.access import UserRequest
from underwriting.portfolio.experience.column_form import ColumnsForm
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.tariff_tables import Counterpart
from underwriting.portfolio.experience.totals import StudiedColumn
from underwriting.portfolio.experience.views import editors_only, get_or_post, study_context
from underwriting.portfolio.experience.writing import TablesPlan, write_tables
from underwriting.portfolio.jobs.lifecycle import read_again


class WritingForm(forms.Form):
    """The options of writing tables. It reads the query, so that what is written is what was shown."""

    decimals = decimals_field()
    loading = PercentField(
        label=gettext_lazy("Risk loading, in per cent of the basic part"),
        help_text=gettext_lazy("At first, as Methodology No. 1 gives it for this many claims."),
        validators=[MinValueValidator(0), MaxValueValidator(10_000)],
    )

    def __init__(self, query: dict[str, Any], version: Version, report: StudyReport) -> None:
        claims = sum(risk.total.claims for risk in report.risks.values())
        quantile = QUANTILE_TABLES[version.quantile_table].get(version.guarantee, 0)
        loading = round_half_up(100 * UNKNOWN_SPREAD * Fraction(quantile) / square_root(Fraction(claims)), 1)
        super().__init__({"decimals": "2", "loading": loading} | query)


def _context(request: UserRequest, pk: int) -> dict[str, Any]:
    context = study_context(request, pk)
    context["version"] = Version.objects.filter(pk=context["report"].parameters.version_id).first()
    if context["report"].totals is None:  # release 1.0.0 made it
        raise Http404
    return context


@editors_only
@get_or_post
def columns(request: UserRequest, pk: int) -> HttpResponse:
    context = _context(request, pk)
    job = context["job"]
    if job.owner != request.user:
        raise PermissionDenied
    form = ColumnsForm(request.POST if request.method == "POST" else None, job, context["version"])
    if form.is_valid():
        read_again(job, form.parameters().as_data())
        return redirect(job)
    return render(request, "experience/columns.html", context | {"form": form})


@editors_only
@get_or_post
def relativities(request: UserRequest, pk: int) -> HttpResponse:
    context = _context(request, pk)
    report, version = context["report"], context["version"]
    context["columns"] = [
        _shown(column, version, report.comparison.risks) for column in report.totals.columns if column.levels
    ]
    if report.totals.fit:
        context["lift"] = _lift(report.totals.fit)
    if report.totals.fit and version:
        options = context["options"] = WritingForm(request.GET.dict(), version, report)
        if options.is_valid():
            plan = context["plan"] = TablesPlan(version, report, **options.cleaned_data)
            if request.method == "POST" and not plan.faults:
                try:
                    draft = write_tables(plan, draft_revision(request.POST))
                except Blocked as blocked:
                    messages.error(request, localize(blocked.message))
                else:
                    messages.success(request, _("The draft has the new tables and base rates, with their derivation."))
                    return redirect("impact:start", draft.pk)
    return render(request, "experience/relativities.html", context)


def _shown(column: StudiedColumn, version: Version | None, risks: Collection[str]) -> dict[str, Any]:
    counterpart = Counterpart(version, column.grouping.heading, risks) if version else None
    current = [counterpart.current_value(level.key) if counterpart else None for level in column.levels]
    points = [cell.point if cell else None for cell in current]
    at_base = next((point for level, point in zip(column.levels, points, strict=True) if level.is_base), None)
    rows = []
    for level, point in zip(column.levels, points, strict=True):
        rebased = Fraction(point) / Fraction(at_base) if point and at_base else None
        rows.append((level.name, list(_rounded(level.relativity, level.one_way, rebased))))
    series = [Message("all columns together"), Message("this column alone"), Message("the current table, rebased")]
    return {
        "heading": column.grouping.heading,
        "levels": list(zip(column.levels, current, strict=True)),
        "chart": BarChart(Message("Relativity K"), series, rows),
    }


def _rounded(*figures: Decimal | Fraction | None) -> Iterator[Decimal | None]:
    return (None if figure is None else round_half_up(figure, 2) for figure in figures)


def _lift(fit: Fit) -> BarChart:
    rows = []
    for number, rates in enumerate(fit.groups, 1):
        rows.append((Message("Group {number}", number=number), list(_rounded(*rates))))
    return BarChart(
        Message("Payouts per rouble insured, against the mean"), [Message("actual"), Message("fitted")], rows
    )
