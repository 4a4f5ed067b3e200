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

from office.faults import Fault
from office.form_fields import MeanField, NumberField, PercentField, ProbabilityField, TypedField, WholeField
from office.i18n import localize
from tariffs.actuarial.statistics import MAX_PERILS, PerilStatistics, check_assumptions, check_positive
from tariffs.base_rates.figures import LABELS

_localize_lazily = lazy(localize, str)


def figure_field(
    name: str, field_class: type[TypedField] = NumberField, required: bool = False, **options: Any
) -> TypedField:
    return field_class(label=_localize_lazily(LABELS[name]), required=required, **options)


def decimals_field() -> WholeField:
    return WholeField(label=_("Decimals"), initial=2, validators=[MinValueValidator(0), MaxValueValidator(10)])


class FiguresForm(forms.Form):
    """A form that shows the faults that the arithmetic finds at their fields."""

    @classmethod
    def bind_if_filled(cls, data: Mapping[str, Any] | None, **options: Any) -> Self:
        """Bind the form only if somebody has typed into it, so that an untouched one shows no faults."""
        form = cls(data, **options)
        if form.is_blank:
            return cls(**options)
        return form

    def add_faults(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            self.add_error(fault.field, ValidationError(capfirst(localize(fault.message)), code=fault.code))

    def check_positive(self, *names: str) -> None:
        for name in names:
            self.add_faults(check_positive(name, self.cleaned_data.get(name)))

    @property
    def is_blank(self) -> bool:
        """Whether nothing is typed but what the form itself suggested."""
        unsuggested = [field for field in self if field.field.initial is None]
        return not any(str(field.data or "").strip() for field in unsuggested)

    @property
    def has_invalid_figures(self) -> bool:
        """Whether a typed figure is wrong. One that is not typed yet does not count."""
        return any(not self.has_error(name, "required") for name in self.errors)


class AssumptionsForm(FiguresForm):
    contracts = figure_field("contracts", WholeField, required=True)
    quantile = figure_field("quantile", required=True, help_text=_("1.645 for γ = 0.95."))
    load = figure_field("load", PercentField, required=True)
    printed_gross = figure_field("printed_gross", PercentField, help_text=_("Optional: to check a document."))

    def clean(self) -> None:
        figures = self.cleaned_data
        self.add_faults(check_assumptions(figures.get("contracts"), figures.get("quantile"), figures.get("load")))
        self.check_positive("printed_gross")


class RiskForm(FiguresForm):
    """What a risk's page in admin adds to the assumptions of its version."""

    contracts = figure_field("contracts", WholeField)
    approved_rate = PercentField(label=_("approved rate, %"), required=False)
    reference_rate = PercentField(label=_("rate to reconcile with, %"), required=False)

    def clean(self) -> None:
        self.add_faults(check_assumptions(contracts=self.cleaned_data.get("contracts")))
        self.check_positive("approved_rate", "reference_rate")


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
        self.add_faults(self.statistics.faults(unread=set(self.errors)))


def peril_prefixes(data: Mapping[str, Any]) -> list[str]:
    """List the prefixes of the perils that were sent and not deleted, and at most one beyond the limit.

    They are `perils-0`, `perils-1`…, as the calculator and admin's inline both name them.
    """
    numbers = set()
    for key in data:
        match = re.match(r"perils-([0-9]{1,4})-", key)
        if match:
            numbers.add(int(match[1]))
    prefixes = []
    for number in sorted(numbers):
        if not data.get(f"perils-{number}-DELETE"):
            prefixes.append(f"perils-{number}")
    return prefixes[: MAX_PERILS + 1]
