"""The trace of a cover: each step from its base rate to its final rate. It is the only account of a price."""

from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from office.intervals import Ranges

if TYPE_CHECKING:
    from tariffs.rating.operations.operation import Operation


class Action(StrEnum):
    """What a step does to the rate."""

    START = "start"
    ADD = "add"
    MULTIPLY = "multiply"
    HOLD = "hold"  # its value is the bound
    ROUND = "round"  # its value is the rounded rate


_START, _ADD, _MULTIPLY = Action.START, Action.ADD, Action.MULTIPLY  # a member is slow to look up


class Operand:
    """The number of a step, and where it came from. That of a fixed cell is shared by all calculations."""

    __slots__ = ("allowed", "cell", "denominator", "member", "numerator", "required", "value")

    def __init__(
        self,
        value: Decimal | Fraction,
        allowed: Ranges | None = None,
        required: bool = False,
        cell: tuple[int, int] | None = None,
        member: int | None = None,
    ) -> None:
        self.value = value
        self.numerator, self.denominator = value.as_integer_ratio()
        self.allowed = allowed  # set where the underwriter chose the value
        self.required = required  # whether a value had to be chosen
        self.cell = cell  # a table's row and column
        self.member = member  # the member of a list whose facts gave the value


class Step(NamedTuple):
    operation: "Operation"
    action: Action
    operand: Operand
    result: Fraction  # the rate after the step


class Trace:
    """A rate as it is worked out, with its steps.

    The rate is kept as two whole numbers, since reducing a fraction at each step would take most of the time.
    """

    __slots__ = ("_entries", "denominator", "numerator")

    def __init__(self) -> None:
        self.numerator, self.denominator = 0, 1
        self._entries: list[tuple[Operation, Action, Operand, int, int]] = []

    def start(self, operation: "Operation", operand: Operand) -> None:
        self.numerator, self.denominator = operand.numerator, operand.denominator
        self._entries.append((operation, _START, operand, self.numerator, self.denominator))

    def add(self, operation: "Operation", operand: Operand) -> None:
        self.numerator = self.numerator * operand.denominator + operand.numerator * self.denominator
        self.denominator *= operand.denominator
        self._entries.append((operation, _ADD, operand, self.numerator, self.denominator))

    def multiply(self, operation: "Operation", operand: Operand) -> None:
        self.numerator *= operand.numerator
        self.denominator *= operand.denominator
        self._entries.append((operation, _MULTIPLY, operand, self.numerator, self.denominator))

    def replace(self, operation: "Operation", action: Action, operand: Operand, rate: Decimal | Fraction) -> None:
        """Record a step that sets the rate outright: a bound that holds it, or its rounding."""
        self.numerator, self.denominator = rate.as_integer_ratio()
        self._entries.append((operation, action, operand, self.numerator, self.denominator))

    @property
    def rate(self) -> Fraction:
        return Fraction(self.numerator, self.denominator)

    @property
    def steps(self) -> list[Step]:
        return [
            Step(operation, action, operand, Fraction(numerator, denominator))
            for operation, action, operand, numerator, denominator in self._entries
        ]

    def product_of(self, role: str) -> Fraction:
        """Multiply together the operands of the operations that have a role."""
        numerator = denominator = 1
        for operation, _, operand, _, _ in self._entries:
            if operation.role == role:
                numerator *= operand.numerator
                denominator *= operand.denominator
        return Fraction(numerator, denominator)
