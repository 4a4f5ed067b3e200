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
from tariffs.actuarial.appraisal import Appraisal
from tariffs.actuarial.method import QUANTILE_TABLES
from tariffs.actuarial.statistics import MAX_PERILS, PerilStatistics, RiskStatistics
from tariffs.base_rates.forms import FiguresForm, PerilForm, RiskForm, peril_prefixes
from tariffs.models import Risk, Version
from tariffs.versions.checks.settings import check_method


def preview_of(risk: Risk) -> SafeString:
    perils = [peril.statistics for peril in risk.perils.all()] if risk.pk else []
    faults = [localize(flaw.message) for peril in perils for flaw in peril.flaws()]
    return _render(risk.version, perils, faults, risk.contracts, risk.approved_rate, risk.reference_rate)


def preview_typed(version: Version, data: Mapping[str, Any]) -> SafeString:
    risk = RiskForm(data)
    perils = [form for prefix in peril_prefixes(data) if not (form := PerilForm(data, prefix=prefix)).is_blank]
    faults = [fault for form in (risk, *perils) for fault in _faults_of(form)]
    return _render(version, [form.statistics for form in perils], faults, **risk.cleaned_data)


def statistics_under(
    version: Version, perils: Sequence[PerilStatistics], contracts: int | None
) -> RiskStatistics | None:
    """With the version's n, α and f. None while a draft lacks something that the method needs."""
    if not perils or any(peril.flaws() for peril in perils) or any(check_method(version)):
        return None
    quantile = QUANTILE_TABLES[version.quantile_table][version.guarantee]
    return RiskStatistics(tuple(perils), contracts or version.contracts, quantile, version.load)


def _faults_of(form: FiguresForm) -> list[str]:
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
    faults += [localize(finding.message) for finding in check_method(version)]
    context: dict[str, object] = {"faults": faults}
    if not faults and (statistics := statistics_under(version, perils, contracts)):
        appraisal = Appraisal(statistics)
        printed = ((_("Approved rate"), approved_rate), (_("Rate to reconcile with"), reference_rate))
        context = {
            "appraisal": appraisal,
            "promised": version.guarantee,
            "base_rate": round_half_up(appraisal.rates.gross, version.rate_decimals),
            "is_replaced": approved_rate is not None,
            "checks": [(label, appraisal.reconciled_with(rate)) for label, rate in printed if rate is not None],
        }
    return render_to_string("base_rates/result.html", context)
