"""The calculator page, and the pages that save an estimate into a draft."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from office.faults import Blocked
from office.form_fields import draft_revision
from office.i18n import localize
from tariffs.actuarial.working import shown_q_and_r
from tariffs.base_rates.calculator import Calculator, quantile_choices
from tariffs.base_rates.estimators import PERIL_ESTIMATORS, BoundsForm, EstimatorForm
from tariffs.base_rates.figures import LABELS
from tariffs.base_rates.preview import preview_typed
from tariffs.base_rates.saving import save_bounds, save_estimate
from tariffs.base_rates.trend import TrendForm, trend_context
from tariffs.models import Factor, Peril, Version
from tariffs.versions.drafts import editing

_editors_only = permission_required("tariffs.change_version", raise_exception=True)
_get_or_post = require_http_methods(["GET", "HEAD", "POST"])


@_get_or_post
def calculator(request: HttpRequest) -> HttpResponse:
    action = request.POST.get("action", "")
    page = Calculator(request.POST or None)
    if action:
        page = page.apply_action(action)
    context = {"page": page, "quantiles": quantile_choices(), "strict": action == "calculate", **page.result_context()}
    if _is_htmx(request):
        return render(request, "base_rates/live.html", {**context, "forms": page.forms, "live": True})
    return render(request, "base_rates/calculator.html", context)


@_get_or_post
def trend(request: HttpRequest) -> HttpResponse:
    form = TrendForm(request.POST or None)
    context: dict[str, Any] = {"form": form, "page": True, "is_trend": True, "strict": not _is_htmx(request)}
    if form.is_valid() and form.history:
        context |= trend_context(form.history, [(_("Printed rate"), form.cleaned_data["printed_gross"])])
    context["has_faults"] = form.has_invalid_figures
    if _is_htmx(request):
        return render(request, "base_rates/live.html", {**context, "forms": [form], "live": True})
    return render(request, "base_rates/trend.html", context)


@_editors_only
@require_POST
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    return HttpResponse(preview_typed(get_object_or_404(Version, pk=pk), request.POST))


@_editors_only
@_get_or_post
def estimate(request: HttpRequest, pk: int) -> HttpResponse:
    peril = get_object_or_404(Peril.objects.select_related("risk__version"), pk=pk)
    context = {
        "peril": peril,
        "version": peril.risk.version,
        "stated": [(LABELS[name], value) for name, value in peril.statistics.stated_figures().items()],
        "back": reverse("admin:tariffs_risk_change", args=[peril.risk_id]),
    }
    forms = [form_class.bind_if_filled(request.POST) for form_class in PERIL_ESTIMATORS]
    return _estimate_and_save(request, "base_rates/estimate.html", context, forms, partial(save_estimate, peril))


@_editors_only
@_get_or_post
def bounds(request: HttpRequest, pk: int) -> HttpResponse:
    factor = get_object_or_404(Factor.objects.select_related("version"), pk=pk, kind=Factor.Kind.RANGE)
    context = {"factor": factor, "version": factor.version, "back": reverse("admin:tariffs_factor_change", args=[pk])}
    form = BoundsForm(request.POST or None, initial=_initial_means(factor))
    return _estimate_and_save(request, "base_rates/bounds.html", context, [form], partial(save_bounds, factor))


def _estimate_and_save(
    request: HttpRequest,
    template: str,
    context: dict[str, Any],
    forms: Sequence[EstimatorForm[Any]],
    save: Callable[[Any], None],
) -> HttpResponse:
    """Show the estimators' results, and save the one whose button was pressed."""
    context |= {"forms": forms, "live": _is_htmx(request), "strict": not _is_htmx(request)}
    if context["live"]:
        return render(request, "base_rates/live.html", context)
    by_prefix = {form.prefix: form for form in forms}
    chosen = by_prefix.get(request.POST.get("save"))
    if chosen and chosen.is_valid():
        try:
            with editing(context["version"], draft_revision(request.POST)):
                save(chosen.result)
        except Blocked as refusal:
            messages.error(request, localize(refusal.message))
            return render(request, template, context, status=409)
        messages.success(request, _("The estimate is saved in the draft, with its derivation."))
        return redirect(context["back"])
    if "save" in request.POST:
        messages.error(request, _("Nothing is saved: fill in or correct the figures first."))
    return render(request, template, context)


def _initial_means(factor: Factor) -> dict[str, object]:
    """Suggest the mean q and r: where a factor touches just one peril, they are that peril's."""
    perils = Peril.objects.filter(risk__version=factor.version)
    limited_to = list(factor.risk_links.values_list("risk", flat=True))
    if limited_to:
        perils = perils.filter(risk__in=limited_to)
    found = [peril.statistics for peril in perils[:2]]
    if len(found) != 1 or found[0].faults():
        return {}
    q, r = shown_q_and_r(found[0])
    return {"q": q, "r": r}


def _is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers
