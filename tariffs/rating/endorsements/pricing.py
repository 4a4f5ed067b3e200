"""From a contract and a change to the amount, and to the contract that the next change starts from."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, assert_never

from office.faults import Caution, Refused
from office.text import plain
from tariffs.rating.calculation import Calculation
from tariffs.rating.endorsements.amounts import LineChange, LineChanges, RiskIncrease, Termination, Working, work_out
from tariffs.rating.endorsements.changes import LINE_KINDS, Change
from tariffs.rating.endorsements.checks import faults_of_change, faults_of_result
from tariffs.rating.endorsements.contract import Contract, Payment
from tariffs.rating.endorsements.objects import apply_change
from tariffs.rating.operations.rules import REFERRAL
from tariffs.rating.pricing import try_price
from tariffs.rating.warnings import warnings_of


@dataclass(frozen=True, slots=True)
class PricedChange:
    change: Change
    working: Working
    before: Contract
    after: Contract
    referrals: Sequence[Caution] = ()  # of the rules that ask for a senior, and did not at issue

    @property
    def number(self) -> int:
        return self.after.last_number

    @property
    def amount(self) -> Decimal:
        return self.after.payments[-1].amount

    def as_evidence(self) -> dict[str, Any]:
        """Return the totals after it and the numbers of its formula, as an endorsement stores them."""
        totals = {"total_premium": plain(self.after.total_premium), "total_sum": plain(self.after.total_sum)}
        return {**totals, "working": _working_as_data(self.working)}


def price_change(contract: Contract, change: Change) -> PricedChange:
    """Price a change at the rates that the quote was issued at, or raise `Refused` with every fault in it."""
    if faults := faults_of_change(contract, change):
        raise Refused(faults)
    changed = apply_change(contract, change)
    working = work_out(contract, change, changed)
    after = changed.with_payment(Payment(change.effective, working.amount))
    requoted = None
    if change.kind in LINE_KINDS and after.request_in_force.objects:
        requoted = try_price(after.tariff, after.request_in_force)  # for its limits and rules, not for its premium
    if faults := faults_of_result(after, change, requoted):
        raise Refused(faults)
    return PricedChange(change, working, contract, after, _new_referrals(contract, requoted) if requoted else ())


def _new_referrals(contract: Contract, requoted: Calculation) -> list[Caution]:
    at_issue = {referral.message.in_language("ru") for referral in contract.issued.referrals}
    referrals = [warning for warning in warnings_of(requoted) if warning.code == REFERRAL]
    return [referral for referral in referrals if referral.message.in_language("ru") not in at_issue]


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
    assert_never(working)


def _line_as_data(line: LineChange) -> dict[str, Any]:
    return {
        "line": line.position,
        "old_sum_insured": plain(line.old.sum_insured or 0),
        "old_count": line.old.count,
        "sum_insured": plain(line.new.sum_insured or 0),
        "count": line.new.count,
        "annual_rate": plain(line.annual_rate),
        "months": line.months,
        "amount": plain(line.amount),
    }
