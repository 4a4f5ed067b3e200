"""What an amendment costs. Each date on which the contract changes has a part, and the parts make its total premium.

    part  = (the premium of the state from that date − that of the state before it) × the share of the period left
    total = the premium as issued + every part, rounded once

The parts follow from the states alone, so notices may come in any order.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from office.faults import Code, Fault, Refused
from office.text import Message, Wording, round_half_up
from tariffs.rating.endorsements.alterations import QUOTE_KEYS, Addition, Alteration, Removal, Update
from tariffs.rating.endorsements.changes import change_fault
from tariffs.rating.endorsements.contract import Contract, Part
from tariffs.rating.endorsements.state_prices import Exposure, StatePricer
from tariffs.rating.endorsements.timeline import Move, State, Timeline
from tariffs.rating.labels import object_title
from tariffs.rating.phrases import about
from tariffs.rating.terms import count_days, count_months, whole_months


@dataclass(frozen=True, slots=True)
class Amendment:
    premium: Decimal  # as issued
    earlier_parts: Sequence[Part]
    parts: Sequence[Part]  # of this amendment and of the earlier ones

    @property
    def amount(self) -> Decimal:
        return self._total(self.parts) - self._total(self.earlier_parts)

    def _total(self, parts: Sequence[Part]) -> Decimal:
        return round_half_up(Fraction(self.premium) + sum(part.amount for part in parts), 2)

    def own_parts(self) -> dict[date, Fraction]:
        """Return what it adds to each date's part. A late notice may also move the part of a later date."""
        earlier = {part.effective: part.amount for part in self.earlier_parts}
        return {part.effective: part.amount - earlier.get(part.effective, 0) for part in self.parts}


@dataclass(frozen=True, slots=True)
class Exposures:
    accepted: Exposure  # by the quote and the earlier amendments
    asked: Exposure  # with this one

    @property
    def deepened_discount(self) -> Fraction:
        """The deepest of the discounts that an object did not have before."""
        earlier, asked = self.accepted.discounts, self.asked.discounts
        return max((share for number, share in asked.items() if share > earlier.get(number, 0)), default=Fraction())

    @property
    def new_referrals(self) -> list[Wording]:
        return [message for key, message in self.asked.referrals.items() if key not in self.accepted.referrals]


def amend(contract: Contract, alterations: Sequence[Alteration]) -> tuple[Amendment, Exposures]:
    """Price every state of the contract with these alterations, or raise `Refused`."""
    timeline = Timeline(contract.request, (*contract.alterations, *alterations))
    locator = _FaultLocator(contract, timeline)
    if faults := list(locator.missed_objects()):
        raise Refused(faults)
    pricer, asked, accepted = StatePricer(contract.tariff), Exposure(), Exposure()
    before = pricer.premium(timeline.issued, accepted)
    parts = []
    for state in timeline.states():
        if not state.numbers:
            raise Refused([locator.no_object_left(state.day)])
        try:
            after = pricer.premium(state, asked)
        except Refused as refusal:
            raise Refused(dict.fromkeys(locator.at_its_change(fault, state) for fault in refusal.faults)) from None
        parts.append(_part(contract, state.day, before, after))
        before = after
    for state in contract.timeline.states():
        pricer.premium(state, accepted)
    return Amendment(contract.issued.premium, contract.parts, parts), Exposures(accepted, asked)


def _part(contract: Contract, day: date, before: Decimal, after: Decimal) -> Part:
    rules, end = contract.tariff.changes, contract.end
    if rules.amendments == "days":
        return Part(day, before, after, count_days(day, end), contract.issued.days)
    months = whole_months(day, end) if rules.refund_whole_months and after < before else count_months(day, end)
    return Part(day, before, after, months, contract.issued.months)


class _FaultLocator:
    """Lays the faults of a state to the fields of the amendment that brings it about."""

    def __init__(self, contract: Contract, timeline: Timeline) -> None:
        self.tariff = contract.tariff
        self.timeline = timeline
        self.first_place = len(contract.alterations)
        self.own_moves = [move for move in timeline.moves if move.place >= self.first_place]

    def missed_objects(self) -> Iterator[Fault]:
        for move in self.timeline.moves:
            if not move.misses_object:
                continue
            values = {"number": str(move.number), "day": move.alteration.effective}
            if move.place >= self.first_place:
                key = "remove" if isinstance(move.alteration, Removal) else "object"
                why = Message("object {number} is not insured on {day}.", **values)
                yield change_fault(self.tariff, f"{self._field(move)}.{key}", Code.CONFLICT, why)
            else:
                why = Message("an earlier endorsement changes or removes this object later, on {day}.", **values)
                field = f"{self._field(self._latest(move.alteration.effective, move.number))}.remove"
                yield change_fault(self.tariff, field, Code.CONFLICT, why)

    def no_object_left(self, day: date) -> Fault:
        why = Message("nothing would be insured from {day}. To end the contract, terminate it.", day=day)
        return change_fault(self.tariff, self._field(self._latest(day)), Code.CONFLICT, why)

    def at_its_change(self, fault: Fault, state: State) -> Fault:
        section, *path = fault.field.split(".")
        if section == "rules":
            return fault
        number, message, key = None, fault.message, fault.field
        if section == "objects" and path:
            number, key = state.numbers[int(path[0])], ".".join(path[1:])
            message = about(object_title(self.tariff, number, state.request.objects[int(path[0])].name), message)
        for move in reversed(self.own_moves):
            if move.alteration.effective <= state.day and (field := self._field_within(move, number, key)):
                return replace(fault, field=field, message=message)
        from_day: Wording = Message("From {day}. {why}", day=state.day, why=message)
        return Fault(self._field(self._latest(state.day)), fault.code, from_day)

    def _field_within(self, move: Move, number: int | None, key: str) -> str | None:
        """Return the field of a change where it gives, or should give, a key of an object or of the quote."""
        alteration, section = move.alteration, key.partition(".")[0]
        if isinstance(alteration, Addition) and move.number == number:
            return f"{self._field(move)}.add.{key}".rstrip(".")
        if isinstance(alteration, Update) and move.number == number and (number is not None or section in QUOTE_KEYS):
            return f"{self._field(move)}.set.{key}".rstrip(".")
        return None

    def _latest(self, day: date, number: int | None = None) -> Move:
        """Return this amendment's last change up to a day; of one object, if that is named."""
        moves = [move for move in self.own_moves if move.alteration.effective <= day]
        of_object = [move for move in moves if number is not None and move.number == number]
        return (of_object or moves or self.own_moves)[-1]

    def _field(self, move: Move) -> str:
        return f"changes.{move.place - self.first_place}"
