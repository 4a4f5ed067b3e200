"""What an underwriter asks to have changed in an issued quote."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

from office.faults import Code, Fault
from office.text import Message, Wording, plain
from tariffs.rating.endorsements.alterations import Alteration, read_alterations
from tariffs.rating.labels import field_label
from tariffs.rating.parsing import RequestReader
from tariffs.rating.phrases import about
from tariffs.rating.request import written
from tariffs.rating.tariff import Tariff


class Kind(StrEnum):
    RISK_INCREASE = "risk_increase"
    SUM_CHANGE = "sum_change"
    COUNT_CHANGE = "count_change"
    INDEXATION = "indexation"
    AMENDMENT = "amendment"
    TERMINATION = "termination"

    @property
    def label(self) -> Message:
        return _KIND_LABELS[self]


LINE_KINDS = (Kind.SUM_CHANGE, Kind.COUNT_CHANGE, Kind.INDEXATION)
FIXED_RATE_KINDS = (Kind.RISK_INCREASE, *LINE_KINDS)  # priced from the rates as issued, so no amendment can join them
ENDORSEMENT_KINDS = (*FIXED_RATE_KINDS, Kind.AMENDMENT)

GROUNDS = {
    "risk_ceased": Message("The insured risk has ceased"),
    "refusal": Message("The policyholder withdraws"),
    "agreement": Message("The parties agree"),
    "cooling_off": Message("The policyholder withdraws within the cooling-off period"),
}

# What each kind takes besides its date. The last field is the one that sets the amount.
FIELDS: dict[Kind, tuple[str, ...]] = {
    Kind.RISK_INCREASE: ("coefficient",),
    Kind.SUM_CHANGE: ("line", "sum_insured"),
    Kind.COUNT_CHANGE: ("line", "count"),
    Kind.INDEXATION: ("percent",),
    Kind.AMENDMENT: ("changes",),
    Kind.TERMINATION: (),
}

_KIND_LABELS = {
    Kind.RISK_INCREASE: Message("Increase of risk"),
    Kind.SUM_CHANGE: Message("Change of a sum insured"),
    Kind.COUNT_CHANGE: Message("Change of a count"),
    Kind.INDEXATION: Message("Indexation of sums"),
    Kind.AMENDMENT: Message("Change of the terms"),
    Kind.TERMINATION: Message("Early termination"),
}
_FIELD_LABELS = {
    "kind": Message("Kind of endorsement"),
    "coefficient": Message("Coefficient of the increase"),
    "line": Message("Line of the contract"),
    "percent": Message("Indexation, %"),
    "reason": Message("Grounds"),
    "changes": Message("Changes"),
    "ground": Message("Ground of termination"),
    "paid": Message("Paid so far"),
    "after": Message("Number of the last endorsement"),
}


@dataclass(frozen=True, slots=True)
class Change:
    """A change that is asked for. Only its kind's `FIELDS` count, and those that `parse_errors` name are stand-ins."""

    kind: Kind
    effective: date
    coefficient: Decimal = Decimal(1)
    line: int = 0
    sum_insured: Decimal = Decimal(1)
    count: int = 0
    percent: Decimal = Decimal(1)
    changes: Sequence[Alteration] = ()  # an amendment's; its `effective` is the earliest of their dates
    ground: str = ""  # of a termination
    paid: Decimal | None = None  # at termination; None where the whole premium is taken as paid
    due: date | None = None  # when the amount is to be paid, if the parties say so
    parse_errors: Sequence[Fault] = field(default=(), compare=False)

    def as_data(self) -> dict[str, object]:
        """Return it as the API spells it, and as an endorsement stores it."""
        data: dict[str, object] = {"kind": self.kind.value, "effective": self.effective.isoformat()}
        for name in FIELDS[self.kind]:
            value = getattr(self, name)
            data[name] = plain(value) if isinstance(value, Decimal) else value
        if self.changes:
            data["changes"] = [alteration.as_data() for alteration in self.changes]
        optional = {"ground": self.ground or None, "paid": self.paid, "due": self.due}
        return data | {name: written(value) for name, value in optional.items() if value is not None}

    @classmethod
    def from_data(cls, stored: Mapping[str, Any], tariff: Tariff) -> Self:
        """Read what `as_data` wrote. What people send is read, and checked, elsewhere."""
        values = {name: value for name, value in stored.items() if name != "kind"}
        for name in values.keys() & {"coefficient", "sum_insured", "percent", "paid"}:
            values[name] = Decimal(values[name])
        for name in values.keys() & {"effective", "due"}:
            values[name] = date.fromisoformat(values[name])
        if "changes" in values:
            values["changes"] = read_alterations(RequestReader(tariff), values["changes"])
        return cls(Kind(stored["kind"]), **values)


def allowed_kinds(tariff: Tariff) -> list[Kind]:
    """Return what may be done to a quote. Lines change at an annual rate, which needs a proportional premium."""
    listed = [kind for kind in FIXED_RATE_KINDS if kind in tariff.changes.kinds]
    kinds = [kind for kind in listed if tariff.is_proportional or kind not in LINE_KINDS]
    if tariff.changes.amendments:
        kinds.append(Kind.AMENDMENT)
    return [*kinds, Kind.TERMINATION] if tariff.changes.allows_termination else kinds


def change_label(tariff: Tariff | None, name: str) -> Wording | str:
    """Return a field's label. A sum and a count are called as they are in a line of the quote."""
    if entry := re.fullmatch(r"changes\.(\d+)(\.\w+)?", name):
        return Message("Change No. {number}", number=int(entry[1]) + 1)
    return _FIELD_LABELS.get(name) or field_label(tariff, name if name.startswith("changes.") else f"lines.0.{name}")


def change_fault(tariff: Tariff | None, name: str, code: Code, why: Wording) -> Fault:
    return Fault(name, code, about(change_label(tariff, name), why), why)
