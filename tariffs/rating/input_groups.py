"""A tariff's inputs sorted by what pricing does with them, once and not for each of a million requests."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from office.intervals import Interval
from office.parsing.numbers import MAX_DIGITS
from tariffs.rating.inputs import Fact, Input, InputType


@dataclass(frozen=True, slots=True)
class InputGroup:
    """The inputs of a quote and its objects, or those of a list's member."""

    typed: Mapping[str, Input]
    acceptors: Mapping[str, Callable[[Any], bool]]  # whether a value is allowed, and does not mean "none"
    defaults: Mapping[str, Fact]
    computed: Sequence[Input]
    required: Sequence[str]

    @classmethod
    def of(cls, inputs: Sequence[Input]) -> Self:
        typed = {spec.code: spec for spec in inputs if spec.is_typed}
        defaults = {}
        for code, spec in typed.items():
            if spec.default is not None and spec.default != spec.none_value:
                defaults[code] = spec.default
        return cls(
            typed=typed,
            acceptors={code: _acceptor(spec) for code, spec in typed.items()},
            defaults=defaults,
            computed=[spec for spec in inputs if spec.formula],
            required=[spec.code for spec in inputs if spec.required],
        )


def _acceptor(spec: Input) -> Callable[[Any], bool]:
    if spec.type is InputType.CHOICE:
        return frozenset(spec.choices.keys() - {spec.none_value}).__contains__
    bounds, none_value = spec.bounds or Interval(), spec.none_value
    holds: Callable[[Any], bool] = bounds.holds
    if spec.type is InputType.WHOLE:
        holds = bounds.whole_numbers(10**MAX_DIGITS).__contains__  # several times faster
    if none_value is None:
        return holds
    return lambda fact: fact != none_value and holds(fact)
