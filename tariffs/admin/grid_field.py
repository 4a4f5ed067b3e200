"""A whole table as one field of a form. Its boxes share one name, so a row is added without renumbering any."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from office.form_fields import whole_or_none
from office.i18n import localize, typing_conventions
from office.text import Wording
from tariffs.admin.base import version_or_404
from tariffs.admin.table_keys import RowKeysWidget
from tariffs.grids.headings import HeadingFormat
from tariffs.grids.reading import FaultyGrid, Place, read_grid
from tariffs.grids.storing import empty_table
from tariffs.grids.texts import Texts, count_keys, fitted_to_keys, is_texts, merge_texts, with_suggested_headings
from tariffs.models import Factor
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Role
from tariffs.rating.tables import Table
from tariffs.versions.compiling import facts_of
from tariffs.versions.titles import role_name

MAX_BOXES = 10_000  # a larger table is edited in a spreadsheet
_MAX_SUGGESTED_CHOICES = 3_000


@dataclass(frozen=True, slots=True)
class GridBox:
    text: str
    fault: str
    id: str


@dataclass(frozen=True, slots=True)
class DrawnGrid:
    """What `admin/tariffs/grid.html` shows. Each line is split into its headings and its values."""

    shape: Table
    value_label: Wording
    header: tuple[list[GridBox], list[GridBox]]
    rows: list[tuple[list[GridBox], list[GridBox]]]
    max_boxes: int = MAX_BOXES

    @property
    def width(self) -> int:
        return sum(map(len, self.header))

    @property
    def corners(self) -> list[tuple[GridBox, Input | None]]:
        return list(zip(self.header[0], self.shape.row_keys or [None], strict=True))

    @property
    def row_choices(self) -> list[list[str]]:
        return [_choice_names(key) for key in self.shape.row_keys]

    @property
    def column_choices(self) -> list[str]:
        return _choice_names(self.shape.column_key) if self.shape.column_key else []


def _choice_names(key: Input) -> list[str]:
    return list(map(HeadingFormat(key).write, islice(key.choices, _MAX_SUGGESTED_CHOICES)))


def draw_grid(texts: Texts, shape: Table, role: Role, faults: Mapping[Place, Wording] | None = None) -> DrawnGrid:
    """Lay the texts out under the keys of `shape`, each with its fault."""
    texts = fitted_to_keys(texts, shape.row_keys)
    if len(texts) < 2 or len(texts[0]) <= count_keys(texts):
        texts = with_suggested_headings(texts, shape)
    count, lines = count_keys(texts), []
    for row, line in enumerate(texts):
        boxes = []
        for column, text in enumerate(line):
            fault = localize((faults or {}).get((row, column), ""))
            boxes.append(GridBox(text, str(capfirst(fault)), f"grid-{row}-{column}"))
        lines.append((boxes[:count], boxes[count:]))
    return DrawnGrid(shape, role_name(role), lines[0], lines[1:])


class GridWidget(forms.Widget):
    def value_from_datadict(self, data: Any, files: Any, name: str) -> Texts:
        boxes, stated = data.getlist(name), data.get(f"{name}_width", "")
        width = whole_or_none(stated) or 0
        if not 2 <= width <= len(boxes):
            return [["", ""]]
        boxes += [""] * (-len(boxes) % width)
        return [[text.strip() for text in boxes[start : start + width]] for start in range(0, len(boxes), width)]


class GridField(forms.Field):
    """Its value is the texts of the boxes. They are read once the form knows which facts head them."""

    widget = GridWidget

    def __init__(self) -> None:
        super().__init__(required=False, label="")
        self.faults: Mapping[Place, Wording] = {}

    def read(self, texts: Texts, shape: Table, role: Role) -> Table:
        try:
            return read_grid(
                fitted_to_keys(texts, shape.row_keys),
                shape,
                role,
                {key.code: typing_conventions() for key in shape.keys},
            )
        except FaultyGrid as error:
            self.faults = error.faults
            count = len(error.faults)
            why = ngettext("Correct %(count)s marked cell.", "Correct %(count)s marked cells.", count)
            raise forms.ValidationError(why % {"count": count}) from error

    def merge(self, seen: object, mine: Texts, theirs: Texts) -> Texts:
        return merge_texts(seen, mine, theirs) if is_texts(seen) else mine


def role_or_coefficient(sent: object) -> Role:
    return Role(str(sent)) if sent in Factor.ROLES else Role.COEFFICIENT


@require_POST
def redraw_grid(request: HttpRequest) -> HttpResponse:
    """Draw the grid as it has been typed, under the facts that have just been picked for it."""
    facts = facts_of(version_or_404(request.GET.get("version")))
    row_keys = RowKeysWidget().value_from_datadict(request.POST, request.FILES, "row_keys")
    shape = empty_table(Factor(row_keys=row_keys, column_key=request.POST.get("column_key", "")), facts)
    texts = with_suggested_headings(GridWidget().value_from_datadict(request.POST, request.FILES, "grid"), shape)
    grid = draw_grid(texts, shape, role_or_coefficient(request.POST.get("role")))
    return render(request, "admin/tariffs/grid.html", {"grid": grid})
