"""A quote's evidence, sorted for a reader: what is the same for many covers is gathered, to be told once."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from office.printing.blocks import Content
from office.printing.notation import Symbol, symbol
from office.text import Counted, Listed, Money, as_decimal, in_language, round_half_up
from office.text.figures import Number
from tariffs.rating.evidence import CoverRecord, Evidence, StepRecord, TraceRecord
from tariffs.rating.labels import object_title
from tariffs.rating.operations import Description, Role
from tariffs.rating.phrases import abridged
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Action
from tariffs.rating.units import RateUnit

LISTED_COVERS = 20  # a quote with more is summarised by risk, and its covers go to an appendix
LISTED_VALUES = 24  # an operation that took more values is explained once for all of them
_NAMED_OBJECTS = 5


@dataclass(eq=False)
class SharedStep:
    """Steps with one value and one explanation. Their facts may differ, as ages do within a table's row."""

    unit: RateUnit | None  # None: its value is a multiplier
    records: list[StepRecord] = field(default_factory=list)
    covers: list[CoverRecord] = field(default_factory=list)

    @property
    def first(self) -> StepRecord:
        return self.records[0]


@dataclass(eq=False)
class Rating:
    """The covers of one risk whose steps are the same, and so their rate."""

    number: int
    trace: TraceRecord  # of the first cover
    covers: list[CoverRecord] = field(default_factory=list)


class Outline:
    """Evidence with its steps and covers grouped, and the names that the document gives them."""

    def __init__(self, tariff: Tariff, evidence: Evidence) -> None:
        self.tariff = tariff
        self.evidence = evidence
        self.currency = evidence.currency
        self.covers = evidence.covers
        self.is_long = len(self.covers) > LISTED_COVERS
        self.has_packages = len(self.covers) > len(evidence.objects)  # some object has several covers
        self.units = {trace.unit for trace in evidence.traces}
        self.covers_by_risk: dict[str, list[CoverRecord]] = {}
        for cover in self.covers:
            self.covers_by_risk.setdefault(cover.risk, []).append(cover)
        self._descriptions = {(item.role, item.code): item for item in tariff.descriptions}
        self._shared_steps = _share_steps(evidence.traces)
        for cover in self.covers:
            for shared in self._shared_steps[cover.trace]:
                shared.covers.append(cover)

    @cached_property
    def steps_by_code(self) -> dict[str, list[SharedStep]]:
        """The different steps of each operation, in the order in which the tariff applies them."""
        found: dict[str, dict[SharedStep, None]] = {}
        for steps in self._shared_steps.values():
            for shared in steps:
                found.setdefault(shared.first.code, {})[shared] = None
        order = [item.code for item in self.tariff.descriptions]
        codes = sorted(found, key=lambda code: order.index(code) if code in order else len(order))
        return {code: list(found[code]) for code in codes}

    @cached_property
    def ratings_by_risk(self) -> dict[str, list[Rating]]:
        """The different ratings of each risk, numbered through the whole quote."""
        found: dict[Hashable, Rating] = {}
        by_risk: dict[str, list[Rating]] = {}
        for risk, covers in self.covers_by_risk.items():
            for cover in covers:
                key = (risk, self._shared_steps[cover.trace])
                if key not in found:
                    found[key] = Rating(len(found) + 1, cover.trace)
                    by_risk.setdefault(risk, []).append(found[key])
                found[key].covers.append(cover)
        return by_risk

    @cached_property
    def symbols(self) -> dict[str, Symbol]:
        """What the formulas call each operation's value. A bare letter gets a number: K₁, K₂."""
        symbols, used = {}, Counter[str]()
        for code, (shared, *_) in self.steps_by_code.items():
            name = shared.first.symbol
            symbols[code] = symbol(name)
            if not symbols[code].index and shared.first.action is not Action.ROUND:
                used[name] += 1
                symbols[code] = Symbol(name, str(used[name]))
        return symbols

    def number_of(self, cover: CoverRecord) -> int:
        """Return a cover's place in the quote, from 1."""
        return self._numbers[id(cover)]

    @cached_property
    def _numbers(self) -> dict[int, int]:
        return {id(cover): number for number, cover in enumerate(self.covers, 1)}

    def description_of(self, role: Role, code: str) -> Description | None:
        return self._descriptions.get((role, code))

    def money(self, amount: Number) -> Money:
        return Money(amount, self.currency)

    def title_of(self, position: int) -> Content:
        return object_title(self.tariff, position, self.evidence.objects[position].name)

    def name_objects(self, covers: Iterable[CoverRecord], limit: int = _NAMED_OBJECTS) -> Content:
        positions = list(dict.fromkeys(cover.object for cover in covers))
        return abridged(map(self.title_of, positions), "; ", limit)

    def scope_of(self, covers: Sequence[CoverRecord], operation: Description | None) -> Content:
        """Say which covers these are. Empty where they are all that the operation could apply to."""
        due_risks = operation.risks if operation else ()
        due = [risk for risk in self.covers_by_risk if not due_risks or risk in due_risks]
        if len(covers) == self._count_covers(due):
            return ""
        risks = {cover.risk: cover.trace.risk_name for cover in covers}
        names = Listed(risks.values(), "; ")
        if len(covers) == self._count_covers(risks):
            return names
        positions = {cover.object for cover in covers}
        objects: Content = Counted("{count} entry in the list", "{count} entries in the list", len(positions))
        if not self.is_long or len(positions) == 1:
            objects = self.name_objects(covers)
        theirs = (cover for at in positions for cover in self.evidence.objects[at].covers if cover.risk in due)
        if len(covers) == len(list(theirs)) and not (self.is_long and len(risks) < len(self.covers_by_risk)):
            return objects
        return Listed((names, objects), ": ")

    def _count_covers(self, risks: Iterable[str]) -> int:
        return sum(len(self.covers_by_risk[risk]) for risk in risks)


def shown_rate(trace: TraceRecord) -> Decimal:
    """Return a final rate to at most ten decimals. A price in money has at least two."""
    shown = as_decimal(trace.rate)
    if trace.unit is RateUnit.MONEY and round_half_up(shown, 2) == shown:
        return round_half_up(shown, 2)
    return shown


def unit_of(step: StepRecord, trace: TraceRecord) -> RateUnit | None:
    """Return the unit of a step's value, or None where it is a multiplier."""
    if step.action is Action.MULTIPLY or step.stands_for is not None:
        return None
    return trace.unit


def _share_steps(traces: Iterable[TraceRecord]) -> dict[TraceRecord, tuple[SharedStep, ...]]:
    by_words: dict[Hashable, SharedStep] = {}
    by_record: dict[Hashable, SharedStep] = {}
    of_traces = {}
    for trace in traces:
        steps = []
        for step in trace.steps:
            unit = unit_of(step, trace)
            if (step, unit) not in by_record:
                shared = by_words.setdefault((unit, _explanation(step, trace)), SharedStep(unit))
                shared.records.append(step)
                by_record[step, unit] = shared
            steps.append(by_record[step, unit])
        of_traces[trace] = tuple(steps)
    return of_traces


def _explanation(step: StepRecord, trace: TraceRecord) -> Hashable:
    """Return all that tells a step from the others of its operation, but for its facts."""
    words = tuple(in_language(part, "ru") for part in (step.member, *step.details))
    risk = trace.risk if step.action is Action.START else ""
    return step.code, step.value, step.cell, words, risk
