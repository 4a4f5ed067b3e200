from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from office.form_fields import DateField, LastDayField
from office.text import Listed, Message
from tariffs.models import Version
from tariffs.versions.reviewing import may_read, reviews_tariffs
from underwriting.accounts.access import UserRequest
from underwriting.accounts.models import User
from underwriting.portfolio.jobs.lifecycle import start_job
from underwriting.portfolio.models import Job


class UsageForm(forms.Form):
    first_day = DateField(label=_("Issued from"), required=False)
    last_day = LastDayField(label=_("Issued to, inclusive"), required=False)
    author = forms.ModelChoiceField(
        User.objects.none(), label=_("Underwriter"), required=False, empty_label=_("everybody")
    )

    def __init__(self, data: Any, version: Version) -> None:
        super().__init__(data)
        self.version = version
        authors: Any = self.fields["author"]
        authors.queryset = (
            User.objects.filter(quotes__version__product=version.product_id).distinct().order_by("username")
        )

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data.get("last_day")
        if first and last and last < first:
            self.add_error("last_day", gettext("The period ends before it starts."))

    def start(self, owner: User) -> Job:
        first, last, author = (self.cleaned_data[name] for name in self.fields)
        parameters = {
            "product": self.version.product_id,
            "version": self.version.pk,
            "first_day": first and first.isoformat(),
            "last_day": last and last.isoformat(),
            "author": author and author.pk,
        }
        told = (
            self.version.name,
            first and Message("from {day}", day=first),
            last and Message("to {day}", day=last),
            author and str(author),
        )
        return start_job("usage", owner, Listed(filter(None, told)), parameters)


@require_http_methods(["GET", "HEAD", "POST"])
def start(request: UserRequest, pk: int) -> HttpResponse:
    """Start the study of the product that a version belongs to, in all its versions."""
    version = get_object_or_404(Version, pk=pk)
    if not (reviews_tariffs(request.user) and may_read(version, request.user)):
        raise PermissionDenied
    form = UsageForm(request.POST if request.method == "POST" else None, version)
    if form.is_valid():
        return redirect(form.start(request.user))
    return render(request, "usage/start.html", {"version": version, "form": form})
