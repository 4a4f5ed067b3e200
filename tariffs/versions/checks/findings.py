"""What a check finds. docs/product-file.md has a line on each code."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from itertools import islice

from office.coverage import common_part
from office.intervals import Interval
from office.parsing.choices import normalize
from office.text import Listed, Message, Wording
from tariffs.models import Version
from tariffs.models.parts import CodedPart, NamedPart
from tariffs.rating.formulas import FormulaError, parse_condition
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Role
from tariffs.rating.phrases import abridged
from tariffs.versions.titles import label_of, title_of

MAX_ALIKE = 20  # findings of one check about one part


class ErrorCode(StrEnum):
    """Blocks publishing."""

    BAD_BOUNDS = auto()
    BAD_CURRENCY = auto()
    BAD_DEFAULT = auto()
    BAD_ENDORSEMENT = auto()
    BAD_FORMULA = auto()
    BAD_INTERPOLATION = auto()
    BAD_LIST = auto()
    BAD_LOAD = auto()
    BAD_PAYMENT_PLAN = auto()
    COMMISSION_ABOVE_LOAD = auto()
    CONSTANT_FORMULA = auto()
    FLAWED_STATISTICS = auto()
    INCOMPLETE_TABLE = auto()
    LOAD_PARTS_ABOVE_LOAD = auto()
    NO_CHOICES = auto()
    NO_RANGE = auto()
    NO_RISKS = auto()
    NOT_POSITIVE = auto()
    OVERLAP = auto()
    RESERVED_CODE = auto()
    REVERSED_RANGE = auto()
    TERM_IN_PER_CENT = auto()
    TERM_MONTH_MISSING = auto()
    TOO_LARGE = auto()
    UNKNOWN_GUARANTEE = auto()
    WRONG_HEADING = auto()
    ZERO_RATE = auto()


class WarningCode(StrEnum):
    """A warning: whoever publishes must acknowledge it."""

    BEYOND_BOUNDS = auto()
    CAP_BELOW_RATE = auto()
    COARSE_RATE = auto()
    EMPTY_ROW = auto()
    ENDLESS_COOLING_OFF = auto()
    FEW_CLAIMS = auto()
    FREQUENCY_MISMATCH = auto()
    GAP = auto()
    LOAD_UNDER_ONE = auto()
    LONE_ALTERNATIVE = auto()
    MISSING_CHOICE = auto()
    MIXED_UNITS = auto()
    NEVER_APPLIED = auto()
    NO_STANDARDS = auto()
    NONE_TAKES_DEFAULT = auto()
    OPEN_BAND = auto()
    OPTIONAL_FACT = auto()
    OUTLIER = auto()
    RATE_ABOVE_100 = auto()
    RATE_MISMATCH = auto()
    RISK_LEFT_OUT = auto()
    ROUNDED_AWAY = auto()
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
    part: CodedPart | None = None  # such as a risk, an input or a factor; None for the version's own settings
    field: str = ""  # of the version's own settings, the one at fault

    @property
    def is_error(self) -> bool:
        return isinstance(self.code, ErrorCode)

    @property
    def needs_acknowledging(self) -> bool:
        """False for the one warning that is about the document alone, so that a file without its texts publishes."""
        return not self.is_error and self.code != WarningCode.NO_STANDARDS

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
    """Return a sentence about one field, cell or peril."""
    return Listed((place, why), ". ")


def about(field: str, findings: Iterable[Finding]) -> Iterator[Finding]:
    """Mark findings as being about one of the version's own settings."""
    return (replace(finding, field=field) for finding in findings)


def first_few(findings: Iterable[Finding]) -> Iterator[Finding]:
    """Yield the first findings of one check, and then say that there are more. A large table may have thousands."""
    rest = iter(findings)
    yield from islice(rest, MAX_ALIKE)
    following = next(rest, None)
    if following is None:
        return
    yield replace(following, why=Message("There are more like these. Only the first are listed."))
    if not following.is_error:  # an error among the rest must still block
        yield from islice((later for later in rest if later.is_error), 1)


def is_sound_value(value: Interval, role: Role) -> bool:
    """Tell whether a factor of this role may have this value, or these values to choose from."""
    return not value.is_reversed and (role is Role.ADDITION or (value.low is not None and value.low > 0))


def check_coefficients(
    intervals: Iterable[Interval], place: object, part: CodedPart | None, role: Role = Role.COEFFICIENT
) -> Iterator[Finding]:
    for interval in intervals:
        if interval.is_reversed:
            yield Finding(ErrorCode.REVERSED_RANGE, at(place, reversed_range(interval)), part)
        elif not is_sound_value(interval, role):
            why = Message("A coefficient must be above 0, and {value} is not.", value=interval)
            if role is Role.BASE:
                why = Message("A base rate must be above 0, and {value} is not.", value=interval)
            yield Finding(ErrorCode.NOT_POSITIVE, at(place, why), part)


def check_band(band: Interval, is_whole: bool, place: object, part: CodedPart) -> Iterator[Finding]:
    if band.is_reversed:
        yield Finding(ErrorCode.REVERSED_RANGE, at(place, reversed_range(band)), part)
    elif not common_part([band], is_whole):
        why = Message("No value of the input lies between its edges.")
        yield Finding(ErrorCode.REVERSED_RANGE, at(place, why), part)


def check_bounds(bounds: Interval, place: object, part: CodedPart | None) -> Iterator[Finding]:
    """Check the bounds on a rate, or on the product of the coefficients."""
    if bounds.is_reversed:
        yield Finding(ErrorCode.REVERSED_RANGE, at(place, reversed_range(bounds)), part)
    elif bounds.low is None or bounds.high is None or not bounds.is_closed:
        why = Message("Bounds need both ends, and include them, such as 0.1–10. Given: {bounds}.", bounds=bounds)
        yield Finding(ErrorCode.BAD_BOUNDS, at(place, why), part)
    elif bounds.low < 0 or bounds.high <= 0:
        why = Message("Bounds hold values above 0, and {bounds} does not.", bounds=bounds)
        yield Finding(ErrorCode.NOT_POSITIVE, at(place, why), part)


def check_condition(part: CodedPart, field: str, facts: Mapping[str, Input]) -> Iterator[Finding]:
    source = getattr(part, field)
    if not source:
        return
    try:
        parse_condition(source, facts)
    except FormulaError as error:
        place = Message("Condition “{field}”", field=label_of(part, field))
        yield Finding(ErrorCode.BAD_FORMULA, at(place, error.message), part)


def check_one_list(lists: Sequence[str], part: CodedPart) -> Iterator[Finding]:
    """Check the lists whose members' facts a part reads."""
    if len(lists) > 1:
        why = Message("It reads the members of several lists: {lists}. It may read one.", lists=Listed(lists))
        yield Finding(ErrorCode.BAD_LIST, why, part)


def reversed_range(interval: Interval) -> Message:
    return Message("The range {range} is reversed: put the smaller number first.", range=interval)


def check_names(parts: Iterable[NamedPart], owner: NamedPart | None = None) -> Iterator[Finding]:
    """Find namesakes: nobody can tell them apart on the form, and a file cannot name them by their label."""
    namesakes = defaultdict(list)
    for part in parts:
        namesakes[normalize(part.name_ru)].append(part)
    for first, *others in namesakes.values():
        if others:
            codes = abridged(part.code for part in (first, *others))
            why = Message("The name “{name}” is shared by: {codes}.", name=first.name, codes=codes)
            yield Finding(WarningCode.SAME_NAME, why, owner or first)


def reserved_code(part: NamedPart, reserved: Iterable[str]) -> Finding:
    why = Message(
        "The code {code} is reserved. Choose one that is not: {reserved}.", code=part.code, reserved=Listed(reserved)
    )
    return Finding(ErrorCode.RESERVED_CODE, why, part)


def idle_setting(row: CodedPart | Version, field: str, reason: Wording) -> Finding:
    why = Message("“{field}” has no effect: {reason}.", field=label_of(row, field), reason=reason)
    if isinstance(row, Version):
        return Finding(WarningCode.UNUSED_SETTING, why, field=field)
    return Finding(WarningCode.UNUSED_SETTING, why, row)


def unused_setting(part: NamedPart, label: Wording) -> Finding:
    why = Message("“{field}” is filled in, but has no effect with its present kind.", field=label)
    return Finding(WarningCode.UNUSED_SETTING, why, part)
