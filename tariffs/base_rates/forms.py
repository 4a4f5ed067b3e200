"""The method's figures as people type them."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Self

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.functional import lazy
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from office.form_fields import MeanField, NumberField, PercentField, ProbabilityField, TypedField, WholeField
from office.i18n import localize
from tariffs.actuarial.statistics import MAX_PERILS, Flaw, PerilStatistics, assumption_flaws, not_positive
from tariffs.base_rates.figures import LABELS

_said = lazy(localize, str)


def figure_field(name: str, kind: type[TypedField] = NumberField, required: bool = False, **options: Any) -> TypedField:
    return kind(label=_said(LABELS[name]), required=required, **options)


def decimals_field() -> WholeField:
    return WholeField(label=_("Decimals"), initial=2, validators=[MinValueValidator(0), MaxValueValidator(10)])


class FiguresForm(forms.Form):
    """A flaw that the arithmetic finds appears at its field."""

    @classmethod
    def unless_blank(cls, data: Mapping[str, Any] | None, **options: Any) -> Self:
        """Bound only if somebody has typed into it, so that an untouched form shows no faults."""
        form = cls(data, **options)
        return cls(**options) if form.is_blank else form

    def add_flaws(self, flaws: Iterable[Flaw]) -> None:
        for flaw in flaws:
            self.add_error(flaw.figure, ValidationError(capfirst(localize(flaw.message)), code=flaw.kind))

    def refuse_non_positive(self, *names: str) -> None:
        given = {name: self.cleaned_data.get(name) for name in names}
        self.add_flaws(not_positive(name, value) for name, value in given.items() if value is not None and value <= 0)

    @property
    def is_blank(self) -> bool:
        """Nothing is typed but what the form itself suggested."""
        return not any(str(field.data or "").strip() for field in self if field.field.initial is None)

    @property
    def has_wrong_figures(self) -> bool:
        """As against figures that are not typed yet."""
        return any(not self.has_error(name, "required") for name in self.errors)


class AssumptionsForm(FiguresForm):
    contracts = figure_field("contracts", WholeField, required=True)
    quantile = figure_field("quantile", required=True, help_text=_("1.645 for γ = 0.95."))
    load = figure_field("load", PercentField, required=True)
    printed_gross = figure_field("printed_gross", PercentField, help_text=_("Optional: to check a document."))

    def clean(self) -> None:
        self.add_flaws(list(assumption_flaws(*map(self.cleaned_data.get, ("contracts", "quantile", "load")))))
        self.refuse_non_positive("printed_gross")


class RiskForm(FiguresForm):
    """What a risk's page in admin adds to the assumptions of its version."""

    contracts = figure_field("contracts", WholeField)
    approved_rate = PercentField(label=_("approved rate, %"), required=False)
    reference_rate = PercentField(label=_("rate to reconcile with, %"), required=False)

    def clean(self) -> None:
        self.add_flaws(list(assumption_flaws(self.cleaned_data.get("contracts"), None, None)))
        self.refuse_non_positive("approved_rate", "reference_rate")


class PerilForm(FiguresForm):
    probability = figure_field("probability", ProbabilityField, help_text=_("A share of 1, or with %: 0.03 or 3%."))
    claims = figure_field("claims", WholeField)
    exposure = figure_field("exposure", MeanField)
    payout_ratio = figure_field("payout_ratio", help_text=_("A share of the sum insured: Sb / S."))
    mean_payout = figure_field("mean_payout", MeanField)
    mean_sum = figure_field("mean_sum", MeanField)
    payout_deviation = figure_field("payout_deviation", MeanField, help_text=_("Only where it is known."))

    def clean(self) -> None:
        self.statistics = PerilStatistics(**self.cleaned_data)
        self.add_flaws(self.statistics.flaws(unread=set(self.errors)))


def peril_prefixes(data: Mapping[str, Any]) -> list[str]:
    """`perils-0`, `perils-1`…, as the calculator and admin's inline both name them."""
    found = (re.match(r"perils-([0-9]{1,4})-", key) for key in data)
    numbers = sorted({int(match[1]) for match in found if match})
    return [f"perils-{number}" for number in numbers if not data.get(f"perils-{number}-DELETE")][: MAX_PERILS + 1]
