"""Inputs: the facts that a tariff's tables, formulas and conditions read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from office.intervals import Interval
from office.text import Listed, Message, Percent, Text, Wording, as_decimal
from tariffs.rating.phrases import DECIMALS_IN_TEXT

if TYPE_CHECKING:
    from tariffs.rating.formulas import Formula

Fact = Decimal | Fraction | int | str | date
Facts = Mapping[str, Any]  # the known facts, by their codes

MINUTES_IN_HOUR = 60


class InputType(StrEnum):
    CHOICE = "choice"
    WHOLE = "whole"
    DECIMAL = "decimal"
    DATE = "date"


NUMBER_TYPES = (InputType.WHOLE, InputType.DECIMAL)


@dataclass(frozen=True, slots=True)
class Input:
    """A fact that is typed by the underwriter, computed by a formula, or built in."""

    code: str
    label: Wording
    type: InputType
    unit: Text = field(default_factory=Text)
    help: Text = field(default_factory=Text)
    choices: Mapping[str, Wording] = field(default_factory=dict)
    bounds: Interval | None = None
    default: Fact | None = None
    none_value: Fact | None = None  # this value means "none", and counts as left out
    required: bool = False
    shown_as_duration: bool = False  # minutes, shown in hours and minutes
    per_object: bool = False  # the form asks for it in each object's row
    formula: "Formula | None" = None
    member_of: str = ""  # the list whose members each have it; for a computed input, the list that it reads
    built_in: bool = False

    @property
    def is_typed(self) -> bool:
        """Whether a request gives it."""
        return self.formula is None and not self.built_in

    @property
    def is_percent(self) -> bool:
        return self.unit.in_language("ru").startswith("%")

    @property
    def sources(self) -> tuple[str, ...]:
        """The typed and built-in facts that it comes from: itself, unless it is computed."""
        return self.formula.sources if self.formula else (self.code,)

    @property
    def label_with_unit(self) -> Wording:
        return Listed((self.label, self.unit)) if self.unit else self.label

    def describe(self, fact: Fact) -> object:
        """Return a value as a reader sees it: a choice's label, a date, or a number with its unit."""
        if isinstance(fact, str):
            return self.choices[fact]
        if isinstance(fact, date):
            return fact
        number = _shown(fact)
        if self.shown_as_duration:
            return _duration(number)
        if self.is_percent:
            return Percent(Decimal(number))
        return Listed((number, self.unit), "\u00a0") if self.unit else number

    def describe_with_label(self, fact: Fact) -> Wording:
        """Return "Age, years: 31". The unit goes with the label, where it need not agree with the number."""
        if isinstance(fact, str | date) or self.shown_as_duration:
            return Listed((self.label, self.describe(fact)), ": ")
        return Listed((self.label_with_unit, _shown(fact)), ": ")

    def describe_heading(self, heading: Interval | str | None) -> Wording:
        """Return the words for a row or column of a table that this input picks. None holds any value."""
        if heading is None:
            return Message("any value")
        if isinstance(heading, str):
            return self.choices[heading]
        if not self.shown_as_duration:
            return heading.in_words()
        low = None if heading.low is None else _duration(heading.low)
        high = None if heading.high is None else _duration(heading.high)
        return heading.in_words(low, high)

    def describe_band(self, heading: Interval | str | None) -> Wording:
        """Return `describe_heading` with the unit, for where no column's heading gives it."""
        if not isinstance(heading, Interval) or heading.point is not None or not self.unit or self.shown_as_duration:
            return self.describe_heading(heading)
        low = None if heading.low is None else self.describe(heading.low)
        if heading.high is None:
            return heading.in_words(low)
        return heading.in_words(low if self.is_percent else None, self.describe(heading.high))


@dataclass(frozen=True, slots=True)
class InputList:
    """A list in a quote, such as the drivers. Each member has the inputs whose `member_of` is its code."""

    code: str
    name: Text
    size: Interval

    def describe_member(self, position: int) -> Wording:
        return Message("{list}, No. {number}", list=self.name, number=position + 1)


def _shown(number: Decimal | Fraction | int) -> Decimal | int:
    return as_decimal(number, DECIMALS_IN_TEXT) if isinstance(number, Fraction) else number


def _duration(total: Decimal | int) -> Message:
    hours, minutes = divmod(total, MINUTES_IN_HOUR)
    if hours and minutes:
        return Message("{hours} h {minutes} min", hours=hours, minutes=minutes)
    if hours:
        return Message("{hours} h", hours=hours)
    return Message("{minutes} min", minutes=minutes)
