"""From a contract and a change to the amount, and to the contract that the next change starts from."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from office.faults import Refused
from office.text import plain
from tariffs.rating.endorsements.amounts import LineChange, LineChanges, RiskIncrease, Termination, Working, work_out
from tariffs.rating.endorsements.changes import Change
from tariffs.rating.endorsements.checks import faults_of_change, faults_of_result
from tariffs.rating.endorsements.contract import Contract, Payment


@dataclass(frozen=True, slots=True)
class PricedChange:
    change: Change
    working: Working
    before: Contract
    after: Contract

    @property
    def number(self) -> int:
        return self.after.last_number

    @property
    def amount(self) -> Decimal:
        return self.after.payments[-1].amount

    def as_evidence(self) -> dict[str, Any]:
        """The totals after it, and the numbers of its formula. Endorsements store this shape."""
        totals = {"total_premium": plain(self.after.total_premium), "total_sum": plain(self.after.total_sum)}
        return {**totals, "working": _working_as_data(self.working)}


def price_change(contract: Contract, change: Change) -> PricedChange:
    """Price a change at the rates that the quote was issued at, or raise `Refused` with every fault in it."""
    if faults := faults_of_change(contract, change):
        raise Refused(faults)
    working = work_out(contract, change)
    lines = list(contract.lines)
    for line in working.lines if isinstance(working, LineChanges) else ():
        lines[line.position] = line.new
    after = Contract(contract.issued, tuple(lines), (*contract.payments, Payment(change.effective, working.amount)))
    if faults := faults_of_result(after, change, working):
        raise Refused(faults)
    return PricedChange(change, working, contract, after)


def _working_as_data(working: Working) -> dict[str, Any]:
    match working:
        case RiskIncrease(premium, _, excess_only, days_left, days):
            return {"premium": plain(premium), "excess_only": excess_only, "days_left": days_left, "days": days}
        case LineChanges(lines):
            return {"lines": [_line_as_data(line) for line in lines]}
        case Termination(shares, load_kept):
            return {
                "days_left": shares[0].days_left,
                "payments": [{"amount": plain(share.payment.amount), "days": share.days} for share in shares],
                "load_kept": None if load_kept is None else plain(load_kept),
            }


def _line_as_data(line: LineChange) -> dict[str, Any]:
    return {
        "line": line.position,
        "old_sum_insured": plain(line.old.sum_insured),
        "old_count": line.old.count,
        "sum_insured": plain(line.new.sum_insured),
        "count": line.new.count,
        "annual_rate": plain(line.annual_rate),
        "months": line.months,
        "amount": plain(line.amount),
    }
