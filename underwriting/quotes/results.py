"""A price's evidence arranged for a page: its objects, totals by risk, and each cover's waterfall."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from office.form_fields import whole_or_none
from office.text import Listed, Message, Percent, Wording, as_decimal, plain
from tariffs.rating.evidence import CoverRecord, Evidence, ObjectRecord, StepRecord, TraceRecord
from tariffs.rating.labels import field_label, object_title
from tariffs.rating.operations import Role
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Action
from tariffs.rating.units import RateUnit

PAGE_SIZE = 20  # objects that are shown in full at a time


def page_around(position: int, count: int) -> range:
    """Return the positions of the page that holds an object, or of the nearest page."""
    first = max(0, min(position, count - 1)) // PAGE_SIZE * PAGE_SIZE
    return range(first, min(first + PAGE_SIZE, count))


def page_caption(positions: range, count: int) -> Message:
    return Message("{first}–{last} of {total}", first=positions.start + 1, last=positions.stop, total=count)


def describe_operand(role: Role, value: Decimal | Fraction, unit: RateUnit, currency: str) -> Wording:
    """Word what a number does to a rate: a base rate in its unit, `+ 0.05 %`, or `× 0.9`."""
    shown = as_decimal(value) if isinstance(value, Fraction) else value
    if role is Role.BASE:
        return unit.describe(shown, currency)
    if role is Role.ADDITION:
        return Listed(("−" if shown < 0 else "+", unit.describe(shown.copy_abs(), currency)), "\u202f")
    return Listed(("×", shown), "\u202f")


@dataclass(frozen=True, slots=True)
class Bar:
    """A row of a waterfall."""

    kind: str  # total, up, down or level
    label: Wording
    rate: Wording
    left: str  # per cent of the chart's width, with a dot: these go into CSS
    width: str
    operand: Wording | None = None
    basis: Wording | None = None
    remark: Wording | None = None  # what must be seen without pointing at the row


@dataclass(frozen=True, slots=True)
class ShownCover:
    record: CoverRecord
    currency: str

    @property
    def name(self) -> Wording:
        return self.record.trace.risk_name

    @property
    def rate(self) -> Wording:
        return self.record.trace.unit.describe(self.record.trace.rate, self.currency)

    @property
    def bars(self) -> list[Bar]:
        return list(_bars(self.record.trace, self.currency))


@dataclass(frozen=True, slots=True)
class ShownObject:
    number: int  # from 1
    title: Wording | str
    record: ObjectRecord
    covers: Sequence[ShownCover]


@dataclass(frozen=True, slots=True)
class RiskTotal:
    name: Wording
    count: int
    premium: Decimal


class Result:
    """A price as a page shows it. It is made from evidence alone, so an issued quote shows what it was given.

    `in_view` is the position of an object whose page of waterfalls is shown.
    """

    def __init__(self, tariff: Tariff, evidence: Evidence, in_view: int = 0) -> None:
        self.tariff = tariff
        self.evidence = evidence
        self.currency = evidence.currency
        self.premium = evidence.premium
        self.total_sum = evidence.total_sum
        self.minimum_top_up = evidence.minimum_top_up
        self.average_rate = None
        if evidence.average_rate is not None and all(trace.unit is RateUnit.PERCENT for trace in evidence.traces):
            self.average_rate = Percent(evidence.average_rate)
        self.warnings = [warning.message for warning in evidence.warnings]
        self.count_label = field_label(tariff, "count")
        self.object_label = tariff.object_label or Message("Object")
        self.object_count = len(evidence.objects)
        self.cover_count = len(evidence.covers)
        self.is_long = self.object_count > PAGE_SIZE
        self.number_in_view = max(0, min(in_view, self.object_count - 1)) + 1
        self._page = page_around(in_view, self.object_count)

    @staticmethod
    def position_asked(query: Mapping[str, Any]) -> int:
        """Read `?object=N`, by which a page links to the waterfalls of its Nth object."""
        return (whole_or_none(query.get("object", "")) or 1) - 1

    @cached_property
    def objects(self) -> list[ShownObject]:
        return [self._object(position) for position in range(self.object_count)]

    @property
    def objects_in_view(self) -> list[ShownObject]:
        return [self._object(position) for position in self._page]

    @property
    def caption(self) -> Message:
        return page_caption(self._page, self.object_count)

    @cached_property
    def risks(self) -> list[RiskTotal]:
        by_risk: dict[str, list[CoverRecord]] = {}
        for cover in self.evidence.covers:
            by_risk.setdefault(cover.risk, []).append(cover)
        totals = []
        for covers in by_risk.values():
            premium = sum((cover.premium for cover in covers), Decimal())
            totals.append(RiskTotal(covers[0].trace.risk_name, sum(cover.count for cover in covers), premium))
        return totals

    @property
    def has_subtotals(self) -> bool:
        """Whether the totals by risk say more than the covers and the premium do."""
        return 1 < len(self.risks) < self.cover_count

    def _object(self, position: int) -> ShownObject:
        record = self.evidence.objects[position]
        covers = [ShownCover(cover, self.currency) for cover in record.covers]
        return ShownObject(position + 1, object_title(self.tariff, position, record.name), record, covers)


def _bars(trace: TraceRecord, currency: str) -> Iterator[Bar]:
    scale = 100 / max(trace.results)

    def place(one: Fraction, other: Fraction) -> tuple[str, str]:
        low, high = max(min(one, other), Fraction()), max(one, other, Fraction())
        return plain(as_decimal(low * scale, 2)), plain(as_decimal((high - low) * scale, 2))

    for step, before, after in trace.moves():
        operand = None
        if step.action in (Action.ADD, Action.MULTIPLY):
            operand = describe_operand(step.role, step.value, trace.unit, currency)
        rate = trace.unit.describe(step.value if step.action is Action.START else after, currency)
        remark = step.basis if step.action is Action.HOLD else step.member
        yield Bar(_kind(step, before, after), step.label, rate, *place(before, after), operand, step.basis, remark)
    yield Bar("total", Message("Final rate"), trace.unit.describe(trace.rate, currency), *place(Fraction(), trace.rate))


def _kind(step: StepRecord, before: Fraction, after: Fraction) -> str:
    if step.action is Action.START:
        return "total"
    if after == before:
        return "level"
    return "up" if after > before else "down"
