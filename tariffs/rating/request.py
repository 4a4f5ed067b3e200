"""What an underwriter asks to have priced."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from office.faults import Fault
from office.text import plain, round_half_up
from tariffs.rating.inputs import Fact

UNREAD_DATE = date.min  # the stand-in for a date that is missing or faulty


@dataclass(slots=True)
class Cover:
    """One risk of an object."""

    risk: str
    sum_insured: Decimal | None = None  # None: the object's
    coefficients: Mapping[str, Decimal] = field(default_factory=dict)

    def as_data(self) -> dict[str, Any]:
        return {"risk": self.risk, **_filled(sum_insured=self.sum_insured, coefficients=self.coefficients)}


@dataclass(slots=True)
class InsuredObject:
    """A building, a car or a person; or `count` of them that are alike."""

    covers: Sequence[Cover]
    sum_insured: Decimal | None = None  # of one
    count: int = 1
    name: str = ""
    inputs: Mapping[str, Fact] = field(default_factory=dict)
    coefficients: Mapping[str, Decimal] = field(default_factory=dict)
    is_line: bool = False  # in an amended contract: it was issued as a line, and shares `covered()` with the others

    @property
    def is_plain_line(self) -> bool:
        """Whether it can be written as a line: one cover, which has nothing of its own."""
        return len(self.covers) == 1 and self.covers[0] == Cover(self.covers[0].risk)

    def scaled(self, growth: Fraction) -> Self:
        """Return it with each of its sums multiplied, and rounded half up to the kopeck."""

        def grown(amount: Decimal | None) -> Decimal | None:
            return None if amount is None else round_half_up(Fraction(amount) * growth, 2)

        covers = [replace(cover, sum_insured=grown(cover.sum_insured)) for cover in self.covers]
        return replace(self, sum_insured=grown(self.sum_insured), covers=covers)

    def as_data(self, as_line: bool = False) -> dict[str, Any]:
        own = {
            **_filled(sum_insured=self.sum_insured),
            "count": self.count,
            **_filled(name=self.name, inputs=self.inputs, coefficients=self.coefficients),
        }
        if as_line:
            return {**self.covers[0].as_data(), **own}
        return {**own, "covers": [cover.as_data() for cover in self.covers]}


@dataclass(slots=True)
class QuoteRequest:
    """A request, with the faults met in reading it. The fields that `parse_errors` name hold only stand-ins.

    Pricing goes on around them, so that one refusal lists every fault.
    """

    start: date
    end: date
    objects: Sequence[InsuredObject]
    inputs: Mapping[str, Fact] = field(default_factory=dict)
    coefficients: Mapping[str, Decimal] = field(default_factory=dict)
    load: Decimal | None = None
    currency: str | None = None  # None: the product's first
    payment_plan: str | None = None  # None: one payment
    lists: Mapping[str, Sequence[Mapping[str, Fact]]] = field(default_factory=dict)
    as_lines: bool = False  # it was sent as `lines`: objects of one cover each, which exclude each other as one
    parse_errors: Sequence[Fault] = ()

    @property
    def objects_field(self) -> str:
        return "lines" if self.as_lines else "objects"

    def as_data(self) -> dict[str, Any]:
        """Return it as the API spells it, and as a quote stores it."""
        lists = {code: [written(member) for member in members] for code, members in self.lists.items() if members}
        return {
            "start": self.start.isoformat(),
            "end": self.end.isoformat(),
            self.objects_field: [insured.as_data(self.as_lines) for insured in self.objects],
            "inputs": written(self.inputs),
            "coefficients": written(self.coefficients),
            "load": written(self.load),
            **_filled(currency=self.currency, payment_plan=self.payment_plan),
            **({"lists": lists} if lists else {}),
        }


def _filled(**values: object) -> dict[str, Any]:
    return {key: written(value) for key, value in values.items() if value not in (None, "", {})}


def written(value: Any) -> Any:
    """Spell any part of a request as the API does."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Cover):
        return value.as_data()
    if isinstance(value, list | tuple):
        return [written(item) for item in value]
    if isinstance(value, Mapping):
        return {code: written(item) for code, item in value.items()}
    return value.isoformat() if isinstance(value, date) else plain(value)
