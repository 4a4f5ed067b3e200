"""What each column of a file was taken for, as the user is shown it and may change it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from hashlib import sha256
from typing import Any, Self

from office.parsing.cells import Cell
from office.parsing.errors import Unreadable
from office.spreadsheets import phrases
from office.spreadsheets.columns import normalize_heading
from office.spreadsheets.header import Header
from office.spreadsheets.merging import filled_cells

# Given a `ColumnMapping.key`, it returns the user's choices: a column's code, or an empty text, by its position.
Choices = Callable[[str], Mapping[int, str]]

_SAMPLES = 3


def no_choices(key: str) -> Mapping[int, str]:
    return {}


@dataclass(frozen=True, slots=True)
class MappedColumn:
    position: int  # in the file, from 0
    letter: str
    heading: str
    code: str  # empty where it is not used
    is_chosen: bool
    samples: Sequence[Cell]


@dataclass(frozen=True, slots=True)
class ColumnMapping:
    key: str  # the same for all files with the same headings
    columns: Sequence[MappedColumn]

    @classmethod
    def of(cls, header: Header) -> Self:
        rows = [filled_cells(row) for row in header.below]
        columns = []
        for heading in header.headings:
            samples = [row[heading.position] for row in rows if heading.position in row][:_SAMPLES]
            if heading.text or samples:
                known = (heading.position, heading.letter, heading.text, heading.code, heading.is_chosen)
                columns.append(MappedColumn(*known, samples))
        return cls(key_of(header), columns)

    def as_data(self) -> dict[str, Any]:
        columns = [{**asdict(column), "samples": column.samples} for column in self.columns]
        return {"key": self.key, "columns": columns}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(data["key"], [MappedColumn(**column) for column in data["columns"]])


class UnclearColumns(Unreadable):
    """The file could be read, if a person said what its columns mean."""

    def __init__(self, cause: Unreadable, mapping: ColumnMapping) -> None:
        super().__init__(cause.message, cause.code)
        self.mapping = mapping


def key_of(header: Header) -> str:
    """Digest a header's headings. Where it has none, what kind of value each column starts with stands for them."""
    if header.rows:
        shape: object = [list(map(normalize_heading, heading.levels)) for heading in header.headings]
    else:
        first = filled_cells(header.below[0])
        shape = [(at, phrases.is_figure(cell), phrases.is_date(cell)) for at, cell in first.items()]
    return sha256(ascii(shape).encode()).hexdigest()
