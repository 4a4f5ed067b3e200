"""Checking a change against the contract as it stands, and the contract that it would leave against the limits."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from office.faults import Blocked, Code, Fault, Refused
from office.intervals import Interval
from office.text import Listed, Message, Percent, Wording
from tariffs.rating import limits
from tariffs.rating.calculation import Calculation
from tariffs.rating.endorsements.changes import (
    FIELDS,
    FIXED_RATE_KINDS,
    GROUNDS,
    LINE_KINDS,
    Change,
    Kind,
    allowed_kinds,
    change_fault,
)
from tariffs.rating.endorsements.contract import Contract
from tariffs.rating.labels import object_title
from tariffs.rating.operations import Role
from tariffs.rating.phrases import about, in_quotes, not_allowed, premium_too_high, sum_not_allowed
from tariffs.rating.tariff import Tariff

MAX_INDEXATION = 100
INDEXATION_RANGE = Message("above 0, up to {limit}", limit=Percent(MAX_INDEXATION))


def faults_of_change(contract: Contract, change: Change) -> list[Fault]:
    """Return the first fault of each field. The values of a kind that is not allowed are beside the point."""
    tariff, found = contract.tariff, [*change.parse_errors]
    out_of_range = [*_check_dates(contract, change)]
    if change.kind in allowed_kinds(tariff):
        out_of_range += _check_values(contract, change)
        if change.kind is Kind.TERMINATION and not any(fault.field == "kind" for fault in found):
            found += _check_termination(contract, change)
    else:
        found = [fault for fault in found if fault.field.partition(".")[0] not in FIELDS[change.kind]]
        found.append(not_offered(tariff, change.kind))
    found += [change_fault(tariff, name, Code.OUT_OF_RANGE, why) for name, why in out_of_range]
    first: dict[str, Fault] = {}
    for fault in found:
        first.setdefault(fault.field, fault)
    return list(first.values())


def faults_of_result(after: Contract, change: Change, requoted: Calculation | None) -> list[Fault]:
    """Check that a change leaves a contract that could be quoted. A fault is laid to the value that sets the amount."""
    why = None
    if requoted and requoted.faults:
        why = _why_not_quoted(after, requoted.faults[0])
    elif after.total_premium >= limits.PREMIUM_CEILING:
        why = premium_too_high(after.currency)
    return [change_fault(after.tariff, FIELDS[change.kind][-1], Code.OUT_OF_RANGE, why)] if why else []


def not_offered(tariff: Tariff, kind: Kind) -> Fault:
    offered = [in_quotes(other.label) for other in allowed_kinds(tariff)]
    allowed = Listed(offered) if offered else Message("no changes")
    why = Message("the tariff does not provide for “{kind}”. Allowed: {allowed}.", kind=kind.label, allowed=allowed)
    return change_fault(tariff, "kind", Code.NOT_APPLICABLE, why)


def outside_period(day: date, start: date, end: date) -> Message:
    return Message("{day} is outside the period of insurance, {start} to {end}.", day=day, start=start, end=end)


def offered_kinds(contract: Contract) -> list[Kind]:
    """Return what a page offers. An amendment takes the place of the changes of lines, and the two never mix."""
    kinds = [kind for kind in allowed_kinds(contract.tariff) if not _would_mix(contract, kind)]
    if Kind.AMENDMENT in kinds:
        return [kind for kind in kinds if kind not in LINE_KINDS]
    return kinds


def require_possible(contract: Contract, kind: Kind) -> None:
    """Raise `Refused` or `Blocked` unless a change of this kind can be made."""
    if kind not in allowed_kinds(contract.tariff):
        raise Refused([not_offered(contract.tariff, kind)])
    require_unmixed(contract, kind)


def require_unmixed(contract: Contract, kind: Kind) -> None:
    """Raise `Blocked` where an amendment would follow a change at the issued rates, or the other way round."""
    if kind in allowed_kinds(contract.tariff) and _would_mix(contract, kind):
        why = Message(
            "The contract's earlier endorsements were priced in another way, so “{kind}” cannot follow them.",
            kind=kind.label,
        )
        raise Blocked("mixed", why)


def _would_mix(contract: Contract, kind: Kind) -> bool:
    if kind is Kind.AMENDMENT:
        return contract.has_fixed_rate_changes
    return kind in FIXED_RATE_KINDS and bool(contract.alterations)


def needs_reason(tariff: Tariff, change: Change) -> bool:
    """Tell whether an amendment chooses a value. An optional coefficient of 1 is no choice."""
    for alteration in change.changes:
        for code, value in alteration.chosen_values():
            factor = tariff.factors[code]
            is_idle = (
                value == 1 and factor.role is Role.COEFFICIENT and not factor.follows_facts and not factor.required
            )
            if factor.source.is_chosen and not is_idle:
                return True
    return False


def _check_dates(contract: Contract, change: Change) -> Iterator[tuple[str, Wording]]:
    dates = {"effective": change.effective}
    if change.kind is Kind.AMENDMENT:
        entries = [] if change.parse_errors else change.changes  # those that were not read have left gaps
        dates = {f"changes.{place}.effective": entry.effective for place, entry in enumerate(entries)}
    earliest = contract.start if change.kind is Kind.AMENDMENT else contract.earliest_change
    for name, day in dates.items():
        if not contract.start <= day <= contract.end:
            yield name, outside_period(day, contract.start, contract.end)
        elif day < earliest:
            days = {"day": day, "earliest": earliest}
            yield name, Message("{day} is before {earliest}, when the last endorsement took effect.", **days)


def _check_termination(contract: Contract, change: Change) -> Iterator[Fault]:
    tariff, rules = contract.tariff, contract.tariff.changes
    if rules.refunds and not change.ground:
        yield change_fault(tariff, "ground", Code.REQUIRED, Message("fill this in."))
    elif change.ground and change.ground not in rules.refunds:
        why = Message(
            "the tariff does not provide for “{kind}”. Allowed: {allowed}.",
            kind=GROUNDS.get(change.ground, change.ground),
            allowed=Listed(rules.refunds) if rules.refunds else "—",
        )
        yield change_fault(tariff, "ground", Code.NOT_APPLICABLE, why)
    elif change.ground == "cooling_off" and rules.cooling_off_days is not None:
        last_day = contract.issued_on + timedelta(days=rules.cooling_off_days)
        if change.effective > last_day:
            why = Message("the cooling-off period ends on {day}.", day=last_day)
            yield change_fault(tariff, "ground", Code.NOT_APPLICABLE, why)
    total = max(contract.total_premium, Decimal())
    if change.paid is None and contract.is_paid_by_plan:
        why = Message("the premium is paid in instalments, so say how much of it has been paid.")
        yield change_fault(tariff, "paid", Code.REQUIRED, why)
    elif change.paid is not None and not 0 <= change.paid <= total:
        allowed = Message("from 0 to the total premium, {total}", total=contract.money(total))
        yield change_fault(tariff, "paid", Code.OUT_OF_RANGE, not_allowed(contract.money(change.paid), allowed))


def _check_values(contract: Contract, change: Change) -> Iterator[tuple[str, Wording]]:
    fields, coefficients = FIELDS[change.kind], contract.tariff.changes.risk_increase_range
    if "coefficient" in fields and change.coefficient not in coefficients:
        yield "coefficient", not_allowed(change.coefficient, coefficients)
    if "line" in fields and not 0 <= change.line < len(contract.lines):
        yield "line", not_allowed(change.line, _from_zero_to(len(contract.lines) - 1))
    if "sum_insured" in fields and not 0 < change.sum_insured <= limits.MAX_SUM_INSURED:
        yield "sum_insured", sum_not_allowed(change.sum_insured, contract.currency)
    if "count" in fields and not 0 <= change.count <= limits.MAX_COUNT:
        yield "count", not_allowed(change.count, _from_zero_to(limits.MAX_COUNT))
    if "percent" in fields and not 0 < change.percent <= MAX_INDEXATION:
        yield "percent", not_allowed(Percent(change.percent), INDEXATION_RANGE)


def _from_zero_to(limit: int) -> Message:
    return Interval(Decimal(0), Decimal(limit)).in_words()


def _why_not_quoted(after: Contract, fault: Fault) -> Wording:
    """Word a fault of the request in force, naming its object where there are several."""
    why = fault.why or fault.message
    section, *path = fault.field.split(".")
    if section != after.request.objects_field or not path or len(after.request.objects) == 1:
        return why
    in_force = [(position, insured.name) for position, insured in enumerate(after.request.objects) if insured.count]
    return about(object_title(after.tariff, *in_force[int(path[0])]), why)
