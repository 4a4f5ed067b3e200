"""A portfolio's totals by risk, year and level, taken in one pass. They are whole numbers of very small units."""

import marshal
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from office.text.figures import EXACT
from tariffs.actuarial.registers import Claim, Cover, Observation

ROUBLE = 10**12
YEAR = 365 * ROUBLE  # a day is a whole number of these, and so is a decimal share of a year
MAX_LEVELS = 500
MAX_COLUMNS = 8
LEVEL_BITS = 9  # of a cell's key, for the risk and for each column
_UNPACKED_CELLS = 200_000  # packed, they take a quarter of the memory


def in_units(figure: Decimal, unit: int = ROUBLE) -> int:
    return round(EXACT.multiply(figure, unit))


@dataclass(slots=True)
class Tally:
    exposure: int = 0
    insured: int = 0  # sum insured × exposure. Where the data have no sums, each is taken as one rouble.
    claims: int = 0
    paid: int = 0
    capped: int = 0  # what was paid up to the cap on a claim
    earned: int = 0
    paid_on_priced: int = 0  # on the rows that have a premium
    unpriced: int = 0  # the exposure of those that have none

    def add(self, other: "Tally") -> None:
        self.exposure += other.exposure
        self.insured += other.insured
        self.claims += other.claims
        self.paid += other.paid
        self.capped += other.capped
        self.earned += other.earned
        self.paid_on_priced += other.paid_on_priced
        self.unpriced += other.unpriced

    def as_data(self) -> list[int]:
        return [getattr(self, field.name) for field in fields(self)]

    @property
    def years(self) -> Fraction:
        return Fraction(self.exposure, YEAR)

    @property
    def payouts(self) -> Fraction:
        return Fraction(self.paid, ROUBLE)

    @property
    def earned_premium(self) -> Fraction | None:
        return None if self.unpriced == self.exposure else Fraction(self.earned, ROUBLE)

    @property
    def loss_ratio(self) -> Fraction | None:
        return Fraction(self.paid_on_priced, self.earned) if self.earned else None


def total_of(tallies: Iterable[Tally]) -> Tally:
    total = Tally()
    for tally in tallies:
        total.add(tally)
    return total


def totals_by_risk(tallies: Mapping[tuple[str, Any], Tally]) -> dict[str, Tally]:
    """Add up by risk what is kept by risk and year, or by risk and level."""
    return _totals_by(0, tallies)


def totals_by_level(tallies: Mapping[tuple[str, str], Tally]) -> dict[str, Tally]:
    return _totals_by(1, tallies)


def _totals_by(place: int, tallies: Mapping[Any, Tally]) -> dict[str, Tally]:
    totals: dict[str, Tally] = defaultdict(Tally)
    for key, tally in tallies.items():
        totals[key[place]].add(tally)
    return dict(totals)


class Portfolio:
    """Adds up rows, each with a risk, perhaps a year, and a level in each of the studied columns.

    A cell is a risk with one level of each column. There may be as many as rows, so a cell keeps only what a fit needs.
    """

    def __init__(self, columns: int, cap: Decimal | None = None) -> None:
        self.cap = None if cap is None else in_units(cap)
        self.by_year: dict[tuple[str, int | None], Tally] = defaultdict(Tally)
        self.by_level: list[dict[tuple[str, str], Tally]] = [defaultdict(Tally) for _ in range(columns)]
        self.numbers: list[dict[str, int]] = [{} for _ in range(1 + columns)]  # of the risks, and of each one's levels
        self.crowded: set[int] = set()  # the columns with too many levels, whose totals are then unfinished
        self._weights: dict[int, int] = defaultdict(int)  # sum insured × exposure, by the cell's key
        self._packed_weights: list[bytes] = []
        self.cell_payouts: dict[int, int] = defaultdict(int)

    def add(self, risk: str, year: int | None, levels: Sequence[str], tally: Tally) -> None:
        self.by_year[risk, year].add(tally)
        key = self.numbers[0].setdefault(risk, len(self.numbers[0]))
        for column, level in enumerate(levels):
            numbers = self.numbers[column + 1]
            if level not in numbers and len(numbers) == MAX_LEVELS:
                self.crowded.add(column)
                continue
            key |= numbers.setdefault(level, len(numbers)) << (LEVEL_BITS * (column + 1))
            self.by_level[column][risk, level].add(tally)
        if levels and not self.crowded:
            self._add_weight(key, tally.insured)
            if tally.capped:
                self.cell_payouts[key] += tally.capped

    def _add_weight(self, key: int, weight: int) -> None:
        if len(self._weights) == _UNPACKED_CELLS:
            self._packed_weights.append(marshal.dumps(dict(self._weights)))
            self._weights.clear()
        if weight:
            self._weights[key] += weight

    def cell_weights(self) -> Iterator[tuple[int, int]]:
        """Yield each cell's key and its sum insured × exposure. In a large portfolio a cell may come in parts."""
        for packed in self._packed_weights:
            yield from marshal.loads(packed).items()
        yield from self._weights.items()

    def add_cover(self, cover: Cover, observation: Observation) -> None:
        """Add a row of the register of contracts, year by year. Its premium is earned evenly over its agreed term."""
        first, last = max(cover.start, observation.first_day), min(cover.end, observation.last_day)
        for year in [first.year] if observation.by_contract else range(first.year, last.year + 1):
            days = (min(last, date(year, 12, 31)) - max(first, date(year, 1, 1))).days + 1
            exposure = cover.insured * (YEAR if observation.by_contract else days * ROUBLE)
            tally = Tally(exposure, exposure * in_units(cover.sum_insured))
            if cover.premium is None:
                tally.unpriced = exposure
            else:
                tally.earned = in_units(cover.premium)
                if not observation.by_contract:
                    tally.earned = tally.earned * days // cover.agreed_days
            self.add(cover.risk, year, cover.levels, tally)

    def add_claim(self, claim: Claim, cover: Cover, observation: Observation) -> None:
        day = cover.start if observation.by_contract else claim.day
        tally = self.claims_tally(1, in_units(claim.amount), is_priced=cover.premium is not None)
        self.add(cover.risk, day.year, cover.levels, tally)

    def claims_tally(self, claims: int, paid: int, is_priced: bool) -> Tally:
        """Where a row holds several claims, only their total is known, so it is capped at as many caps."""
        capped = paid if self.cap is None else min(paid, claims * self.cap)
        return Tally(claims=claims, paid=paid, capped=capped, paid_on_priced=paid if is_priced else 0)
