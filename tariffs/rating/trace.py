"""The trace of a cover: each step from its base rate to its final rate. It is the only account of a price."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

from office.intervals import Ranges
from office.text.figures import EXACT

if TYPE_CHECKING:
    from tariffs.rating.operations.operation import Operation


class Action(StrEnum):
    """What a step does to the rate."""

    START = "start"
    ADD = "add"
    MULTIPLY = "multiply"
    HOLD = "hold"  # its value is the bound
    ROUND = "round"  # its value is the rounded rate


_START, _ADD, _MULTIPLY = Action.START, Action.ADD, Action.MULTIPLY  # an enum's member is slow to look up
_ZERO = Decimal()
_multiply = EXACT.multiply
_operation_of = itemgetter(0)


@dataclass(slots=True)
class Operand:
    """The number of a step, and where it came from. That of a fixed cell is shared by all calculations."""

    value: Decimal | Fraction
    allowed: Ranges | None = None  # set where the underwriter chose the value
    required: bool = False  # whether a value had to be chosen
    cell: tuple[int, int] | None = None  # a table's row and column
    member: int | None = None  # the member of a list whose facts gave the value


class Step(NamedTuple):
    operation: "Operation"
    action: Action
    operand: Operand
    dividend: Decimal
    divisor: int

    @property
    def result(self) -> Fraction:
        """The rate after the step."""
        return _as_fraction(self.dividend, self.divisor)


class Trace:
    """A rate as it is worked out, with its steps.

    The rate is `dividend / divisor`, a decimal over a whole number that is mostly 1. That is as exact as a fraction,
    and several times faster.
    """

    __slots__ = ("_entries", "dividend", "divisor")

    def __init__(self) -> None:
        self.dividend, self.divisor = _ZERO, 1
        self._entries: list[tuple[Operation, Action, Operand, Decimal, int]] = []

    def start(self, operation: "Operation", operand: Operand) -> None:
        self.dividend, self.divisor = _as_quotient(operand.value)
        self._entries.append((operation, _START, operand, self.dividend, self.divisor))

    def add(self, operation: "Operation", operand: Operand) -> None:
        self.dividend, self.divisor = _as_quotient(self.rate + Fraction(operand.value))
        self._entries.append((operation, _ADD, operand, self.dividend, self.divisor))

    def multiply(self, operation: "Operation", operand: Operand) -> None:
        value = operand.value
        if isinstance(value, Decimal):
            self.dividend = _multiply(self.dividend, value)
        else:
            numerator, denominator = value.as_integer_ratio()
            self.dividend = _multiply(self.dividend, numerator)
            self.divisor *= denominator
        self._entries.append((operation, _MULTIPLY, operand, self.dividend, self.divisor))

    def replace(self, operation: "Operation", action: Action, operand: Operand, rate: Decimal | Fraction) -> None:
        """Record a step that sets the rate outright: a bound that holds it, or its rounding."""
        self.dividend, self.divisor = _as_quotient(rate)
        self._entries.append((operation, action, operand, self.dividend, self.divisor))

    def exceeds(self, limit: Decimal) -> bool:
        return self.dividend > (limit if self.divisor == 1 else _multiply(limit, self.divisor))

    @property
    def rate(self) -> Fraction:
        return _as_fraction(self.dividend, self.divisor)

    @property
    def steps(self) -> list[Step]:
        return [Step(*entry) for entry in self._entries]

    @property
    def operations(self) -> tuple["Operation", ...]:
        return tuple(map(_operation_of, self._entries))

    def product_of(self, role: str) -> Fraction:
        """Multiply together the operands of the operations that have a role."""
        return self.product_where(lambda operation: operation.role == role)

    def product_where(self, counts: Callable[["Operation"], bool]) -> Fraction:
        numerator = denominator = 1
        for operation, _, operand, _, _ in self._entries:
            if counts(operation):
                above, below = operand.value.as_integer_ratio()
                numerator, denominator = numerator * above, denominator * below
        return Fraction(numerator, denominator)


def _as_quotient(value: Decimal | Fraction) -> tuple[Decimal, int]:
    if isinstance(value, Decimal):
        return value, 1
    return Decimal(value.numerator), value.denominator


def _as_fraction(dividend: Decimal, divisor: int) -> Fraction:
    numerator, denominator = dividend.as_integer_ratio()
    return Fraction(numerator, denominator * divisor)
