"""The states that a contract passes through: the quote as issued, with every alteration up to each day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from tariffs.rating.endorsements.alterations import Addition, Alteration, Removal
from tariffs.rating.request import InsuredObject, QuoteRequest


@dataclass(frozen=True, slots=True)
class State:
    """What is insured from a day on."""

    day: date
    request: QuoteRequest
    numbers: Sequence[int]  # of the request's objects. They count in the order of entry, and none is used twice.

    @property
    def objects(self) -> dict[int, InsuredObject]:
        return dict(zip(self.numbers, self.request.objects, strict=True))

    def without_absent(self) -> "State":
        """Leave out the objects whose count a change of lines has brought to 0."""
        present = {number: insured for number, insured in self.objects.items() if insured.count}
        return State(self.day, replace(self.request, objects=list(present.values())), list(present))


@dataclass(frozen=True, slots=True)
class Move:
    """An alteration as it is applied. Where it is about an object, `before` and `after` are that object."""

    place: int  # in the order of entry
    alteration: Alteration
    number: int | None
    before: InsuredObject | QuoteRequest | None
    after: InsuredObject | QuoteRequest | None

    @property
    def misses_object(self) -> bool:
        """Whether it is about an object that is not there on its day, and so does nothing."""
        return self.before is None and self.after is None


class Timeline:
    """Alterations, as they were entered, applied by date and then in that order."""

    def __init__(self, issued: QuoteRequest, alterations: Sequence[Alteration]) -> None:
        objects = issued.objects
        if issued.as_lines:
            objects = [replace(line, is_line=True) for line in objects]
        self.issued = State(issued.start, replace(issued, objects=objects, as_lines=False), range(len(objects)))
        self.moves = list(self._apply(alterations))

    def _apply(self, alterations: Sequence[Alteration]) -> Iterator[Move]:
        objects, quote = self.issued.objects, self.issued.request
        additions = [place for place, alteration in enumerate(alterations) if isinstance(alteration, Addition)]
        new_numbers = {place: number for number, place in enumerate(additions, len(objects))}
        for place, alteration in sorted(enumerate(alterations), key=lambda pair: pair[1].effective):
            if isinstance(alteration, Addition):
                objects[new_numbers[place]] = alteration.insured
                yield Move(place, alteration, new_numbers[place], None, alteration.insured)
            elif isinstance(alteration, Removal):
                yield Move(place, alteration, alteration.number, objects.pop(alteration.number, None), None)
            elif alteration.number is None:
                earlier, quote = quote, replace(quote, **alteration.values)
                yield Move(place, alteration, None, earlier, quote)
            else:
                old = objects.get(alteration.number)
                if old is not None:
                    objects[alteration.number] = replace(old, **alteration.values)
                yield Move(place, alteration, alteration.number, old, objects.get(alteration.number))

    def states(self, until: date = date.max) -> Iterator[State]:
        """Yield the state that each date of an alteration leaves."""
        objects, quote = self.issued.objects, self.issued.request
        for day, moves in groupby(self.moves, key=lambda move: move.alteration.effective):
            if day > until:
                return
            for move in moves:
                if isinstance(move.after, QuoteRequest):
                    quote = move.after
                elif move.number is not None and move.after is not None:
                    objects[move.number] = move.after
                elif move.number is not None:
                    objects.pop(move.number, None)
            numbers = sorted(objects)
            yield State(day, replace(quote, objects=[objects[number] for number in numbers]), numbers)

    def state_on(self, day: date) -> State:
        found = self.issued
        for state in self.states(day):
            found = state
        return found
