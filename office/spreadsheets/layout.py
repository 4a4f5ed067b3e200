"""Where a table's columns are: all that is needed to read its rows, here or in another process."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from typing import Any, TypeVar

from xlsxwriter.utility import xl_col_to_name

from office.faults import Code
from office.parsing.cells import Cell, is_blank, is_placeholder
from office.parsing.conventions import Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.units import Unit
from office.spreadsheets.formats.sheet import SheetRow
from office.text import Listed, Message, Wording

T = TypeVar("T")

SHIFTED = Message(
    "the row has more cells than the header. A value that holds the separator, "
    "such as a decimal comma, must stand in quotation marks."
)


@dataclass(frozen=True, kw_only=True)
class Layout:
    sheet: str  # empty for CSV
    header_row: int  # the last one; 0 where the table has no header
    header: tuple[str, ...]  # as in the file, without its empty columns
    titles: tuple[str, ...]  # the header for a file that is written from this one, and must be read back alike
    origins: tuple[int, ...]  # where each column stands in the file, from 0
    positions: Mapping[str, int]  # where each of the expected columns stands in `header` and in a row's cells
    units: Mapping[str, Unit]  # of the columns of money for which the file names one
    width: int  # a row of a CSV file that fills more cells than this has shifted
    conventions: Conventions  # settled from the whole file

    @property
    def other_columns(self) -> list[str]:
        """The headings that are none of the expected columns. One that is blank goes by its letter."""
        known = set(self.positions.values())
        return [name or self.letter(at) for at, name in enumerate(self.header) if at not in known]

    def conventions_of(self, code: str) -> Conventions:
        """Return the file's conventions, with the unit of this column."""
        return self._conventions_with_units.get(code, self.conventions)

    @cached_property
    def _conventions_with_units(self) -> dict[str, Conventions]:
        return {code: replace(self.conventions, unit=unit) for code, unit in self.units.items()}

    def letter(self, position: int) -> str:
        return str(xl_col_to_name(self.origins[position]))

    def check(self, row: SheetRow) -> None:
        """Refuse a row whose values cannot be told apart. `record` and `read` do this themselves."""
        if self.width < len(row.cells) and not all(map(is_blank, row.cells[self.width :])):
            raise Unreadable(self.fault(row.number, None, SHIFTED))

    def record(self, row: SheetRow) -> dict[str, Cell]:
        """Return the row's filled cells, by the codes of the expected columns."""
        self.check(row)
        return {code: row.cells[at] for code, at in self.positions.items() if not is_blank(row.cells[at])}

    def read(self, row: SheetRow, code: str, reader: Callable[[object, Conventions], T]) -> T | None:
        """Read a cell through one of the `read_…` functions. An empty cell, a dash or no column gives None."""
        self.check(row)
        cell = row.cells[self.positions[code]] if code in self.positions else None
        if is_blank(cell):
            return None
        try:
            return reader(cell, self.conventions_of(code))
        except Unreadable as error:
            if is_placeholder(cell):
                return None
            raise Unreadable(self.fault(row.number, code, error.message), error.code) from None

    def require(self, row: SheetRow, code: str, reader: Callable[[object, Conventions], T]) -> T:
        """Read a cell as `read` does, but refuse an empty one."""
        value = self.read(row, code, reader)
        if value is None or value == "":
            raise Unreadable(self.fault(row.number, code, Message("the cell is empty.")), Code.REQUIRED)
        return value

    def fault(self, row: int, column: str | int | None, why: Wording) -> Wording:
        """Put the place before a reason: `Sheet “June”, row 7, column D “Sum”: <why>`."""
        return Listed((self.place(row, column), why), ": ")

    def place(self, row: int, column: str | int | None = None) -> Wording:
        """Name a row, or one of its cells. The column is a code, or a position in the header."""
        where: Wording = Message("Row {row}", row=str(row))
        if self.sheet:
            where = Message("Sheet {sheet}, row {row}", sheet=quoted(self.sheet), row=str(row))
        position = self.positions.get(column) if isinstance(column, str) else column
        if position is None:
            return where
        heading = quoted(self.header[position])
        return Listed((where, Message("column {letter} {heading}", letter=self.letter(position), heading=heading)))

    def as_data(self) -> dict[str, Any]:
        """Convert the layout to what JSON can hold. `from_data` is the inverse."""
        data = {field.name: getattr(self, field.name) for field in fields(Layout)}
        return data | {"conventions": asdict(self.conventions)}

    @staticmethod
    def from_data(data: Mapping[str, Any]) -> "Layout":
        """Rebuild a layout from `as_data`. Release 1.0.0 stored neither titles nor units."""
        tuples = {name: tuple(data.get(name, data["header"])) for name in ("header", "titles", "origins")}
        units = {code: Unit(*unit) for code, unit in data.get("units", {}).items()}
        return Layout(**{**data, **tuples, "units": units, "conventions": Conventions(**data["conventions"])})
