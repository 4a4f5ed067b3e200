"""Inputs: the facts about an insured object that a tariff asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from office.intervals import Interval
from office.text import Listed, Message, Percent, Text

Fact = Decimal | int | str
MINUTES_IN_HOUR = 60


class InputType(StrEnum):
    CHOICE = "choice"
    WHOLE = "whole"
    DECIMAL = "decimal"


@dataclass(frozen=True, slots=True)
class Input:
    code: str
    label: Text
    type: InputType
    unit: Text = field(default_factory=Text)
    help: Text = field(default_factory=Text)
    choices: Mapping[str, Text] = field(default_factory=dict)
    bounds: Interval | None = None
    default: Fact | None = None
    none_value: Fact | None = None  # this value means "none", and counts as left out
    required: bool = False
    shown_as_duration: bool = False  # minutes, shown in hours and minutes

    @property
    def is_percent(self) -> bool:
        return self.unit.in_language("ru").startswith("%")

    def describe(self, fact: Fact) -> object:
        """A value as a reader sees it: a choice's label, or a number with its unit."""
        if isinstance(fact, str):
            return self.choices[fact]
        if self.shown_as_duration:
            return _duration(fact)
        if self.is_percent:
            return Percent(Decimal(fact))
        return Listed((fact, self.unit), "\u00a0") if self.unit else fact

    def describe_heading(self, heading: Interval | str) -> object:
        """A row or column of a table that this input picks. Numbers are in the input's unit."""
        if isinstance(heading, str):
            return self.choices[heading]
        if not self.shown_as_duration:
            return heading.in_words()
        low, high = (None if edge is None else _duration(edge) for edge in (heading.low, heading.high))
        return heading.in_words(low, high)

    @property
    def label_with_unit(self) -> object:
        return Listed((self.label, self.unit)) if self.unit else self.label


def _duration(total: Decimal | int) -> Message:
    hours, minutes = divmod(total, MINUTES_IN_HOUR)
    if hours and minutes:
        return Message("{hours} h {minutes} min", hours=hours, minutes=minutes)
    return Message("{hours} h", hours=hours) if hours else Message("{minutes} min", minutes=minutes)
