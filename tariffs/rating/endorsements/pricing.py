"""From a contract and a change to the amount, and to the contract that the next change starts from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, assert_never

from office.faults import Refused
from office.text import Wording, plain, round_half_up
from tariffs.rating.calculation import Calculation
from tariffs.rating.endorsements.amendments import Amendment, Exposures, amend
from tariffs.rating.endorsements.amounts import LineChange, LineChanges, RiskIncrease, Termination, work_out
from tariffs.rating.endorsements.changes import LINE_KINDS, Change, Kind
from tariffs.rating.endorsements.checks import faults_of_change, faults_of_result, require_unmixed
from tariffs.rating.endorsements.contract import Contract, Part, Payment
from tariffs.rating.endorsements.objects import apply_change
from tariffs.rating.operations.rules import REFERRAL
from tariffs.rating.pricing import try_price
from tariffs.rating.warnings import warnings_of

Working = RiskIncrease | LineChanges | Amendment | Termination


@dataclass(frozen=True, slots=True)
class PricedChange:
    change: Change
    working: Working
    before: Contract
    after: Contract
    referrals: Sequence[Wording] = ()  # of the rules that ask for a senior, and did not at issue
    exposures: Exposures | None = None  # of an amendment that has just been priced

    @property
    def number(self) -> int:
        return self.after.last_number

    @property
    def amount(self) -> Decimal:
        return self.after.payments[-1].amount

    @property
    def refund(self) -> Decimal:
        """The money that goes back to the client. Premium that is written off was never paid."""
        return self.working.refund if isinstance(self.working, Termination) else max(-self.amount, Decimal())

    def as_evidence(self) -> dict[str, Any]:
        """Return the totals after it and the numbers of its formula, as an endorsement stores them."""
        totals = {"total_premium": plain(self.after.total_premium), "total_sum": plain(self.after.total_sum)}
        if isinstance(self.working, Termination):
            totals |= {name: plain(getattr(self.working, name)) for name in ("refund", "written_off", "owed")}
        return {**totals, "working": _working_as_data(self.working)}


def price_change(contract: Contract, change: Change) -> PricedChange:
    """Price a change, or raise `Refused` with every fault in it, or `Blocked` where its kind cannot follow."""
    require_unmixed(contract, change.kind)
    if faults := faults_of_change(contract, change):
        raise Refused(faults)
    if change.kind is Kind.AMENDMENT:
        amendment, exposures = amend(contract, change.changes)
        priced = replace(
            amended_to(contract, change, amendment.parts), referrals=exposures.new_referrals, exposures=exposures
        )
        if faults := faults_of_result(priced.after, change, None):
            raise Refused(faults)
        return priced
    changed = apply_change(contract, change)
    working = work_out(contract, change, changed)
    after = changed.with_payment(Payment(change.effective, working.amount))
    requoted = None
    if change.kind in LINE_KINDS and after.request_in_force.objects:
        requoted = try_price(after.tariff, after.request_in_force)  # for its limits and rules, not for its premium
    if faults := faults_of_result(after, change, requoted):
        raise Refused(faults)
    return PricedChange(change, working, contract, after, _new_referrals(contract, requoted) if requoted else ())


def amended_to(contract: Contract, change: Change, parts: Sequence[Part]) -> PricedChange:
    """Return an amendment whose parts are known. Nothing is priced, so this serves for one that is stored."""
    amendment = Amendment(contract.issued.premium, contract.parts, parts)
    after = contract.with_amendment(change.changes, parts).with_payment(Payment(change.effective, amendment.amount))
    return PricedChange(change, amendment, contract, after)


def _new_referrals(contract: Contract, requoted: Calculation) -> list[Wording]:
    at_issue = {referral.message.in_language("ru") for referral in contract.issued.referrals}
    referrals = [warning for warning in warnings_of(requoted) if warning.code == REFERRAL]
    return [referral.message for referral in referrals if referral.message.in_language("ru") not in at_issue]


def _working_as_data(working: Working) -> dict[str, Any]:
    match working:
        case RiskIncrease(premium, _, excess_only, days_left, days):
            return {"premium": plain(premium), "excess_only": excess_only, "days_left": days_left, "days": days}
        case LineChanges(lines):
            return {"lines": [_line_as_data(line) for line in lines]}
        case Amendment(_, _, parts):
            return {"parts": [part.as_data() for part in parts]}
        case Termination(shares, _, _, _, load_kept):
            return {
                "days_left": shares[0].days_left,
                "payments": [{"amount": plain(round_half_up(share.amount, 2)), "days": share.days} for share in shares],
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
