"""What a user says that the columns of a file mean. It is remembered for their next file with the same headings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from office.spreadsheets.columns import Column
from office.spreadsheets.mapping import Choices, ColumnMapping, MappedColumn
from office.text import Wording
from underwriting.accounts.models import User

Option = tuple[str, Wording | str]  # a column's code and label


def remembered_choices(user: User, purpose: str) -> Choices:
    """Return a look-up of a user's choices by a header's key. A `purpose` is a kind of file for one product."""

    def choices(key: str) -> Mapping[int, str]:
        stored = user.column_choices.filter(purpose=purpose, key=key).first()
        return dict(stored.meanings) if stored else {}

    return choices


def options_of(columns: Iterable[Column]) -> list[Option]:
    return [(column.code, column.label) for column in columns]


@dataclass(frozen=True, slots=True)
class ColumnChooser:
    """The drop-downs above a file's columns, as `columns/table.html` shows them."""

    name: str  # their fields are `NAME.POSITION`
    purpose: str
    mapping: ColumnMapping
    options: Sequence[Option]

    @property
    def fields(self) -> list[tuple[MappedColumn, str]]:
        return [(column, f"{self.name}.{column.position}") for column in self.mapping.columns]

    @property
    def sample_rows(self) -> list[list[object]]:
        height = max((len(column.samples) for column in self.mapping.columns), default=0)
        columns = [[*column.samples, *[None] * height] for column in self.mapping.columns]
        return [[samples[row] for samples in columns] for row in range(height)]

    def is_changed_by(self, posted: Mapping[str, object]) -> bool:
        return any(self._posted(posted, column, name) != column.code for column, name in self.fields)

    def remember(self, user: User, posted: Mapping[str, object]) -> None:
        meanings = [(column.position, self._posted(posted, column, name)) for column, name in self.fields]
        user.column_choices.update_or_create(
            purpose=self.purpose, key=self.mapping.key, defaults={"meanings": meanings}
        )

    def _posted(self, posted: Mapping[str, object], column: MappedColumn, name: str) -> str:
        code = posted.get(name)
        return str(code) if code == "" or any(code == known for known, _ in self.options) else column.code
