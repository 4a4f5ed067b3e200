"""Does a printed gross rate follow from the statistics printed beside it?"""

from dataclasses import replace
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from itertools import product

from office.text import Message, round_half_up
from tariffs.actuarial.method import derive_rates, gross_rate
from tariffs.actuarial.statistics import PerilStatistics, RiskStatistics
from tariffs.actuarial.trend import LossHistory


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


def reconcile(risk: RiskStatistics | LossHistory, printed: Decimal) -> Verdict:
    """Judge a printed gross rate against the statistics, at the decimals that it was printed with."""
    decimals = typed_decimals(printed)
    rates = risk.rates if isinstance(risk, LossHistory) else derive_rates(risk)
    if round_half_up(rates.gross, decimals) == printed:
        return Verdict.MATCH
    lowest, highest = rounding_range(risk, decimals)
    if lowest <= printed <= highest:
        return Verdict.ROUNDING
    return Verdict.MISMATCH


def rounding_range(risk: RiskStatistics | LossHistory, decimals: int) -> tuple[Decimal, Decimal]:
    """Find the lowest and highest Tb that the statistics could have given before they were rounded."""
    if isinstance(risk, LossHistory):
        return _range_of_trend(risk, decimals)
    reached = []
    for direction, direction_of_high_q in product((-1, 1), repeat=2):
        perils = []
        for peril in risk.perils:
            # Tb rises with r, and with any q up to a half. Beyond that the variance falls, so q is tried both ways.
            q_direction = direction if 2 * peril.q < 1 else direction_of_high_q
            perils.append(_shift_peril(peril, q_direction, direction))
        rates = derive_rates(replace(risk, perils=tuple(perils)))
        reached.append(round_half_up(rates.gross, decimals))
    return min(reached), max(reached)


def _range_of_trend(history: LossHistory, decimals: int) -> tuple[Decimal, Decimal]:
    """Try each typed ratio as it is and at both ends of its rounding, and Tn rounded as in the order's example."""
    options = [(ratio, max(_moved(ratio, -1), Decimal()), _moved(ratio, 1)) for ratio in history.loss_ratios]
    reached = [replace(history, loss_ratios=ratios).rates.gross for ratios in product(*options)]
    reached.append(gross_rate(Fraction(round_half_up(history.rates.net, decimals)), history.load))
    return round_half_up(min(reached), decimals), round_half_up(max(reached), decimals)


def typed_decimals(value: Decimal) -> int:
    """Count the decimals that a figure was typed with: 0.470 has three."""
    return max(0, -int(value.as_tuple().exponent))


def half_unit(value: Decimal) -> Fraction:
    """Return how far a typed figure may lie from the one that it was rounded from."""
    return Fraction(1, 2 * 10 ** typed_decimals(value))


def _shift_peril(peril: PerilStatistics, q_direction: int, r_direction: int) -> PerilStatistics:
    """Move q and r up (1) or down (-1) as far as their rounding allows. A whole payout ratio is exact."""
    payout_ratio = peril.payout_ratio
    if payout_ratio is not None and typed_decimals(payout_ratio) > 0:
        payout_ratio = _shift(payout_ratio, r_direction)
    return replace(
        peril,
        probability=_shift(peril.probability, q_direction),
        payout_ratio=payout_ratio,
        mean_payout=_shift(peril.mean_payout, r_direction),
        mean_sum=_shift(peril.mean_sum, -r_direction),
    )


def _shift(value: Decimal | None, direction: int) -> Decimal | None:
    return None if value is None else _moved(value, direction)


def _moved(value: Decimal, direction: int) -> Decimal:
    return round_half_up(Fraction(value) + direction * half_unit(value), typed_decimals(value) + 1)
