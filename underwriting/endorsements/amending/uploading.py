"""A file for an amendment: the whole new list, or only those who join and leave.

A row is known by its number in the contract, or else by its name and its dates, such as that of birth.
"""

from collections import defaultdict
from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from office.parsing.choices import normalize
from office.spreadsheets.tables import SheetRow, SheetTable
from office.text import Message, Wording
from tariffs.rating.inputs import InputType
from tariffs.rating.tariff import Tariff
from underwriting.endorsements.amending.filling import LEAVES
from underwriting.quotes.form.list_columns import ListColumn, amendment_columns, list_columns
from underwriting.quotes.form.list_upload import FaultyList, ListReader, notes_on, open_list, require_room
from underwriting.quotes.form.raw_data import RawFormData, RawObject

_LEAVING = ("исключ", "откреп", "увол", "выбы", "удал", "remove", "leave", "exclude")
_STAYING = ("включ", "прикреп", "прин", "добав", "измен", "add", "join", "include", "change")


def upload_changes(file: UploadedFile, tariff: Tariff, raw: RawFormData, is_whole_list: bool) -> list[Wording]:
    """Apply a file to the form's rows, whole or not at all, and say what was read. Raises `FaultyList`."""
    columns = [*list_columns(tariff), *amendment_columns()]
    table = open_list(file, columns)
    reader = _ChangesReader(tariff, table, columns, raw, is_whole_list)
    for row in table.rows():
        reader.apply(row)
    if reader.faults:
        raise FaultyList(reader.faults)
    rows = reader.resulting_rows()
    if not rows:
        raise FaultyList([Message("Nobody would stay insured. To end the contract, terminate it.")])
    require_room(tariff, len(rows))
    raw.objects, raw.in_view = rows, len(rows) - len(reader.added) if reader.added else 0
    raw.fields |= reader.leaving_dates
    return notes_on(table)


class _ChangesReader(ListReader):
    def __init__(
        self, tariff: Tariff, table: SheetTable, columns: Sequence[ListColumn], raw: RawFormData, is_whole_list: bool
    ) -> None:
        super().__init__(tariff, table, columns, raw)
        self.is_whole_list = is_whole_list
        self.present = raw.objects
        self.named: dict[int, RawObject | None] = {}  # by position: the row as the file has it, or None if it leaves
        self.added: list[RawObject] = []
        self.leaving_dates: dict[str, str] = {}
        self._date_fields = [f"inputs.{code}" for code, spec in tariff.inputs.items() if spec.type is InputType.DATE]
        self._by_number = {row.fields.get("number"): position for position, row in enumerate(raw.objects)}
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for position, row in enumerate(raw.objects):
            self._by_name[normalize(row.fields.get("name", ""))].append(position)

    def resulting_rows(self) -> list[RawObject]:
        rows = []
        for position, row in enumerate(self.present):
            kept = self.named.get(position, None if self.is_whole_list else row)
            if kept is not None:
                rows.append(kept)
        return rows + self.added

    def apply(self, row: SheetRow) -> None:
        read = self.cells(row)
        if read is None:
            return
        insured, risks = read
        own = insured.fields
        leaves_on, action = own.pop("leaves", ""), normalize(own.pop("action", ""))
        if action and not action.startswith((*_LEAVING, *_STAYING)):
            self._refuse(row, Message("write “add”, “remove” or “change”, or nothing."), "action")
            return
        candidates = self._candidates(own)
        own.pop("number", None)
        if len(candidates) > 1 and not self.is_whole_list:
            self._refuse(row, Message("several on the list have this name. Add their number in the contract."))
        elif leaves_on or action.startswith(_LEAVING):
            self._leave(row, candidates, leaves_on or own.get("effective", ""))
        elif candidates:
            self.named[candidates[0]] = self._updated(self.present[candidates[0]], insured, risks)
        else:
            self.added.append(self.completed(row, insured, risks))

    def _candidates(self, own: dict[str, Any]) -> list[int]:
        """Return the positions of the rows that a row of the file may be about, and that no other has claimed."""
        if own.get("number") in self._by_number and "number" in own:
            positions = [self._by_number[own["number"]]]
        else:
            namesakes = self._by_name.get(normalize(own["name"]), []) if own["name"] else []
            positions = [position for position in namesakes if self._has_same_dates(self.present[position], own)]
        return [position for position in positions if position not in self.named]

    def _has_same_dates(self, present: RawObject, own: dict[str, Any]) -> bool:
        return all(own[name] == present.fields[name] for name in self._date_fields if name in own and present.has(name))

    def _leave(self, row: SheetRow, candidates: list[int], day: str) -> None:
        if not candidates:
            self._refuse(row, Message("this one is to leave, but is not on the contract's list, or is named twice."))
            return
        self.named[candidates[0]] = None
        number = self.present[candidates[0]].fields.get("number", "")
        if number.isdecimal():
            self.leaving_dates[f"{LEAVES}.{int(number) - 1}"] = day

    def _updated(self, present: RawObject, insured: RawObject, risks: list[str] | None) -> RawObject:
        """Return a row with what the file says of it. What the file has no column for, or leaves empty, stays."""
        updated = deepcopy(present)
        if normalize(insured.fields["name"]) in ("", normalize(present.fields.get("name", ""))):
            del insured.fields["name"]
        updated.fields |= insured.fields
        for cover in insured.covers:
            own = updated.cover_for(cover.risk)
            own.fields |= cover.fields
            own.ticked = own.ticked or "sum_insured" in cover.fields
        if risks is not None:
            with_sums = [cover.risk for cover in insured.covers if "sum_insured" in cover.fields]
            for risk in risks:
                updated.cover_for(risk)
            for cover in updated.covers:
                cover.ticked = cover.risk in (*risks, *with_sums)
        return updated

    def _refuse(self, row: SheetRow, why: Wording, column: str | None = None) -> None:
        self.faults.append(self.table.fault(row.number, column, why))
