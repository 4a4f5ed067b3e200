"""Nothing that the underwriter typed is ignored: a chosen value that no cover takes up is refused."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from office.faults import Code
from office.text import Listed, Message
from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.operations import Factor, Role


def refuse_unused_values(
    context: PricingContext, objects: Sequence[Sequence[PricedCover]], covers: Sequence[PricedCover], is_whole: bool
) -> None:
    """Check the values given for the quote, for each object and for each cover, against the covers in their scope."""
    for cover in covers:
        if len(cover.taken) < len(cover.chosen) or False in cover.taken.values():
            break
    else:
        return  # as is usual, every cover took every value
    if is_whole and context.request.coefficients:
        _check_scope(context.request.coefficients, covers, "")
    for own in objects:
        insured = own[0].insured
        if insured.coefficients:
            _check_scope(insured.coefficients, own, f"{own[0].object_field}.")
        for index, asked in enumerate(insured.covers):
            if asked.coefficients:
                _check_scope(asked.coefficients, [own[index]], f"{own[index].cover_field}.")


def _check_scope(values: Mapping[str, Decimal], covers: Sequence[PricedCover], prefix: str) -> None:
    for code, value in values.items():
        for cover in covers:
            if cover.taken.get(code):
                break  # by this value, or by a narrower one that overrides it
        else:
            _refuse_unused(f"{prefix}coefficients.{code}", code, value, covers)


def _refuse_unused(field: str, code: str, value: Decimal, covers: Sequence[PricedCover]) -> None:
    context = covers[0].context
    factor = context.tariff.factors.get(code)
    if factor is None:
        context.refuse(field, Code.UNKNOWN, Message("the product has no such coefficient."))
        return
    if value == 1 and factor.role is Role.COEFFICIENT:
        return
    if all(cover.chosen_field(code) != field for cover in covers):
        return  # narrower values override it everywhere
    if factor.allowed_when and any(code in cover.taken for cover in covers):
        condition = describe_formula(context.tariff.facts, factor.allowed_when)
        why = Message("{value} is allowed only when {condition}.", value=value, condition=condition)
        context.refuse(field, Code.CONDITION, why)
    elif all(cover.risk_code for cover in covers):  # or else the risk that is in doubt may be the one
        context.refuse(field, Code.NOT_APPLICABLE, _why_unused(factor, value, covers))


def _why_unused(factor: Factor, value: Decimal, covers: Sequence[PricedCover]) -> Message:
    if not any(factor.applies_to(cover.risk_code) for cover in covers):
        risks = covers[0].context.tariff.risks
        names = Listed(risk.name for risk in risks.values() if risk.code in factor.risks)
        return Message("{value} touches none of the lines. It applies only to: {risks}.", value=value, risks=names)
    if factor.role in (Role.BASE, Role.TERM):
        return Message("{value} is not used: the tariff takes an earlier one in its place.", value=value)
    return Message("{value} is not used: it does not apply to these facts.", value=value)
