"""What every page of the workbench shares: the site's frame, typed fields, and the way back to the version."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.decorators import permission_required
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, reverse
from django_stubs_ext import StrOrPromise

from office.form_fields import whole_or_none
from tariffs.admin.fields import form_field
from tariffs.admin.guard import Guard
from tariffs.models import Version
from tariffs.versions.drafts import editing

View = Callable[..., HttpResponse]


def page_of(row: models.Model) -> str:
    return reverse(f"admin:tariffs_{row._meta.model_name}_change", args=[row.pk])


def version_or_404(pk: object) -> Version:
    return get_object_or_404(Version.objects.select_related("product"), pk=whole_or_none(pk))


def show(request: HttpRequest, template: str, title: StrOrPromise, **context: object) -> HttpResponse:
    return render(request, f"admin/tariffs/{template}.html", {"title": title, **context})


class Page(admin.ModelAdmin[Any]):
    change_form_template = "admin/tariffs/form.html"
    routes: dict[str, tuple[str, View]] = {}  # more pages, by the end of their names: the path and the view

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(route, self._guarded(view), name=f"tariffs_{self.opts.model_name}_{name}")
            for name, (route, view) in self.routes.items()
        ]
        return [*own, *super().get_urls()]

    def _guarded(self, view: View) -> View:
        allowed = permission_required(f"tariffs.change_{self.opts.model_name}", raise_exception=True)
        return self.admin_site.admin_view(allowed(view))

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> forms.Field | None:
        return form_field(db_field, **options)

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        """Rows are reached through their product and version, never as one list of them all."""
        return redirect("admin:index")

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Any:
        return super().get_object(request, object_id) if object_id.isdecimal() else None

    def construct_change_message(self, request: HttpRequest, form: Any, formsets: Any, add: bool = False) -> list[Any]:
        return []  # each row keeps its own history, with the values


class DraftPage(Page):
    """The form of a version or of one of its parts. Once the version is published, it is only shown."""

    def version_of(self, request: HttpRequest, row: Any) -> Version:
        raise NotImplementedError

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **options)
        form.version = self.version_of(request, obj)  # the class is made anew for each request
        return form

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        """Left to `save_related`, so that a row and its own rows are one edit."""

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        if change and not any(edited.has_changed() for edited in (form, *formsets)):
            return
        with editing(form.version, None):  # the form's guard has checked the revision, and holds the lock
            form.instance.save()
            form.save_own_rows()
            for formset in formsets:
                formset.save()

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form: Guard = context["adminform"].form
        # What was typed into a version that has just been published stays in its boxes, to be copied.
        context |= {"version": form.version, "read_only": form.version.is_published and not form.is_bound}
        return super().render_change_form(request, context, *args, **options)
