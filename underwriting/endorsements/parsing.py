"""Reading the request for an endorsement, from the API or from a form."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from office.faults import Code
from office.parsing.cells import is_blank
from office.parsing.choices import read_choice
from office.parsing.conventions import API, Conventions
from office.parsing.dates import read_date
from office.parsing.numbers import read_decimal, read_percent, read_whole
from office.text import Wording
from tariffs.rating.endorsements import ENDORSEMENT_KINDS, FIELDS, Change, Kind
from tariffs.rating.endorsements.alterations import read_alterations
from tariffs.rating.endorsements.changes import change_fault
from tariffs.rating.limits import MAX_REASON_LENGTH
from tariffs.rating.parsing import FieldReader, RequestReader
from tariffs.rating.tariff import Tariff

_KINDS = {kind.value: kind.value for kind in ENDORSEMENT_KINDS}
_READERS: dict[str, Callable[[object, Conventions], Any]] = {
    "coefficient": read_decimal,
    "line": read_whole,
    "count": read_whole,
    "percent": read_percent,
}
_EVERY_FIELD = {name for names in FIELDS.values() for name in names}
_LONGEST_GROUND = 50


@dataclass(frozen=True, slots=True)
class ChangeRequest:
    change: Change
    reason: str = ""
    after: int | None = None  # the number of the last endorsement that its author has seen; 0 for none


class _ChangeReader(RequestReader):
    def refuse(self, field: str, code: Code, why: Wording) -> None:
        self.faults.append(change_fault(self.tariff, field, code, why))


def read_change(
    tariff: Tariff,
    data: Mapping[str, Any],
    kind: Kind | None = None,
    conventions: Conventions = API,
    currency: str | None = None,
) -> ChangeRequest:
    """Read a change. Without a `kind`, the data names it. Never raises: `price_change()` refuses the faults."""
    reader = _ChangeReader(tariff, conventions)
    reader.settle_currency(currency)
    known = {"effective", "reason", "after", "due"} | (set() if kind else {"kind"})
    if kind is None and (code := reader.read("kind", data.get("kind"), _read_kind, required=True)):
        kind = Kind(code)
    if kind is Kind.TERMINATION:
        known |= {"ground", "paid"}
    given = {key: value for key, value in data.items() if key not in _EVERY_FIELD or not is_blank(value)}
    reader.refuse_unknown("", given, known.union(FIELDS[kind] if kind else _EVERY_FIELD))
    if kind is None and "changes" in given:
        kind = Kind.AMENDMENT
    kind = kind or Kind.TERMINATION  # stands in for one that cannot be read: only its date is checked
    values = _read_values(reader, kind, data)
    values["due"] = reader.read("due", data.get("due"), read_date)
    reason = reader.text("reason", data.get("reason"), MAX_REASON_LENGTH)
    after = reader.read("after", data.get("after"), read_whole)
    return ChangeRequest(Change(kind, **values, parse_errors=reader.faults), reason, after)


def _read_values(reader: RequestReader, kind: Kind, data: Mapping[str, Any]) -> dict[str, Any]:
    if kind is Kind.AMENDMENT:
        changes = read_alterations(reader, data.get("changes"))
        return {"effective": min((item.effective for item in changes), default=date.min), "changes": changes}
    readers = _READERS | {"sum_insured": reader.readers["sum_insured"]}  # it knows the contract's currency
    values: dict[str, Any] = {"effective": reader.read("effective", data.get("effective"), read_date, True) or date.min}
    for name in FIELDS[kind]:
        value = reader.read(name, data.get(name), readers[name], required=True)
        if value is not None:
            values[name] = value
    if kind is Kind.TERMINATION:
        values["ground"] = reader.text("ground", data.get("ground"), _LONGEST_GROUND)
        values["paid"] = reader.read("paid", data.get("paid"), readers["sum_insured"])
    return values


def read_void_reason(data: Mapping[str, Any]) -> str:
    reader = FieldReader(None)
    reader.refuse_unknown("", data, {"reason"})
    reason = reader.text("reason", data.get("reason"), MAX_REASON_LENGTH, required=True)
    reader.raise_faults()
    return reason


def _read_kind(value: object, conventions: Conventions) -> str:
    return read_choice(value, _KINDS)
