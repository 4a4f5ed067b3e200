"""How the bands of a table cover an input's values: where they overlap, and where they leave gaps."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from math import ceil, floor
from typing import NamedTuple

from office.intervals import Interval

_INFINITY = Decimal("Infinity")


class _Cut(NamedTuple):
    """A place on the number line: just before a value, or just after it."""

    value: Decimal
    after: bool = False


def common_part(bands: Iterable[Interval], whole: bool = False) -> Interval | None:
    """Return the values that every band holds, or None if there are none. `whole` counts only whole numbers."""
    starts, ends = zip(*(_cuts(band, whole) for band in bands), strict=True)
    return _between(max(starts), min(ends), whole)


def overlaps(bands: Iterable[Interval], whole: bool = False) -> Iterator[tuple[Interval, Interval, Interval]]:
    """Yield each band that overlaps an earlier one: the earlier band, the band, and the values that both hold."""
    for reach, band in _neighbours(bands, whole):
        if shared := common_part((reach, band), whole):
            yield reach, band, shared


def gaps(bands: Iterable[Interval], whole: bool = False) -> Iterator[Interval]:
    """Yield the values between bands that none holds. Whole numbers have no gap between 50 and 51."""
    for reach, band in _neighbours(bands, whole):
        if gap := _between(_cuts(reach, whole)[1], _cuts(band, whole)[0], whole):
            yield gap


def _neighbours(bands: Iterable[Interval], whole: bool) -> Iterator[tuple[Interval, Interval]]:
    """Yield each band from the lowest up, paired with the earlier band that reaches furthest."""
    reach = None
    for band in sorted((band for band in bands if common_part([band], whole)), key=lambda band: _cuts(band, whole)):
        if reach is not None:
            yield reach, band
        if reach is None or _cuts(band, whole)[1] > _cuts(reach, whole)[1]:
            reach = band


def _cuts(band: Interval, whole: bool) -> tuple[_Cut, _Cut]:
    start = _Cut(-_INFINITY) if band.low is None else _Cut(band.low, after=not band.includes_low)
    end = _Cut(_INFINITY) if band.high is None else _Cut(band.high, after=band.includes_high)
    return (_before_next_whole(start), _before_next_whole(end)) if whole else (start, end)


def _before_next_whole(cut: _Cut) -> _Cut:
    if cut.value.is_infinite():
        return cut
    return _Cut(Decimal(floor(cut.value) + 1 if cut.after else ceil(cut.value)))


def _between(start: _Cut, end: _Cut, whole: bool) -> Interval | None:
    if start >= end:
        return None
    if whole and end.value.is_finite():
        end = _Cut(Decimal(int(end.value) - 1), after=True)
    low, high = (cut.value if cut.value.is_finite() else None for cut in (start, end))
    return Interval(low, high, includes_low=not start.after, includes_high=end.after or high is None)
