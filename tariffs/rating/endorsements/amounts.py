"""The formulas, each with the numbers that go into it. A positive amount is a surcharge, a negative one a refund.

    increase of risk   premium as first issued × K × days left / days of the period
    change of a line   (new sum × new count − old sum × old count) × annual rate / 100 × months left / 12
    termination        U = Σ (amount charged × days left / days that it is for). What is unpaid is written off U first,
                       and the ground's share of the rest is refunded.

Each is rounded once, to the kopeck, halves away from zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from office.text import round_half_up
from tariffs.rating.endorsements.changes import Change, Kind
from tariffs.rating.endorsements.contract import Contract, Line, Part, Payment, add_up
from tariffs.rating.terms import MONTHS_IN_YEAR, count_days, count_months, whole_months
from tariffs.rating.units import ZERO_AMOUNT


@dataclass(frozen=True, slots=True)
class RiskIncrease:
    premium: Decimal
    coefficient: Decimal
    excess_only: bool  # K − 1 is charged in place of K
    days_left: int
    days: int

    @property
    def amount(self) -> Decimal:
        charged = Fraction(self.coefficient) - (1 if self.excess_only else 0)
        return round_half_up(Fraction(self.premium) * charged * self.days_left / self.days, 2)


@dataclass(frozen=True, slots=True)
class LineChange:
    position: int
    old: Line
    new: Line
    annual_rate: Fraction
    months: int
    whole_months: bool  # a refund for which a started month does not count
    amount: Decimal


@dataclass(frozen=True, slots=True)
class LineChanges:
    lines: tuple[LineChange, ...]

    @property
    def amount(self) -> Decimal:
        return add_up(line.amount for line in self.lines)


@dataclass(frozen=True, slots=True)
class Share:
    """What is left of one amount: the premium as issued, an endorsement's, or one date's part of the amendments."""

    effective: date
    amount: Decimal | Fraction
    days_left: int
    days: int

    @property
    def unexpired(self) -> Fraction:
        return Fraction(self.amount) * self.days_left / self.days


@dataclass(frozen=True, slots=True)
class Termination:
    shares: tuple[Share, ...]
    total_premium: Decimal
    paid: Decimal
    is_refunded: bool  # False where the ground refunds nothing
    load_kept: Decimal | None

    @property
    def unexpired(self) -> Fraction:
        """Earlier refunds count by months, and can outweigh what is left by days. It is then below 0."""
        return sum((share.unexpired for share in self.shares), Fraction())

    @property
    def unpaid(self) -> Decimal:
        return max(self.total_premium - self.paid, ZERO_AMOUNT)

    @property
    def exact_written_off(self) -> Fraction:
        return min(Fraction(self.unpaid), max(self.unexpired, Fraction()))

    @property
    def written_off(self) -> Decimal:
        return round_half_up(self.exact_written_off, 2)

    @property
    def refund(self) -> Decimal:
        if not self.is_refunded:
            return ZERO_AMOUNT
        paid_ahead = max(self.unexpired, Fraction()) - self.exact_written_off
        return round_half_up(min(paid_ahead * (100 - Fraction(self.load_kept or 0)) / 100, Fraction(self.paid)), 2)

    @property
    def owed(self) -> Decimal:
        """What the client has yet to pay for the cover that it had."""
        return self.unpaid - self.written_off

    @property
    def amount(self) -> Decimal:
        return -(self.refund + self.written_off)


def work_out(contract: Contract, change: Change, changed: Contract) -> RiskIncrease | LineChanges | Termination:
    """Gather the numbers of a change's formula. `changed` is the contract with the new sums and counts."""
    rules, issued = contract.tariff.changes, contract.issued
    days_left = count_days(change.effective, contract.end)
    if change.kind is Kind.RISK_INCREASE:
        return RiskIncrease(issued.premium, change.coefficient, rules.charge_excess_only, days_left, issued.days)
    if change.kind is Kind.TERMINATION:
        return _termination(contract, change, days_left)
    lines = []
    for position in _touched_lines(contract, change):
        lines.append(_change_line(contract, change.effective, position, changed.lines[position]))
    return LineChanges(tuple(lines))


def _termination(contract: Contract, change: Change, days_left: int) -> Termination:
    charged: Sequence[Payment | Part] = [contract.payments[0], *contract.parts] if contract.parts else contract.payments
    shares = [
        Share(item.effective, item.amount, days_left, count_days(item.effective, contract.end)) for item in charged
    ]
    rules = contract.tariff.changes
    refund = rules.refunds.get(change.ground, "less_load" if rules.termination_keeps_load else "pro_rata")
    return Termination(
        shares=tuple(shares),
        total_premium=contract.total_premium,
        paid=max(contract.total_premium, ZERO_AMOUNT) if change.paid is None else change.paid,
        is_refunded=refund != "none",
        load_kept=contract.issued.load if refund == "less_load" else None,
    )


def _touched_lines(contract: Contract, change: Change) -> list[int]:
    """Return the positions of the lines that a change is about, even where it leaves them as they were."""
    if change.kind is Kind.INDEXATION:
        return list(range(len(contract.lines)))
    named = contract.lines[change.line]
    insured = contract.request.objects[named.object]
    siblings = [position for position, line in enumerate(contract.lines) if line.object == named.object]
    if change.kind is Kind.COUNT_CHANGE:
        return siblings
    if insured.sum_insured is None or insured.covers[named.index].sum_insured is not None:
        return [change.line]
    return [position for position, cover in zip(siblings, insured.covers, strict=True) if cover.sum_insured is None]


def _change_line(contract: Contract, effective: date, position: int, new: Line) -> LineChange:
    old = contract.lines[position]
    growth, annual_rate = new.insured - old.insured, contract.annual_rate(old)
    whole = contract.tariff.changes.refund_whole_months and growth < 0
    months = whole_months(effective, contract.end) if whole else count_months(effective, contract.end)
    amount = round_half_up(growth * annual_rate * Fraction(months, 100 * MONTHS_IN_YEAR), 2)
    return LineChange(position, old, new, annual_rate, months, whole, amount)
