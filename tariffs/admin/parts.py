"""The model admin that the parts of a version share: adding, editing and deleting within a draft."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from office.i18n import localize
from tariffs.admin.base import DraftAdmin, add_url, change_url, posted, render_page, version_or_404
from tariffs.admin.locking import DraftActionForm
from tariffs.admin.part_forms import PartForm
from tariffs.models import Version
from tariffs.models.parts import CodedPart
from tariffs.versions.checks import check_version
from tariffs.versions.drafts import editing
from tariffs.versions.parts import delete_part
from tariffs.versions.references import uses_of
from tariffs.versions.titles import title_of


class PartAdmin(DraftAdmin):
    form: Any = PartForm
    add_title: Any = ""

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        # In one query, so that the revision that a page carries is never newer than the row that it shows.
        return super().get_queryset(request).select_related("version__product")

    def version_of(self, request: HttpRequest, row: Any) -> Version:
        return row.version if row else version_or_404(request.GET.get("version"))

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if object_id is None and "version" not in request.GET:
            return redirect("admin:index")
        if object_id is None and request.method != "POST":
            version = self.version_of(request, None)
            if version.is_published:
                return redirect(change_url(version))
        is_sent_back = request.method == "POST" and "version" in request.GET
        if object_id and is_sent_back and self.get_object(request, object_id) is None:
            object_id = None  # somebody else has deleted the row, so what was typed into it makes a new one
        return super().changeform_view(request, object_id, form_url, extra_context)

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form, row = context["adminform"].form, context["original"]
        context["title"] = self.title_of(row) if row else self.add_title_for(request)
        context["action"] = f"{request.path}?version={form.version.pk}"
        if row:
            context["delete_url"] = reverse(f"admin:tariffs_{self.opts.model_name}_delete", args=[row.pk])
        if row and not form.is_bound:
            context["findings"] = [finding for finding in check_version(form.version) if finding.part == row]
        return super().render_change_form(request, context, *args, **options)

    def add_title_for(self, request: HttpRequest) -> object:
        return self.add_title

    def title_of(self, row: Any) -> str:
        return localize(title_of(row))

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        return self.response_change(request, obj)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        messages.success(request, _("Saved: %(what)s.") % {"what": self.title_of(obj)})
        return redirect(self.next_url(request.POST.get("then", ""), obj))

    def next_url(self, then: str, row: Any) -> str:
        """Return where to go after saving. `then` is the value of the button that was pressed."""
        if then == "add":
            return add_url(self.model, row.version)
        return change_url(row if then == "stay" else row.version)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:tariffs_version_history", self._row_or_404(request, object_id).version_id)

    @transaction.atomic
    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        row = self._row_or_404(request, object_id)
        if not self.has_delete_permission(request, row):
            raise PermissionDenied
        form = DraftActionForm(row.version, posted(request))
        confirmed = form.is_valid()
        uses = uses_of(row) if isinstance(row, CodedPart) else []
        if confirmed and not uses:
            with editing(row.version, None):
                delete_part(row)
            messages.success(request, _("Deleted: %(what)s.") % {"what": self.title_of(row)})
            return redirect(change_url(row.version))
        return render_page(
            request,
            "delete",
            _("Delete: %(what)s") % {"what": self.title_of(row)},
            version=row.version,
            form=form,
            uses=[(capfirst(use._meta.verbose_name), use, change_url(use)) for use in uses],
            back=change_url(row),
        )

    def _row_or_404(self, request: HttpRequest, object_id: str) -> Any:
        row = self.get_object(request, object_id)
        if row is None:
            raise Http404
        return row
