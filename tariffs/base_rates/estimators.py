"""The forms of the ways to arrive at the inputs. The calculator only shows their results; admin saves them."""

from abc import abstractmethod
from decimal import Decimal
from typing import Any, ClassVar, Generic, TypeVar

from django.core.validators import MaxValueValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from office.form_fields import MeanField, NumberField, PercentField, ProbabilityField, WholeField
from office.parsing.errors import Unreadable
from office.parsing.numbers import read_decimal
from office.text import Message
from tariffs.actuarial import estimates
from tariffs.actuarial.estimates import Bounds, Estimate, Grade, Level
from tariffs.actuarial.statistics import MAX_CONTRACTS, Flaw, Flawed
from tariffs.base_rates.forms import FiguresForm, decimals_field, figure_field

_Result = TypeVar("_Result", Estimate, Bounds)
_GRADES = range(1, 7)
_MISSING = Message("fill this in.")


class Estimator(FiguresForm, Generic[_Result]):
    title: ClassVar[StrOrPromise]
    explanation: ClassVar[StrOrPromise]
    columns: ClassVar[int] = 2
    _result: _Result | None = None

    @abstractmethod
    def estimate(self, figures: dict[str, Any]) -> _Result: ...

    @property
    def result(self) -> _Result | None:
        return self._result if self.is_valid() else None

    def clean(self) -> None:
        if not self.errors:
            try:
                self._result = self.estimate(self.cleaned_data)
                for figure in filter(None, self._result.figures.values()):
                    read_decimal(figure)  # what is saved must read back, in admin and from a product file
            except Flawed as error:
                self.add_flaws(error.flaws)
            except Unreadable as error:
                self.add_flaws([Flaw(next(iter(self.fields)), Message("The result: {why}", why=error.message))])


class FrequencyForm(Estimator[Estimate]):
    prefix = "frequency"
    title = _("Claims and exposure")
    explanation = _("The probability is the number of claims over the contract-years in which they were observed.")

    claims = figure_field("claims", WholeField, required=True, validators=[MaxValueValidator(MAX_CONTRACTS)])
    exposure = figure_field("exposure", MeanField, required=True)

    def estimate(self, figures: dict[str, Any]) -> Estimate:
        return estimates.estimate_frequency(**figures)


class GradedForm(Estimator[Estimate]):
    prefix = "graded"
    title = _("Graded payouts")
    explanation = _("For a peril that pays a share of the sum by its grade, such as a disability group.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for number in _GRADES:
            labels = gettext("Grade %(number)s: probability"), gettext("Grade %(number)s: payout, %% of the sum")
            probability, share = (label % {"number": number} for label in labels)
            self.fields[f"probability_{number}"] = ProbabilityField(label=probability, required=False)
            self.fields[f"share_{number}"] = PercentField(label=share, required=False)

    def estimate(self, figures: dict[str, Any]) -> Estimate:
        rows = {number: (f"probability_{number}", f"share_{number}") for number in _GRADES}
        used = {number: row for number, row in rows.items() if any(figures[name] is not None for name in row)}
        _require(figures, [name for row in (used or {1: rows[1]}).values() for name in row])
        return estimates.estimate_graded_payouts(
            {number: Grade(figures[probability], figures[share]) for number, (probability, share) in used.items()}
        )


class DailyBenefitForm(Estimator[Estimate]):
    prefix = "daily"
    title = _("Daily benefit")
    explanation = _("The payout ratio is the daily share of the sum times the mean days of incapacity.")

    daily_share = PercentField(label=_("Daily benefit, % of the sum"))
    days = NumberField(label=_("Mean days of incapacity"))

    def estimate(self, figures: dict[str, Any]) -> Estimate:
        return estimates.estimate_daily_benefit(**figures)


class BoundsForm(Estimator[Bounds]):
    prefix = "bounds"
    title = _("Bounds of a coefficient: Kmin and Kmax")
    explanation = _(
        "Compare the best and the worst part of the portfolio with the whole. "
        "Leave the three payout ratios empty if only the probability differs."
    )
    columns = 3

    q_min = ProbabilityField(label=_("Lowest probability qmin"))
    q = ProbabilityField(label=_("Mean probability q"))
    q_max = ProbabilityField(label=_("Highest probability qmax"))
    r_min = NumberField(label=_("Lowest payout ratio rmin"), required=False)
    r = NumberField(label=_("Mean payout ratio r"), required=False)
    r_max = NumberField(label=_("Highest payout ratio rmax"), required=False)
    decimals = decimals_field()

    def estimate(self, figures: dict[str, Any]) -> Bounds:
        if figures["r_min"] is not None or figures["r_max"] is not None:
            _require(figures, ["r_min", "r", "r_max"])
        else:
            figures = figures | dict.fromkeys(
                ("r_min", "r", "r_max"), Decimal(1) if figures["r"] is None else figures["r"]
            )
        mean, best, worst = (Level(figures[f"q{end}"], figures[f"r{end}"]) for end in ("", "_min", "_max"))
        return estimates.estimate_bounds(mean, best, worst, figures["decimals"])


PERIL_ESTIMATORS: tuple[type[Estimator[Estimate]], ...] = (FrequencyForm, GradedForm, DailyBenefitForm)


def _require(figures: dict[str, Any], names: list[str]) -> None:
    if absent := [name for name in names if figures[name] is None]:
        raise Flawed(Flaw(name, _MISSING, missing=True) for name in absent)
