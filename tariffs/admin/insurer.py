"""The insurer's details: one form, with no list before it."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from stdnum.ru import inn, ogrn

from tariffs.admin.base import WorkbenchAdmin, change_url
from tariffs.admin.merging import MergingForm
from tariffs.models import Insurer


class InsurerForm(MergingForm):
    def clean_inn(self) -> str:
        return self._checked("inn", inn)

    def clean_ogrn(self) -> str:
        return self._checked("ogrn", ogrn)

    def _checked(self, name: str, kind: Any) -> str:
        number: str = self.cleaned_data[name]
        if number and not kind.is_valid(number):
            raise ValidationError(_("There is no such number: its length or its check digit is wrong."))
        return str(kind.compact(number))

    def clean(self) -> dict[str, Any] | None:
        for label, before, after in self.concurrent_changes:
            why = _("Somebody has just changed “%(field)s” from “%(before)s” to “%(after)s”. Save again to go on.")
            self.add_error(None, why % {"field": label, "before": before, "after": after})
        return super().clean()


@admin.register(Insurer)
class InsurerAdmin(WorkbenchAdmin):
    form = InsurerForm
    fields = (
        ("name_ru", "name_en"),
        ("address_ru", "address_en"),
        ("licence_ru", "licence_en"),
        ("inn", "ogrn"),
        "offer_days",
        "requires_approval",
    )

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        form = super().get_form(request, obj, change, **options)
        # A methodologist who could lift the rule would need no second person.
        form.base_fields["requires_approval"].disabled = not getattr(request.user, "is_superuser", False)
        return form

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        insurer = Insurer.current()
        return redirect(change_url(insurer) if insurer.pk else "admin:tariffs_insurer_add")

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        only = Insurer.current().pk
        context = {"title": _("The insurer's details"), "intro": _("They head every justification and methodology.")}
        return super().changeform_view(request, str(only) if only else None, form_url, context)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        return self.response_change(request, obj)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        messages.success(request, _("The insurer's details are saved."))
        return redirect("admin:index")
