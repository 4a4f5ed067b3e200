"""Why a renewal's premium differs from that of the quote which it renews.

The old terms are replaced by the new, one at a time, and each mixture is priced. A part is the difference between
two neighbouring premiums, so the parts add up to the whole change, to the kopeck.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from office.faults import Blocked
from office.text import Listed, Message, Money, Wording
from tariffs.rating.calculation import premium_at
from tariffs.rating.evidence import CoverRecord, Evidence, StepRecord, TraceRecord
from tariffs.rating.operations import Description, Role
from tariffs.rating.phrases import abridged
from tariffs.rating.replay import LIMITING_ROLES, replay
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Action
from underwriting.quotes.models import Quote

_SHIFTS_SHOWN = 5
_ROLES_IN_ORDER = (Role.BASE, Role.ADDITION, Role.TERM, Role.LOAD, Role.COEFFICIENT)

_Place = tuple[Role, str]  # of a step; one base rate or term factor takes the place of another, whatever its code
_Pair = tuple[TraceRecord, TraceRecord]  # an old trace, and the new one that it becomes


class Priced(NamedTuple):
    tariff: Tariff
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class Part:
    label: object
    detail: object  # what changed
    change: Decimal
    premium: Decimal  # after it
    held: bool  # a bound holds some rate, and so may have swallowed the change


@dataclass(frozen=True, slots=True)
class _Mixture:
    tariff: Tariff  # gives the bounds and the rounding
    covers: Mapping[_Pair, Sequence[CoverRecord]]
    renewed: frozenset[_Place] = frozenset()  # where the new step has replaced the old

    def price(self) -> tuple[Decimal, bool]:
        """Return the premium, and whether a bound held a rate."""
        premium, held = Decimal("0.00"), False
        for (old, new), covers in self.covers.items():
            steps = [step for place, step in _steps(old).items() if place not in self.renewed]
            steps += [step for place, step in _steps(new).items() if place in self.renewed]
            trace = replay(self.tariff, old.risk, steps)
            held = held or any(step.action is Action.HOLD for step in trace.steps)
            for cover in covers:
                premium += premium_at(self.tariff, trace, new.unit, cover.sum_insured, cover.count)
        return max(premium, self.tariff.minimum_premium or premium), held


def premium_change(quote: Quote) -> dict[str, Any]:
    """Explain how a renewal's premium came from the old one. Nothing where the two cannot be set side by side."""
    old = quote.renews
    if old is None or old.currency != quote.currency:
        return {}
    try:
        parts = explain_change(Priced(old.tariff, old.exact_evidence), Priced(quote.tariff, quote.exact_evidence))
    except Blocked:
        return {}
    return {"old": old, "new": quote, "parts": parts}


def explain_change(old: Priced, new: Priced) -> list[Part]:
    """Return a part for each thing that changed, even where the premium did not.

    A dropped risk leaves first, at its old premium. An added one comes last, at its new one.
    """
    parts, before = [], old.evidence.premium
    for label, detail, mixture in _stages(old, new):
        after, held = mixture.price()
        parts.append(Part(label, detail, after - before, after, held))
        before = after
    last = new.evidence.premium
    if added := _risks_only_in(new.evidence, old.evidence):
        parts.append(Part(Message("Risks added"), Listed(added, "; "), last - before, last, False))
    elif last != before:
        parts.append(Part(Message("Other changes"), "", last - before, last, False))
    return parts


def _stages(old: Priced, new: Priced) -> Iterator[tuple[object, object, _Mixture]]:
    shared = {trace.risk for trace in old.evidence.traces} & {trace.risk for trace in new.evidence.traces}
    were = [cover for cover in old.evidence.covers if cover.risk in shared]
    are = [cover for cover in new.evidence.covers if cover.risk in shared]
    if dropped := _risks_only_in(old.evidence, new.evidence):
        kept = _paired(old.evidence, old.evidence, were)
        yield Message("Risks dropped"), Listed(dropped, "; "), _Mixture(old.tariff, kept)

    mixture = _Mixture(old.tariff, _paired(old.evidence, new.evidence, are))
    if _sizes(were) != _sizes(are):
        sums = [Money(evidence.total_sum, evidence.currency) for evidence in (old.evidence, new.evidence)]
        yield Message("Sums insured and counts"), _shift(*sums), mixture

    steps = [step for old_trace, new_trace in mixture.covers for step in (*new_trace.steps, *old_trace.steps)]
    labels: dict[_Place, Wording] = {(Role.BASE, ""): Message("Base rates")}
    for step in steps:
        labels.setdefault(_place(step), step.label)
    for role in _ROLES_IN_ORDER:
        for place in (place for place in labels if place[0] is role):
            if shifts := _shifts(place, list(mixture.covers), new.evidence.currency):
                mixture = replace(mixture, renewed=mixture.renewed | {place})
                yield labels[place], abridged(shifts, "; ", _SHIFTS_SHOWN), mixture

    if are and (limits := _changed_limits(old.tariff, new.tariff)):
        yield Listed(limits, "; "), Message("the tariff now sets this otherwise"), replace(mixture, tariff=new.tariff)


def _paired(old: Evidence, new: Evidence, covers: Sequence[CoverRecord]) -> dict[_Pair, list[CoverRecord]]:
    """Group covers of `new` by their traces and those of their predecessors.

    A predecessor has the same risk, and an object of the same name, or else in the same place, or else is the first.
    """

    def likenesses(evidence: Evidence, cover: CoverRecord) -> list[tuple[object, ...]]:
        name = evidence.objects[cover.object].name
        return [(cover.risk, name, cover.object), (cover.risk, name), (cover.risk, cover.object), (cover.risk,)]

    predecessors: dict[tuple[object, ...], TraceRecord] = {}
    for cover in old.covers:
        for likeness in likenesses(old, cover):
            predecessors.setdefault(likeness, cover.trace)
    pairs: dict[_Pair, list[CoverRecord]] = {}
    for cover in covers:
        closest = next(likeness for likeness in likenesses(new, cover) if likeness in predecessors)
        pairs.setdefault((predecessors[closest], cover.trace), []).append(cover)
    return pairs


def _place(step: StepRecord) -> _Place:
    return step.role, "" if step.role in (Role.BASE, Role.TERM) else step.code


def _steps(trace: TraceRecord) -> dict[_Place, StepRecord]:
    return {_place(step): step for step in trace.steps if step.role not in LIMITING_ROLES}


def _shifts(place: _Place, pairs: Sequence[_Pair], currency: str) -> list[Wording]:
    """Word each different way in which a step has changed."""
    role, _ = place
    shifts: dict[object, Wording] = {}
    neutral = 0 if role is Role.ADDITION else 1
    for old, new in pairs:
        steps = _steps(old).get(place), _steps(new).get(place)
        before, after = (None if step is None else step.value for step in steps)
        if Fraction(neutral if before is None else before) == Fraction(neutral if after is None else after):
            continue
        if role in (Role.BASE, Role.ADDITION):
            rates = [None if rate is None else new.unit.describe(rate, currency) for rate in (before, after)]
            shifts[new.risk, before, after] = Listed((new.risk_name, _shift(*rates)), ": ")
        else:
            shifts[before, after] = _shift(before, after)
    return list(shifts.values())


def _changed_limits(old: Tariff, new: Tariff) -> list[Wording]:
    """Name the bounds, the rounding and the minimum premium where two versions set them otherwise."""
    were, are = _limits(old), _limits(new)
    names = [item.name for code, item in (were | are).items() if _words(were.get(code)) != _words(are.get(code))]
    if old.minimum_premium != new.minimum_premium:
        names.append(Message("Minimum premium"))
    if old.premium_decimals != new.premium_decimals:
        names.append(Message("Rounding of the premium"))
    return names


def _limits(tariff: Tariff) -> dict[str, Description]:
    return {item.code: item for item in tariff.descriptions if item.role in LIMITING_ROLES}


def _words(description: Description | None) -> list[str]:
    return [sentence.in_language("en") for sentence in description.sentences] if description else []


def _risks_only_in(evidence: Evidence, other: Evidence) -> list[Wording]:
    others = {trace.risk for trace in other.traces}
    return list({trace.risk: trace.risk_name for trace in evidence.traces if trace.risk not in others}.values())


def _sizes(covers: Sequence[CoverRecord]) -> list[tuple[str, Decimal, int]]:
    return sorted((cover.risk, cover.sum_insured or Decimal(), cover.count) for cover in covers)


def _shift(before: object, after: object) -> Listed:
    return Listed((Message("not applied") if value is None else value for value in (before, after)), " → ")
