"""How low and how high the premium could go by the underwriter's choices."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from office.intervals import Ranges
from tariffs.rating.calculation import Calculation
from tariffs.rating.pricing import try_price
from tariffs.rating.units import ZERO_AMOUNT


def premium_corridor(calculation: Calculation) -> tuple[Decimal, Decimal]:
    """Return the lowest and the highest premium that the ranges of the chosen values and the bounds allow."""
    if not any(cover.chosen for cover in calculation.covers):
        return calculation.premium, calculation.premium
    lowest = _premium_with(calculation, lambda value, allowed: min(value, allowed.lowest))
    highest = _premium_with(calculation, lambda value, allowed: max(value, allowed.highest))
    return max(lowest, ZERO_AMOUNT), highest


def _premium_with(calculation: Calculation, move: Callable[[Decimal, Ranges], Decimal]) -> Decimal:
    objects = []
    for covers in calculation.objects:
        moved = []
        for cover, asked in zip(covers, covers[0].insured.covers, strict=True):
            values = {}
            for step in cover.trace.steps:
                if step.operand.allowed:
                    values[step.operation.code] = move(cover.chosen[step.operation.code], step.operand.allowed)
            moved.append(replace(asked, coefficients=values))
        objects.append(replace(covers[0].insured, covers=moved, coefficients={}))
    request = replace(calculation.request, objects=objects, coefficients={})
    return try_price(calculation.tariff, request, holds_at_bounds=True).premium
