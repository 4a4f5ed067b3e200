"""An issued quote as its endorsements have left it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Self

from office.text import Money, round_half_up
from tariffs.rating.evidence import Evidence, TraceRecord
from tariffs.rating.request import InsuredObject, QuoteRequest
from tariffs.rating.tariff import Tariff


@dataclass(frozen=True, slots=True)
class Payment:
    """An amount that pays for cover from `effective` to the end of the period. A refund is negative."""

    effective: date
    amount: Decimal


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
    request: QuoteRequest  # as the endorsements have left it; an object's count may have come to 0
    payments: tuple[Payment, ...]  # the premium as first issued, then one for each endorsement

    @classmethod
    def as_issued(cls, tariff: Tariff, request: QuoteRequest, evidence: Evidence) -> Self:
        return cls(tariff, evidence, request, (Payment(request.start, evidence.premium),))

    def with_objects(self, objects: Sequence[InsuredObject]) -> Self:
        return replace(self, request=replace(self.request, objects=objects))

    def with_payment(self, payment: Payment) -> Self:
        return replace(self, payments=(*self.payments, payment))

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

    @property
    def request_in_force(self) -> QuoteRequest:
        """The request without the objects whose count has come to 0."""
        return replace(self.request, objects=[insured for insured in self.request.objects if insured.count])

    @property
    def last_number(self) -> int:
        """The number of its last endorsement. They count from 1."""
        return len(self.payments) - 1

    @property
    def earliest_change(self) -> date:
        return self.payments[-1].effective

    @property
    def total_premium(self) -> Decimal:
        return add_up(payment.amount for payment in self.payments)

    @property
    def total_sum(self) -> Decimal:
        """The total sum insured, in which each object counts once."""
        objects = self.request.objects
        of_objects = [Fraction(insured.sum_insured) * insured.count for insured in objects if insured.sum_insured]
        of_covers = [line.insured for line in self.lines if not objects[line.object].sum_insured]
        return add_up([*of_objects, *of_covers])

    def trace_of(self, line: Line) -> TraceRecord:
        return self.issued.objects[line.object].covers[line.index].trace

    def annual_rate(self, line: Line) -> Fraction:
        """Return the rate that a line was issued at, without the term factor."""
        trace = self.trace_of(line)
        return trace.rate / trace.term_factor


def add_up(amounts: Iterable[Decimal | Fraction]) -> Decimal:
    return round_half_up(sum(Fraction(amount) for amount in amounts), 2)
