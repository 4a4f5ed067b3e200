import re
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from office.faults import Refused
from office.form_fields import DateField, LastDayField, WholeField
from office.i18n import localize
from office.spreadsheets.columns import HeaderMatcher
from office.text import Message
from tariffs.actuarial.estimates import Bounds
from tariffs.actuarial.guarantee import FEW_CLAIMS
from tariffs.actuarial.registers import Observation
from tariffs.actuarial.segments import Segment, bounds_of_segments
from tariffs.base_rates.forms import FiguresForm, decimals_field
from tariffs.models import Factor, Version
from underwriting.accounts.models import User
from underwriting.portfolio.experience.columns import CLAIMS, CONTRACTS, FLAT, claim_columns, contract_columns
from underwriting.portfolio.experience.parameters import StudyParameters, risks_of
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.jobs.lifecycle import start_job
from underwriting.portfolio.jobs.uploads import UploadField
from underwriting.portfolio.models import Job

_SCALE_WORDS = {1000: re.compile("тыс|thousand", re.IGNORECASE), 10**6: re.compile("млн|милл|million", re.IGNORECASE)}


class FlatFileForm(forms.Form):
    flat = UploadField(label=_("Flat file"), help_text=_("A workbook or CSV, up to 200 MB."))

    def start(self, version: Version, owner: User) -> Job:
        parameters = StudyParameters(version.pk, risks_of(version), Observation())
        return _start(version, owner, parameters, {FLAT: self.cleaned_data["flat"]})


def _start(version: Version, owner: User, parameters: StudyParameters, uploads: dict[str, Any]) -> Job:
    subject = Message("{name}, version {number}", name=version.name, number=version.number)
    return start_job("experience", owner, subject, parameters.as_data(), uploads)


class StudyForm(forms.Form):
    contracts = UploadField(label=_("Register of contracts"), help_text=_("A workbook or CSV, up to 200 MB."))
    claims = UploadField(
        label=_("Register of claims"), required=False, help_text=_("Leave it empty if one workbook holds both.")
    )
    first_day = DateField(label=_("Observed from"), help_text=_("Such as 01.01.2023."))
    last_day = LastDayField(
        label=_("Observed to, inclusive"), help_text=_("End it early enough for its claims to have been reported.")
    )
    segment_heading = forms.CharField(
        label=_("Heading of the segment column"),
        max_length=200,
        required=False,
        help_text=_("Optional, such as Region. A column called Segment is found by itself."),
    )
    by_contract = forms.BooleanField(
        label=_("The rate is for a trip or a shipment, not for a year"),
        required=False,
        help_text=_("The exposure is then the number of covers that start in the period."),
    )
    drops_repeats = forms.BooleanField(
        label=_("Count once the rows that are the same in every cell"), required=False, initial=True
    )

    def clean_segment_heading(self) -> str:
        heading: str = self.cleaned_data["segment_heading"]
        if HeaderMatcher([*contract_columns(False), *claim_columns()]).code_for(heading) not in ("", "segment"):
            raise forms.ValidationError(gettext("That column has its own meaning. Copy it under another heading."))
        return heading

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data.get("last_day")
        if first and last and last < first:
            self.add_error("last_day", gettext("The period ends before it starts."))

    def start(self, version: Version, owner: User) -> Job:
        data = self.cleaned_data
        observation = Observation(data["first_day"], data["last_day"], data["by_contract"])
        parameters = StudyParameters(
            version.pk, risks_of(version), observation, data["segment_heading"], data["drops_repeats"]
        )
        uploads = {CONTRACTS: data["contracts"], CLAIMS: data["claims"] or data["contracts"]}
        return _start(version, owner, parameters, uploads)


class FillingForm(forms.Form):
    """The options of filling a draft. It reads the query, so that what is confirmed is what was shown."""

    spread = forms.ChoiceField(
        label=_("Spread of payouts"),
        choices={"known": _("known: fill in the standard deviation R"), "unknown": _("unknown: the factor of 1.2")},
    )
    unit = forms.TypedChoiceField(
        label=_("Unit of the version's mean sums"),
        coerce=int,
        choices={1: _("roubles"), 1000: _("thousands of roubles"), 10**6: _("millions of roubles")},
    )

    def __init__(self, query: dict[str, Any], draft: Version) -> None:
        stated = f"{draft.statistics_unit_ru} {draft.statistics_unit_en}"
        unit = next((scale for scale, words in _SCALE_WORDS.items() if words.search(stated)), 1)
        super().__init__({"spread": "known", "unit": unit} | query)


class SegmentsForm(FiguresForm):
    """The options of comparing segments. It reads the query, so that what is saved is what was shown."""

    risk = forms.ChoiceField(label=_("Risk"), required=False, widget=forms.Select({"class": "form-select"}))
    fewest_claims = WholeField(
        label=_("Fewest claims in a segment"), validators=[MinValueValidator(1), MaxValueValidator(10**6)]
    )
    decimals = decimals_field()

    segments: list[Segment] = []
    bounds: Bounds | None = None

    def __init__(self, query: dict[str, Any], report: StudyReport) -> None:
        super().__init__({"fewest_claims": str(FEW_CLAIMS), "decimals": "2"} | query)
        self.report = report
        for name in ("fewest_claims", "decimals"):
            self.fields[name].widget.attrs["class"] = "form-control figure"
        self.fields["risk"].choices = [(code, localize(name)) for code, name in report.scopes]  # type: ignore[attr-defined]

    def clean(self) -> None:
        data = self.cleaned_data
        self.segments = self.report.segments(data.get("risk", ""))
        self.fewest = data.get("fewest_claims", FEW_CLAIMS)
        if not self.errors:
            try:
                self.bounds = bounds_of_segments(
                    self.segments, self.report.parameters.observation, self.fewest, data["decimals"]
                )
            except Refused as error:
                self.add_faults(error.faults)


class FactorForm(forms.Form):
    factor = forms.ModelChoiceField(Factor.objects.none(), label=_("Coefficient"))

    def __init__(self, data: Any, draft: Version) -> None:
        super().__init__(data)
        field: Any = self.fields["factor"]
        field.queryset = draft.factors.filter(kind=Factor.Kind.RANGE)
        self.has_factors = field.queryset.exists()
        field.label_from_instance = lambda factor: f"{factor} ({localize(factor.allowed or '—')})"
