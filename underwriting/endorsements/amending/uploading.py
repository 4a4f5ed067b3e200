"""A file for an amendment: the whole new list, or only those who join and leave.

A row is known by its number in the contract, or else by its name and its dates, such as that of birth.
"""

from collections import defaultdict
from collections.abc import Container, Sequence
from copy import deepcopy

from office.parsing.choices import match_key, normalize
from office.spreadsheets.tables import SheetRow, SheetTable
from office.text import Listed, Message, Wording
from tariffs.rating.tariff import Tariff
from underwriting.endorsements.amending.filling import LEAVES
from underwriting.quotes.form.list_columns import ListColumn, amendment_columns, list_columns
from underwriting.quotes.form.list_repeats import RepeatFinder, date_fields, have_same_dates
from underwriting.quotes.form.list_upload import FaultyList, ListedRow, ListReader, require_room
from underwriting.quotes.form.raw_data import RawFormData, RawObject

_LEAVING = ("исключ", "откреп", "увол", "выбы", "удал", "remove", "leave", "exclude")
_STAYING = ("включ", "прикреп", "прин", "добав", "измен", "add", "join", "include", "change")


def change_columns(tariff: Tariff) -> list[ListColumn]:
    return [*list_columns(tariff), *amendment_columns()]


def apply_changes(
    tariff: Tariff, is_whole_list: bool, table: SheetTable, raw: RawFormData, without: Container[int]
) -> list[ListedRow]:
    """Apply a table to the form's rows, but for those of some numbers, whole or not at all. Raises `FaultyList`."""
    reader = _ChangesReader(tariff, table, change_columns(tariff), raw, is_whole_list)
    for row in table.rows():
        if row.number not in without:
            reader.apply(row)
    if reader.faults:
        raise FaultyList(reader.faults)
    rows = reader.resulting_rows()
    if not rows:
        raise FaultyList([Message("Nobody would stay insured. To end the contract, terminate it.")])
    require_room(tariff, len(rows))
    raw.objects, raw.in_view = rows, len(rows) - len(reader.added) if reader.added else 0
    raw.fields |= reader.leaving_dates
    return reader.listed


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
        self.listed: list[ListedRow] = []
        self._finder = RepeatFinder(tariff, ())
        self._date_fields = date_fields(tariff)
        self._by_number = {row.fields.get("number"): position for position, row in enumerate(raw.objects)}
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for position, row in enumerate(raw.objects):
            self._by_name[match_key(row.fields.get("name", ""))].append(position)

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
        candidates = self._candidates(insured)
        own.pop("number", None)
        if len(candidates) > 1 and not self.is_whole_list:
            self._refuse(row, Message("several on the list have this name. Add their number in the contract."))
        elif leaves_on or action.startswith(_LEAVING):
            self._leave(row, candidates, leaves_on or own.get("effective", ""))
        elif candidates:
            updated = self.named[candidates[0]] = self._updated(self.present[candidates[0]], insured, risks)
            self._note(row, Message("stays"), updated)
        else:
            self.added.append(self.completed(row, insured, risks))
            self._note(row, Message("joins"), insured, may_repeat=True)

    def _candidates(self, insured: RawObject) -> list[int]:
        """Return the positions of the rows that a row of the file may be about, and that no other has claimed."""
        own = insured.fields
        if own.get("number") in self._by_number and "number" in own:
            positions = [self._by_number[own["number"]]]
        else:
            namesakes = self._by_name.get(match_key(own["name"]), []) if own["name"] else []
            positions = [
                position
                for position in namesakes
                if have_same_dates(self.present[position], insured, self._date_fields)
            ]
        return [position for position in positions if position not in self.named]

    def _note(self, row: SheetRow, what: Message, insured: RawObject, may_repeat: bool = False) -> None:
        repeat = self._finder.why_repeat(row.number, insured)
        self.listed.append(
            ListedRow(row.number, Listed((what, self.describe(insured)), ": "), repeat if may_repeat else None)
        )

    def _leave(self, row: SheetRow, candidates: list[int], day: str) -> None:
        if not candidates:
            self._refuse(row, Message("this one is to leave, but is not on the contract's list, or is named twice."))
            return
        self.named[candidates[0]] = None
        self.listed.append(
            ListedRow(row.number, Listed((Message("leaves"), self.describe(self.present[candidates[0]])), ": "))
        )
        number = self.present[candidates[0]].fields.get("number", "")
        if number.isdecimal():
            self.leaving_dates[f"{LEAVES}.{int(number) - 1}"] = day

    def _updated(self, present: RawObject, insured: RawObject, risks: list[str] | None) -> RawObject:
        """Return a row with what the file says of it. What the file has no column for, or leaves empty, stays."""
        updated = deepcopy(present)
        if match_key(insured.fields["name"]) in ("", match_key(present.fields.get("name", ""))):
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
