"""Relativities over several columns at once, by the method of marginal totals.

    expected payout = μ(risk) × sum insured × exposure × Π K(column, level)

Each column in turn is scaled so that expected and actual payouts agree in its levels, until they agree in all.
That is the solution of a Poisson regression with a log link. The arithmetic is in whole numbers, as shares of 2⁶².
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import prod
from random import Random

from office.text import as_decimal
from tariffs.actuarial.tallies import (
    LEVEL_BITS,
    YEAR,
    Portfolio,
    Tally,
    total_of,
    totals_by_level,
    totals_by_risk,
)

_WHOLE = 1 << 62  # all payouts, or all sums insured × exposure
_POINT = 80  # binary places of a multiplier
_CLOSE = 10**11  # totals agree once they differ by one part in so many
_SAME = Fraction(1, 10**4)  # two fits agree if no K differs by more than this share
_WORK = 3 * 10**7  # cells × columns × sweeps, after which a fit is given up
_LEAST_SWEEPS, _MOST_SWEEPS = 300, 30_000
_GROUPS = 10
_LEVEL_MASK = (1 << LEVEL_BITS) - 1


class Indistinct(Exception):
    """The data do not settle the relativities of these columns. Column 0 is the risk."""

    def __init__(self, columns: Iterable[int]) -> None:
        self.columns = list(columns)


@dataclass(frozen=True, slots=True)
class Fit:
    relativities: Sequence[Mapping[str, Decimal]]  # of each column's levels that had payouts
    rates: Mapping[str, Fraction]  # μ by risk, with what was above the cap spread over all: per rouble and year
    # The actual and the fitted rate over the mean one, from the lowest fitted rate up.
    groups: Sequence[tuple[Fraction, Fraction]]


def base_level(levels: Mapping[str, Tally]) -> str:
    """Return the level whose K is 1: the one with the most sum insured × exposure, of those with payouts."""
    return max(levels, key=lambda level: (levels[level].capped > 0, levels[level].insured))


def one_way(by_risk_and_level: Mapping[tuple[str, str], Tally]) -> dict[str, Fraction]:
    """Compare a column's levels with no regard to the other columns, but for each one's mix of risks."""
    risks = totals_by_risk(by_risk_and_level)
    expected: dict[str, Fraction] = defaultdict(Fraction)
    for (risk, level), tally in by_risk_and_level.items():
        expected[level] += Fraction(tally.insured * risks[risk].capped, risks[risk].insured)
    levels = totals_by_level(by_risk_and_level)
    ratios = {level: tally.capped / expected[level] for level, tally in levels.items() if tally.capped}
    return {level: ratio / ratios[base_level(levels)] for level, ratio in ratios.items()}


def fit_relativities(portfolio: Portfolio) -> Fit:
    """Fit a portfolio that has payouts and columns, and use up its cells' payouts. Raises `Indistinct`."""
    risks = totals_by_risk(portfolio.by_year)
    margins = [risks, *map(totals_by_level, portfolio.by_level)]
    cells = _Cells(portfolio, margins)
    bases = [numbers[base_level(levels)] for numbers, levels in zip(portfolio.numbers, margins, strict=True)]

    multipliers, expected = cells.balance([[1 << _POINT] * len(numbers) for numbers in portfolio.numbers])
    found = _relative(multipliers, bases, cells.targets)
    # Where some columns say the same thing, many sets of K fit alike, and another start ends at another set.
    shuffled = Random(0)
    start = [[shuffled.randrange(1 << (_POINT - 1), 1 << _POINT) for _ in numbers] for numbers in portfolio.numbers]
    again = _relative(cells.balance(start)[0], bases, cells.targets)
    unsettled = [at for at, (first, second) in enumerate(zip(found, again, strict=True)) if _differ(first, second)]
    if unsettled:
        raise Indistinct(unsettled)

    at_base = prod(Fraction(own[base], 1 << _POINT) for own, base in zip(multipliers, bases, strict=True))
    mean_rate = Fraction(cells.paid * YEAR, cells.insured)
    rates = {}
    for risk, number in portfolio.numbers[0].items():
        if number in found[0]:
            rates[risk] = mean_rate * at_base * found[0][number] * Fraction(risks[risk].paid, risks[risk].capped)
    relativities = []
    for numbers, column in zip(portfolio.numbers[1:], found[1:], strict=True):
        relativities.append({level: as_decimal(column[at], 10) for level, at in numbers.items() if at in column})
    return Fit(relativities, rates, cells.groups(expected))


def _relative(multipliers: list[list[int]], bases: list[int], targets: list[list[int]]) -> list[dict[int, Fraction]]:
    columns = []
    for own, base, paid in zip(multipliers, bases, targets, strict=True):
        columns.append({at: Fraction(value, own[base]) for at, value in enumerate(own) if paid[at]})
    return columns


def _differ(first: Mapping[int, Fraction], second: Mapping[int, Fraction]) -> bool:
    return any(abs(first[at] - second[at]) > _SAME * first[at] for at in first)


class _Cells:
    """The cells in compact arrays. Those of a level with no payouts are left out: their expected payout is 0."""

    def __init__(self, portfolio: Portfolio, margins: Sequence[Mapping[str, Tally]]) -> None:
        whole = total_of(margins[0].values())
        self.paid, self.insured = whole.capped, whole.insured
        self.targets = []
        for numbers, levels in zip(portfolio.numbers, margins, strict=True):
            self.targets.append([levels[level].capped * _WHOLE // self.paid for level in numbers])
        self.columns = [array("H") for _ in margins]
        self.weights, self.payouts = array("Q"), array("Q")
        for key, weight in portfolio.cell_weights():
            places = [(key >> (LEVEL_BITS * column)) & _LEVEL_MASK for column in range(len(margins))]
            if all(map(list.__getitem__, self.targets, places)):
                for column, place in zip(self.columns, places, strict=True):
                    column.append(place)
                self.weights.append(max(weight * _WHOLE // self.insured, 1))
                self.payouts.append(portfolio.cell_payouts.pop(key, 0) * _WHOLE // self.paid)

    def balance(self, multipliers: list[list[int]]) -> tuple[list[list[int]], Sequence[int]]:
        """Scale the multipliers, none above 1 at first, until all totals agree. Return them, and the cells' payouts."""
        expected = self.weights
        for column, own in zip(self.columns, multipliers, strict=True):
            expected = _scaled(expected, column, own)
        slack = 2 * len(expected) * len(self.columns)  # what rounding down may lose in a sweep
        for _ in range(min(max(_WORK // slack, _LEAST_SWEEPS), _MOST_SWEEPS)):
            uneven = []
            for at, (column, targets) in enumerate(zip(self.columns, self.targets, strict=True)):
                totals = [0] * len(targets)
                for share, place in zip(expected, column, strict=True):
                    totals[place] += share
                pairs = list(zip(targets, totals, strict=True))
                if any(abs(target - total) > target // _CLOSE + slack for target, total in pairs):
                    uneven.append(at)
                    ratios = [(target << _POINT) // max(total, 1) for target, total in pairs]
                    multipliers[at] = [
                        old * ratio >> _POINT for old, ratio in zip(multipliers[at], ratios, strict=True)
                    ]
                    expected = _scaled(expected, column, ratios)
            if not uneven:
                return multipliers, expected
        raise Indistinct(uneven)

    def groups(self, expected: Sequence[int]) -> list[tuple[Fraction, Fraction]]:
        """Sort the cells by their fitted rate into groups of about equal sum insured × exposure."""
        by_rate: dict[int, list[int]] = defaultdict(lambda: [0, 0, 0])
        for weight, actual, fitted in zip(self.weights, self.payouts, expected, strict=True):
            rate = (fitted << _POINT) // weight
            dropped = max(rate.bit_length() - 8, 0)  # cells within a per cent of each other stay together
            sums = by_rate[rate >> dropped << dropped]
            sums[:] = sums[0] + weight, sums[1] + actual, sums[2] + fitted
        groups: dict[int, tuple[int, int, int]] = {}
        passed, whole = 0, sum(self.weights)
        for _, (weight, actual, fitted) in sorted(by_rate.items()):
            number = (passed + weight // 2) * _GROUPS // whole
            before = groups.get(number, (0, 0, 0))
            groups[number] = before[0] + weight, before[1] + actual, before[2] + fitted
            passed += weight
        return [(Fraction(actual, weight), Fraction(fitted, weight)) for weight, actual, fitted in groups.values()]


def _scaled(shares: Sequence[int], column: Sequence[int], ratios: Sequence[int]) -> "array[int]":
    return array("Q", (share * ratios[place] >> _POINT for share, place in zip(shares, column, strict=True)))
