"""Methodology No. 2 on a page: its form, and the result that the calculator and admin both show."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from office.charts import TrendChart
from office.form_fields import AmountListField, FigureListField, PercentField, WholeField
from office.parsing.dates import FIRST_YEAR, LAST_YEAR
from office.text import Message
from tariffs.actuarial.analysis import TrendAnalysis
from tariffs.actuarial.trend import LossHistory
from tariffs.actuarial.working import significant
from tariffs.base_rates.forms import FiguresForm, figure_field
from tariffs.models.risks import YEARLY_FIGURES


class TrendForm(FiguresForm):
    loss_ratios = figure_field(
        "loss_ratios", FigureListField, help_text=_("3 to 6 years, the earliest first: 0.18; 0.26; 0.29.")
    )
    yearly_sums = figure_field("yearly_sums", AmountListField)
    yearly_payouts = figure_field("yearly_payouts", AmountListField)
    first_year = figure_field(
        "first_year", WholeField, validators=[MinValueValidator(FIRST_YEAR), MaxValueValidator(LAST_YEAR)]
    )
    guarantee = figure_field("guarantee", required=True, help_text=_("0.8, 0.9, 0.95, 0.975 or 0.99."))
    load = figure_field("load", PercentField, required=True)
    printed_gross = figure_field("printed_gross", PercentField, help_text=_("Optional: to check a document."))

    history: LossHistory | None = None

    def clean(self) -> None:
        self.check_positive("printed_gross")
        if self.errors:
            return
        typed = self.cleaned_data
        years: dict[str, Any] = {name: list(map(Decimal, typed[name])) for name in YEARLY_FIGURES}
        history = LossHistory(typed["guarantee"], typed["load"], first_year=typed["first_year"], **years)
        self.add_faults(history.faults())
        if not self.errors:
            self.history = history


def trend_context(history: LossHistory, printed: Iterable[tuple[str, Decimal | None]]) -> dict[str, Any]:
    """Build the context of `base_rates/result.html`. Each of the `printed` rates that is given is reconciled."""
    analysis = TrendAnalysis(history)
    points = [(history.year(i), significant(y, 3)) for i, y in enumerate([*history.y, history.forecast], 1)]
    title = Message("Loss ratios, their trend, and next year's forecast, %")
    return {
        "analysis": analysis,
        "chart": TrendChart(title, points, history.fitted(1)),
        "checks": [(label, analysis.reconcile(rate)) for label, rate in printed if rate],
    }
