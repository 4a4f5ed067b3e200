"""The steps in the life of a version: copy, compare, publish, export, delete; and its history."""

from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import ProtectedError, RestrictedError
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from office.faults import Blocked
from office.form_fields import DateField
from office.i18n import localize
from office.text import Listed, Message, Percent, Wording
from tariffs.admin.guard import GuardedForm
from tariffs.admin.history import history_of
from tariffs.admin.overview import compiled_risk, review_of
from tariffs.admin.pages import page_of, show, version_or_404
from tariffs.models import Version
from tariffs.product_files import export_version
from tariffs.rating.tariff import Risk
from tariffs.versions.compiling import with_parts
from tariffs.versions.differences import Difference, compare_versions
from tariffs.versions.drafts import copy_to_draft, delete_draft
from tariffs.versions.in_force import nearest
from tariffs.versions.publishing import date_cautions, publish_version

_HISTORY_PAGE = 200


class PublishForm(GuardedForm):
    starts_on = DateField(
        label=gettext_lazy("In force from"),
        help_text=gettext_lazy("It prices the quotes whose cover starts on this day or later."),
    )
    acknowledged = forms.BooleanField(
        label=gettext_lazy("I have read the warnings, and publish in spite of them"),
        error_messages={"required": gettext_lazy("Read the warnings and tick this box, or mend what they point to.")},
    )
    cautions: list[Wording] = []

    def clean(self) -> dict[str, Any] | None:
        """A date with a catch in it is sent twice: the page comes back once, to tell of the catch."""
        super().clean()
        if self.blocked:  # the warnings may not be those that were read
            self.data = {name: value for name, value in self.data.items() if name != "acknowledged"}
        if day := self.cleaned_data.get("starts_on"):
            self.cautions = date_cautions(self.version, day)
            if self.cautions and self.data.get("cautioned") != day.isoformat():
                self.add_error(None, _("Read the note on the date, and publish again if that is what you mean."))
        return self.cleaned_data


@require_POST
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    draft = copy_to_draft(version)
    messages.success(request, _("This is a new draft, copied from version %(number)s.") % {"number": version.number})
    return redirect(page_of(draft))


def compare(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    others = list(version.product.versions.exclude(pk=pk))
    base = next((other for other in others if str(other.pk) == request.GET.get("with")), None) or _base_of(version)
    differences = _differences(base, version) if base else []
    return show(request, "compare", _("Difference"), version=version, base=base, others=others, differences=differences)


def _differences(base: Version, version: Version) -> list[Difference]:
    """First the base rates that have moved: nobody can tell those from a new load or new statistics by eye."""
    before, after = _base_rates(base), _base_rates(version)
    section = Message("Base rates that are charged")
    moved = (
        Difference(section, risk.name, Listed([Percent(before[code].base_rate)]), Listed([Percent(risk.base_rate)]))
        for code, risk in after.items()
        if code in before and before[code].base_rate != risk.base_rate
    )
    return [*moved, *compare_versions(base, version)]


def _base_rates(version: Version) -> dict[str, Risk]:
    version = with_parts(version.pk)
    return {row.code: risk for row in version.risks.all() if (risk := compiled_risk(row, version))}


def _base_of(version: Version) -> Version | None:
    """For a draft, the version in force. For a published one, the one that it took over from."""
    published = list(version.product.versions.published())
    if version in published:
        return next(iter(published[published.index(version) + 1 :]), None)
    return nearest(published, timezone.localdate()) if published else None


def publish(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    if version.is_published:
        messages.info(request, _("This version is already published."))
        return redirect(page_of(version))
    review = review_of(version)
    data = request.POST if request.method == "POST" else None
    form = PublishForm(version, data, initial={"starts_on": version.starts_on or timezone.localdate()})
    if not review.warnings:
        del form.fields["acknowledged"]
    if form.is_bound and _published(request, form):
        messages.success(request, _("Published, in force from %(day)s.") % {"day": localize(version.starts_on)})
        return redirect(page_of(version))
    base = _base_of(version)
    differences = _differences(base, version) if base else []
    title = _("Publish version %(number)s") % {"number": version.number}
    return show(
        request, "publish", title, version=version, form=form, review=review, base=base, differences=differences
    )


@transaction.atomic
def _published(request: HttpRequest, form: PublishForm) -> bool:
    if form.is_valid():
        typed = form.cleaned_data
        try:
            publish_version(form.version, request.user, typed["starts_on"], typed.get("acknowledged", False))
        except Blocked as blocked:
            form.add_error(None, localize(blocked.message))
    return not form.errors


def export(request: HttpRequest, pk: int) -> Any:
    version = version_or_404(pk)
    return FileResponse(
        BytesIO(export_version(version).encode()),
        as_attachment=True,
        filename=f"{version.product.code}-{version.number}.yaml",
        content_type="application/yaml; charset=utf-8",
    )


def delete(request: HttpRequest, version: Version) -> HttpResponse:
    form = GuardedForm(version, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            delete_draft(version)
        except (ProtectedError, RestrictedError):
            form.add_error(None, _("The draft cannot be deleted while a job that used it is kept."))
        else:
            if not version.product.versions.exists():
                version.product.delete()
            messages.success(request, _("Deleted: %(what)s.") % {"what": version})
            return redirect("admin:index")
    title = _("Delete: %(what)s") % {"what": version}
    return show(request, "delete", title, version=version, form=form, back=page_of(version), is_whole=True)


def history(request: HttpRequest, version: Version) -> HttpResponse:
    page = Paginator(history_of(version), _HISTORY_PAGE).get_page(request.GET.get("page"))
    return show(request, "history", _("History"), version=version, page=page)
