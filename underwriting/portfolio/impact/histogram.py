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
    most = max(1, *(band.count for band in bands))
    return [
        Bar(
            band,
            _label(position - UNCHANGED),
            describe_band(position),
            tone="same" if position == UNCHANGED else "lower" if position < UNCHANGED else "higher",
            left=position * _STEP + _GAP // 2,
            height=max(2, _TALLEST * band.count // most) if band.count else 0,  # one among a million stays visible
        )
        for position, band in enumerate(bands)
    ]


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


def _label(steps: int) -> str:
    if not steps:
        return "0"
    low, high = _edges(steps)
    if steps > 0:
        return f"{low}…{high}" if high else f"> {low}"
    return f"−{high}…{f'−{low}' if low else 0}" if high else f"< −{low}"


def _edges(steps: int) -> tuple[int, int | None]:
    return (0, *EDGES)[abs(steps) - 1], (*EDGES, None)[abs(steps) - 1]
