from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from tariffs.versions.in_force import current_versions
from underwriting.accounts.models import User
from underwriting.portfolio.jobs.lifecycle import start_job
from underwriting.portfolio.jobs.uploads import UploadField
from underwriting.portfolio.models import Job
from underwriting.portfolio.pricing.job import UPLOAD


class BatchForm(forms.Form):
    product = forms.ChoiceField(label=_("Product"))
    file = UploadField(label=_("File"), help_text=_("A workbook or CSV, up to 200 MB."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.versions = {
            version.product.code: version
            for version in current_versions()
            if not (version.product.closed or version.is_withdrawn)
        }
        self.fields["product"].choices = [(code, localize(version.name)) for code, version in self.versions.items()]  # type: ignore[attr-defined]

    def start(self, owner: User) -> Job:
        code = self.cleaned_data["product"]
        return start_job(
            "pricing", owner, self.versions[code].name, {"product": code}, {UPLOAD: self.cleaned_data["file"]}
        )

    @property
    def chosen_product(self) -> str:
        code = self["product"].value()
        return code if code in self.versions else next(iter(self.versions))
