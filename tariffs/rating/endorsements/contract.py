"""An issued quote as its endorsements have left it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from office.text import Money, plain, round_half_up
from tariffs.rating.endorsements.alterations import Alteration
from tariffs.rating.endorsements.timeline import Timeline
from tariffs.rating.evidence import Evidence, TraceRecord
from tariffs.rating.objects import total_sum
from tariffs.rating.request import InsuredObject, QuoteRequest
from tariffs.rating.tariff import Tariff


@dataclass(frozen=True, slots=True)
class Payment:
    """An amount that pays for cover from `effective` to the end of the period. A refund is negative."""

    effective: date
    amount: Decimal


@dataclass(frozen=True, slots=True)
class Part:
    """What the changes of one date add to the premium: the difference of two states, for the rest of the period."""

    effective: date
    before: Decimal  # the premium for the whole period, of the state before that date
    after: Decimal
    left: int  # days or months, as the tariff counts
    length: int

    @property
    def amount(self) -> Fraction:
        return Fraction(self.after - self.before) * self.left / self.length

    def as_data(self) -> dict[str, Any]:
        premiums = {"premium_before": plain(self.before), "premium": plain(self.after)}
        return {"effective": self.effective.isoformat(), **premiums, "left": self.left, "length": self.length}

    @classmethod
    def from_data(cls, stored: Mapping[str, Any]) -> Self:
        premiums = Decimal(stored["premium_before"]), Decimal(stored["premium"])
        return cls(date.fromisoformat(stored["effective"]), *premiums, stored["left"], stored["length"])


@dataclass(frozen=True, slots=True)
class Line:
    """A cover as it stands. Lines keep the places that the covers had at issue."""

    object: int  # its object's position
    index: int  # among the object's covers
    risk: str
    name: str
    sum_insured: Decimal | None  # of one
    count: int

    @property
    def insured(self) -> Fraction:
        return Fraction(self.sum_insured or 0) * self.count


@dataclass(frozen=True)
class Contract:
    tariff: Tariff
    issued: Evidence
    issued_on: date
    request: QuoteRequest  # as issued, but for changes of lines, which may bring an object's count to 0
    payments: tuple[Payment, ...]  # the premium as first issued, then one for each endorsement
    alterations: tuple[Alteration, ...] = ()  # of all its amendments, as they were entered
    parts: Sequence[Part] = ()  # what those come to, by date

    @classmethod
    def as_issued(cls, tariff: Tariff, request: QuoteRequest, evidence: Evidence, issued_on: date) -> Self:
        return cls(tariff, evidence, issued_on, request, (Payment(request.start, evidence.premium),))

    def with_amendment(self, alterations: Sequence[Alteration], parts: Sequence[Part]) -> Self:
        return replace(self, alterations=(*self.alterations, *alterations), parts=parts)

    def with_objects(self, objects: Sequence[InsuredObject]) -> Self:
        return replace(self, request=replace(self.request, objects=objects))

    def with_payment(self, payment: Payment) -> Self:
        return replace(self, payments=(*self.payments, payment))

    @property
    def is_paid_by_plan(self) -> bool:
        return self.request.payment_plan in self.tariff.payment_plans

    @property
    def start(self) -> date:
        return self.request.start

    @property
    def end(self) -> date:
        return self.request.end

    @property
    def currency(self) -> str:
        return self.issued.currency

    def money(self, amount: Decimal | None) -> Money:
        return Money(amount or 0, self.currency)

    @cached_property
    def lines(self) -> list[Line]:
        lines = []
        for position, insured in enumerate(self.request.objects):
            for index, cover in enumerate(insured.covers):
                amount = cover.sum_insured or insured.sum_insured or self.tariff.risks[cover.risk].only_sum
                lines.append(Line(position, index, cover.risk, insured.name, amount, insured.count))
        return lines

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.request, self.alterations)

    @cached_property
    def request_in_force(self) -> QuoteRequest:
        """The request as every endorsement leaves it, without the objects that have left."""
        if not self.alterations:
            return replace(self.request, objects=[insured for insured in self.request.objects if insured.count])
        last = self.timeline.state_on(self.end).request
        fits_lines = all(insured.is_line and insured.is_plain_line for insured in last.objects)
        return replace(last, as_lines=fits_lines)

    @property
    def has_fixed_rate_changes(self) -> bool:
        return self.last_number > 0 and not self.alterations

    @property
    def last_number(self) -> int:
        """The number of its last endorsement. They count from 1."""
        return len(self.payments) - 1

    @property
    def earliest_change(self) -> date:
        """The first day on which a change other than an amendment may take effect."""
        return self.parts[-1].effective if self.parts else self.payments[-1].effective

    @property
    def total_premium(self) -> Decimal:
        return add_up(payment.amount for payment in self.payments)

    @property
    def total_sum(self) -> Decimal:
        """The total sum insured, in which each object counts once."""
        return round_half_up(total_sum(self.tariff, self.request_in_force.objects), 2)

    def trace_of(self, line: Line) -> TraceRecord:
        return self.issued.objects[line.object].covers[line.index].trace

    def annual_rate(self, line: Line) -> Fraction:
        """Return the rate that a line was issued at, without the term factor."""
        trace = self.trace_of(line)
        return trace.rate / trace.term_factor


def add_up(amounts: Iterable[Decimal | Fraction]) -> Decimal:
    return round_half_up(sum(Fraction(amount) for amount in amounts), 2)
