"""What a change does to a contract's objects."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from tariffs.rating.endorsements.changes import LINE_KINDS, Change, Kind
from tariffs.rating.endorsements.contract import Contract
from tariffs.rating.request import InsuredObject


def apply_change(contract: Contract, change: Change) -> Contract:
    """Return the contract with the new sums and counts. Nothing is priced or checked.

    A count belongs to the object, and so does a sum that its covers share: they change for all those lines.
    """
    if change.kind not in LINE_KINDS:
        return contract
    if change.kind is Kind.INDEXATION:
        growth = 1 + Fraction(change.percent) / 100
        return contract.with_objects([insured.scaled(growth) for insured in contract.request.objects])
    line, objects = contract.lines[change.line], list(contract.request.objects)
    if change.kind is Kind.COUNT_CHANGE:
        objects[line.object] = replace(objects[line.object], count=change.count)
    else:
        objects[line.object] = _with_sum(objects[line.object], line.index, change.sum_insured)
    return contract.with_objects(objects)


def _with_sum(insured: InsuredObject, index: int, amount: Decimal) -> InsuredObject:
    covers = list(insured.covers)
    if covers[index].sum_insured is None and insured.sum_insured is not None:
        return replace(insured, sum_insured=amount)
    covers[index] = replace(covers[index], sum_insured=amount)
    return replace(insured, covers=covers)
