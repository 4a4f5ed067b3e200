"""What the parts of a version are called where a check or a difference speaks of them."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from django.db import models

from office.i18n import Translated
from office.text import Listed, Message, Wording
from tariffs.models import Factor, Peril, Rule, TableColumn, TableRow
from tariffs.models.factors import TableLine
from tariffs.models.parts import CodedPart
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Role
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tables import load_heading

_ROLE_NAMES = {
    Role.COEFFICIENT: Message("Coefficient"),
    Role.BASE: Message("Base rate"),
    Role.ADDITION: Message("Addition"),
    Role.TERM: Message("Term factor"),
}


def title_of(part: CodedPart | Peril) -> Wording:
    """Return a part's kind and name: Risk “Fire”."""
    return _titled(part, name_of(part))


def name_of(part: CodedPart | Peril) -> object:
    """Return a part's name. A rule has only its message for one."""
    if isinstance(part, Rule):
        return part.message or part.code
    return getattr(part, "name", "")


def role_name(role: Role) -> Wording:
    """Return what a factor of this role is called, and so what the cells of its table hold."""
    return _ROLE_NAMES[role]


def peril_title(peril: Peril, number: int) -> Wording:
    return title_of(peril) if peril.name else Listed((_kind_of(peril), number), " ")


def label_of(row: models.Model, field: str) -> Wording:
    """Return a field's label, as admin shows it."""
    return Translated(getattr(row._meta.get_field(field), "verbose_name", field), capital=True)


class TableTitles:
    """Names the rows, columns and cells of a factor's table, even those that do not fit its keys."""

    def __init__(self, factor: Factor, facts: Mapping[str, Input]) -> None:
        self._row_keys = [facts.get(code) for code in factor.row_keys]
        self._column_keys = [facts.get(factor.column_key)]

    def name(self, line: TableLine) -> Wording:
        """Return the headings of a row or a column: over 1 up to 3 inclusive."""
        return Listed(self._headings(line), " × ")

    def line(self, line: TableLine) -> Wording:
        """Return the title of a row or a column: Table row “over 1 up to 3 inclusive”."""
        return _titled(line, self.name(line))

    def cell(self, row: TableRow, column: TableColumn | None) -> Wording:
        headings = self._headings(row) + (self._headings(column) if column else [])
        return Message("Cell {place}", place=Listed(map(in_quotes, headings), " × "))

    def _headings(self, line: TableLine) -> list[object]:
        keys: Sequence[Input | None] = self._row_keys if isinstance(line, TableRow) else self._column_keys
        return [_heading_name(key, stored) for key, stored in zip_longest(keys, line.headings) if stored]


def _heading_name(key: Input | None, stored: str) -> object:
    if key is None:
        return stored
    try:
        return key.describe_heading(load_heading(key, stored))
    except ValueError:
        return stored


def _titled(row: models.Model, name: object) -> Wording:
    return Listed((_kind_of(row), in_quotes(name)), " ")


def _kind_of(row: models.Model) -> Wording:
    if isinstance(row, Factor):
        return role_name(Role(row.role))
    return Translated(row._meta.verbose_name or "", capital=True)
