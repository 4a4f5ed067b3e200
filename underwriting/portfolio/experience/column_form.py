"""The form that picks the columns of a file to study it by."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.form_fields import BandField, MoneyField
from office.i18n import localize
from office.parsing.errors import Unreadable
from tariffs.actuarial.tallies import MAX_COLUMNS
from tariffs.models import Version
from tariffs.models.parts import MAX_PART_NAME_LENGTH
from underwriting.portfolio.experience.columns import segment_code
from underwriting.portfolio.experience.groupings import TOO_MANY_COLUMNS, Grouping, read_bands
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.tariff_tables import Counterpart
from underwriting.portfolio.models import Job


class ColumnsForm(forms.Form):
    cap = MoneyField(
        label=gettext_lazy("Cap on a claim, ₽"),
        help_text=gettext_lazy("Optional. It keeps a few large claims from setting the relativities."),
        required=False,
    )

    def __init__(self, data: Any, job: Job, version: Version | None) -> None:
        self.before = StudyParameters.from_data(job.parameters)
        super().__init__(data, initial={"cap": self.before.cap})
        chosen = {grouping.heading: grouping for grouping in self.before.groupings}
        self.headings = _headings(job, self.before)
        for at, heading in enumerate(self.headings):
            bands = Counterpart(version, heading).bands if version else ()
            typed = "; ".join(map(BandField().prepare_value, chosen[heading].bands if heading in chosen else bands))
            self.fields[f"by_{at}"] = forms.BooleanField(label=heading, required=False, initial=heading in chosen)
            attrs = {"class": "form-control", "aria-label": _("Bands of “%(name)s”") % {"name": heading}}
            self.fields[f"bands_{at}"] = forms.CharField(required=False, initial=typed, widget=forms.TextInput(attrs))
        self.groupings: list[Grouping] = []

    def rows(self) -> Iterator[tuple[forms.BoundField, forms.BoundField]]:
        return ((self[f"by_{at}"], self[f"bands_{at}"]) for at in range(len(self.headings)))

    def clean(self) -> None:
        for at, heading in enumerate(self.headings):
            if self.cleaned_data[f"by_{at}"]:
                try:
                    self.groupings.append(Grouping(heading, read_bands(self.cleaned_data.get(f"bands_{at}", ""))))
                except Unreadable as error:
                    self.add_error(f"bands_{at}", capfirst(localize(error.message)))
        if len(self.groupings) > MAX_COLUMNS:
            self.add_error(None, localize(TOO_MANY_COLUMNS))
        if (cap := self.cleaned_data.get("cap")) is not None and cap <= 0:
            self.add_error("cap", _("It must be above 0."))

    def parameters(self) -> StudyParameters:
        return replace(self.before, groupings=tuple(self.groupings), cap=self.cleaned_data["cap"])


def _headings(job: Job, parameters: StudyParameters) -> list[str]:
    """List the headings of the flat file or of the register of contracts that may describe a row."""
    layout = job.uploads[0].layout
    describing = (segment_code(parameters.segment_heading), "sum_insured")
    taken = {position for code, position in layout.positions.items() if code not in describing}
    headings = []
    for position, heading in enumerate(layout.header):
        can_name_a_table = 0 < len(heading) <= MAX_PART_NAME_LENGTH and heading.isprintable()
        if position not in taken and can_name_a_table and heading not in headings:
            headings.append(heading)
    return headings
