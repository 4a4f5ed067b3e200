"""Does a printed gross rate follow from the statistics printed beside it?"""

from dataclasses import replace
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from itertools import product

from office.text import Message, round_half_up
from tariffs.actuarial.method import derive_rates
from tariffs.actuarial.statistics import PerilStatistics, RiskStatistics


class Verdict(StrEnum):
    MATCH = "match"
    ROUNDING = "rounding"
    MISMATCH = "mismatch"

    def in_language(self, language: str) -> str:
        return _VERDICTS[self].in_language(language)


_VERDICTS = {
    Verdict.MATCH: Message("matches the calculation"),
    Verdict.ROUNDING: Message("differs only by the rounding of the statistics"),
    Verdict.MISMATCH: Message("does not follow from the statistics"),
}


def reconcile(risk: RiskStatistics, printed: Decimal) -> Verdict:
    if round_half_up(derive_rates(risk).gross, typed_decimals(printed)) == printed:
        return Verdict.MATCH
    lowest, highest = reach_of_rounding(risk, typed_decimals(printed))
    return Verdict.ROUNDING if lowest <= printed <= highest else Verdict.MISMATCH


def reach_of_rounding(risk: RiskStatistics, decimals: int) -> tuple[Decimal, Decimal]:
    """The lowest and highest Tb that the statistics could have given before they were rounded."""
    reached = []
    for way, other_way in product((-1, 1), repeat=2):
        # Tb rises with r, and with any q up to a half. Beyond that the variance falls, so q is tried both ways.
        perils = tuple(_moved(peril, way if 2 * peril.q < 1 else other_way, way) for peril in risk.perils)
        reached.append(round_half_up(derive_rates(replace(risk, perils=perils)).gross, decimals))
    return min(reached), max(reached)


def typed_decimals(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def half_unit(value: Decimal) -> Fraction:
    """How far a typed figure may lie from the one that it was rounded from."""
    return Fraction(1, 2 * 10 ** typed_decimals(value))


def _moved(peril: PerilStatistics, q_way: int, r_way: int) -> PerilStatistics:
    def move(value: Decimal | None, way: int) -> Decimal | None:
        if value is None:
            return None
        return round_half_up(Fraction(value) + way * half_unit(value), typed_decimals(value) + 1)

    ratio_is_exact = peril.payout_ratio is not None and typed_decimals(peril.payout_ratio) == 0
    return replace(
        peril,
        probability=move(peril.probability, q_way),
        payout_ratio=peril.payout_ratio if ratio_is_exact else move(peril.payout_ratio, r_way),
        mean_payout=move(peril.mean_payout, r_way),
        mean_sum=move(peril.mean_sum, -r_way),
    )
