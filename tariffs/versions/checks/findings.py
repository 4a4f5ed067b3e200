"""What a check finds. docs/product-file.md has a line on each code."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum, auto

from office.intervals import Interval
from office.parsing.choices import normalize
from office.text import Listed, Message, Wording
from tariffs.models.parts import NamedPart
from tariffs.versions.titles import title_of


class ErrorCode(StrEnum):
    """Blocks publishing."""

    BAD_DEFAULT = auto()
    BAD_ENDORSEMENT = auto()
    BAD_FORMULA = auto()
    BAD_LOAD = auto()
    COMMISSION_ABOVE_LOAD = auto()
    CONSTANT_FORMULA = auto()
    FLAWED_STATISTICS = auto()
    INCOMPLETE_TABLE = auto()
    NO_CHOICES = auto()
    NO_RANGE = auto()
    NO_RISKS = auto()
    NOT_POSITIVE = auto()
    OVERLAP = auto()
    RESERVED_CODE = auto()
    REVERSED_RANGE = auto()
    TERM_MONTH_MISSING = auto()
    UNKNOWN_GUARANTEE = auto()
    WRONG_HEADING = auto()
    ZERO_RATE = auto()


class WarningCode(StrEnum):
    """A warning: whoever publishes must acknowledge it."""

    CAP_BELOW_RATE = auto()
    EMPTY_ROW = auto()
    FEW_CLAIMS = auto()
    FREQUENCY_MISMATCH = auto()
    GAP = auto()
    LOAD_UNDER_ONE = auto()
    LONE_ALTERNATIVE = auto()
    MISSING_CHOICE = auto()
    NONE_TAKES_DEFAULT = auto()
    RATE_ABOVE_100 = auto()
    RATE_MISMATCH = auto()
    SAME_NAME = auto()
    TERM_FALLS = auto()
    TERM_YEAR_NOT_ONE = auto()
    UNREACHABLE_BAND = auto()
    UNUSED_INPUT = auto()
    UNUSED_SETTING = auto()


@dataclass(frozen=True, slots=True)
class Finding:
    code: ErrorCode | WarningCode
    why: Wording
    part: NamedPart | None = None  # the risk, input or factor; None for the version's own settings

    @property
    def is_error(self) -> bool:
        return isinstance(self.code, ErrorCode)

    @property
    def level(self) -> str:
        return "error" if self.is_error else "warning"

    @property
    def subject(self) -> str:
        return self.part.code if self.part else ""

    @property
    def message(self) -> Wording:
        return Listed((title_of(self.part), self.why), ". ") if self.part else self.why


def at(place: object, why: Wording) -> Wording:
    """A sentence about one field, cell or peril."""
    return Listed((place, why), ". ")


def check_coefficients(intervals: Iterable[Interval], place: object, part: NamedPart | None) -> Iterator[Finding]:
    for interval in intervals:
        if is_reversed(interval):
            yield Finding(ErrorCode.REVERSED_RANGE, at(place, reversed_range(interval)), part)
        elif interval.low is None or interval.low <= 0:
            why = Message("A coefficient must be above 0, and {value} is not.", value=interval)
            yield Finding(ErrorCode.NOT_POSITIVE, at(place, why), part)


def is_reversed(interval: Interval) -> bool:
    return interval.low is not None and interval.high is not None and interval.low > interval.high


def reversed_range(interval: Interval) -> Message:
    return Message("The range {range} is reversed: put the smaller number first.", range=interval)


def check_names(parts: Iterable[NamedPart], owner: NamedPart | None = None) -> Iterator[Finding]:
    """Nobody can tell namesakes apart on the form, and a file cannot name them by their label."""
    namesakes = defaultdict(list)
    for part in parts:
        namesakes[normalize(part.name_ru)].append(part)
    for first, *others in namesakes.values():
        if others:
            codes = Listed(part.code for part in (first, *others))
            why = Message("The name “{name}” is shared by: {codes}.", name=first.name, codes=codes)
            yield Finding(WarningCode.SAME_NAME, why, owner or first)


def reserved_code(part: NamedPart, reserved: Iterable[str]) -> Finding:
    why = Message(
        "The code {code} is reserved. Choose one that is not: {reserved}.", code=part.code, reserved=Listed(reserved)
    )
    return Finding(ErrorCode.RESERVED_CODE, why, part)


def unused_setting(part: NamedPart, label: Wording) -> Finding:
    why = Message("“{field}” is filled in, but has no effect with its present kind.", field=label)
    return Finding(WarningCode.UNUSED_SETTING, why, part)
