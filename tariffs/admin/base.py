"""What every page of the workbench shares: the site's frame, typed fields, and the way back to the version."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.decorators import permission_required
from django.db import models
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, reverse
from django_stubs_ext import StrOrPromise

from office.form_fields import whole_or_none
from tariffs.admin.fields import formfield_for
from tariffs.admin.locking import OptimisticLockMixin
from tariffs.models import Version
from tariffs.versions.drafts import editing

View = Callable[..., HttpResponse]


def change_url(row: models.Model) -> str:
    """Return the address of a row's page."""
    return reverse(f"admin:tariffs_{row._meta.model_name}_change", args=[row.pk])


def add_url(model: type[models.Model], version: Version) -> str:
    """Return the address of the form that adds a part to a draft."""
    return f"{reverse(f'admin:tariffs_{model._meta.model_name}_add')}?version={version.pk}"


def posted(request: HttpRequest) -> QueryDict | None:
    """Return the data to bind a form to, or None unless the request is a POST."""
    return request.POST if request.method == "POST" else None


def version_or_404(pk: object) -> Version:
    return get_object_or_404(Version.objects.select_related("product"), pk=whole_or_none(pk))


def render_page(request: HttpRequest, template: str, title: StrOrPromise, **context: object) -> HttpResponse:
    return render(request, f"admin/tariffs/{template}.html", {"title": title, **context})


class WorkbenchAdmin(admin.ModelAdmin[Any]):
    """A model admin in the site's own frame, whose fields read values as people type them."""

    change_form_template = "admin/tariffs/form.html"
    extra_views: dict[str, tuple[str, View]] = {}  # a path and its view, by the end of the URL's name

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(route, self._for_editors(view), name=f"tariffs_{self.opts.model_name}_{name}")
            for name, (route, view) in self.extra_views.items()
        ]
        return [*own, *super().get_urls()]

    def _for_editors(self, view: View) -> View:
        allowed = permission_required(f"tariffs.change_{self.opts.model_name}", raise_exception=True)
        return self.admin_site.admin_view(allowed(view))

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> forms.Field | None:
        return formfield_for(db_field, **options)

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        """Go to the start page: rows are reached through their product and version, not as one list."""
        return redirect("admin:index")

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Any:
        return super().get_object(request, object_id) if object_id.isdecimal() else None

    def construct_change_message(self, request: HttpRequest, form: Any, formsets: Any, add: bool = False) -> list[Any]:
        return []  # each row keeps its own history, with the values


class DraftAdmin(WorkbenchAdmin):
    """Edits a version or one of its parts. Once the version is published, it only shows them."""

    def version_of(self, request: HttpRequest, row: Any) -> Version:
        raise NotImplementedError

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **options)
        form.version = self.version_of(request, obj)  # the class is made anew for each request
        return form

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        """Do nothing: `save_related` saves the row, so that it and its related rows are one edit."""

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        if change and not any(edited.has_changed() for edited in (form, *formsets)):
            return
        with editing(form.version, None):  # the form has checked the revision, and holds the lock
            form.instance.save()
            form.save_related_rows()
            for formset in formsets:
                formset.save()

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form: OptimisticLockMixin = context["adminform"].form
        # What was typed into a version that has just been published stays in its boxes, to be copied.
        context |= {"version": form.version, "read_only": form.version.is_published and not form.is_bound}
        return super().render_change_form(request, context, *args, **options)
