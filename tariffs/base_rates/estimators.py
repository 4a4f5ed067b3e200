"""The forms of the ways to arrive at the inputs. The calculator only shows their results; admin saves them."""

from abc import abstractmethod
from decimal import Decimal
from typing import Any, ClassVar, Generic, TypeVar

from django.core.validators import MaxValueValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from office.faults import Code, Fault, Refused
from office.form_fields import MeanField, NumberField, PercentField, ProbabilityField, WholeField
from office.parsing.errors import Unreadable
from office.parsing.numbers import read_decimal
from office.text import Message
from tariffs.actuarial import estimates
from tariffs.actuarial.estimates import Bounds, Estimate, FrequencySeverity, Grade
from tariffs.actuarial.statistics import MAX_CONTRACTS
from tariffs.base_rates.forms import FiguresForm, decimals_field, figure_field

_Result = TypeVar("_Result", Estimate, Bounds)
_GRADES = range(1, 7)
_MISSING = Message("fill this in.")


class EstimatorForm(FiguresForm, Generic[_Result]):
    """A form whose valid figures give an estimate."""

    title: ClassVar[StrOrPromise]
    explanation: ClassVar[StrOrPromise]
    columns: ClassVar[int] = 2
    _result: _Result | None = None

    @abstractmethod
    def estimate(self, figures: dict[str, Any]) -> _Result: ...

    @property
    def result(self) -> _Result | None:
        if not self.is_valid():
            return None
        return self._result

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self._result = self.estimate(self.cleaned_data)
            for figure in self._result.figures.values():
                if figure:
                    read_decimal(figure)  # what is saved must read back, in admin and from a product file
        except Refused as refusal:
            self.add_faults(refusal.faults)
        except Unreadable as error:
            first_field = next(iter(self.fields))
            self.add_faults([Fault(first_field, Code.OUT_OF_RANGE, Message("The result: {why}", why=error.message))])


class FrequencyForm(EstimatorForm[Estimate]):
    prefix = "frequency"
    title = _("Claims and exposure")
    explanation = _("The probability is the number of claims over the contract-years in which they were observed.")

    claims = figure_field("claims", WholeField, required=True, validators=[MaxValueValidator(MAX_CONTRACTS)])
    exposure = figure_field("exposure", MeanField, required=True)

    def estimate(self, figures: dict[str, Any]) -> Estimate:
        return estimates.estimate_frequency(**figures)


class GradedForm(EstimatorForm[Estimate]):
    prefix = "graded"
    title = _("Graded payouts")
    explanation = _("For a peril that pays a share of the sum by its grade, such as a disability group.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for number in _GRADES:
            label = gettext("Grade %(number)s: probability") % {"number": number}
            self.fields[f"probability_{number}"] = ProbabilityField(label=label, required=False)
            label = gettext("Grade %(number)s: payout, %% of the sum") % {"number": number}
            self.fields[f"share_{number}"] = PercentField(label=label, required=False)

    def estimate(self, figures: dict[str, Any]) -> Estimate:
        grades = {}
        needed = []
        for number in _GRADES:
            probability, share = f"probability_{number}", f"share_{number}"
            if figures[probability] is not None or figures[share] is not None:
                grades[number] = Grade(figures[probability], figures[share])
                needed += [probability, share]
        _require(figures, needed or ["probability_1", "share_1"])
        return estimates.estimate_graded_payouts(grades)


class DailyBenefitForm(EstimatorForm[Estimate]):
    prefix = "daily"
    title = _("Daily benefit")
    explanation = _("The payout ratio is the daily share of the sum times the mean days of incapacity.")

    daily_share = PercentField(label=_("Daily benefit, per cent of the sum"))
    days = NumberField(label=_("Mean days of incapacity"))

    def estimate(self, figures: dict[str, Any]) -> Estimate:
        return estimates.estimate_daily_benefit(**figures)


class BoundsForm(EstimatorForm[Bounds]):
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
            r_min, r, r_max = figures["r_min"], figures["r"], figures["r_max"]
        else:
            r_min = r = r_max = Decimal(1) if figures["r"] is None else figures["r"]
        mean = FrequencySeverity(figures["q"], r)
        best = FrequencySeverity(figures["q_min"], r_min)
        worst = FrequencySeverity(figures["q_max"], r_max)
        return estimates.estimate_bounds(mean, best, worst, figures["decimals"])


PERIL_ESTIMATORS: tuple[type[EstimatorForm[Estimate]], ...] = (FrequencyForm, GradedForm, DailyBenefitForm)


def _require(figures: dict[str, Any], names: list[str]) -> None:
    faults = [Fault(name, Code.REQUIRED, _MISSING) for name in names if figures[name] is None]
    if faults:
        raise Refused(faults)
