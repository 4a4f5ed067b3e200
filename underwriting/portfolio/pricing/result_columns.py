"""The columns of a batch's result: the file's own, and then the rate, the premium, the error and the warnings."""

from collections.abc import Sequence
from typing import Any

from office.parsing.choices import normalize
from office.spreadsheets.tables import Layout
from office.text import ROUBLES, Message, Money
from tariffs.batches import OVERFLOW, RESULT_COLUMNS

ResultRow = Sequence[Any]

PREMIUM, ERROR, WARNINGS = -3, -2, -1  # their places in a `ResultRow`

_LABELS = (Message("Rate"), Message("Premium"), Message("Error"), Message("Warnings"))


class ResultColumns:
    """The file's own columns without an earlier result's, followed by the new result."""

    def __init__(self, layout: Layout, language: str | None = None) -> None:
        """Without a `language`, the result's columns are headed by their codes, as programs expect."""
        known, earlier = set(layout.positions.values()), _earlier_result(layout.header)
        self.kept: list[int] = []  # their positions in the file
        self.header: list[str] = []
        self.passed_through: list[str] = []
        self.replaced: list[str] = []
        for position, name in enumerate(layout.header):
            if position not in known and position in earlier:
                self.replaced.append(name)
                continue
            self.kept.append(position)
            self.header.append(layout.titles[position] if position < layout.width else OVERFLOW)
            if position not in known:
                self.passed_through.append(name or layout.letter(position))
        self.header += [label.in_language(language) for label in _LABELS] if language else RESULT_COLUMNS
        self._money = [PREMIUM]
        unit = layout.units.get("sum_insured")
        if "sum_insured" in layout.positions and (unit is None or unit.multiplier == 1):
            self._money.append(self.kept.index(layout.positions["sum_insured"]))

    def with_money(self, row: ResultRow, currency: str = ROUBLES) -> ResultRow:
        """Mark a priced row's sum and premium as money. A refused row's sum must not be rounded into a readable one."""
        if row[ERROR] is not None:
            return row
        cells = list(row)
        for position in self._money:
            if cells[position] is not None:
                cells[position] = Money(cells[position], currency)
        return cells


def _earlier_result(header: Sequence[str]) -> set[int]:
    """Find an earlier result's columns.

    Labels count only as the first three together, since a lone «Премия» is the user's own. So are warnings that do not
    follow the error.
    """
    names = [normalize(name) for name in header]
    *codes, warnings = RESULT_COLUMNS
    *labels, warnings_label = (normalize(label.in_language("ru")) for label in _LABELS)
    found = {position for position, name in enumerate(names) if name in codes}
    for position, name in enumerate(names):
        if names[position : position + len(labels)] == labels:
            found.update(range(position, position + len(labels)))
        if name in (warnings, warnings_label) and position - 1 in found:
            found.add(position)
    return found
