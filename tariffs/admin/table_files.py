"""A table to a spreadsheet, and back from one once its difference has been seen."""

from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.spreadsheets.writing import CSV_TYPE, XLSX_TYPE
from tariffs.admin.base import change_url, render_page
from tariffs.admin.locking import DraftActionForm
from tariffs.admin.packing import pack, unpack
from tariffs.grids.comparing import compare_tables
from tariffs.grids.files import MAX_BYTES, FaultyTableFile, read_table_file, table_as_csv, table_as_xlsx
from tariffs.grids.reading import FaultyGrid, read_grid
from tariffs.grids.storing import load_table, save_table
from tariffs.models import Factor
from tariffs.rating.operations import Role
from tariffs.rating.tables import Table, store_heading
from tariffs.versions.compiling import facts_of
from tariffs.versions.drafts import editing
from tariffs.versions.titles import role_name

_PURPOSE = "table"


class FileForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("File with the table"),
        help_text=gettext_lazy("xlsx, xls, ods or CSV. Nothing changes until you have seen the difference."),
    )


def download(request: HttpRequest, pk: int, suffix: str) -> Any:
    factor = _table_or_404(pk)
    if suffix not in ("xlsx", "csv"):
        raise Http404
    table = load_table(factor, facts_of(factor.version))
    if suffix == "xlsx":
        content, content_type = table_as_xlsx(table, Role(factor.role), str(factor)), XLSX_TYPE
    else:
        content, content_type = table_as_csv(table, Role(factor.role)), CSV_TYPE
    name = f"{factor.version.product.code}-{factor.version.number}-{factor.code}.{suffix}"
    return FileResponse(BytesIO(content), as_attachment=True, filename=name, content_type=content_type)


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    """Ask for a file, show what it would change, and apply it."""
    factor = _table_or_404(pk)
    if request.method != "POST":
        if factor.version.is_published:
            return redirect(change_url(factor))
        return _render(request, factor, file_form=FileForm())
    current = load_table(factor, facts_of(factor.version))
    if "table" in request.POST:
        return _apply(request, factor, current)
    form = FileForm(request.POST, request.FILES)
    if not form.is_valid():
        return _render(request, factor, file_form=form)
    try:
        read = read_table_file(form.cleaned_data["file"].read(MAX_BYTES + 1), current, Role(factor.role))
    except FaultyTableFile as error:
        return _render(request, factor, file_form=form, faults=error.faults)
    return _render_difference(request, factor, current, read.table, DraftActionForm(factor.version), notes=read.notes)


@transaction.atomic
def _apply(request: HttpRequest, factor: Factor, current: Table) -> HttpResponse:
    form = DraftActionForm(factor.version, request.POST)
    is_confirmed = form.is_valid()
    table = _unpacked(request.POST["table"], current, Role(factor.role))
    if table is None:
        messages.error(request, _("The table's inputs have changed since the file was read. Upload it again."))
        return redirect("admin:tariffs_factor_upload", factor.pk)
    if not is_confirmed:
        return _render_difference(request, factor, current, table, form)
    with editing(factor.version, None):
        save_table(factor, table)
    messages.success(request, _("The table is replaced with the one from the file."))
    return redirect(change_url(factor))


def _render_difference(
    request: HttpRequest, factor: Factor, current: Table, table: Table, form: DraftActionForm, **more: object
) -> HttpResponse:
    comparison = compare_tables(current, table)
    label = role_name(Role(factor.role))
    return _render(
        request, factor, form=form, table=table, comparison=comparison, packed=_packed(table), value_label=label, **more
    )


def _render(request: HttpRequest, factor: Factor, **context: object) -> HttpResponse:
    title = _("Table “%(name)s” from a file") % {"name": factor}
    return render_page(request, "upload", title, version=factor.version, factor=factor, **context)


def _packed(table: Table) -> str:
    """Pack a table with its keys. It is in the stored notation, which reads the same in either language."""
    lines = [[""] * len(table.row_keys) + [store_heading(heading) for heading in table.columns]]
    for headings, cells in zip(table.rows, table.cells, strict=True):
        lines.append([*map(store_heading, headings), *(str(cell or "") for cell in cells)])
    return pack([_key_codes(table), lines], _PURPOSE)


def _unpacked(packed: str, current: Table, role: Role) -> Table | None:
    """Return the packed table, or None if it no longer fits the factor."""
    codes, lines = unpack(packed, _PURPOSE) or (None, [])
    if codes != _key_codes(current):
        return None
    try:
        return read_grid(lines, current, role)
    except FaultyGrid:
        return None


def _key_codes(table: Table) -> list[str]:
    return [*(key.code for key in table.row_keys), table.column_key.code if table.column_key else ""]


def _table_or_404(pk: int) -> Factor:
    factor = get_object_or_404(Factor.objects.select_related("version__product"), pk=pk, kind=Factor.Kind.TABLE)
    if not factor.row_keys:
        raise Http404
    return factor
