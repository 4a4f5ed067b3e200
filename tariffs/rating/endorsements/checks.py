"""Checking a change against the contract as it stands, and the contract that it would leave against the limits."""

from collections.abc import Iterator
from decimal import Decimal

from office.faults import Code, Fault
from office.intervals import Interval
from office.text import Listed, Message, Percent, Wording
from tariffs.rating import limits
from tariffs.rating.calculation import Calculation
from tariffs.rating.endorsements.changes import FIELDS, Change, Kind, allowed_kinds, change_fault
from tariffs.rating.endorsements.contract import Contract
from tariffs.rating.labels import object_title
from tariffs.rating.phrases import not_allowed, sum_not_allowed
from tariffs.rating.tariff import Tariff

MAX_INDEXATION = 100
INDEXATION_RANGE = Message("above 0, up to {limit}", limit=Percent(MAX_INDEXATION))


def faults_of_change(contract: Contract, change: Change) -> list[Fault]:
    """Return the first fault of each field. The values of a kind that is not allowed are beside the point."""
    tariff, found = contract.tariff, [*change.parse_errors]
    out_of_range = [*_check_date(contract, change)]
    if change.kind in allowed_kinds(tariff):
        out_of_range += _check_values(contract, change)
    else:
        found = [fault for fault in found if fault.field not in FIELDS[change.kind]]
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
        why = Message("the premium must stay below {limit}.", limit=after.money(limits.PREMIUM_CEILING))
    return [change_fault(after.tariff, FIELDS[change.kind][-1], Code.OUT_OF_RANGE, why)] if why else []


def not_offered(tariff: Tariff, kind: Kind) -> Fault:
    offered = [Message("“{name}”", name=other.label) for other in allowed_kinds(tariff)]
    allowed = Listed(offered) if offered else Message("no changes")
    why = Message("the tariff does not provide for “{kind}”. Allowed: {allowed}.", kind=kind.label, allowed=allowed)
    return change_fault(tariff, "kind", Code.NOT_APPLICABLE, why)


def _check_date(contract: Contract, change: Change) -> Iterator[tuple[str, Wording]]:
    day, earliest = change.effective, contract.earliest_change
    if not contract.start <= day <= contract.end:
        period = {"start": contract.start, "end": contract.end}
        yield "effective", Message("{day} is outside the period of insurance, {start} to {end}.", day=day, **period)
    elif day < earliest:
        why = Message("{day} is before {earliest}, when the last endorsement took effect.", day=day, earliest=earliest)
        yield "effective", why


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
    return Message("{label}: {why}", label=object_title(after.tariff, *in_force[int(path[0])]), why=why)
