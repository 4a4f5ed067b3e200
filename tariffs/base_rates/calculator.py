"""The calculator page: one form that holds the assumptions, any number of perils, and the estimators."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from tariffs.actuarial.appraisal import Appraisal
from tariffs.actuarial.method import QUANTILE_TABLES
from tariffs.actuarial.statistics import MAX_PERILS, RiskStatistics
from tariffs.base_rates.estimators import PERIL_ESTIMATORS, BoundsForm
from tariffs.base_rates.forms import AssumptionsForm, FiguresForm, PerilForm, peril_prefixes


class Calculator:
    def __init__(self, data: QueryDict | None) -> None:
        self.data = data
        self.assumptions = AssumptionsForm(data)
        prefixes = peril_prefixes(data or {})[:MAX_PERILS] or ["perils-0"]
        self.perils = [PerilForm(data, prefix=prefix) for prefix in prefixes]
        self.estimators = [kind.unless_blank(data) for kind in PERIL_ESTIMATORS]
        self.bounds = BoundsForm.unless_blank(data)
        # A peril that was added and left empty takes no part, unless all are empty.
        self.filled_perils = [form for form in self.perils if not form.is_blank] or self.perils[:1]
        self.perils = [form if form in self.filled_perils else PerilForm(prefix=form.prefix) for form in self.perils]

    @property
    def forms(self) -> list[FiguresForm]:
        return [self.assumptions, *self.perils, *self.estimators, self.bounds]

    @property
    def has_room(self) -> bool:
        return len(self.perils) < MAX_PERILS

    @cached_property
    def appraisal(self) -> Appraisal | None:
        if not all(form.is_valid() for form in (self.assumptions, *self.filled_perils)):
            return None
        n, alpha, f = (self.assumptions.cleaned_data[name] for name in ("contracts", "quantile", "load"))
        return Appraisal(RiskStatistics(tuple(form.statistics for form in self.filled_perils), n, alpha, f))

    @property
    def result(self) -> dict[str, Any]:
        """The context of `base_rates/result.html`."""
        if not self.appraisal:
            return {"has_faults": any(form.has_wrong_figures for form in (self.assumptions, *self.filled_perils))}
        printed = self.assumptions.cleaned_data["printed_gross"]
        return {
            "appraisal": self.appraisal,
            "promised": _guarantee_of(self.appraisal.risk.quantile),
            "checks": [(_("Printed rate"), self.appraisal.reconciled_with(printed))] if printed else [],
        }

    def after(self, action: str) -> "Calculator":
        """The page once a button has done its work: `add`, `remove:perils-1` or `use:daily:perils-0`."""
        data = QueryDict(mutable=True) if self.data is None else self.data.copy()
        verb, *subjects = action.split(":")
        prefixes = [str(form.prefix) for form in self.perils]
        if verb == "add" and self.has_room:
            taken = (f"perils-{number}" for number in range(int(prefixes[-1].partition("-")[2]) + 1, 10_000))
            data[f"{next(taken, prefixes[-1])}-probability"] = ""
        elif verb == "remove" and len(subjects) == 1:
            data[f"{subjects[0]}-DELETE"] = "yes"
        elif verb == "use" and len(subjects) == 2 and subjects[1] in prefixes:
            form = next((form for form in self.estimators if form.prefix == subjects[0]), None)
            if form and form.result:
                for name, value in form.result.figures.items():
                    data[f"{subjects[1]}-{name}"] = PerilForm.base_fields[name].prepare_value(value)
        return Calculator(data)


def quantile_choices() -> list[tuple[Decimal, Decimal]]:
    """(γ, α) from both tables."""
    return sorted({pair for table in QUANTILE_TABLES.values() for pair in table.items()})


def _guarantee_of(quantile: Decimal) -> Decimal | None:
    return next((guarantee for guarantee, alpha in quantile_choices() if alpha == quantile), None)
