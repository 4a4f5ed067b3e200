"""A control example: its name and expected premium. Its request is typed on the trial form."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext as _

from tariffs.admin.parts import PartAdmin
from tariffs.models import ControlExample
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.examples import run_examples
from tariffs.versions.particulars import particulars_of


@admin.register(ControlExample)
class ControlExampleAdmin(PartAdmin):
    change_form_template = "admin/tariffs/example.html"
    fields = (("name", "premium"),)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def title_of(self, row: ControlExample) -> str:
        return _("Control example “%(name)s”") % {"name": row.name}

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        example = context["original"]
        context["outcome"] = next((found for found in run_examples(example.version) if found.example == example), None)
        if not pricing_errors(example.version):
            context["particulars"] = list(particulars_of(tariff_of(example.version), example.request))
        return super().render_change_form(request, context, *args, **options)
