"""The two versions that are compared, and how their rows are matched with each other."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db import models

from tariffs.models import Version
from tariffs.rating.phrases import abridged
from tariffs.versions.compiling import compile_facts, load_cells, with_parts

Change = tuple[object, object, object]  # a label, and the values before and after; None where there is none

_Row = TypeVar("_Row", bound=models.Model)

_SHORT_LIST = 50


class Side:
    """One of the two versions, loaded."""

    def __init__(self, version: Version) -> None:
        self.version = with_parts(version.pk)
        self.facts = compile_facts(self.version)
        self.cells = load_cells(row__factor__version=version)

    def parts(self, kind: str) -> Sequence[Any]:
        """Return the version's `risks`, `inputs` and so on."""
        return list(getattr(self.version, kind).all())


def pair_rows(
    old: Iterable[_Row], new: Iterable[_Row], key: Callable[[_Row], object], renamed: bool = False
) -> list[tuple[_Row | None, _Row | None]]:
    """Pair each new row with the old one that it was, and then list the old rows that are gone.

    With `renamed`, as many rows gone as there are new are taken for the same rows under other keys:
    a band whose edge moved is one change, not a row removed and another added.
    """
    new = list(new)
    waiting: dict[object, list[_Row]] = {}
    for row in old:
        waiting.setdefault(key(row), []).append(row)
    matches = [waiting[key(row)].pop(0) if waiting.get(key(row)) else None for row in new]
    gone = deque(row for rows in waiting.values() for row in rows)
    if renamed and len(gone) == sum(match is None for match in matches):
        matches = [match or gone.popleft() for match in matches]
    return [*zip(matches, new, strict=True), *((row, None) for row in gone)]


def compare_order(
    label: object, old: Iterable[_Row], pairs: Iterable[tuple[_Row | None, _Row | None]], name: Callable[[_Row], object]
) -> Iterator[Change]:
    """Compare the order of the rows that both versions have. A long list is shown from the first row that moved."""
    after = [was for was, now in pairs if was and now]
    kept = {row.pk for row in after}
    before = [row for row in old if row.pk in kept]
    for place, (was, now) in enumerate(zip(before, after, strict=True)):
        if was is not now:
            start = place if len(before) > _SHORT_LIST else 0
            yield label, abridged(map(name, before[start:]), "; "), abridged(map(name, after[start:]), "; ")
            return
