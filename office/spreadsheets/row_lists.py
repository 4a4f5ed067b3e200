"""The rows that a summary speaks of. There may be a million, so only the first are named."""

from office.text import Counted, Listed, Message, Wording

_NAMED_RUNS = 30


class RowList:
    """Numbers of rows, added in order, and written as `rows 3, 5–9`."""

    def __init__(self) -> None:
        self.count = 0
        self._runs: list[list[int]] = []  # the first and the last number of each
        self._last = 0

    def __bool__(self) -> bool:
        return bool(self.count)

    def add(self, number: int) -> None:
        if number == self._last:
            return
        self.count, self._last = self.count + 1, number
        if self._runs and self._runs[-1][1] == number - 1:
            self._runs[-1][1] = number
        elif len(self._runs) < _NAMED_RUNS:
            self._runs.append([number, number])

    def in_language(self, language: str) -> str:
        runs = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in self._runs)
        named = Message("row {row}", row=runs) if self.count == 1 else Message("rows {rows}", rows=runs)
        unnamed = self.count - sum(last + 1 - first for first, last in self._runs)
        return Listed([named, *more_rows(unnamed)], " ").in_language(language)


def more_rows(count: int) -> list[Wording]:
    return [Counted("and {count} more row", "and {count} more rows", count)] if count else []
