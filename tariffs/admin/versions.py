"""A version: its one page, the forms of its own settings, and the routes to the steps of its life."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext as _

from tariffs.admin import overview, part_grids, published_views, scaling, version_views
from tariffs.admin.base import DraftAdmin, change_url, version_or_404
from tariffs.admin.version_settings import SECTIONS, Section
from tariffs.models import Version
from tariffs.versions.checks import check_version


@admin.register(Version)
class VersionAdmin(DraftAdmin):
    extra_views = {
        "copy": ("<int:pk>/copy/", version_views.copy),
        "compare": ("<int:pk>/compare/", version_views.compare),
        "publish": ("<int:pk>/publish/", version_views.publish),
        "export": ("<int:pk>/export/", version_views.export),
        "move": ("<int:pk>/move/", overview.move),
        "grid": ("<int:pk>/grid/<slug:kind>/", part_grids.part_grid),
        "scale": ("<int:pk>/scale/", scaling.scale),
        "restore": ("<int:pk>/restore/", version_views.restore),
        "withdraw": ("<int:pk>/withdraw/", published_views.withdraw),
        "order": ("<int:pk>/order/", published_views.order),
    }

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.section_view)
        return [path("<int:pk>/settings/<slug:section>/", view, name="tariffs_version_section"), *super().get_urls()]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False  # a version comes with its product, from a copy, or from a file

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return overview.overview(request, self._readable(request, object_id))

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        return version_views.history(request, self._readable(request, object_id))

    @transaction.atomic
    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        if not self.has_delete_permission(request):
            raise PermissionDenied
        return version_views.delete(request, version_or_404(object_id))

    def _readable(self, request: HttpRequest, object_id: str) -> Version:
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        return version_or_404(object_id)

    def section_view(self, request: HttpRequest, pk: int, section: str) -> HttpResponse:
        return self.changeform_view(request, str(pk), extra_context={"title": _section(request).title})

    def version_of(self, request: HttpRequest, row: Version) -> Version:
        return row

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        return _section(request).fieldsets_for(obj)

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        return super().get_form(request, obj, change, form=_section(request).form, **options)

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form = context["adminform"].form
        if not form.is_bound:
            context["findings"] = [finding for finding in check_version(form.version) if finding.field in form.fields]
        return super().render_change_form(request, context, *args, **options)

    def response_change(self, request: HttpRequest, obj: Version) -> HttpResponse:
        messages.success(request, _("Saved: %(what)s.") % {"what": _section(request).title})
        return redirect(request.path if request.POST.get("then") == "stay" else change_url(obj))


def _section(request: HttpRequest) -> Section:
    assert request.resolver_match is not None
    name = request.resolver_match.kwargs["section"]
    if name not in SECTIONS:
        raise Http404
    return SECTIONS[name]
