"""The rows of a table as boxes, to find those that overlap or are hidden without comparing each with each.

Each key's values are cut into numbered pieces, so that a heading is a run of pieces, and a row a box of such runs.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from office.coverage import common_part
from office.intervals import Interval
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.tables import TableHeading

Run = tuple[int, int]  # the first piece, and the one after the last
Box = tuple[Run, ...]

MISSING = -1  # the piece of a fact that is not known, which only `*` holds
_EMPTY: Run = (0, 0)


class Axis:
    """Numbers the pieces of one key's values."""

    def __init__(self, key: Input, headings: Iterable[TableHeading]) -> None:
        self.runs: dict[TableHeading, Run] = {code: (at, at + 1) for at, code in enumerate(key.choices)}
        size = len(self.runs)
        if key.type is not InputType.CHOICE:
            is_whole = key.type is InputType.WHOLE
            cuts = {band: _cuts(band, is_whole) for band in set(headings) if isinstance(band, Interval)}
            pieces = {cut: at for at, cut in enumerate(sorted({cut for pair in cuts.values() for cut in pair}))}
            self.runs = {band: (pieces[pair[0]], pieces[pair[1]]) if pair else _EMPTY for band, pair in cuts.items()}
            size = len(pieces)
        self.runs[None] = (MISSING, size + 1)


def _cuts(band: Interval, is_whole: bool) -> tuple[tuple[Decimal, bool], ...]:
    """Return where a band starts and ends: each a number, and whether just after it. Nothing if it holds no value."""
    held = common_part([band], is_whole)
    if held is None:
        return ()
    start = (Decimal("-Infinity"), False) if held.low is None else (held.low, not held.includes_low)
    if held.high is None:
        return start, (Decimal("Infinity"), False)
    return start, (held.high + 1, False) if is_whole else (held.high, held.includes_high)


class BoxIndex:
    """Finds the boxes that meet a given one. It groups them by their run on one axis after another."""

    def __init__(self, boxes: Sequence[Box], positions: Sequence[int] | None = None, axis: int = 0) -> None:
        groups: dict[Run, list[int]] = defaultdict(list)
        for position in range(len(boxes)) if positions is None else positions:
            groups[boxes[position][axis]].append(position)
        self.axis = axis
        is_last = not boxes or axis == len(boxes[0]) - 1
        self.groups = {run: group if is_last else BoxIndex(boxes, group, axis + 1) for run, group in groups.items()}
        self.starred = [run for run in groups if run[0] == MISSING]
        self.runs = sorted(run for run in groups if run[0] != MISSING and run != _EMPTY)
        self.starts = [start for start, _ in self.runs]
        self.reach = list(accumulate((end for _, end in self.runs), max))  # of the runs up to each

    def meeting(self, box: Box) -> Iterator[int]:
        """Yield the positions of the boxes that share a point with this one."""
        start, end = box[self.axis]
        runs = list(self.starred)
        at = bisect_right(self.starts, end - 1) - 1
        while at >= 0 and self.reach[at] > start:
            if self.runs[at][1] > start:
                runs.append(self.runs[at])
            at -= 1
        for run in runs:
            group = self.groups[run]
            yield from group.meeting(box) if isinstance(group, BoxIndex) else group


def is_empty(box: Box) -> bool:
    return _EMPTY in box


def where_missing(box: Box) -> Box:
    """Narrow each `*` of a box to the missing fact. Rows that hide a box there hide it wherever it has `*`."""
    return tuple((MISSING, MISSING + 1) if run[0] == MISSING else run for run in box)


def is_covered(box: Box, others: Sequence[Box]) -> bool:
    """Tell whether the other boxes together hold every point of this one."""
    remainders = [(box, 0)]  # each with the first of the others that is yet to be taken from it
    while remainders:
        rest, first = remainders.pop()
        for at in range(first, len(others)):
            if all(a < d and c < b for (a, b), (c, d) in zip(rest, others[at], strict=True)):
                remainders += ((part, at + 1) for part in _without(rest, others[at]))
                break
        else:
            return False
    return True


def _without(box: Box, other: Box) -> Iterator[Box]:
    """Yield the boxes that remain of one when another, which meets it, is taken away."""
    runs = list(box)
    for axis, ((start, end), (other_start, other_end)) in enumerate(zip(box, other, strict=True)):
        for remainder in ((start, other_start), (other_end, end)):
            if remainder[0] < remainder[1]:
                yield (*runs[:axis], remainder, *runs[axis + 1 :])
        runs[axis] = (max(start, other_start), min(end, other_end))
