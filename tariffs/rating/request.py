"""What an underwriter asks to have priced."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from office.faults import Fault
from office.text import plain
from tariffs.rating.inputs import Fact

UNREAD_DATE = date.min  # the stand-in for a date that is missing or faulty


@dataclass(slots=True)
class Line:
    risk: str
    sum_insured: Decimal  # per person or object
    count: int = 1
    name: str = ""

    def as_data(self) -> dict[str, object]:
        data = {"risk": self.risk, "sum_insured": plain(self.sum_insured), "count": self.count}
        return {**data, "name": self.name} if self.name else data


@dataclass(slots=True)
class QuoteRequest:
    """`unread` holds the faults met in reading it. The fields that they name hold only stand-ins.

    Pricing goes on around them, so that one refusal lists every fault.
    """

    start: date
    end: date
    lines: Sequence[Line]
    inputs: Mapping[str, Fact] = field(default_factory=dict)
    coefficients: Mapping[str, Decimal] = field(default_factory=dict)
    load: Decimal | None = None
    unread: Sequence[Fault] = ()

    def as_data(self) -> dict[str, object]:
        """As the API spells it, and as a quote stores it."""
        return {
            "start": self.start.isoformat(),
            "end": self.end.isoformat(),
            "lines": [line.as_data() for line in self.lines],
            "inputs": {code: fact if isinstance(fact, str) else plain(fact) for code, fact in self.inputs.items()},
            "coefficients": {code: plain(value) for code, value in self.coefficients.items()},
            "load": None if self.load is None else plain(self.load),
        }
