"""From a request's objects to the covers that are priced: their risks, sums and counts checked, their facts settled."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from office.faults import Code
from office.text import Listed, Message, Money
from office.text.figures import EXACT
from tariffs.rating import limits
from tariffs.rating.built_ins import COUNT_FACTS, COVERED, SUM_FACTS
from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.phrases import (
    count_not_allowed,
    in_quotes,
    not_among,
    sum_not_allowed,
    too_many_covers,
    too_many_objects,
)
from tariffs.rating.request import Cover, InsuredObject
from tariffs.rating.units import RateUnit

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff

_ZERO = Decimal()
_FACTS_OF_OBJECTS = frozenset({"risk", COVERED, *SUM_FACTS, *COUNT_FACTS})
_PERCENT = RateUnit.PERCENT  # an enum's member is slow to look up


def open_covers(context: PricingContext, only: Sequence[int] | None = None) -> list[list[PricedCover]]:
    """Return the covers of each object, or of those at the positions in `only`, ready for the operations.

    Where the request has no usable object or cover, one of no risk stands in, so that the faults of the facts and
    the coefficients are still found.
    """
    request = context.request
    objects = []
    if len(request.objects) == 1 or _has_usable_objects(context):
        for position in only or range(len(request.objects)):
            covers = _covers_of(context, request.objects[position], position)
            if len(covers) > 1:
                _check_risks_together(context, covers, f"objects.{position}.covers")
            objects.append(covers)
    else:
        objects.append([_stand_in(context, InsuredObject(covers=()), 0, dict(context.facts))])
    if request.as_lines and len(objects) > 1:
        _check_risks_together(context, [covers[0] for covers in objects], "lines")
    if not context.tariff.built_ins_read.isdisjoint(_FACTS_OF_OBJECTS):
        _set_built_ins(context, objects)
    return objects


def object_sum(covers: Sequence[PricedCover]) -> Decimal | None:
    """Return the sum insured of one object: its own, or else the sums of its covers. None where it has neither."""
    if covers[0].insured.sum_insured is not None:
        return covers[0].insured.sum_insured
    sums = [cover.sum_insured for cover in covers if cover.sum_insured is not None]
    return _add(sums) if sums else None


def total_sum(tariff: "Tariff", objects: Iterable[InsuredObject]) -> Decimal:
    """Return the total sum insured, in which each object counts once."""
    total = _ZERO
    for insured in objects:
        of_one = insured.sum_insured or _add(_own_sum(tariff, cover) for cover in insured.covers)
        total = EXACT.add(total, EXACT.multiply(of_one, insured.count))
    return total


def _own_sum(tariff: "Tariff", cover: Cover) -> Decimal:
    risk = tariff.risks.get(cover.risk)
    return cover.sum_insured or (risk and risk.only_sum) or _ZERO


def _add(amounts: Iterable[Decimal]) -> Decimal:
    total = _ZERO
    for amount in amounts:
        total = EXACT.add(total, amount)
    return total


def _has_usable_objects(context: PricingContext) -> bool:
    request = context.request
    count = len(request.objects)
    field, covers = request.objects_field, sum(len(insured.covers) for insured in request.objects)
    if not count:
        why = (
            Message("give the sum insured of at least one risk.") if request.as_lines else Message("add at least one.")
        )
        context.refuse(field, Code.REQUIRED, why)
    elif count > limits.MAX_OBJECTS:
        context.refuse(field, Code.OUT_OF_RANGE, too_many_objects(count, request.as_lines))
    elif covers > limits.MAX_COVERS:
        context.refuse(field, Code.OUT_OF_RANGE, too_many_covers(covers))
    else:
        if request.as_lines and "total_count" in context.tariff.built_ins_read:
            why = Message("this tariff counts the objects, so it takes one line at most. Send `objects` instead.")
            context.refuse(field, Code.CONFLICT, why)
        return True
    return False


def _stand_in(context: PricingContext, insured: InsuredObject, position: int, facts: dict[str, object]) -> PricedCover:
    chosen = {**context.request.coefficients, **insured.coefficients}
    return PricedCover(context, insured, position, 0, "", None, facts, chosen)


def _covers_of(context: PricingContext, insured: InsuredObject, position: int) -> list[PricedCover]:
    request = context.request
    facts = context.facts
    if insured.inputs or context.faults:
        facts = dict(facts)
        context.take_inputs(facts, insured.inputs, f"{request.objects_field}.{position}.inputs.")
    if insured.sum_insured is not None and not _ZERO < insured.sum_insured <= limits.MAX_SUM_INSURED:
        why = sum_not_allowed(insured.sum_insured, context.currency)
        context.refuse(f"{request.objects_field}.{position}.sum_insured", Code.OUT_OF_RANGE, why)
    if not 1 <= insured.count <= limits.MAX_COUNT:
        context.refuse(f"{request.objects_field}.{position}.count", Code.OUT_OF_RANGE, count_not_allowed(insured.count))
    if not insured.covers:
        if f"objects.{position}" not in context.faults:
            context.refuse(f"objects.{position}.covers", Code.REQUIRED, Message("choose at least one risk."))
        return [_stand_in(context, insured, position, dict(facts))]
    covers = []
    for index, asked in enumerate(insured.covers):
        chosen = request.coefficients
        if insured.coefficients or asked.coefficients:
            chosen = {**chosen, **insured.coefficients, **asked.coefficients}
        cover = PricedCover(context, insured, position, index, asked.risk, insured.sum_insured, facts.copy(), chosen)
        _check_cover(cover, asked)
        covers.append(cover)
    return covers


def _check_cover(cover: PricedCover, asked: Cover) -> None:
    context = cover.context
    risk = context.tariff.risks.get(asked.risk)
    if risk is None:
        cover.risk_code = ""
        if cover.cover_field not in context.faults:
            context.refuse(
                f"{cover.cover_field}.risk", Code.UNKNOWN, not_among(asked.risk, Listed(context.tariff.risks))
            )
    if asked.sum_insured is not None:
        _take_own_sum(cover, asked.sum_insured)
    if context.faults and not context.faults.keys().isdisjoint((cover.sum_field, cover.cover_field)):
        cover.sum_insured = None
    elif risk is None:
        if cover.sum_insured is None and all(item.rate_unit is _PERCENT for item in context.tariff.risks.values()):
            context.refuse(cover.sum_field, Code.REQUIRED, Message("fill this in."))
    elif cover.sum_insured is None:
        cover.sum_insured = risk.only_sum
        if cover.sum_insured is None and (risk.rate_unit is _PERCENT or risk.sums):
            context.refuse(cover.sum_field, Code.REQUIRED, Message("fill this in."))
    elif risk.sums and cover.sum_insured not in risk.sums:
        why = Message(
            "{value} is not allowed for “{risk}”. Allowed: {allowed}.",
            value=Money(cover.sum_insured, context.currency),
            risk=risk.name,
            allowed=risk.sums,
        )
        context.refuse(cover.sum_field, Code.OUT_OF_RANGE, why)
        cover.sum_insured = None


def _take_own_sum(cover: PricedCover, own: Decimal) -> None:
    """Give a cover its own sum, which is a sub-limit where its object has one."""
    context, limit = cover.context, cover.insured.sum_insured
    cover.sum_insured = own
    if not _ZERO < own <= limits.MAX_SUM_INSURED:
        context.refuse(cover.sum_field, Code.OUT_OF_RANGE, sum_not_allowed(own, context.currency))
    elif limit is not None and _ZERO < limit < own:
        sums = {"value": Money(own, context.currency), "limit": Money(limit, context.currency)}
        why = Message("{value} is above the sum insured of the object, {limit}.", **sums)
        context.refuse(cover.sum_field, Code.OUT_OF_RANGE, why)


def _check_risks_together(context: PricingContext, covers: Sequence[PricedCover], field: str) -> None:
    present: set[str] = set()
    for cover in covers:
        if cover.risk_code and cover.risk_code in present and not context.request.as_lines:
            why = Message("the object already has the risk “{risk}”.", risk=cover.risk.name)
            context.refuse(f"{cover.cover_field}.risk", Code.CONFLICT, why)
        present.add(cover.risk_code)
    groups = defaultdict(list)
    for risk in context.tariff.risks.values():
        if risk.exclusive_group and risk.code in present:
            groups[risk.exclusive_group].append(in_quotes(risk.name))
    for names in groups.values():
        if len(names) > 1:
            why = Message("{risks} exclude each other; keep one of them.", risks=Listed(names, Message(" and ")))
            context.refuse(field, Code.CONFLICT, why)


def _set_built_ins(context: PricingContext, objects: Sequence[Sequence[PricedCover]]) -> None:
    """Give each cover the built-in facts of its own, of its object and of all objects. A faulty one stays unknown."""
    read, request = context.tariff.built_ins_read, context.request
    faulty = {field.rpartition(".")[2] for field in context.faults}
    shared: dict[str, object] = {}
    if "total_count" in read and request.objects and "count" not in faulty:
        shared["total_count"] = sum(insured.count for insured in request.objects)
    if "total_sum" in read and faulty.isdisjoint(("count", "sum_insured")):
        context.set_built_in(shared, "total_sum", total_sum(context.tariff, request.objects) or None)
    lines = [insured for insured in request.objects if request.as_lines or insured.is_line] if COVERED in read else []
    risks_of_lines = _risks_of(context, lines)
    for covers in objects:
        first, own = covers[0], dict(shared)
        if "count" in read and f"{first.object_field}.count" not in context.faults:
            own["count"] = first.insured.count
        if "object_sum" in read and not (faulty and any(cover.sum_field in context.faults for cover in covers)):
            context.set_built_in(own, "object_sum", object_sum(covers))
        if COVERED in read:
            is_line = request.as_lines or first.insured.is_line
            context.set_built_in(own, COVERED, risks_of_lines if is_line else _risks_of(context, [first.insured]))
        for cover in covers:
            cover.facts.update(own)
            context.set_built_in(cover.facts, "risk", cover.risk_code or None)
            context.set_built_in(cover.facts, "sum_insured", cover.sum_insured)


def _risks_of(context: PricingContext, objects: Iterable[InsuredObject]) -> frozenset[str] | None:
    """Return the risks that some objects are insured against. None where one of them is unknown, or there are none."""
    risks = frozenset(cover.risk for insured in objects for cover in insured.covers)
    return risks if risks and risks <= context.tariff.risks.keys() else None
