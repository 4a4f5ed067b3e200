"""A coefficient table to a spreadsheet, and back from one once its difference has been seen."""

import json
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
from tariffs.grids.files import MAX_BYTES, FaultyTableFile, grid_as_csv, grid_as_xlsx, read_grid_file
from tariffs.grids.grid import Grid, compare_grids
from tariffs.grids.reading import FaultyGrid, read_grid
from tariffs.grids.storing import load_grid, save_grid
from tariffs.grids.texts import is_texts
from tariffs.models import Factor
from tariffs.versions.drafts import editing


class FileForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("File with the table"),
        help_text=gettext_lazy("xlsx, xls, ods or CSV. Nothing changes until you have seen the difference."),
    )


def download(request: HttpRequest, pk: int, suffix: str) -> Any:
    factor = _table_or_404(pk)
    if suffix not in ("xlsx", "csv"):
        raise Http404
    grid = load_grid(factor)
    content, kind = (grid_as_xlsx(grid, str(factor)), XLSX_TYPE) if suffix == "xlsx" else (grid_as_csv(grid), CSV_TYPE)
    name = f"{factor.version.product.code}-{factor.version.number}-{factor.code}.{suffix}"
    return FileResponse(BytesIO(content), as_attachment=True, filename=name, content_type=kind)


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    """The table waits in the page between the two steps, so no web process has to keep the file."""
    factor = _table_or_404(pk)
    if factor.version.is_published and request.method != "POST":
        return redirect(change_url(factor))
    current = load_grid(factor)
    if "table" in request.POST:
        return _apply(request, factor, current)
    form = FileForm(request.POST, request.FILES) if request.method == "POST" else FileForm()
    if not form.is_valid():
        return _show(request, factor, file_form=form)
    try:
        read = read_grid_file(form.cleaned_data["file"].read(MAX_BYTES + 1), current)
    except FaultyTableFile as error:
        return _show(request, factor, file_form=form, faults=error.faults)
    return _show_difference(request, factor, current, read.grid, DraftActionForm(factor.version), notes=read.notes)


@transaction.atomic
def _apply(request: HttpRequest, factor: Factor, current: Grid) -> HttpResponse:
    form = DraftActionForm(factor.version, request.POST)
    confirmed = form.is_valid()
    grid = _unpacked(request.POST["table"], current)
    if grid is None:
        messages.error(request, _("The table's inputs have changed since the file was read. Upload it again."))
        return redirect("admin:tariffs_factor_upload", factor.pk)
    if not confirmed:
        return _show_difference(request, factor, current, grid, form)
    with editing(factor.version, None):
        save_grid(factor, grid)
    messages.success(request, _("The table is replaced with the one from the file."))
    return redirect(change_url(factor))


def _show_difference(
    request: HttpRequest, factor: Factor, current: Grid, grid: Grid, form: DraftActionForm, **more: object
) -> HttpResponse:
    comparison = compare_grids(current, grid)
    return _show(request, factor, form=form, grid=grid, comparison=comparison, table=_packed(grid), **more)


def _show(request: HttpRequest, factor: Factor, **context: object) -> HttpResponse:
    title = _("Table “%(name)s” from a file") % {"name": factor}
    return render_page(request, "upload", title, version=factor.version, factor=factor, **context)


def _packed(grid: Grid) -> str:
    """In the stored notation, which reads the same in either language."""
    lines = [(None, *grid.columns), *((row, *cells) for row, cells in zip(grid.rows, grid.cells, strict=True))]
    return json.dumps([["" if value is None else str(value) for value in line] for line in lines])


def _unpacked(packed: str, current: Grid) -> Grid | None:
    try:
        texts = json.loads(packed)
        return read_grid(texts, current.row_input, current.column_input) if is_texts(texts) else None
    except (ValueError, RecursionError, FaultyGrid):
        return None


def _table_or_404(pk: int) -> Factor:
    tables = Factor.objects.filter(kind=Factor.Kind.TABLE, row_input__isnull=False)
    return get_object_or_404(tables.select_related("version__product"), pk=pk)
