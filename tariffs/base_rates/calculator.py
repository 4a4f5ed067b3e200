"""The calculator page: one form that holds the assumptions, any number of perils, and the estimators."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from tariffs.actuarial.analysis import RateAnalysis
from tariffs.actuarial.method import QUANTILE_TABLES
from tariffs.actuarial.statistics import MAX_PERILS, RiskStatistics
from tariffs.base_rates.estimators import PERIL_ESTIMATORS, BoundsForm
from tariffs.base_rates.forms import AssumptionsForm, FiguresForm, PerilForm, peril_prefixes

_LAST_PERIL_NUMBER = 9999  # `peril_prefixes` reads four digits


class Calculator:
    """The forms of the page, bound to what was typed."""

    def __init__(self, data: QueryDict | None) -> None:
        self.data = data
        self.assumptions = AssumptionsForm(data)
        self.estimators = [form_class.bind_if_filled(data) for form_class in PERIL_ESTIMATORS]
        self.bounds = BoundsForm.bind_if_filled(data)

        prefixes = peril_prefixes(data or {})[:MAX_PERILS] or ["perils-0"]
        self.perils = [PerilForm.bind_if_filled(data, prefix=prefix) for prefix in prefixes]
        # A peril that was added and left empty takes no part, unless all are empty.
        self.filled_perils = [form for form in self.perils if form.is_bound]
        if not self.filled_perils:
            self.perils[0] = PerilForm(data, prefix=prefixes[0])
            self.filled_perils = [self.perils[0]]

    @property
    def forms(self) -> list[FiguresForm]:
        return [self.assumptions, *self.perils, *self.estimators, self.bounds]

    @property
    def has_room(self) -> bool:
        return len(self.perils) < MAX_PERILS

    @cached_property
    def analysis(self) -> RateAnalysis | None:
        if not all(form.is_valid() for form in (self.assumptions, *self.filled_perils)):
            return None
        figures = self.assumptions.cleaned_data
        perils = tuple(form.statistics for form in self.filled_perils)
        return RateAnalysis(RiskStatistics(perils, figures["contracts"], figures["quantile"], figures["load"]))

    def result_context(self) -> dict[str, Any]:
        """Build the context of `base_rates/result.html`."""
        if self.analysis is None:
            return {"has_faults": any(form.has_invalid_figures for form in (self.assumptions, *self.filled_perils))}
        checks = []
        printed = self.assumptions.cleaned_data["printed_gross"]
        if printed:
            checks.append((_("Printed rate"), self.analysis.reconcile(printed)))
        promised = _guarantee_of(self.analysis.statistics.quantile)
        return {"analysis": self.analysis, "promised": promised, "checks": checks}

    def apply_action(self, action: str) -> "Calculator":
        """Return the page once a button has done its work: `add`, `remove:perils-1` or `use:daily:perils-0`."""
        data = QueryDict(mutable=True) if self.data is None else self.data.copy()
        prefixes = [str(form.prefix) for form in self.perils]
        match action.split(":"):
            case ["add"] if self.has_room:
                last_number = int(prefixes[-1].removeprefix("perils-"))
                if last_number < _LAST_PERIL_NUMBER:
                    data[f"perils-{last_number + 1}-probability"] = ""
            case ["remove", peril]:
                data[f"{peril}-DELETE"] = "yes"
            case ["use", estimator, peril] if peril in prefixes:
                for name, value in self._estimated_figures(estimator).items():
                    data[f"{peril}-{name}"] = PerilForm.base_fields[name].prepare_value(value)
        return Calculator(data)

    def _estimated_figures(self, prefix: str) -> dict[str, Decimal | int | None]:
        for form in self.estimators:
            if form.prefix == prefix and form.result:
                return form.result.figures
        return {}


def quantile_choices() -> list[tuple[Decimal, Decimal]]:
    """List the pairs (γ, α) of both tables."""
    pairs: set[tuple[Decimal, Decimal]] = set()
    for table in QUANTILE_TABLES.values():
        pairs.update(table.items())
    return sorted(pairs)


def _guarantee_of(quantile: Decimal) -> Decimal | None:
    for guarantee, alpha in quantile_choices():
        if alpha == quantile:
            return guarantee
    return None
