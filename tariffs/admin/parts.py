"""What the pages of risks, inputs, factors and control examples share."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Max, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.i18n import localize
from tariffs.admin.codes import suggest_code
from tariffs.admin.fields import form_field
from tariffs.admin.guard import Guard, GuardedForm
from tariffs.admin.merging import MergingForm
from tariffs.admin.pages import DraftPage, page_of, show, version_or_404
from tariffs.models import Version
from tariffs.models.parts import NamedPart
from tariffs.versions.checks import check_version
from tariffs.versions.drafts import editing
from tariffs.versions.references import follow_new_code, uses_of
from tariffs.versions.titles import title_of

CODE_HINT = gettext_lazy("For programs, files and formulas. Empty: it is made from the name.")


def next_position(siblings: QuerySet[Any]) -> int:
    last: int | None = siblings.aggregate(last=Max("position"))["last"]
    return 0 if last is None else last + 1


def code_is_taken(code: str) -> ValidationError:
    return ValidationError(_("The code %(code)s is already taken."), code="unique", params={"code": code})


class PartForm(Guard, MergingForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.instance.version = self.version

    def save_own_rows(self) -> None:
        """Whatever the form holds beyond the row's own columns."""


class NamedPartForm(PartForm):
    reserved_codes: Collection[str] = ()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["code"].required = False
        self.fields["code"].help_text = CODE_HINT
        self.siblings = type(self.instance).objects.filter(version=self.version).exclude(pk=self.instance.pk)
        if self.instance.pk is None:
            self.instance.position = next_position(self.siblings)

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        taken = {*self.siblings.values_list("code", flat=True), *self.reserved_codes}
        if typed.get("code") in taken:
            self.add_error("code", code_is_taken(typed["code"]))
        elif typed.get("code") == "":
            typed["code"] = suggest_code(typed.get("name_ru", ""), typed.get("name_en", ""), taken)
        return typed

    def save_own_rows(self) -> None:
        if (old := self.initial.get("code")) and old != self.instance.code:
            follow_new_code(self.instance, old)


class RowForm(MergingForm):
    def clean(self) -> dict[str, Any] | None:
        self.errors.pop("id", None)  # a row that somebody else has deleted is made again from what was typed
        return super().clean()


class RowsFormSet(forms.BaseInlineFormSet[Any, Any, Any]):
    @property
    def kept_forms(self) -> list[Any]:
        """The rows that there will be: neither removed, nor added and left blank."""
        filled = (form for form in self.forms if form.has_changed() or not form.empty_permitted)
        return [form for form in filled if not form["DELETE"].data]

    def save(self, commit: bool = True) -> list[Any]:
        kept = self.kept_forms
        for form in self.forms:
            if form.instance.pk is not None and form not in kept:
                form.instance.delete()
        for form in kept:
            if form.instance.pk is None:
                setattr(form.instance, self.fk.name, self.instance)
                form.instance.position = next_position(self.model.objects.filter(**{self.fk.name: self.instance}))
            if form.instance.pk is None or form.has_changed():
                form.instance.save()
        return [form.instance for form in kept]


class RowsInline(admin.StackedInline[Any, Any]):
    template = "admin/tariffs/rows.html"
    form: Any = RowForm
    formset = RowsFormSet
    extra = 0

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> forms.Field | None:
        return form_field(db_field, **options)


class PartPage(DraftPage):
    form: Any = PartForm
    new_title: Any = ""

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
        if object_id is None and request.method != "POST" and (version := self.version_of(request, None)).is_published:
            return redirect(page_of(version))
        if object_id and request.method == "POST" and "version" in request.GET:
            # Somebody else may have deleted the row. What was typed into it then makes a new one.
            object_id = object_id if self.get_object(request, object_id) else None
        return super().changeform_view(request, object_id, form_url, extra_context)

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        form, row = context["adminform"].form, context["original"]
        context["title"] = self.title_of(row) if row else self.new_title
        context["action"] = f"{request.path}?version={form.version.pk}"
        if row:
            context["delete_url"] = reverse(f"admin:tariffs_{self.opts.model_name}_delete", args=[row.pk])
        if row and not form.is_bound:
            context["findings"] = [finding for finding in check_version(form.version) if finding.part == row]
        return super().render_change_form(request, context, *args, **options)

    def title_of(self, row: Any) -> str:
        return localize(title_of(row))

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        return self.response_change(request, obj)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        messages.success(request, _("Saved: %(what)s.") % {"what": self.title_of(obj)})
        return redirect(self.next_page(request.POST.get("then", ""), obj))

    def next_page(self, then: str, row: Any) -> str:
        """`then` is the value of the button that saved the form."""
        if then == "add":
            return f"{reverse(f'admin:tariffs_{self.opts.model_name}_add')}?version={row.version_id}"
        return page_of(row if then == "stay" else row.version)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:tariffs_version_history", self._row_or_404(request, object_id).version_id)

    @transaction.atomic
    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        row = self._row_or_404(request, object_id)
        if not self.has_delete_permission(request, row):
            raise PermissionDenied
        form = GuardedForm(row.version, request.POST if request.method == "POST" else None)
        confirmed = form.is_valid()
        uses = uses_of(row) if isinstance(row, NamedPart) else []
        if confirmed and not uses:
            with editing(row.version, None):
                row.delete()
            messages.success(request, _("Deleted: %(what)s.") % {"what": self.title_of(row)})
            return redirect(page_of(row.version))
        return show(
            request,
            "delete",
            _("Delete: %(what)s") % {"what": self.title_of(row)},
            version=row.version,
            form=form,
            uses=[(capfirst(use._meta.verbose_name), use, page_of(use)) for use in uses],
            back=page_of(row),
        )

    def _row_or_404(self, request: HttpRequest, object_id: str) -> Any:
        if (row := self.get_object(request, object_id)) is None:
            raise Http404
        return row
