"""Charts laid out for the SVG templates in `templates/charts/`, in whole pixels: a decimal would print with a comma."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from office.text.figures import Number

_BAR, _GAP, _LONGEST_BAR = 15, 9, 430
_MOST_GROUPS = 30  # the table beside a chart has them all
_LEFT, _WIDTH, _BASELINE, _TALLEST = 35, 330, 170, 145


@dataclass(frozen=True, slots=True)
class Bar:
    series: int
    top: int
    length: int
    value: Number


@dataclass(frozen=True)
class BarChart:
    """Horizontal bars from zero: a group for each label, with a bar for each series that has a value there."""

    title: object
    series: Sequence[object]
    rows: Sequence[tuple[object, Sequence[Number | None]]]

    @property
    def _shown(self) -> Sequence[tuple[object, Sequence[Number | None]]]:
        return self.rows[:_MOST_GROUPS]

    @property
    def _places(self) -> list[int]:
        """The series that have any value."""
        return [at for at in range(len(self.series)) if any(values[at] is not None for _, values in self._shown)]

    def __bool__(self) -> bool:
        return any(any(values) for _, values in self._shown)

    @property
    def legend(self) -> list[tuple[int, object]]:
        return [(at, self.series[at]) for at in self._places]

    @property
    def hidden_count(self) -> int:
        return len(self.rows) - len(self._shown)

    @property
    def height(self) -> int:
        return len(self._shown) * (len(self._places) * _BAR + _GAP)

    @property
    def groups(self) -> Iterator[tuple[object, int, list[Bar]]]:
        """Yield each label, the height of its middle, and its bars."""
        places = self._places
        most = max(Fraction(value or 0) for _, values in self._shown for value in values) or 1
        for number, (label, values) in enumerate(self._shown):
            top = number * (len(places) * _BAR + _GAP)
            bars = []
            for order, at in enumerate(places):
                value = values[at]
                if value is not None:
                    length = max(round(_LONGEST_BAR * Fraction(value) / most), 0)
                    bars.append(Bar(at, top + order * _BAR, length, value))
            yield label, top + len(places) * _BAR // 2, bars


@dataclass(frozen=True, slots=True)
class Point:
    label: object
    value: Number
    x: int
    y: int


@dataclass(frozen=True)
class TrendChart:
    """Points at equal steps, of which the last is a forecast, and the straight line that ends in it."""

    title: object
    values: Sequence[tuple[object, Number]]
    line_start: Number

    def _y(self, value: Number) -> int:
        most = max(Fraction(self.line_start), *(Fraction(each) for _, each in self.values))
        return _BASELINE - round(_TALLEST * Fraction(value) / most)

    @property
    def points(self) -> list[Point]:
        step = _WIDTH // (len(self.values) - 1)
        return [Point(label, value, _LEFT + at * step, self._y(value)) for at, (label, value) in enumerate(self.values)]

    @property
    def start_y(self) -> int:
        return self._y(self.line_start)
