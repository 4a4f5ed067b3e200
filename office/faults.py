"""Why a request is refused, and what it is warned of."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from office.text import Listed, Wording


class Code(StrEnum):
    REQUIRED = "required"
    INVALID = "invalid"
    UNKNOWN = "unknown"
    OUT_OF_RANGE = "out_of_range"
    NO_BAND = "no_band"
    NOT_APPLICABLE = "not_applicable"
    CONDITION = "condition"
    CONFLICT = "conflict"
    DECLINED = "declined"


@dataclass(frozen=True, slots=True)
class Fault:
    """`field` is spelled as in the API: `end`, `lines.0.sum_insured`, `coefficients.age`."""

    field: str
    code: Code
    message: Wording
    why: Wording | None = None  # the message without the field's label, for a place that shows the label itself


@dataclass(frozen=True, slots=True)
class Caution:
    """A warning: worth a look, and stops nothing."""

    code: str
    message: Wording


class Refused(Exception):
    """Carries every fault of a request, except those that only follow from another."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    @property
    def message(self) -> Wording:
        """All the faults' messages, one after another."""
        return Listed((fault.message for fault in self.faults), " ")

    def __str__(self) -> str:
        return self.message.in_language("en")


class Blocked(Exception):
    """Nothing is wrong with the request, but the state of what it addresses forbids the step."""

    def __init__(self, code: str, message: Wording) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
