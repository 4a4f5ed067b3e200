from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from office.form_fields import DateField
from office.text import Message
from tariffs.models import Version
from tariffs.versions.in_force import nearest
from underwriting.accounts.models import User
from underwriting.portfolio.impact.job import UPLOAD
from underwriting.portfolio.impact.repricing import issued_quotes
from underwriting.portfolio.jobs.lifecycle import start_job
from underwriting.portfolio.jobs.uploads import UploadField
from underwriting.portfolio.models import Job


class _ImpactForm(forms.Form):
    default_base_label: Any  # what the first choice of `base` says
    base = forms.TypedChoiceField(label=_("Compare with"), coerce=int, required=False, empty_value=None)

    def __init__(self, version: Version, *args: Any) -> None:
        super().__init__(*args)
        self.version = version
        self.published = list(version.product.versions.published())
        current = nearest(self.published, timezone.localdate()) if self.published else None
        choices = [("", self.default_base_label)]
        for other in self.published:
            if other == current:
                label = gettext("version %(number)s, the current one, for all")
            else:
                label = gettext("version %(number)s, for all")
            choices.append((str(other.pk), label % {"number": other.number}))
        self.fields["base"].choices = choices  # type: ignore[attr-defined]

    def start(self, owner: User) -> Job:
        raise NotImplementedError

    def _start(self, owner: User, uploads: dict[str, Any], **selection: object) -> Job:
        version = self.version
        parameters = {
            "version": version.pk,
            "revision": version.revision,
            "product": version.product_id,
            "published": [other.pk for other in self.published],
            "base": self.cleaned_data["base"],
        }
        subject = Message("{name}, version {number}", name=version.name, number=version.number)
        return start_job("impact", owner, subject, parameters | selection, uploads)


class QuotesForm(_ImpactForm):
    prefix = "quotes"
    default_base_label = _("the premiums as they were issued")

    first_start = DateField(label=_("Cover starts from"), required=False)
    last_start = DateField(label=_("Cover starts up to"), required=False)

    def clean(self) -> None:
        if not self.errors and not issued_quotes(self.version.product_id, **self._dates()).exists():
            raise forms.ValidationError(gettext("No issued quote starts between these dates."))

    def start(self, owner: User) -> Job:
        return self._start(owner, {}, **self._dates())

    def _dates(self) -> dict[str, str | None]:
        days = {name: self.cleaned_data[name] for name in ("first_start", "last_start")}
        return {name: day and day.isoformat() for name, day in days.items()}


class FileForm(_ImpactForm):
    prefix = "file"
    default_base_label = _("the version in force on each row's start date")

    portfolio = UploadField(label=_("File"), help_text=_("A workbook or CSV, up to 200 MB."))

    def start(self, owner: User) -> Job:
        return self._start(owner, {UPLOAD: self.cleaned_data["portfolio"]})
