"""What an underwriter asks to have changed in an issued quote."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

from office.faults import Code, Fault
from office.text import Message, Wording, plain
from tariffs.rating.labels import field_label
from tariffs.rating.tariff import Tariff


class Kind(StrEnum):
    RISK_INCREASE = "risk_increase"
    SUM_CHANGE = "sum_change"
    COUNT_CHANGE = "count_change"
    INDEXATION = "indexation"
    TERMINATION = "termination"

    @property
    def label(self) -> Message:
        return _KIND_LABELS[self]


ENDORSEMENT_KINDS = (Kind.RISK_INCREASE, Kind.SUM_CHANGE, Kind.COUNT_CHANGE, Kind.INDEXATION)
LINE_KINDS = (Kind.SUM_CHANGE, Kind.COUNT_CHANGE, Kind.INDEXATION)

# What each kind takes besides its date. The last field is the one that sets the amount.
FIELDS: dict[Kind, tuple[str, ...]] = {
    Kind.RISK_INCREASE: ("coefficient",),
    Kind.SUM_CHANGE: ("line", "sum_insured"),
    Kind.COUNT_CHANGE: ("line", "count"),
    Kind.INDEXATION: ("percent",),
    Kind.TERMINATION: (),
}

_KIND_LABELS = {
    Kind.RISK_INCREASE: Message("Increase of risk"),
    Kind.SUM_CHANGE: Message("Change of a sum insured"),
    Kind.COUNT_CHANGE: Message("Change of a count"),
    Kind.INDEXATION: Message("Indexation of sums"),
    Kind.TERMINATION: Message("Early termination"),
}
_FIELD_LABELS = {
    "kind": Message("Kind of endorsement"),
    "effective": Message("Effective date"),
    "coefficient": Message("Coefficient of the increase"),
    "line": Message("Line of the contract"),
    "percent": Message("Indexation, %"),
    "reason": Message("Grounds"),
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
    parse_errors: Sequence[Fault] = field(default=(), compare=False)

    def as_data(self) -> dict[str, object]:
        """Return it as the API spells it, and as an endorsement stores it."""
        values = {name: getattr(self, name) for name in FIELDS[self.kind]}
        spelled = {name: plain(value) if isinstance(value, Decimal) else value for name, value in values.items()}
        return {"kind": self.kind.value, "effective": self.effective.isoformat(), **spelled}

    @classmethod
    def from_data(cls, stored: Mapping[str, Any]) -> Self:
        """Read what `as_data` wrote. What people send is read, and checked, elsewhere."""
        kind = Kind(stored["kind"])
        values: dict[str, Any] = {name: stored[name] for name in FIELDS[kind]}
        values |= {name: Decimal(value) for name, value in values.items() if isinstance(value, str)}
        return cls(kind, date.fromisoformat(stored["effective"]), **values)


def allowed_kinds(tariff: Tariff) -> list[Kind]:
    """Return what may be done to a quote. Lines change at an annual rate, which needs a proportional premium."""
    listed = [kind for kind in ENDORSEMENT_KINDS if kind in tariff.changes.kinds]
    kinds = [kind for kind in listed if tariff.is_proportional or kind not in LINE_KINDS]
    return [*kinds, Kind.TERMINATION] if tariff.changes.allows_termination else kinds


def direction_of(kind: Kind, amount: Decimal) -> Message:
    """Return what an amount is called when it is written without its sign."""
    return Message("Refund") if amount < 0 or kind is Kind.TERMINATION else Message("Surcharge")


def change_label(tariff: Tariff | None, name: str) -> Wording | str:
    """Return a field's label. A sum and a count are called as they are in a line of the quote."""
    return _FIELD_LABELS.get(name) or field_label(tariff, f"lines.0.{name}")


def change_fault(tariff: Tariff | None, name: str, code: Code, why: Wording) -> Fault:
    return Fault(name, code, Message("{label}: {why}", label=change_label(tariff, name), why=why), why)
