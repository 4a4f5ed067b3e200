"""The sums insured, or the chosen value, that bring a request closest to a target premium without passing it.

A premium need not grow with what is varied, and not every value prices: tables have bands, and ranges have gaps.
So the calculator is tried at every edge that the tariff names and on a grid, and then between any two neighbours
that differ in whether they price, or in which side of the target they are on.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from office.faults import Code, Fault, Refused
from office.intervals import Interval
from office.text import Listed, Message, Money, Wording, round_half_up
from office.text.figures import EXACT, without_zeros
from tariffs.rating.built_ins import SUM_FACTS
from tariffs.rating.calculation import Calculation
from tariffs.rating.labels import labelled_fault
from tariffs.rating.limits import MAX_SUM_INSURED
from tariffs.rating.objects import object_sum
from tariffs.rating.phrases import not_among
from tariffs.rating.pricing import try_price
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff

SUMS = "sum_insured"
_COEFFICIENT_DECIMALS = 6
_COVERS_PRICED = 300_000  # the search prices no more covers than this, once it has had its fewest trials
_FEWEST_TRIALS = 40
_SUMS_WITH_EDGES = 10


def adjustable(tariff: Tariff) -> dict[str, Wording]:
    """Return what may give way, as `vary` spells it, with its label."""
    found: dict[str, Wording] = {}
    if any(tariff.may_need_sum(risk) for risk in tariff.risks.values()):
        found[SUMS] = Message("Sums insured")
    for description in tariff.descriptions:
        if description.is_chosen:
            found[f"coefficients.{description.code}"] = description.name
    return found


def solve(tariff: Tariff, request: QuoteRequest, target: Decimal | None, vary: str) -> Calculation:
    """Price the adjusted request, or raise `Refused`. With no `target` or `vary`, `parse_errors` must say why."""
    faults = list(request.parse_errors)
    if vary and vary not in adjustable(tariff):
        is_known = vary == SUMS or vary.removeprefix("coefficients.") in tariff.factors
        why = not_among(vary, Listed(adjustable(tariff)))
        faults.append(labelled_fault(tariff, "vary", Code.NOT_APPLICABLE if is_known else Code.UNKNOWN, why))
    if faults or target is None:
        raise Refused(faults)
    as_sent = try_price(tariff, request)
    variable = _Sums(as_sent) if vary == SUMS else _ChosenValue(as_sent, vary.removeprefix("coefficients."))
    return _Search(as_sent, variable, target).run()


class _Variable(ABC):
    """What is varied, as a whole number of its smallest steps."""

    @abstractmethod
    def request_at(self, position: int) -> QuoteRequest:
        """Return the request with the variable at a position."""

    @abstractmethod
    def first_trials(self) -> list[int]:
        """Return the positions to try first, the likeliest ones leading."""


class _Sums(_Variable):
    """All sums in proportion. The position is the largest one, in kopecks."""

    def __init__(self, as_sent: Calculation) -> None:
        self.as_sent = as_sent
        sums = [insured.sum_insured for insured in as_sent.request.objects]
        sums += [cover.sum_insured for insured in as_sent.request.objects for cover in insured.covers]
        self.largest = Fraction(max((amount for amount in sums if amount is not None), default=0))
        if self.largest <= 0:
            why = Message("the request has no sum insured to vary.")
            raise Refused(as_sent.faults or [labelled_fault(as_sent.tariff, "vary", Code.NOT_APPLICABLE, why)])

    def request_at(self, position: int) -> QuoteRequest:
        request = self.as_sent.request
        growth = Fraction(position, 100) / self.largest
        return replace(request, objects=[insured.scaled(growth) for insured in request.objects])

    def first_trials(self) -> list[int]:
        present, highest = int(self.largest * 100), int(MAX_SUM_INSURED * 100)
        positions = [present, highest, 1]
        for amount in self._sums_read():
            for edge in self._edges():
                position = int(Fraction(edge) * 100 * self.largest / Fraction(amount))
                positions += [position, position + 1, position - 1]
        for power in range(1, 24):
            positions += [present << power, present >> power]
        return [position for position in positions if 1 <= position <= highest]

    def _sums_read(self) -> list[Decimal]:
        sums = [self.as_sent.total_sum, *(object_sum(covers) for covers in self.as_sent.objects[:_SUMS_WITH_EDGES])]
        sums += [cover.sum_insured for cover in self.as_sent.covers[:_SUMS_WITH_EDGES]]
        sums += [Decimal(self.largest.numerator) / self.largest.denominator]
        return list(dict.fromkeys(amount for amount in sums if amount))

    def _edges(self) -> Iterator[Decimal]:
        tariff = self.as_sent.tariff
        for risk in tariff.risks.values():
            yield from _edges_of(risk.sums or ())
        for table in filter(None, (description.table for description in tariff.descriptions)):
            for key in table.keys:
                if key.built_in and key.code in SUM_FACTS:
                    yield from _edges_of(band for band in table.headings_of(key) if isinstance(band, Interval))


class _ChosenValue(_Variable):
    """A factor's value for the whole quote. The position counts its millionths."""

    def __init__(self, as_sent: Calculation, code: str) -> None:
        self.as_sent = as_sent
        self.code = code

    def request_at(self, position: int) -> QuoteRequest:
        request = self.as_sent.request
        value = without_zeros(EXACT.scaleb(position, -_COEFFICIENT_DECIMALS))
        return replace(request, coefficients={**request.coefficients, self.code: value})

    def first_trials(self) -> list[int]:
        factor, unit = self.as_sent.tariff.factors[self.code], 10**_COEFFICIENT_DECIMALS
        intervals = {interval for cover in self.as_sent.covers for interval in factor.offer(cover).allowed or ()}
        edges = sorted({int(edge * unit) for edge in _edges_of(intervals)})
        positions = [*edges, unit, *(edge + step for edge in edges for step in (1, -1))]
        for low, high in pairwise(edges):
            positions += [low + (high - low) * eighths // 8 for eighths in range(1, 8)]
        return positions


def _edges_of(intervals: Iterable[Interval]) -> Iterator[Decimal]:
    for interval in intervals:
        yield from interval.edges


class _Search:
    def __init__(self, as_sent: Calculation, variable: _Variable, target: Decimal) -> None:
        self.as_sent, self.variable, self.target = as_sent, variable, target
        self.most_trials = max(_FEWEST_TRIALS, _COVERS_PRICED // len(as_sent.covers))
        self.premiums: dict[int, Decimal | None] = {}  # by position; None where it does not price

    def run(self) -> Calculation:
        first_trials = list(dict.fromkeys(self.variable.first_trials()))
        for position in first_trials[: self.most_trials // 3]:
            self._premium_at(position)
        while len(self.premiums) < self.most_trials and self.target not in self.premiums.values():
            gaps = self._gaps()
            if not gaps:
                break
            self._narrow(*gaps[0])
        reached = {position: premium for position, premium in self.premiums.items() if premium is not None}
        if not reached:
            raise Refused(self.as_sent.faults or self._price(first_trials[0]).faults)
        if not min(reached.values()) <= self.target <= max(reached.values()):
            raise Refused([self._unreachable(min(reached.values()), max(reached.values()))])
        _, best = max((premium, position) for position, premium in reached.items() if premium <= self.target)
        return self._price(self._roundest(best))

    def _price(self, position: int) -> Calculation:
        return try_price(self.as_sent.tariff, self.variable.request_at(position))

    def _premium_at(self, position: int) -> Decimal | None:
        if position not in self.premiums:
            calculation = self._price(position)
            self.premiums[position] = None if calculation.faults else calculation.premium
        return self.premiums[position]

    def _side(self, position: int) -> bool | None:
        premium = self._premium_at(position)
        return None if premium is None else premium > self.target

    def _gaps(self) -> list[tuple[int, int]]:
        """Return the neighbours between which something happens, led by those that both price."""
        pairs = [(low, high) for low, high in pairwise(sorted(self.premiums)) if high - low > 1]
        gaps = [(low, high) for low, high in pairs if self._side(low) is not self._side(high)]
        return sorted(gaps, key=lambda gap: None in map(self._side, gap))

    def _narrow(self, low: int, high: int) -> None:
        """Try the middle of a gap, and also where the straight line between its ends meets the target."""
        first, last = self.premiums[low], self.premiums[high]
        if first is not None and last is not None:
            guess = low + int((high - low) * Fraction(self.target - first) / Fraction(last - first))
            self._premium_at(min(max(guess, low + 1), high - 1))
        self._premium_at((low + high) // 2)

    def _roundest(self, position: int) -> int:
        """Of the positions near one that give the same premium, take the one with the most trailing zeros."""
        roundest = position
        for digits in range(1, len(str(abs(position)))):
            rounded = int(round_half_up(Fraction(position, 10**digits), 0)) * 10**digits
            nearby = (rounded, rounded - 10**digits, rounded + 10**digits)
            same = next((other for other in nearby if self._premium_at(other) == self.premiums[position]), None)
            if same is None:
                break
            roundest = same
        return roundest

    def _unreachable(self, lowest: Decimal, highest: Decimal) -> Fault:
        currency = self.as_sent.currency
        why = Message(
            "{target} cannot be reached this way. The premium can be from {low} to {high}.",
            target=Money(self.target, currency),
            low=Money(lowest, currency),
            high=Money(highest, currency),
        )
        return labelled_fault(self.as_sent.tariff, "target", Code.OUT_OF_RANGE, why)
