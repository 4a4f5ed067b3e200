"""Matching a file's headings to the columns that its reader expects."""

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
    """An expected column. Its heading may be the code, the label in either language, or one of the aliases."""

    code: str
    label: Wording | str
    required: bool = False
    aliases: tuple[Wording | str, ...] = ()


def normalize_heading(heading: str) -> str:
    """Normalize a heading, also dropping underscores, a closing `*` or `:`, and a unit of roubles or per cent."""
    return _PLAIN_UNIT.sub("", normalize(heading.replace("_", " ")).rstrip("*: "))


class HeaderMatcher:
    """Finds the expected columns in a header.

    Where two columns share a spelling, a code beats a label, a label an alias, and then the first wins.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.spellings: dict[str, Column] = {}
        for column in columns:
            self._add_spelling(column, column.code)
        for column in columns:
            self._add_spelling(column, column.label)
        for column in columns:
            for alias in column.aliases:
                self._add_spelling(column, alias)

    def _add_spelling(self, column: Column, name: Wording | str) -> None:
        for language in LANGUAGES:
            spelling = normalize_heading(in_language(name, language))
            if spelling:
                self.spellings.setdefault(spelling, column)

    def title_for(self, column: Column, label: Wording | str, language: str) -> str:
        """Title a column by a label; or by its code, where the label would be read back as another column."""
        title = in_language(label, language)
        read_back = self.spellings.get(normalize_heading(title))
        return title if read_back and read_back.code == column.code else column.code

    def count_in(self, row: SheetRow) -> int:
        """Count the different columns that the row names."""
        words = (cell for cell in row.cells if isinstance(cell, str) and cell.strip("0123456789.,- "))
        return len(set(map(normalize_heading, words)) & self.spellings.keys())

    def locate(self, header: Sequence[str], harmless: Iterable[str] = ()) -> dict[str, int]:
        """Find each column's position. Refuses a header that repeats, misspells or lacks a column.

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
            elif spelling not in ignored and (meant := self._find_similar(spelling)):
                misspelt.add(self.spellings[meant].code)
                faults.append(self._misspelling(heading, meant))
        found = misspelt | positions.keys()
        missing = [column for column in self.columns if column.required and column.code not in found]
        if missing:
            faults.append(Message("The file lacks these columns: {columns}.", columns=name_columns(missing)))
        if faults:
            raise Unreadable(Listed(faults, " "), Code.REQUIRED if missing else Code.UNKNOWN)
        return positions

    def _find_similar(self, spelling: str) -> str | None:
        """Find the known spelling that this one is a slip away from."""
        for known in self.spellings:
            if len(known) >= _SHORTEST_MISSPELLING and _one_slip_apart(spelling, known):
                return known
        return None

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
    """Tell whether one letter is wrong, missing, added, or swapped with its neighbour."""
    if abs(len(typed) - len(meant)) > 1:
        return False
    while typed and typed[:1] == meant[:1]:
        typed, meant = typed[1:], meant[1:]
    is_wrong = typed[1:] == meant[1:]
    is_added = typed[1:] == meant
    is_missing = typed == meant[1:]
    is_swapped = typed[:2] == meant[:2][::-1] and typed[2:] == meant[2:]
    return is_wrong or is_added or is_missing or is_swapped
