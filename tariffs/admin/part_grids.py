"""Many parts of one kind in one grid, a row for each: risks, range coefficients, or new inputs."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from office.i18n import localize
from office.parsing.choices import match_key
from tariffs.admin.base import change_url, posted, render_page, version_or_404
from tariffs.admin.grid_field import GridBox, GridWidget
from tariffs.admin.locking import DraftActionForm
from tariffs.admin.part_forms import name_is_taken
from tariffs.admin.part_sheets import SHEETS, PartSheet
from tariffs.models import Version
from tariffs.versions.codes import suggest_code
from tariffs.versions.drafts import editing
from tariffs.versions.parts import delete_part, next_position, reorder
from tariffs.versions.references import uses_of

MAX_ROWS = 300
_LEAST_ROWS = 3


@dataclass(slots=True)
class PartRow:
    part: Any  # None for a new one
    texts: dict[str, str]
    values: dict[str, Any]  # of the boxes that were changed
    faults: dict[str, str]


class PartGridForm(DraftActionForm):
    """Saves only the boxes that its user changed, and deletes only the rows that its user saw and removed."""

    def __init__(self, version: Version, data: Any, sheet: PartSheet) -> None:
        super().__init__(version, data)
        self.sheet, self.columns = sheet, sheet.columns()
        self.stored = {str(part.pk): part for part in sheet.shown(version)}

    @cached_property
    def seen(self) -> dict[str, Any]:
        """The texts that the page showed when it was first drawn, by the id of their part."""
        if not self.is_bound:
            return {pk: self._texts_of(part) for pk, part in self.stored.items()}
        try:
            return {pk: dict(texts) for pk, texts in json.loads(self.data.get("seen", "{}")).items()}
        except (ValueError, TypeError, AttributeError, RecursionError):
            return {}

    @property
    def seen_json(self) -> str:
        return json.dumps(self.seen, ensure_ascii=False)

    @cached_property
    def rows(self) -> list[PartRow]:
        if not self.is_bound:
            return [PartRow(part, self.seen[pk], {}, {}) for pk, part in self.stored.items()]
        lines, unclaimed = GridWidget().value_from_datadict(self.data, {}, "grid")[1:], dict(self.stored)
        rows = []
        for pk, line in zip(cast("QueryDict", self.data).getlist("part"), lines, strict=False):
            if any(line):
                texts = dict.fromkeys(self.columns, "") | dict(zip(self.columns, line, strict=False))
                rows.append(PartRow(unclaimed.pop(pk, None), texts, {}, {}))
        return rows

    @property
    def lines(self) -> Iterator[tuple[object, list[GridBox]]]:
        """Yield each row's id and boxes for the page, with blank rows after them."""
        blank = PartRow(None, dict.fromkeys(self.columns, ""), {}, {})
        blanks = [blank] * max(_LEAST_ROWS - len(self.rows), 1)
        for place, row in enumerate(self.rows + blanks):
            boxes = [
                GridBox(row.texts[name], row.faults.get(name, ""), f"grid-{place}-{name}") for name in self.columns
            ]
            yield row.part.pk if row.part else "", boxes

    @property
    def removed(self) -> list[Any]:
        kept = {row.part for row in self.rows}
        return [part for pk, part in self.stored.items() if pk in self.seen and part not in kept]

    @property
    def _siblings(self) -> Any:
        return self.sheet.model._default_manager.filter(version=self.version)

    def _texts_of(self, part: Any) -> dict[str, str]:
        values = {name: field.prepare_value(getattr(part, name)) for name, field in self.columns.items()}
        return {name: " ".join(str(value).split()) for name, value in values.items()}

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        if len(self.rows) > MAX_ROWS:
            raise ValidationError(_("The grid holds at most %(limit)s rows.") % {"limit": MAX_ROWS})
        for row in self.rows:
            self._read(row)
        self._refuse_repeated_names()
        for part in self.removed:
            if uses := uses_of(part):
                why = _("“%(name)s” cannot be removed. It is used in: %(uses)s.")
                self.add_error(None, why % {"name": part, "uses": "; ".join(map(str, uses))})
        if count := sum(len(row.faults) for row in self.rows):
            why = ngettext("Correct %(count)s marked cell.", "Correct %(count)s marked cells.", count)
            self.add_error(None, why % {"count": count})
        return self.cleaned_data

    def _read(self, row: PartRow) -> None:
        seen = self.seen.get(str(row.part.pk), {}) if row.part else {}
        for name, field in self.columns.items():
            if row.texts[name] != seen.get(name):
                try:
                    row.values[name] = field.clean(row.texts[name])
                except ValidationError as error:
                    row.faults[name] = " ".join(error.messages)

    def _refuse_repeated_names(self) -> None:
        named = [row for row in self.rows if "name_ru" in row.values]
        leaving = {*self.removed, *(row.part for row in named)}
        taken = {match_key(part.name_ru) for part in self._siblings if part not in leaving}
        for row in named:
            name = match_key(row.values["name_ru"])
            if name in taken:
                row.faults["name_ru"] = name_is_taken(self.sheet.model)
            taken.add(name)

    def save(self) -> None:
        for part in self.removed:
            delete_part(part)
        codes = {*self._siblings.values_list("code", flat=True), *self.sheet.reserved_codes(self.version)}
        for row in self.rows:
            if row.part is None:
                code = suggest_code(row.values["name_ru"], row.values["name_en"], codes)
                codes.add(code)
                row.part = self.sheet.model(version=self.version, code=code, position=next_position(self._siblings))
            if row.values:
                self.sheet.store(row.part, row.values)
        reorder(self._siblings, [row.part.pk for row in self.rows])


@transaction.atomic
def part_grid(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    version = version_or_404(pk)
    if kind not in SHEETS:
        raise Http404
    if version.is_published and request.method != "POST":
        return redirect(change_url(version))
    form = PartGridForm(version, posted(request), SHEETS[kind])
    if form.is_valid():
        with editing(version, None):
            form.save()
        messages.success(request, _("Saved: %(what)s.") % {"what": localize(form.sheet.title)})
        return redirect(f"{change_url(version)}#{form.sheet.anchor}")
    most_boxes = (MAX_ROWS + 1) * len(form.columns)
    return render_page(
        request, "part_grid", localize(form.sheet.title), version=version, form=form, most_boxes=most_boxes
    )
