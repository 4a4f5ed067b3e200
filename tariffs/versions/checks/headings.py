"""Checks of how the rows of a table, or its columns, cover their facts: what is held twice, and what not at all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cache
from itertools import product
from math import prod

from office.coverage import common_part, gaps
from office.intervals import Interval
from office.text import Listed, Message, Wording
from tariffs.models import Factor
from tariffs.models.factors import TableLine
from tariffs.rating.inputs import Facts, Input, InputType
from tariffs.rating.limits import MAX_CELLS
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tables import TableHeading
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import ErrorCode, Finding, WarningCode, at, check_band
from tariffs.versions.checks.regions import Axis, Box, BoxIndex, is_covered, is_empty, where_missing
from tariffs.versions.titles import TableTitles

Headings = tuple[TableHeading, ...]


class HeadingChecks:
    """Checks the rows of a table, or its columns. Each of the `lines` has its `headings`, one for each key."""

    def __init__(
        self,
        draft: Draft,
        factor: Factor,
        keys: Sequence[Input],
        lines: Sequence[TableLine],
        headings: Sequence[Headings],
    ) -> None:
        self.draft, self.factor, self.keys, self.lines, self.headings = draft, factor, keys, lines, headings
        self.titles = TableTitles(factor, draft.facts)
        self.condition = draft.condition(factor.allowed_when)
        self.gaps = list(self._find_gaps())
        every = [*headings, *(line for _, line in self.gaps)]
        self.axes = [Axis(key, (line[place] for line in every)) for place, key in enumerate(keys)]
        self.boxes = [self._box(line) for line in headings]
        self.index = BoxIndex(self.boxes)

    def _box(self, headings: Headings) -> Box:
        return tuple([axis.runs[heading] for axis, heading in zip(self.axes, headings, strict=True)])

    def _is_held(self, headings: Headings) -> bool:
        """Tell whether some line holds any of these values."""
        return next(self.index.meeting(self._box(headings)), None) is not None

    def bands(self) -> Iterator[Finding]:
        """Find the bands that hold no value, or none that their input allows."""
        for place, key in enumerate(self.keys):
            is_whole, bounds, seen = key.type is InputType.WHOLE, _bounds(key), set()
            for line, headings in zip(self.lines, self.headings, strict=True):
                band = headings[place]
                if not isinstance(band, Interval) or band in seen:
                    continue
                seen.add(band)
                if is_empty((self.axes[place].runs[band],)):
                    yield from check_band(band, is_whole, self.titles.line(line), self.factor)
                elif key.bounds and not common_part([band, bounds], is_whole):
                    why = Message("It lies outside what the input allows: {allowed}.", allowed=bounds.in_words())
                    yield Finding(WarningCode.UNREACHABLE_BAND, at(self.titles.line(line), why), self.factor)

    def overlaps(self) -> Iterator[Finding]:
        """Find the lines without `*` that overlap, and those that earlier ones hide wholly."""
        for position, box in enumerate(self.boxes):
            if is_empty(box):
                continue
            box = where_missing(box)
            earlier = sorted(other for other in self.index.meeting(box) if other < position)
            earlier = [other for other in earlier if not is_empty(self.boxes[other])]
            if not earlier:
                continue
            rivals = [other for other in earlier if None not in self.headings[other]]
            if rivals:
                yield Finding(ErrorCode.OVERLAP, self._overlap(rivals[0], position), self.factor)
            elif is_covered(box, [self.boxes[other] for other in earlier]):
                why = Message(
                    "It is never taken: all that it holds is held before it, by {first}. Put the narrower one first.",
                    first=Listed(in_quotes(self.titles.name(self.lines[other])) for other in earlier[:3]),
                )
                yield Finding(ErrorCode.OVERLAP, at(self.titles.line(self.lines[position]), why), self.factor)

    def _overlap(self, first: int, second: int) -> Wording:
        names = {"first": self.titles.name(self.lines[first]), "second": self.titles.name(self.lines[second])}
        pairs = list(zip(self.keys, self.headings[first], self.headings[second], strict=True))
        if all(key.type is InputType.CHOICE for key in self.keys):
            return Message("The table has “{name}” more than once.", name=names["first"])
        shared = Listed((key.describe_heading(_shared(key, one, other)) for key, one, other in pairs), " × ")
        if len(self.keys) == 1:
            return Message("The bands “{first}” and “{second}” overlap. Both hold: {shared}.", shared=shared, **names)
        return Message("The rows “{first}” and “{second}” overlap. Both hold: {shared}.", shared=shared, **names)

    def missing_choices(self) -> Iterator[Finding]:
        """Find the choices that no line holds; if there is none, the combinations of choices."""
        expected = {}
        is_complete = True
        for place, key in enumerate(self.keys):
            if key.type is not InputType.CHOICE:
                continue
            expected[place] = self._expected_choices(key)
            held = {headings[place] for headings in self.headings}
            for code in expected[place]:
                if code not in held and None not in held:
                    is_complete = False
                    name = key.choices[code]
                    why = Message("The table lacks the choice “{name}”, so a quote with it is refused.", name=name)
                    yield Finding(WarningCode.MISSING_CHOICE, why, self.factor)
        if is_complete and len(expected) > 1 and prod(map(len, expected.values())) <= MAX_CELLS:
            yield from self._missing_combinations(expected)

    def _missing_combinations(self, expected: dict[int, list[str]]) -> Iterator[Finding]:
        options = [expected.get(place, [None]) for place in range(len(self.keys))]
        held = set(self.headings)
        for headings in product(*options):
            if headings in held or self._is_held(headings):
                continue
            facts = {self.keys[place].code: headings[place] for place in expected}
            if self._may_apply(facts):
                names = Listed((self.keys[place].describe_heading(headings[place]) for place in expected), " × ")
                why = Message("The table has no row for “{names}”, so such a quote is refused.", names=names)
                yield Finding(WarningCode.MISSING_CHOICE, why, self.factor)

    def _expected_choices(self, key: Input) -> list[str]:
        codes = list(key.choices)
        if key.built_in and key.code == "risk":
            codes = [risk.code for risk in self.draft.risks_of(self.factor)]
        return [code for code in codes if code != key.none_value and self._may_apply({key.code: code})]

    def _may_apply(self, facts: Facts) -> bool:
        """Tell whether the factor is allowed with these facts, or it takes more to know."""
        if self.condition and self.condition.needs <= facts.keys():
            with suppress(ZeroDivisionError):
                return bool(self.condition.evaluate(facts))
        return True

    def uncovered_gaps(self) -> Iterator[Finding]:
        for place, headings in self.gaps:
            if self._is_held(headings):
                continue
            key = self.keys[place]
            why: Wording = Message(
                "No band holds these values of “{name}”: {values}. A quote with one is refused.",
                name=key.label,
                values=key.describe_heading(headings[place]),
            )
            if len(self.keys) > 1:
                others = [other.describe_heading(headings[i]) for i, other in enumerate(self.keys) if i != place]
                why = at(Message("Rows “{names}”", names=Listed(others, " × ")), why)
            yield Finding(WarningCode.GAP, why, self.factor)

    def _find_gaps(self) -> Iterator[tuple[int, Headings]]:
        """Yield the gaps between the bands of lines that are otherwise alike: the key's place, and such a line."""
        for place, key in enumerate(self.keys):
            if key.type is InputType.CHOICE:
                continue
            groups: dict[Headings, list[Interval]] = defaultdict(list)
            for headings in self.headings:
                band = headings[place]
                if isinstance(band, Interval):
                    groups[headings[:place] + headings[place + 1 :]].append(band)
            gaps_among = cache(lambda bands, key=key: self._gaps_among(key, bands))  # groups tend to be alike
            for others, bands in groups.items():
                for gap in gaps_among(tuple(bands)):
                    yield place, (*others[:place], gap, *others[place:])

    def _gaps_among(self, key: Input, bands: Sequence[Interval]) -> list[Interval]:
        is_whole, found = key.type is InputType.WHOLE, []
        possible = self._possible_values(key)
        for gap in gaps(bands, is_whole):
            for values in possible:
                allowed = common_part([gap, values], is_whole)
                if allowed and not (isinstance(key.none_value, Decimal | int) and allowed.point == key.none_value):
                    found.append(allowed)
        return found

    def _possible_values(self, key: Input) -> list[Interval]:
        risks = self.draft.risks_of(self.factor)
        if key.built_in and key.code == "sum_insured" and all(risk.sums for risk in risks):
            return list(dict.fromkeys(interval for risk in risks for interval in risk.sums or ()))
        return [_bounds(key)]


def _bounds(key: Input) -> Interval:
    """Return the values that a key allows. Bounds that hold none are the input's own error, and count as none."""
    if key.bounds and common_part([key.bounds], key.type is InputType.WHOLE):
        return key.bounds
    return Interval()


def _shared(key: Input, one: TableHeading, other: TableHeading) -> TableHeading:
    if isinstance(one, Interval) and isinstance(other, Interval):
        return common_part([one, other], key.type is InputType.WHOLE)
    return one
