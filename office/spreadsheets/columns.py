"""The columns that a reader expects, and the headings that name them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from office.parsing.choices import in_one_alphabet, normalize
from office.parsing.units import Unit, split_heading
from office.spreadsheets.formats.sheet import SheetRow
from office.text import LANGUAGES, Listed, Message, Wording, in_language

NO_COLUMN = "-"  # a heading that ends in `[-]` names no column, as one that ends in `[start]` names that one

_SHORTEST_MISSPELLING = 3
_LONGEST_HEADING = 500
# Only units that leave a number as it is: a mileage in «тыс. км» must not pass for one in kilometres.
_PLAIN_UNIT = re.compile(r"(?:, ?| \(| )(?:₽|руб\.?|rub|%|чел\.?|шт\.?)\)?$")
_PINNED = re.compile(r"(?P<words>.*?) ?\[(?P<code>[\w.-]+)\]")


class Holds(Enum):
    """What a column holds, as far as that tells a row of data from a total or a caption."""

    ANYTHING = auto()
    DATE = auto()
    NAME = auto()  # of a person or an object


@dataclass(frozen=True, slots=True)
class Column:
    """An expected column. Its heading may be the code, the label in either language, or one of the aliases."""

    code: str
    label: Wording | str
    required: bool = False
    aliases: tuple[Wording | str, ...] = ()
    usual_headings: tuple[str, ...] = ()  # such as «Сумма»: one counts only where no other heading names the column
    holds: Holds = Holds.ANYTHING
    unit: Unit | None = None  # of a column of money: what its figures are in, unless the file says otherwise


class Match(NamedTuple):
    column: Column
    is_usual: bool = False  # by one of its `usual_headings`


def normalize_heading(heading: str) -> str:
    """Normalize a heading, also dropping underscores, a closing `*` or `:`, and a unit such as roubles or per cent."""
    return _PLAIN_UNIT.sub("", normalize(heading.replace("_", " ")).rstrip("*: "))


def split_pin(heading: str) -> tuple[str, str]:
    """Split a heading such as `Limit [sum_insured]` into its words and the code in brackets, which may be empty."""
    pinned = _PINNED.fullmatch(heading) if heading.endswith("]") else None
    return (pinned["words"], pinned["code"]) if pinned else (heading, "")


class HeaderMatcher:
    """Tells which column a heading names.

    Where two columns share a spelling, a code beats a label, a label an alias, and then the first wins.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.by_code = {column.code: column for column in columns}
        self._spellings: dict[str, Match] = {}
        for column in columns:
            self._add_spellings([column.code], Match(column))
        for column in columns:
            self._add_spellings([column.label], Match(column))
        for column in columns:
            self._add_spellings(column.aliases, Match(column))
        for column in columns:
            self._add_spellings(column.usual_headings, Match(column, is_usual=True))
        self._look_alikes = {in_one_alphabet(spelling): spelling for spelling in reversed(self._spellings)}
        self._matches: dict[str, Match | None] = {}

    def _add_spellings(self, names: Iterable[Wording | str], match: Match) -> None:
        for name in names:
            for language in LANGUAGES:
                if spelling := normalize_heading(in_language(name, language)):
                    self._spellings.setdefault(spelling, match)

    def match(self, heading: str) -> Match | None:
        if len(heading) > _LONGEST_HEADING:
            return None
        if heading not in self._matches:
            self._matches[heading] = self._find(heading)
        return self._matches[heading]

    def _find(self, heading: str) -> Match | None:
        code = split_pin(heading)[1]
        if code in self.by_code:
            return Match(self.by_code[code])
        if found := self._spelled(heading):
            return found
        words, unit = split_heading(heading)
        found = self._spelled(words) if unit else None
        return found if found and found.column.unit else None

    def _spelled(self, heading: str) -> Match | None:
        spelling = normalize_heading(heading)
        if spelling not in self._spellings:
            spelling = self._look_alikes.get(in_one_alphabet(spelling), "")
        return self._spellings.get(spelling)

    def code_for(self, heading: str) -> str:
        """Return the code of the column that a heading names, or an empty text."""
        found = self.match(heading)
        return found.column.code if found else ""

    def title_for(self, column: Column, label: Wording | str, language: str) -> str:
        """Title a column by a label; or by its code, where the label would be read back as another column."""
        title = in_language(label, language)
        return title if self.code_for(title) == column.code else column.code

    def count_in(self, row: SheetRow) -> int:
        """Count the different columns that the row names."""
        words = (cell for cell in row.cells if isinstance(cell, str) and cell.strip("0123456789.,- "))
        return len(set(map(self.code_for, words)) - {""})

    def misspelt(self, heading: str) -> tuple[Column, str] | None:
        """Find the column that a heading is a slip away from, and the spelling that was meant."""
        typed = in_one_alphabet(normalize_heading(split_heading(heading)[0]))
        for look_alike, spelling in self._look_alikes.items():
            column, is_usual = self._spellings[spelling]
            if not is_usual and len(spelling) >= _SHORTEST_MISSPELLING and _one_slip_apart(typed, look_alike):
                return column, column.code if normalize_heading(column.code) == spelling else spelling
        return None


def name_columns(columns: Iterable[Column]) -> Listed:
    return Listed(Message("“{label}” ({code})", label=column.label, code=column.code) for column in columns)


def _one_slip_apart(typed: str, meant: str) -> bool:
    """Tell whether one letter is wrong, missing, added, or swapped with its neighbour."""
    if abs(len(typed) - len(meant)) > 1 or typed == meant:
        return False
    while typed and typed[:1] == meant[:1]:
        typed, meant = typed[1:], meant[1:]
    is_wrong = typed[1:] == meant[1:]
    is_added = typed[1:] == meant
    is_missing = typed == meant[1:]
    is_swapped = typed[:2] == meant[:2][::-1] and typed[2:] == meant[2:]
    return is_wrong or is_added or is_missing or is_swapped
