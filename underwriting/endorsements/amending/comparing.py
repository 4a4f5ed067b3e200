"""The alterations that turn a contract's state into what the form now holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from office.faults import Code, Fault
from office.i18n import typing_conventions
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.text import Message
from tariffs.rating.endorsements.alterations import QUOTE_KEYS, Addition, Alteration, Removal, Update
from tariffs.rating.endorsements.checks import outside_period
from tariffs.rating.endorsements.timeline import State
from tariffs.rating.labels import field_label
from tariffs.rating.parsing import OBJECT_KEYS
from tariffs.rating.phrases import about
from tariffs.rating.request import InsuredObject, QuoteRequest
from underwriting.endorsements.amending.filling import LEAVES, rows_by_number
from underwriting.quotes.form.raw_data import RawFormData


@dataclass
class Comparison:
    """Compares the form with the state that it was opened on. A row's own date comes before the page's."""

    state: State
    raw: RawFormData
    edited: QuoteRequest  # its objects are the form's rows
    faults: dict[str, Fault] = field(default_factory=dict)

    def alterations(self) -> list[Alteration]:
        """List the alterations, and note each date that is missing or faulty in `faults`."""
        old = self.state.objects
        positions = rows_by_number(self.raw.objects, old)
        numbers = {position: number for number, position in positions.items()}
        found: list[Alteration] = []
        if values := _changed(self.state.request, self.edited, QUOTE_KEYS):
            found.append(Update(self._date("effective", ""), None, values))
        for number in old.keys() - positions.keys():
            found.append(Removal(self._date(f"{LEAVES}.{number}", self.raw.text(f"{LEAVES}.{number}")), number))
        for position, (row, insured) in enumerate(zip(self.raw.objects, self.edited.objects, strict=True)):
            own_date = f"objects.{position}.effective", row.fields.get("effective", "")
            if position not in numbers:
                found.append(Addition(self._date(*own_date), insured))
            elif values := _changed(old[numbers[position]], insured, sorted(OBJECT_KEYS)):
                found.append(Update(self._date(*own_date), numbers[position], values))
        return sorted(found, key=_reading_order)

    def _date(self, name: str, typed: str) -> date:
        if not typed.strip():
            name, typed = "effective", self.raw.text("effective")
        start, end = self.state.request.start, self.state.request.end
        try:
            if not typed.strip():
                raise Unreadable(Message("fill this in."), Code.REQUIRED)
            day = read_date(typed, typing_conventions())
            if not start <= day <= end:
                raise Unreadable(outside_period(day, start, end), Code.OUT_OF_RANGE)
        except Unreadable as error:
            message = about(field_label(None, "effective"), error.message)
            self.faults.setdefault(name, Fault(name, error.code, message, error.message))
            return start
        return day


def _reading_order(alteration: Alteration) -> tuple[date, int, int]:
    """Sort by date. On one date the removals come first, by number, and the rest keep the form's order."""
    if isinstance(alteration, Removal):
        return alteration.effective, 0, alteration.number
    return alteration.effective, 1, 0


def _changed(
    old: InsuredObject | QuoteRequest, new: InsuredObject | QuoteRequest, keys: Iterable[str]
) -> Mapping[str, Any]:
    return {key: getattr(new, key) for key in keys if _comparable(old, key) != _comparable(new, key)}


def _comparable(holder: InsuredObject | QuoteRequest, key: str) -> object:
    value = getattr(holder, key)
    if key == "covers":
        return {cover.risk: cover for cover in value}  # their order changes nothing
    return " ".join(value.split()) if key == "name" else value
