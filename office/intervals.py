"""Intervals of numbers: the bands of a table, the bounds of an input, the range of a coefficient."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Self

from office.text import Listed, Message, in_language, plain


@dataclass(frozen=True, slots=True)
class Interval:
    """An edge of None is infinite. Edges keep the digits that they were typed with."""

    low: Decimal | None = None
    high: Decimal | None = None
    includes_low: bool = True
    includes_high: bool = True

    def holds(self, value: Decimal | Fraction | int) -> bool:
        low, high = self.low, self.high
        if low is not None and (value < low if self.includes_low else value <= low):
            return False
        return high is None or (value <= high if self.includes_high else value < high)

    __contains__ = holds  # a call by name is twice as fast as `in`, which counts in pricing

    def whole_numbers(self, limit: int) -> range:
        """Return the whole numbers that it holds, from -limit to limit."""
        low = -limit if self.low is None else ceil(self.low)
        high = limit if self.high is None else floor(self.high)
        return range(low if low in self else low + 1, high + 1 if high in self else high)

    @property
    def edges(self) -> list[Decimal]:
        """The finite edges, the lower first."""
        return [edge for edge in (self.low, self.high) if edge is not None]

    @property
    def is_closed(self) -> bool:
        return self.low is not None and self.high is not None and self.includes_low and self.includes_high

    @property
    def point(self) -> Decimal | None:
        """The only value of an interval that holds just one."""
        return self.low if self.low == self.high and self.is_closed else None

    @property
    def is_reversed(self) -> bool:
        return self.low is not None and self.high is not None and self.low > self.high

    def ascending(self) -> Self:
        """Return `0.62..0.80` for `0.80..0.62`."""
        return replace(self, low=self.high, high=self.low) if self.is_reversed and self.is_closed else self

    def with_edges(self, change: Callable[[Decimal], Decimal]) -> Self:
        """Return the interval with each finite edge changed."""
        low, high = (None if edge is None else change(edge) for edge in (self.low, self.high))
        return replace(self, low=low, high=high)

    def __str__(self) -> str:
        """The stored notation: `0.94`, `1.90..2.00`, `(1, 3]`, `[251, ∞)`."""
        low = "-∞" if self.low is None else plain(self.low)
        high = "∞" if self.high is None else plain(self.high)
        if self.is_closed:
            return low if self.low == self.high else f"{low}..{high}"
        opening = "[" if self.includes_low and self.low is not None else "("
        closing = "]" if self.includes_high and self.high is not None else ")"
        return f"{opening}{low}, {high}{closing}"

    @classmethod
    def parse(cls, stored: str) -> Self:
        """The inverse of `str()`. What people type goes through `office.parsing` instead."""
        if stored[0] not in "[(":
            low, _, high = stored.partition("..")
            return cls(Decimal(low), None if high == "inf" else Decimal(high or low))
        low, high = stored[1:-1].split(", ")
        return cls(
            None if low == "-∞" else Decimal(low),
            None if high == "∞" else Decimal(high),
            includes_low=stored[0] == "[" or low == "-∞",
            includes_high=stored[-1] == "]" or high == "∞",
        )

    def in_language(self, language: str) -> str:
        """Short where both edges belong to it (`1,90–2,00`), in words otherwise."""
        if self.is_closed and self.point is None:
            low, high = in_language(self.low, language), in_language(self.high, language)
            dash = " – " if low.startswith("−") else "–"  # or else it would run into a minus
            return f"{low}{dash}{high}"
        return self.in_words().in_language(language)

    def in_words(self, low: object = None, high: object = None) -> Message:
        """Says of each edge whether it belongs. `low` and `high` stand in for the bare numbers."""
        edges = {"low": low or self.low, "high": high or self.high}
        if self.point is not None:
            return Message("{low}", **edges)
        lower = None if self.low is None else self.includes_low
        upper = None if self.high is None else self.includes_high
        return Message(_EDGES_IN_WORDS[lower, upper].template, **edges)


_EDGES_IN_WORDS = {
    (True, True): Message("from {low} to {high} inclusive"),
    (True, False): Message("from {low} to under {high}"),
    (True, None): Message("{low} or more"),
    (False, True): Message("over {low} up to {high} inclusive"),
    (False, False): Message("over {low} and under {high}"),
    (False, None): Message("over {low}"),
    (None, True): Message("up to {high} inclusive"),
    (None, False): Message("under {high}"),
    (None, None): Message("any value"),
}


@dataclass(frozen=True, slots=True)
class Ranges:
    """The values that somebody may choose: closed intervals, single values, or intervals with no upper end."""

    intervals: tuple[Interval, ...] = ()

    def __contains__(self, value: Decimal) -> bool:
        return any(value in interval for interval in self.intervals)

    def __iter__(self) -> Iterator[Interval]:
        return iter(self.intervals)

    def __bool__(self) -> bool:
        return bool(self.intervals)

    @property
    def lowest(self) -> Decimal:
        return min(interval.low for interval in self if interval.low is not None)

    @property
    def highest(self) -> Decimal:
        """The greatest value, which is infinite where an interval has no upper end."""
        return max(Decimal("Infinity") if interval.high is None else interval.high for interval in self)

    def __str__(self) -> str:
        """The stored notation: `0.1..0.99; 1.01..5`, `30000; 2000000..inf`."""
        parts = []
        for interval in self:
            if interval.low is not None and interval.includes_low and interval.high is None:
                parts.append(f"{plain(interval.low)}..inf")
            else:
                parts.append(str(interval))
        return "; ".join(parts)

    @classmethod
    def parse(cls, stored: str) -> Self:
        return cls(tuple(Interval.parse(part) for part in stored.split("; ") if part))

    def in_language(self, language: str) -> str:
        return Listed(self, Message(" or ") if len(self.intervals) == 2 else "; ").in_language(language)
