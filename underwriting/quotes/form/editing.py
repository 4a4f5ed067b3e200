"""The buttons that change the form itself. An action is a verb and what it acts on: `copy:objects.2`."""

import re
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace

from office.faults import Fault, Refused
from office.form_fields import as_typed, whole_or_none
from office.i18n import typing_conventions
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.parsing.money import read_money
from office.text import Message, Wording
from tariffs.rating.limits import MAX_MEMBERS, MAX_OBJECTS
from tariffs.rating.parsing import FieldReader
from tariffs.rating.solving import SUMS, solve
from tariffs.rating.tariff import Tariff
from tariffs.rating.terms import term_end
from underwriting.quotes.form.assessment import Assessment
from underwriting.quotes.form.filling import blank_row, stored_form
from underwriting.quotes.form.paging import find_object
from underwriting.quotes.form.placement import Placement
from underwriting.quotes.form.raw_data import RawCover, RawFormData, RawObject
from underwriting.quotes.results import PAGE_SIZE

_ROW = re.compile(r"objects\.([0-9]{1,5})(?:\.(.+))?")
_COVER_FIELD = re.compile(r"covers\.([0-9]{1,5})\.(.+)")
_LIST = re.compile(r"lists\.(\w+)(?:\.([0-9]{1,5}))?")
_IN_COVERS = "covers."


def own_field_options(placement: Placement) -> list[tuple[Wording, dict[str, Wording]]]:
    """List, in groups, the fields that the rows do not have yet and may be given."""
    tariff = placement.tariff
    facts: dict[str, Wording] = {}
    for code, spec in tariff.input_groups[""].typed.items():
        if code not in placement.row_inputs:
            facts[f"inputs.{code}"] = spec.label
    per_row: dict[str, Wording] = {}
    per_cover: dict[str, Wording] = {}
    for code, factor in placement.factors.items():
        if factor.is_chosen and code not in placement.row_coefficients:
            per_row[f"coefficients.{code}"] = factor.name
        if factor.is_chosen and code not in placement.cover_coefficients and len(tariff.risks) > 1:
            per_cover[f"{_IN_COVERS}coefficients.{code}"] = factor.name
    groups: list[tuple[Wording, dict[str, Wording]]] = [
        (Message("A fact in each row"), facts),
        (Message("A coefficient in each row"), per_row),
        (Message("A coefficient for each risk"), per_cover),
    ]
    return [(title, options) for title, options in groups if options]


def follow_term(raw: RawFormData) -> None:
    """Move the end with the start, while the period is a number of months and not an end typed by hand."""
    if not re.fullmatch("[1-9][0-9]{0,2}", raw.text("term")):
        return
    try:
        start = read_date(raw.text("start"), typing_conventions())
    except Unreadable:
        return
    raw.fields["end"] = as_typed(term_end(start, int(raw.text("term"))))


class Editor:
    """Applies one action to the form's texts, and says where the focus goes. An action that fits nothing is ignored."""

    def __init__(self, raw: RawFormData, tariff: Tariff, assess: Callable[[], Assessment]) -> None:
        self.raw = raw
        self.tariff = tariff
        self.assess = assess
        self.focus = ""
        self.faults: Sequence[Fault] = ()  # why the action could not be done

    def apply(self, action: str) -> None:
        verb, _, target = action.partition(":")
        if verb == "remove" and target.isdecimal():  # as release 1.0.0 spelled it
            target = f"objects.{target}"
        row, members = _ROW.fullmatch(target), _LIST.fullmatch(target)
        if row:
            if int(row[1]) < len(self.raw.objects):
                self._edit_row(verb, int(row[1]), row[2] or "")
        elif members:
            self._edit_list(verb, members[1], whole_or_none(members[2]))
        else:
            self._edit_form(verb, target)

    def _edit_form(self, verb: str, target: str) -> None:
        raw = self.raw
        match verb:
            case "term":
                raw.fields["term"] = target
                follow_term(raw)
            case "add":
                self._insert(len(raw.objects), self._next_row())
            case "clear":
                raw.objects, raw.came_as_lines = [blank_row(self.tariff)], False
                self.focus = "objects.0.name"
            case "previous":
                raw.in_view -= PAGE_SIZE
            case "next":
                raw.in_view += PAGE_SIZE
            case "find":
                found = find_object(raw.objects, raw.text("find"), whole_or_none(target) or 0)
                self.focus = "find" if found is None else f"objects.{found}.name"
            case "solve":
                self._solve()
            case "own":
                self._add_own_field(raw.text("own_field"))

    def _edit_row(self, verb: str, position: int, key: str) -> None:
        row = self.raw.objects[position]
        match verb:
            case "copy":
                twin = deepcopy(row)
                twin.fields.pop("number", None)
                self._insert(position + 1, twin)
            case "remove":
                del self.raw.objects[position]
                self.raw.objects = self.raw.objects or [blank_row(self.tariff)]
                self.focus = f"objects.{min(position, len(self.raw.objects) - 1)}.name"
            case "tick":
                self._tick_all(row)
            case "all" if key == "covers":
                self._copy_ticks(row)
            case "all" if key and key != "number":
                self._copy_field(row, key)
                self.focus = f"objects.{position}.{key}"

    def _edit_list(self, verb: str, code: str, position: int | None) -> None:
        members = self.raw.lists.get(code, [])
        self.focus = f"lists.{code}"
        if verb == "add" and code in self.tariff.lists and len(members) < MAX_MEMBERS:
            self.raw.lists[code] = [*members, {}]
            self.focus += f".{len(members)}.{next(iter(self.tariff.input_groups[code].typed), '')}"
        elif verb == "remove" and position is not None and position < len(members):
            del members[position]

    def _solve(self) -> None:
        """Move the sums, or a chosen value, until the premium is the target."""
        raw, reader = self.raw, FieldReader(self.tariff, typing_conventions())
        target = reader.read("target", raw.text("target"), read_money, required=True)
        vary = reader.text("vary", raw.text("vary"), required=True)
        request = self.assess().request
        self.focus = "target"
        try:
            solved = solve(
                self.tariff, replace(request, parse_errors=[*request.parse_errors, *reader.faults]), target, vary
            )
        except Refused as refusal:
            self.faults = [fault for fault in refusal.faults if fault.field in ("target", "vary")]
            return
        texts = stored_form(solved.request.as_data(), self.tariff)
        if vary == SUMS:
            raw.objects = texts.objects
        else:
            raw.fields[vary] = texts.text(vary)
            self.focus = vary

    def _next_row(self) -> RawObject:
        """Return a blank row with the risks of the last one."""
        row = blank_row(self.tariff)
        ticked = {cover.risk for cover in self.raw.objects[-1].ticked_covers} & self.tariff.risks.keys()
        for cover in row.covers if ticked else ():
            cover.ticked = cover.risk in ticked
        return row

    def _insert(self, position: int, row: RawObject) -> None:
        if len(self.raw.objects) < MAX_OBJECTS:
            self.raw.objects.insert(position, row)
            self.raw.came_as_lines = False
            self.focus = f"objects.{position}.name"

    def _tick_all(self, row: RawObject) -> None:
        """Tick every risk of a row; of those that exclude each other, the one that is ticked or else the first."""
        risks = self.tariff.risks
        taken = {risks[cover.risk].exclusive_group for cover in row.ticked_covers if cover.risk in risks}
        for code, risk in risks.items():
            if not risk.exclusive_group or risk.exclusive_group not in taken:
                row.cover_for(code).ticked = True
                taken.add(risk.exclusive_group)

    def _copy_ticks(self, source: RawObject) -> None:
        ticked = {cover.risk for cover in source.ticked_covers}
        for row in self.raw.objects:
            for cover in row.covers:
                cover.ticked = cover.risk in ticked

    def _copy_field(self, source: RawObject, key: str) -> None:
        """Give every row what one has in a field. A risk's own sum or coefficient leaves the ticks as they are."""
        cover = None
        if in_cover := _COVER_FIELD.fullmatch(key):
            if int(in_cover[1]) >= len(source.covers):
                return
            cover, key = source.covers[int(in_cover[1])], in_cover[2]
        text = (cover or source).fields.get(key)
        if text is None:
            return
        for row in self._rows_that_take(key, text, cover):
            (row.cover_for(cover.risk) if cover else row).fields[key] = text

    def _rows_that_take(self, key: str, text: str, cover: RawCover | None) -> list[RawObject]:
        """List every row; but for a chosen value, only those where there is something to choose."""
        section, _, code = key.partition(".")
        if section != "coefficients" or not text.strip():
            return self.raw.objects
        assessment, rows = self.assess(), []
        for position, row in enumerate(self.raw.objects):
            covers = [item for item in assessment.covers_of(position) if not cover or item.risk_code == cover.risk]
            if any(assessment.range_offered(code, item) for item in covers):
                rows.append(row)
        return rows

    def _add_own_field(self, name: str) -> None:
        """Give the first row in view a blank field, which `Placement` then gives to every row."""
        if not any(name in options for _, options in own_field_options(Placement(self.tariff, self.raw))):
            return
        position = min(self.raw.in_view, len(self.raw.objects) - 1)
        row = self.raw.objects[position]
        if name.startswith(_IN_COVERS):
            key = name.removeprefix(_IN_COVERS)
            slot = next((slot for slot, cover in enumerate(row.covers) if cover.ticked), 0)
            row.covers[slot].fields[key] = ""
            self.focus = f"objects.{position}.covers.{slot}.{key}"
        else:
            row.fields[name] = ""
            self.focus = f"objects.{position}.{name}"
