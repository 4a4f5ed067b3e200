"""The steps in the life of a version: copy, compare, publish, export, delete; and its history."""

from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from office.faults import Blocked
from office.form_fields import DateField, moment_or_none
from office.i18n import localize
from office.text import Wording
from tariffs.admin.base import change_url, posted, render_page, version_or_404
from tariffs.admin.locking import DraftActionForm
from tariffs.models import Version
from tariffs.product_files import export_version
from tariffs.versions.changes import changes_between, predecessor_of
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.history import history_of
from tariffs.versions.products import discard_draft
from tariffs.versions.publishing import date_cautions, publish_version
from tariffs.versions.readiness import assess_readiness
from tariffs.versions.restoring import restore_draft
from tariffs.versions.reviewing import lacks_approval

_HISTORY_PAGE = 200


class PublishForm(DraftActionForm):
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
        """Send the form back once if the date has a catch in it, so that the user reads of the catch."""
        super().clean()
        if self.blocked:  # the warnings may not be those that were read
            self.data = {name: value for name, value in self.data.items() if name != "acknowledged"}
        day = self.cleaned_data.get("starts_on")
        if day:
            self.cautions = date_cautions(self.version, day)
            if self.cautions and self.data.get("cautioned") != day.isoformat():
                self.add_error(None, _("Read the note on the date, and publish again if that is what you mean."))
        return self.cleaned_data


@require_POST
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    draft = copy_to_draft(version)
    messages.success(request, _("This is a new draft, copied from version %(number)s.") % {"number": version.number})
    return redirect(change_url(draft))


def compare(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    others = list(version.product.versions.exclude(pk=pk))
    others_by_id = {str(other.pk): other for other in others}
    base = others_by_id.get(request.GET.get("with", "")) or predecessor_of(version)
    differences = changes_between(base, version) if base else []
    return render_page(
        request, "compare", _("Difference"), version=version, base=base, others=others, differences=differences
    )


def publish(request: HttpRequest, pk: int) -> HttpResponse:
    version = version_or_404(pk)
    if version.is_published:
        messages.info(request, _("This version is already published."))
        return redirect(change_url(version))
    context = readiness_context(version)
    form = PublishForm(version, posted(request), initial={"starts_on": version.starts_on or timezone.localdate()})
    if not context["readiness"].needs_acknowledging:
        del form.fields["acknowledged"]
    if form.is_bound and _try_publishing(request, form):
        messages.success(request, _("Published, in force from %(day)s.") % {"day": localize(version.starts_on)})
        return redirect(change_url(version))
    title = _("Publish version %(number)s") % {"number": version.number}
    return render_page(request, "publish", title, form=form, lacks_approval=lacks_approval(version), **context)


def readiness_context(version: Version) -> dict[str, Any]:
    """Return what `readiness.html` shows: the checks, the control examples and the difference."""
    base = predecessor_of(version)
    differences = changes_between(base, version) if base else []
    return {"version": version, "readiness": assess_readiness(version), "base": base, "differences": differences}


@transaction.atomic
def _try_publishing(request: HttpRequest, form: PublishForm) -> bool:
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
    form = DraftActionForm(version, posted(request))
    if form.is_valid():
        try:
            discard_draft(version)
        except Blocked as blocked:
            form.add_error(None, localize(blocked.message))
        else:
            messages.success(request, _("Deleted: %(what)s.") % {"what": version})
            return redirect("admin:index")
    title = _("Delete: %(what)s") % {"what": version}
    return render_page(request, "delete", title, version=version, form=form, back=change_url(version), is_whole=True)


def history(request: HttpRequest, version: Version) -> HttpResponse:
    page = Paginator(history_of(version), _HISTORY_PAGE).get_page(request.GET.get("page"))
    return render_page(request, "history", _("History"), version=version, page=page)


@transaction.atomic
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    """Undo the edit that `?before=` names by its moment, and all the later ones."""
    version, moment = version_or_404(pk), moment_or_none(request.GET.get("before"))
    if moment is None:
        raise Http404
    form = DraftActionForm(version, posted(request))
    if form.is_valid():
        try:
            restore_draft(version, moment)
        except Blocked as blocked:
            form.add_error(None, localize(blocked.message))
        else:
            messages.success(request, _("The draft is as it was before %(moment)s.") % {"moment": localize(moment)})
            return redirect(change_url(version))
    entries = [entry for entry in history_of(version) if entry.moment >= moment][:_HISTORY_PAGE]
    return render_page(request, "restore", _("Restore an earlier state"), version=version, form=form, entries=entries)
