"""The page of a factor: a coefficient, a base rate, an addition or a term factor."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from tariffs.admin import table_files
from tariffs.admin.factor_form import FactorForm
from tariffs.admin.grid_field import redraw_grid, role_or_coefficient
from tariffs.admin.parts import PartAdmin
from tariffs.admin.table_pages import table_page
from tariffs.models import Factor
from tariffs.rating.operations import Role
from tariffs.versions.mentions import RISK

_ADD_TITLES = {
    Role.COEFFICIENT: _("New coefficient"),
    Role.BASE: _("New base rate"),
    Role.ADDITION: _("New addition to the base rate"),
    Role.TERM: _("New term factor"),
}


@admin.register(Factor)
class FactorAdmin(PartAdmin):
    form = FactorForm
    change_form_template = "admin/tariffs/factor.html"
    extra_views = {
        "grid": ("grid/", redraw_grid),
        "download": ("<int:pk>/table.<slug:suffix>", table_files.download),
        "upload": ("<int:pk>/upload/", table_files.upload),
    }
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en", "code"), "role", "kind")}),
        (_("Range"), {"classes": ["for-range"], "fields": ("allowed", ("derivation_ru", "derivation_en"))}),
        (
            _("Table"),
            {"classes": ["for-table"], "fields": (("row_keys", "column_key"), "grid", "in_per_cent", "interpolate")},
        ),
        (_("Formula"), {"classes": ["for-formula", "with-names"], "fields": ("formula",)}),
        (_("In documents"), {"fields": (("description_ru", "description_en"), "clause")}),
        (
            _("Limits and conditions"),
            {
                "classes": ["collapse", "with-names"],
                "fields": ("only_risks", "per_object", "required", ("required_when", "allowed_when")),
            },
        ),
    )

    def add_title_for(self, request: HttpRequest) -> object:
        return _ADD_TITLES[role_or_coefficient(request.GET.get("role"))]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        role, kind = role_or_coefficient(request.GET.get("role")), request.GET.get("kind", Factor.Kind.RANGE)
        initial = {"role": role.value, "kind": kind}
        if role is Role.BASE and kind == Factor.Kind.TABLE:
            initial["column_key"] = RISK  # as such a table is usually printed
        return initial

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form, factor = context["adminform"].form, context["original"]
        if factor and (form.version.is_published or not form.has_grid):
            # The form's own row may by now hold keys that were refused.
            context["table_page"] = table_page(Factor.objects.get(pk=factor.pk), form.facts, request.GET)
        return super().render_change_form(request, context, *args, **options)

    def next_url(self, then: str, row: Any) -> str:
        if then == "bounds" and row.kind == Factor.Kind.RANGE:
            return reverse("base_rates:bounds", args=[row.pk])
        if then == "upload" and row.kind == Factor.Kind.TABLE:
            return reverse("admin:tariffs_factor_upload", args=[row.pk])
        if then == "scale" and row.kind == Factor.Kind.TABLE:
            return f"{reverse('admin:tariffs_version_scale', args=[row.version_id])}?table={row.pk}"
        if then == "add":
            return f"{super().next_url(then, row)}&role={row.role}&kind={row.kind}"
        return super().next_url(then, row)
