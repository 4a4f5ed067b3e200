from collections.abc import Callable, Sequence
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
from tariffs.actuarial.working import shown_level
from tariffs.base_rates.calculator import Calculator, quantile_choices
from tariffs.base_rates.estimators import PERIL_ESTIMATORS, BoundsForm, Estimator
from tariffs.base_rates.figures import stated_figures
from tariffs.base_rates.preview import preview_typed
from tariffs.base_rates.saving import put_bounds, put_estimate
from tariffs.models import Factor, Peril, Version
from tariffs.versions.drafts import editing

_for_editors = permission_required("tariffs.change_version", raise_exception=True)
_page = require_http_methods(["GET", "HEAD", "POST"])


@_page
def calculator(request: HttpRequest) -> HttpResponse:
    action = request.POST.get("action", "")
    page = Calculator(request.POST or None)
    if action:
        page = page.after(action)
    context = {"page": page, "quantiles": quantile_choices(), "strict": action == "calculate", **page.result}
    if _is_live(request):
        return render(request, "base_rates/live.html", {**context, "forms": page.forms, "live": True})
    return render(request, "base_rates/calculator.html", context)


@_for_editors
@require_POST
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    return HttpResponse(preview_typed(get_object_or_404(Version, pk=pk), request.POST))


@_for_editors
@_page
def estimate(request: HttpRequest, pk: int) -> HttpResponse:
    peril = get_object_or_404(Peril.objects.select_related("risk__version"), pk=pk)
    context = {"peril": peril, "version": peril.risk.version, "stated": stated_figures(peril.statistics)}
    context["back"] = reverse("admin:tariffs_risk_change", args=[peril.risk_id])
    forms = [kind.unless_blank(request.POST) for kind in PERIL_ESTIMATORS]
    return _saving_page(request, "base_rates/estimate.html", context, forms, lambda found: put_estimate(peril, found))


@_for_editors
@_page
def bounds(request: HttpRequest, pk: int) -> HttpResponse:
    factor = get_object_or_404(Factor.objects.select_related("version"), pk=pk, kind=Factor.Kind.RANGE)
    context = {"factor": factor, "version": factor.version, "back": reverse("admin:tariffs_factor_change", args=[pk])}
    form = BoundsForm(request.POST or None, initial=_mean_level(factor))
    return _saving_page(request, "base_rates/bounds.html", context, [form], lambda found: put_bounds(factor, found))


def _saving_page(
    request: HttpRequest,
    template: str,
    context: dict[str, Any],
    forms: Sequence[Estimator[Any]],
    put: Callable[[Any], None],
) -> HttpResponse:
    """Shows the estimators' results, and saves the one whose button was pressed."""
    context |= {"forms": forms, "live": _is_live(request), "strict": not _is_live(request)}
    if context["live"]:
        return render(request, "base_rates/live.html", context)
    chosen = next((form for form in forms if form.prefix == request.POST.get("save")), None)
    if chosen and chosen.is_valid():
        try:
            with editing(context["version"], draft_revision(request.POST)):
                put(chosen.result)
        except Blocked as refusal:
            messages.error(request, localize(refusal.message))
            return render(request, template, context, status=409)
        messages.success(request, _("The estimate is saved in the draft, with its derivation."))
        return redirect(context["back"])
    if "save" in request.POST:
        messages.error(request, _("Nothing is saved: fill in or correct the figures first."))
    return render(request, template, context)


def _mean_level(factor: Factor) -> dict[str, object]:
    """Where a factor touches just one peril, its q and r are the means to compare with."""
    perils = Peril.objects.filter(risk__version=factor.version)
    if limited_to := list(factor.limits.values_list("risk", flat=True)):
        perils = perils.filter(risk__in=limited_to)
    found = [peril.statistics for peril in perils[:2]]
    if len(found) != 1 or found[0].flaws():
        return {}
    return dict(zip(("q", "r"), shown_level(found[0]), strict=True))


def _is_live(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers
