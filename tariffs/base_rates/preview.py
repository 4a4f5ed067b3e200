"""A risk's base rate beside its statistics in admin, from the saved rows or from the form being edited."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from office.i18n import localize
from office.text import round_half_up
from tariffs.actuarial.analysis import RateAnalysis
from tariffs.actuarial.method import QUANTILE_TABLES
from tariffs.actuarial.statistics import MAX_PERILS, PerilStatistics, RiskStatistics
from tariffs.actuarial.trend import LossHistory
from tariffs.base_rates.forms import FiguresForm, PerilForm, RiskForm, peril_prefixes
from tariffs.base_rates.trend import TrendForm, trend_context
from tariffs.models import Risk, Version
from tariffs.models.risks import YEARLY_FIGURES
from tariffs.versions.checks.settings import NEEDS_LOAD, check_method


def preview_saved(risk: Risk) -> SafeString:
    """Render the base rate of a risk as it is stored."""
    if risk.has_years:
        return _render_trend(risk.version, risk.history_in(risk.version), [], risk.approved_rate, risk.reference_rate)
    perils = []
    faults = []
    if risk.pk:
        for peril in risk.perils.all():
            perils.append(peril.statistics)
            faults += [localize(fault.message) for fault in peril.statistics.faults()]
    return _render(risk.version, perils, faults, risk.contracts, risk.approved_rate, risk.reference_rate)


def preview_typed(version: Version, data: Mapping[str, Any]) -> SafeString:
    """Render the base rate of a risk as its form in admin stands."""
    risk_form = RiskForm(data)
    if data.get("source") == "trend":
        return _preview_typed_trend(version, data, risk_form)
    perils = []
    faults = _form_errors(risk_form)
    for prefix in peril_prefixes(data):
        form = PerilForm(data, prefix=prefix)
        if not form.is_blank:
            faults += _form_errors(form)
            perils.append(form.statistics)
    return _render(version, perils, faults, **risk_form.cleaned_data)


def _preview_typed_trend(version: Version, data: Mapping[str, Any], risk_form: RiskForm) -> SafeString:
    typed = {name: data.get(name) for name in (*YEARLY_FIGURES, "first_year")}
    form = TrendForm(typed | {"guarantee": data.get("guarantee") or version.guarantee, "load": version.load or 0})
    faults = _form_errors(risk_form) + _form_errors(form)
    if not any(typed.values()):
        faults = []
    rates = risk_form.cleaned_data
    return _render_trend(version, form.history, faults, rates.get("approved_rate"), rates.get("reference_rate"))


def _render_trend(
    version: Version,
    history: LossHistory | None,
    faults: list[str],
    approved_rate: Decimal | None,
    reference_rate: Decimal | None,
) -> SafeString:
    if version.load is None:
        faults.append(localize(NEEDS_LOAD))
    if history:
        faults += [localize(fault.message) for fault in history.faults()]
    if faults or history is None:
        return render_to_string("base_rates/result.html", {"faults": faults, "is_trend": True})
    context = trend_context(history, _labelled_rates(approved_rate, reference_rate))
    context["base_rate"] = round_half_up(history.rates.gross, version.rate_decimals)
    context["is_replaced"] = bool(approved_rate)
    return render_to_string("base_rates/result.html", context)


def _labelled_rates(approved_rate: Decimal | None, reference_rate: Decimal | None) -> list[tuple[str, Decimal | None]]:
    return [(_("Approved rate"), approved_rate), (_("Rate to reconcile with"), reference_rate)]


def version_statistics(
    version: Version, perils: Sequence[PerilStatistics], contracts: int | None
) -> RiskStatistics | None:
    """Join perils with the version's n, α and f, or return None while a draft lacks something that the method needs."""
    contracts = contracts or version.contracts
    if contracts is None or version.load is None or any(check_method(version, Risk(contracts=contracts))):
        return None
    if not perils or any(peril.faults() for peril in perils):
        return None
    quantile = QUANTILE_TABLES[version.quantile_table][version.guarantee]
    return RiskStatistics(tuple(perils), contracts, quantile, version.load)


def _form_errors(form: FiguresForm) -> list[str]:
    return [f"{capfirst(str(form[name].label))}: {errors[0]}" for name, errors in form.errors.items()]


def _render(
    version: Version,
    perils: Sequence[PerilStatistics],
    faults: list[str],
    contracts: int | None = None,
    approved_rate: Decimal | None = None,
    reference_rate: Decimal | None = None,
) -> SafeString:
    if len(perils) > MAX_PERILS:
        faults.append(_("A risk pools at most %(limit)s perils.") % {"limit": MAX_PERILS})
    if perils:
        faults += [localize(finding.message) for finding in check_method(version, Risk(contracts=contracts))]
    statistics = None if faults else version_statistics(version, perils, contracts)
    if statistics is None:
        return render_to_string("base_rates/result.html", {"faults": faults})

    analysis = RateAnalysis(statistics)
    checks = []
    for label, rate in _labelled_rates(approved_rate, reference_rate):
        if rate is not None:
            checks.append((label, analysis.reconcile(rate)))
    context = {
        "analysis": analysis,
        "promised": version.guarantee,
        "base_rate": round_half_up(analysis.rates.gross, version.rate_decimals),
        "is_replaced": approved_rate is not None,
        "checks": checks,
    }
    return render_to_string("base_rates/result.html", context)
