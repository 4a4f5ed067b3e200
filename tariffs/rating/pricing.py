"""The one calculator: the tariff's operations are applied to each cover, and the covers' premiums are added up."""

from collections.abc import Sequence
from decimal import Decimal

from office.faults import Code, Refused
from office.text import Message, Money
from tariffs.rating.calculation import Calculation, premium_at
from tariffs.rating.chosen import refuse_unused_values
from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.limits import PREMIUM_CEILING
from tariffs.rating.objects import open_covers
from tariffs.rating.payment_plans import check_payment_plan
from tariffs.rating.phrases import premium_too_high
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.rating.units import ZERO_AMOUNT


def price(tariff: Tariff, request: QuoteRequest) -> Calculation:
    """Price a request, or raise `Refused` with every fault in it."""
    calculation = try_price(tariff, request)
    if calculation.context.faults:
        raise Refused(calculation.faults)
    return calculation


def try_price(
    tariff: Tariff, request: QuoteRequest, holds_at_bounds: bool = False, only: Sequence[int] | None = None
) -> Calculation:
    """Price as much of a request as can be. With any `faults`, its rates and premiums mean nothing.

    The form learns from it the facts known so far, and what each operation offers for them.
    With `only`, just the objects at those positions are priced, as they would be within the whole request.
    """
    context = PricingContext(tariff, request, holds_at_bounds)
    objects = open_covers(context, only)
    covers = objects[0] if len(objects) == 1 else [cover for own in objects for cover in own]
    for cover in covers:
        cover.complete_facts()
        for operation in tariff.operations_by_risk[cover.risk_code]:
            operation.apply(cover)
    refuse_unused_values(context, objects, covers, is_whole=only is None)
    if request.payment_plan:
        check_payment_plan(context, covers)
    for code in context.fired:
        tariff.rules[code].refuse_if_declining(context)
    premium = _add_up_premiums(context, covers)
    top_up = top_up_of(tariff, premium)
    return Calculation(context, objects, covers, premium + top_up, top_up)


def top_up_of(tariff: Tariff, premium: Decimal) -> Decimal:
    """Return what the minimum premium adds to the sum of the covers' premiums."""
    if tariff.minimum_premium is not None and premium < tariff.minimum_premium:
        return tariff.minimum_premium - premium
    return ZERO_AMOUNT


def _add_up_premiums(context: PricingContext, covers: Sequence[PricedCover]) -> Decimal:
    """Give each cover its premium, and return their sum."""
    total, tariff = ZERO_AMOUNT, context.tariff
    for cover in covers:
        if cover.risk_code:
            unit = tariff.risks[cover.risk_code].rate_unit
            cover.premium = premium_at(tariff, cover.trace, unit, cover.sum_insured, cover.insured.count)
            total += cover.premium
        if not cover.premium and cover.is_sound:
            _refuse_zero_premium(cover)
    if total >= PREMIUM_CEILING and not context.faults:
        context.refuse(context.request.objects_field, Code.OUT_OF_RANGE, premium_too_high(context.currency))
    return total


def _refuse_zero_premium(cover: PricedCover) -> None:
    context = cover.context
    if cover.sum_insured is None or not cover.trace.dividend:
        why = Message("the premium for {cover} rounds to zero.", cover=cover.title)
        context.refuse_result(cover.fact_field("risk"), Code.OUT_OF_RANGE, why)
    else:
        amount = Money(cover.sum_insured, context.currency)
        why = Message("at {value} the premium rounds to zero. Raise the sum.", value=amount)
        context.refuse_result(cover.sum_field, Code.OUT_OF_RANGE, why)
