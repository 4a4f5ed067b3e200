"""Which heading of a file is which column of a job."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from office.faults import Code
from office.parsing.choices import normalize
from office.parsing.errors import Unreadable, quoted
from office.spreadsheets.formats.sheet import SheetRow
from office.text import LANGUAGES, Listed, Message, Wording, in_language

_SHORTEST_MISSPELLING = 3
# Only units that leave a number as it is: a sum «тыс. руб.» must not pass for one in roubles.
_PLAIN_UNIT = re.compile(r"(?:, ?| \(| )(?:₽|руб\.?|rub|%)\)?$")


@dataclass(frozen=True, slots=True)
class Column:
    """A heading may be the code, the label in either language, or one of the aliases."""

    code: str
    label: Wording | str
    required: bool = False
    aliases: tuple[Wording | str, ...] = ()


def normalize_heading(heading: str) -> str:
    """As `fold`, and blind to underscores, a closing `*` or `:`, and a unit of roubles or per cent."""
    return _PLAIN_UNIT.sub("", normalize(heading.replace("_", " ")).rstrip("*: "))


class HeaderMatcher:
    """Where two columns share a spelling, a code beats a label, a label an alias, and then the first wins."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.spellings: dict[str, Column] = {}
        self._learn((column, column.code) for column in columns)
        self._learn((column, column.label) for column in columns)
        self._learn((column, alias) for column in columns for alias in column.aliases)

    def _learn(self, names: Iterable[tuple[Column, Wording | str]]) -> None:
        for column, name in names:
            for language in LANGUAGES:
                if spelling := normalize_heading(in_language(name, language)):
                    self.spellings.setdefault(spelling, column)

    def count_in(self, row: SheetRow) -> int:
        """How many different columns the row names."""
        words = (cell for cell in row.cells if isinstance(cell, str) and cell.strip("0123456789.,- "))
        return len(set(map(normalize_heading, words)) & self.spellings.keys())

    def locate(self, header: Sequence[str], harmless: Iterable[str] = ()) -> dict[str, int]:
        """Each column's position. Refuses a header that repeats, misspells or lacks a column.

        A `harmless` heading is never taken for a misspelling.
        """
        positions: dict[str, int] = {}
        faults, misspelt = [], set()
        ignored = set(map(normalize_heading, harmless))
        for position, heading in enumerate(header):
            spelling = normalize_heading(heading)
            column = self.spellings.get(spelling)
            if column and column.code in positions:
                names = {"first": quoted(header[positions[column.code]]), "second": quoted(heading)}
                faults.append(Message("The columns {first} and {second} mean the same. Keep one.", **names))
            elif column:
                positions[column.code] = position
            elif spelling not in ignored and (meant := self._nearly(spelling)):
                misspelt.add(self.spellings[meant].code)
                faults.append(self._misspelling(heading, meant))
        found = misspelt | positions.keys()
        if missing := [column for column in self.columns if column.required and column.code not in found]:
            faults.append(Message("The file lacks these columns: {columns}.", columns=name_columns(missing)))
        if faults:
            raise Unreadable(Listed(faults, " "), Code.REQUIRED if missing else Code.UNKNOWN)
        return positions

    def _nearly(self, spelling: str) -> str | None:
        known = (name for name in self.spellings if len(name) >= _SHORTEST_MISSPELLING)
        return next((name for name in known if _one_slip_apart(spelling, name)), None)

    def _misspelling(self, heading: str, meant: str) -> Message:
        code = self.spellings[meant].code
        return Message(
            "The column {heading} looks like a misspelt {meant}. Correct it, or give it quite another name.",
            heading=quoted(heading),
            meant=quoted(code if normalize_heading(code) == meant else meant),
        )


def name_columns(columns: Iterable[Column]) -> Listed:
    return Listed(Message("“{label}” ({code})", label=column.label, code=column.code) for column in columns)


def _one_slip_apart(typed: str, meant: str) -> bool:
    """One letter is wrong, missing, added, or swapped with its neighbour."""
    if abs(len(typed) - len(meant)) > 1:
        return False
    same = next((at for at, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    if same is None:
        return True
    a, b = typed[same:], meant[same:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
