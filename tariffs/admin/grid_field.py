"""A whole table as one field of a form. Its boxes share one name, so a row is added without renumbering any."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from office.form_fields import whole_or_none
from office.i18n import localize, typing_conventions
from office.parsing.errors import Unreadable
from office.text import Wording
from tariffs.admin.base import version_or_404
from tariffs.grids.reading import MAX_CELLS, FaultyGrid, Place, read_grid, refuse_oversize
from tariffs.grids.texts import Texts, is_texts, merge_texts
from tariffs.rating.inputs import Input
from tariffs.rating.tables import Table as Grid


@dataclass(frozen=True, slots=True)
class Box:
    text: str
    fault: str
    id: str


@dataclass(frozen=True, slots=True)
class Drawing:
    """What `admin/tariffs/grid.html` shows."""

    row_input: Input | None
    column_input: Input | None
    header: list[Box]
    rows: list[list[Box]]
    max_cells: int = MAX_CELLS

    @property
    def row_choices(self) -> list[str]:
        return _choices(self.row_input)

    @property
    def column_choices(self) -> list[str]:
        return _choices(self.column_input)


def _choices(spec: Input | None) -> list[str]:
    return [heading_text(spec, code) for code in spec.choices] if spec else []


class GridWidget(forms.Widget):
    def value_from_datadict(self, data: Any, files: Any, name: str) -> Texts:
        boxes, stated = data.getlist(name), data.get(f"{name}_width", "")
        width = whole_or_none(stated) or 0
        if not 2 <= width <= len(boxes):
            return [["", ""]]
        boxes += [""] * (-len(boxes) % width)
        return [[text.strip() for text in boxes[start : start + width]] for start in range(0, len(boxes), width)]


class GridField(forms.Field):
    """Its value is the texts of the boxes. They are read once the form knows which inputs head them."""

    widget = GridWidget

    def __init__(self) -> None:
        super().__init__(required=False, label="")
        self.faults: Mapping[Place, Wording] = {}

    def read(self, texts: Texts, row_input: Input, column_input: Input | None) -> Grid:
        try:
            refuse_oversize(len(texts), len(texts[0]))
            return read_grid(texts, row_input, column_input, typing_conventions())
        except Unreadable as error:
            raise forms.ValidationError(localize(error.message)) from error
        except FaultyGrid as error:
            self.faults = error.faults
            count = len(error.faults)
            why = ngettext("Correct %(count)s marked cell.", "Correct %(count)s marked cells.", count)
            raise forms.ValidationError(why % {"count": count}) from error

    def merge(self, seen: object, mine: Texts, theirs: Texts) -> Texts:
        return merge_texts(seen, mine, theirs) if is_texts(seen) else mine

    def draw(self, texts: Texts, row_input: Input | None, column_input: Input | None) -> Drawing:
        if len(texts) < 2 or len(texts[0]) < 2:
            texts = laid_out(texts, row_input, column_input)
        header, *rows = (
            [Box(text, self._fault((row, column)), f"grid-{row}-{column}") for column, text in enumerate(line)]
            for row, line in enumerate(texts)
        )
        return Drawing(row_input, column_input, header[1:], rows)

    def _fault(self, place: Place) -> str:
        return str(capfirst(localize(self.faults[place]))) if place in self.faults else ""


@require_POST
def redraw_grid(request: HttpRequest) -> HttpResponse:
    """The grid as it has been typed, under the inputs that have just been picked for it."""
    picked = {str(row.pk): row for row in version_or_404(request.GET.get("version")).inputs.all()}
    rows, columns = (grid_input(picked.get(request.POST.get(name, ""))) for name in ("row_input", "column_input"))
    texts = GridWidget().value_from_datadict(request.POST, request.FILES, "grid")
    drawing = GridField().draw(laid_out(texts, rows, columns), rows, columns)
    return render(request, "admin/tariffs/grid.html", {"grid": drawing})
