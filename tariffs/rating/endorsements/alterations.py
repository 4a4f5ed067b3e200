"""What an amendment consists of: objects that join or leave, and keys that are replaced, each from its own date."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from office.faults import Code
from office.parsing.dates import read_date
from office.parsing.numbers import read_whole
from office.text import Message
from tariffs.rating.limits import MAX_ALTERATIONS
from tariffs.rating.parsing import OBJECT_KEYS, RequestReader
from tariffs.rating.phrases import size_not_allowed
from tariffs.rating.request import UNREAD_DATE, Cover, InsuredObject, written

QUOTE_KEYS = ("inputs", "coefficients", "lists")
_ACTIONS = ("add", "remove", "set")


@dataclass(frozen=True, slots=True)
class Addition:
    effective: date
    insured: InsuredObject

    def as_data(self) -> dict[str, Any]:
        return {"effective": self.effective.isoformat(), "add": self.insured.as_data()}

    def chosen_values(self) -> list[tuple[str, Decimal]]:
        return _chosen_values(self.insured.coefficients, self.insured.covers)


@dataclass(frozen=True, slots=True)
class Removal:
    effective: date  # the first day without cover
    number: int

    def as_data(self) -> dict[str, Any]:
        return {"effective": self.effective.isoformat(), "remove": self.number}

    def chosen_values(self) -> list[tuple[str, Decimal]]:
        return []


@dataclass(frozen=True, slots=True)
class Update:
    """Replaces keys whole: those of the object with this `number`, or with None the quote's own."""

    effective: date
    number: int | None
    values: Mapping[str, Any]  # by the fields of `InsuredObject` or `QuoteRequest`

    def as_data(self) -> dict[str, Any]:
        target = {} if self.number is None else {"object": self.number}
        values = {key: value if key == "count" else written(value) for key, value in self.values.items()}
        return {"effective": self.effective.isoformat(), **target, "set": values}

    def chosen_values(self) -> list[tuple[str, Decimal]]:
        return _chosen_values(self.values.get("coefficients", {}), self.values.get("covers", ()))


Alteration = Addition | Removal | Update


def read_alterations(reader: RequestReader, value: object) -> tuple[Alteration, ...]:
    """Read an amendment's `changes`. With any fault in the reader, what is returned means nothing."""
    items = reader.items("changes", value)
    if value is None or value == []:
        reader.refuse("changes", Code.REQUIRED, Message("add at least one."))
    if len(items) > MAX_ALTERATIONS:
        reader.refuse("changes", Code.OUT_OF_RANGE, size_not_allowed(len(items), MAX_ALTERATIONS))
        return ()
    read = [_read_alteration(reader, f"changes.{place}", item) for place, item in enumerate(items)]
    return tuple(filter(None, read))


def _chosen_values(own: Mapping[str, Decimal], covers: Sequence[Cover]) -> list[tuple[str, Decimal]]:
    return [*own.items(), *(pair for cover in covers for pair in cover.coefficients.items())]


def _read_alteration(reader: RequestReader, field: str, item: object) -> Alteration | None:
    data = reader.mapping(field, item)
    if item is not None and not isinstance(item, Mapping):
        return None
    actions = [action for action in _ACTIONS if data.get(action) is not None]
    reader.refuse_unknown(f"{field}.", data, {"effective", "object", *_ACTIONS})
    effective = reader.read(f"{field}.effective", data.get("effective"), read_date, required=True) or UNREAD_DATE
    if len(actions) != 1:
        why = Message("a change has one of `add`, `remove` and `set`.")
        reader.refuse(field, Code.CONFLICT if actions else Code.REQUIRED, why)
        return None
    if actions == ["set"]:
        return _read_update(reader, field, effective, data)
    if data.get("object") is not None:
        reader.refuse(f"{field}.object", Code.CONFLICT, Message("it goes only with `set`."))
    if actions == ["add"]:
        return Addition(effective, reader.insured_object(f"{field}.add", data["add"]))
    return Removal(effective, reader.read(f"{field}.remove", data["remove"], read_whole, required=True) or 0)


def _read_update(reader: RequestReader, field: str, effective: date, data: Mapping[str, Any]) -> Update:
    given, prefix = reader.mapping(f"{field}.set", data["set"]), f"{field}.set."
    if data["set"] == {}:
        reader.refuse(f"{field}.set", Code.REQUIRED, Message("name what changes."))
    if data.get("object") is not None:
        number = reader.read(f"{field}.object", data["object"], read_whole, required=True) or 0
        insured = reader.insured_object(f"{field}.set", given)
        return Update(effective, number, {key: getattr(insured, key) for key in given if key in OBJECT_KEYS})
    reader.refuse_unknown(prefix, given, QUOTE_KEYS)
    values = {
        "inputs": reader.inputs(f"{prefix}inputs", given.get("inputs")),
        "coefficients": reader.coefficients(prefix, given),
        "lists": reader.lists(f"{prefix}lists", given.get("lists")),
    }
    return Update(effective, None, {key: value for key, value in values.items() if key in given})
