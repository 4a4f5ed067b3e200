"""The step between uploading a list and adding it, in which its user sees how it was read."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from office.parsing.cells import Cell
from office.parsing.errors import Unreadable
from office.spreadsheets.mapping import ColumnMapping, UnclearColumns
from office.spreadsheets.tables import SheetTable
from office.text import Wording
from underwriting.accounts.column_choices import ColumnChooser, options_of, remembered_choices
from underwriting.accounts.models import User
from underwriting.quotes.form.list_columns import ListColumn
from underwriting.quotes.form.list_upload import FaultyList, ListedRow, notes_on, open_list, refuse_large_list
from underwriting.quotes.form.raw_data import RawFormData
from underwriting.quotes.models import UploadedList

# Puts a table into a form, without the rows of some numbers, and says what became of each. Raises `FaultyList`.
ListTaker = Callable[[SheetTable, RawFormData, Container[int]], list[ListedRow]]

_KEPT_FOR = timedelta(days=1)
_SHOWN_ROWS = 100


class ShownRow(NamedTuple):
    number: int
    listed: ListedRow | None
    cells: list[Cell]


def keep_list(user: User, key: str, file: UploadedFile, replaces: bool) -> UploadedList:
    """Keep a form's file in place of its earlier one, and drop all that were left behind. Raises `Unreadable`."""
    refuse_large_list(file.size or 0)
    UploadedList.objects.filter(uploaded_at__lt=timezone.now() - _KEPT_FOR).delete()
    values = {"content": file.read(), "replaces": replaces, "uploaded_at": timezone.now()}
    return user.uploaded_lists.update_or_create(key=key, defaults=values)[0]


class ListPreview:
    """An uploaded list as it would go into a form. With any `faults` it cannot."""

    def __init__(
        self, upload: UploadedList, product: str, columns: Sequence[ListColumn], raw: RawFormData, take: ListTaker
    ) -> None:
        self.upload, self.columns, self.raw, self._take = upload, columns, raw, take
        self.purpose = f"list:{product}"
        self._read()

    def _read(self) -> None:
        self.table: SheetTable | None = None
        self.chooser: ColumnChooser | None = None
        self.faults: Sequence[Wording] = ()
        self.listed: list[ListedRow] = []
        choices = remembered_choices(self.upload.user, self.purpose)
        try:
            self.table = open_list(bytes(self.upload.content), self.columns, choices)
            self.chooser = self._chooser(self.table.mapping)
            self.listed = self._take(self.table, replace(self.raw, fields=dict(self.raw.fields)), ())
        except Unreadable as error:
            self.faults = [error.message]
            self.chooser = self._chooser(error.mapping) if isinstance(error, UnclearColumns) else None
        except FaultyList as faulty:
            self.faults = faulty.messages

    def _chooser(self, mapping: ColumnMapping) -> ColumnChooser:
        return ColumnChooser("people_column", self.purpose, mapping, options_of(self.columns))

    def choose_columns(self, posted: Mapping[str, object]) -> bool:
        """Read the list anew if the user has changed what its columns mean, or settled them. Tell whether so."""
        if self.chooser is None or not (self.table is None or self.chooser.is_changed_by(posted)):
            return False
        self.chooser.remember(self.upload.user, posted)
        self._read()
        return True

    def add(self, with_repeats: bool) -> None:
        assert self.table is not None
        self._take(self.table, self.raw, set() if with_repeats else {row.number for row in self.repeats})

    @property
    def notes(self) -> list[Wording]:
        return notes_on(self.table) if self.table else []

    @property
    def repeats(self) -> list[ListedRow]:
        return [row for row in self.listed if row.repeat]

    @property
    def new_count(self) -> int:
        return len(self.listed) - len(self.repeats)

    @property
    def rows(self) -> list[ShownRow]:
        """The first rows, and the first of those that repeat another, with the cells under the chooser's columns."""
        if self.table is None:
            return []
        listed = {row.number: row for row in self.listed}
        repeated = {row.number for row in self.repeats[:_SHOWN_ROWS]}
        places = {origin: at for at, origin in enumerate(self.table.origins)}
        shown = []
        for count, row in enumerate(self.table.rows()):
            if count < _SHOWN_ROWS or row.number in repeated:
                cells = [
                    row.cells[places[column.position]] if column.position in places else None
                    for column in self.table.mapping.columns
                ]
                shown.append(ShownRow(row.number, listed.get(row.number), cells))
        return shown
