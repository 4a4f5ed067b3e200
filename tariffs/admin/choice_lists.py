"""The choices of an input as one list: downloaded, or pasted or uploaded and applied after a preview."""

from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.spreadsheets.writing import XLSX_TYPE
from tariffs.admin.base import change_url, render_page
from tariffs.admin.locking import DraftActionForm
from tariffs.admin.packing import pack, unpack
from tariffs.models import Input
from tariffs.rating.inputs import InputType
from tariffs.versions.choice_lists import MAX_BYTES, ChoiceList, choices_as_xlsx, read_choice_file, read_pasted_choices
from tariffs.versions.choices import ListedChoice, apply_choice_plan, plan_choices
from tariffs.versions.drafts import editing

_PURPOSE = "list of choices"


class ChoiceListForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Paste the list"),
        help_text=gettext_lazy(
            "One choice to a line. Two more columns from Excel may follow the name: the English name and the code."
        ),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 12}),
    )
    file = forms.FileField(
        label=gettext_lazy("Or choose a file"),
        help_text=gettext_lazy("xlsx, xls, ods or CSV, with the same columns."),
        required=False,
    )
    replace = forms.BooleanField(
        label=gettext_lazy("This is the whole list: remove the choices that it lacks, and take its order"),
        required=False,
    )

    def clean(self) -> dict[str, Any] | None:
        is_pasted = bool(self.cleaned_data.get("text", "").strip())
        if not self.errors and is_pasted == bool(self.cleaned_data.get("file")):
            self.add_error("text", _("Paste a list or choose a file: one of the two."))
        return self.cleaned_data

    def read(self) -> ChoiceList:
        if self.cleaned_data["file"]:
            return read_choice_file(self.cleaned_data["file"].read(MAX_BYTES + 1))
        return read_pasted_choices(self.cleaned_data["text"])


def download(request: HttpRequest, pk: int) -> Any:
    owner = _input_or_404(pk)
    name = f"{owner.version.product.code}-{owner.version.number}-{owner.code}.xlsx"
    return FileResponse(BytesIO(choices_as_xlsx(owner)), as_attachment=True, filename=name, content_type=XLSX_TYPE)


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    """Ask for a list, show what it would change, and apply it."""
    owner = _input_or_404(pk)
    if request.method != "POST":
        if owner.version.is_published:
            return redirect(change_url(owner))
        return _render(request, owner, list_form=ChoiceListForm())
    if "list" in request.POST:
        return _apply(request, owner)
    list_form = ChoiceListForm(request.POST, request.FILES)
    if not list_form.is_valid():
        return _render(request, owner, list_form=list_form)
    read, replace = list_form.read(), list_form.cleaned_data["replace"]
    if read.faults:
        return _render(request, owner, list_form=list_form, faults=read.faults)
    plan = plan_choices(owner, read.choices, replace)
    if plan.faults:
        return _render(request, owner, list_form=list_form, faults=plan.faults)
    packed = pack([read.choices, replace], _PURPOSE)
    return _render(request, owner, form=DraftActionForm(owner.version), plan=plan, packed=packed, notes=read.notes)


@transaction.atomic
def _apply(request: HttpRequest, owner: Input) -> HttpResponse:
    packed = request.POST["list"]
    data = unpack(packed, _PURPOSE)
    if data is None:
        return redirect(request.path)
    lines, replace = data
    form = DraftActionForm(owner.version, request.POST)
    is_confirmed = form.is_valid()
    plan = plan_choices(owner, [ListedChoice(*line) for line in lines], replace)
    if not is_confirmed or plan.faults:
        return _render(request, owner, form=form, plan=plan, packed=packed, faults=plan.faults)
    with editing(owner.version, None):
        apply_choice_plan(plan)
    messages.success(request, _("The list is saved."))
    return redirect(change_url(owner))


def _render(request: HttpRequest, owner: Input, **context: object) -> HttpResponse:
    title = _("Choices of “%(name)s” as a list") % {"name": owner}
    return render_page(request, "choice_list", title, version=owner.version, input=owner, **context)


def _input_or_404(pk: int) -> Input:
    return get_object_or_404(Input.objects.select_related("version__product"), pk=pk, type=InputType.CHOICE)
