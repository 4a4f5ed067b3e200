"""The histogram of changes, laid out for an SVG in whole pixels: a decimal would be printed with a comma."""

from collections.abc import Sequence
from dataclasses import dataclass

from office.text import Message, Percent, Wording
from underwriting.portfolio.impact.summary import EDGES, UNCHANGED, Change

_STEP, _GAP, _BASELINE, _TALLEST = 72, 8, 170, 150


@dataclass(frozen=True, slots=True)
class Bar:
    band: Change
    label: str
    words: Wording
    tone: str
    left: int
    height: int
    width: int = _STEP - _GAP

    @property
    def middle(self) -> int:
        return self.left + self.width // 2

    @property
    def top(self) -> int:
        return _BASELINE - self.height


def lay_out(bands: Sequence[Change]) -> list[Bar]:
    """Make a bar for each band."""
    most = max(band.count for band in bands)
    bars = []
    for position, band in enumerate(bands):
        steps = position - UNCHANGED
        height = max(2, _TALLEST * band.count // most) if band.count else 0  # one among a million stays visible
        left = position * _STEP + _GAP // 2
        bars.append(Bar(band, _label(steps), describe_band(position), _tone(steps), left, height))
    return bars


def describe_band(position: int) -> Wording:
    if position == UNCHANGED:
        return Message("No change")
    low, high = _edges(position - UNCHANGED)
    size: Wording = Message("more than {low}", low=Percent(low))
    if high and low:
        size = Message("more than {low}, up to {high}", low=Percent(low), high=Percent(high))
    elif high:
        size = Message("up to {high}", high=Percent(high))
    return Message("A rise: {size}", size=size) if position > UNCHANGED else Message("A fall: {size}", size=size)


def _tone(steps: int) -> str:
    if steps == 0:
        return "same"
    return "higher" if steps > 0 else "lower"


def _label(steps: int) -> str:
    if steps == 0:
        return "0"
    low, high = _edges(steps)
    if high is None:
        return f"> {low}" if steps > 0 else f"< −{low}"
    if steps > 0:
        return f"{low}…{high}"
    return f"−{high}…−{low}" if low else f"−{high}…0"


def _edges(steps: int) -> tuple[int, int | None]:
    """Return the edges of the band so many steps from no change. The outermost has no upper one."""
    position = abs(steps) - 1
    return (0, *EDGES)[position], (*EDGES, None)[position]
