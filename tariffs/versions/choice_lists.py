"""Reads a list of choices from pasted text or a spreadsheet, and writes one.

A line holds the Russian name, then the English name and the code, which may be left out. Under a header the
columns may stand in any order.
"""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from io import BytesIO, StringIO
from itertools import islice

from django.core.exceptions import ValidationError

from office.i18n import Translated, localize
from office.parsing.cells import cell_text, refuse_broken
from office.parsing.choices import normalize
from office.parsing.errors import Unreadable, quoted
from office.parsing.text import read_text
from office.spreadsheets import limits, writing
from office.spreadsheets.columns import Column, HeaderMatcher
from office.spreadsheets.formats.sheet import SheetRow
from office.spreadsheets.headings import check_headings, read_headings
from office.spreadsheets.merging import filled_rows
from office.spreadsheets.sheets import open_sheets
from office.spreadsheets.tables import read_sheet
from office.text import Counted, Listed, Message, Text, Wording
from tariffs.models import Choice, Input
from tariffs.models.parts import MAX_PART_NAME_LENGTH
from tariffs.rating.limits import MAX_CHOICES
from tariffs.versions.choices import ListedChoice

MAX_BYTES = 10 * limits.MEGABYTE  # a list is read while its user waits

_COLUMNS = (
    Column("name_ru", Text("Название", "Name"), required=True, aliases=("Наименование", "Вариант", "Choice")),
    Column("name_en", Text("Название по-английски", "Name in English"), aliases=("English name", "English")),
    Column("code", Text("Код", "Code")),
)


@dataclass(frozen=True, slots=True)
class ChoiceList:
    """With any fault the list may not be used. Notes say what was skipped."""

    choices: Sequence[ListedChoice] = ()
    faults: Sequence[Wording] = ()
    notes: Sequence[Wording] = ()


def read_pasted_choices(text: str) -> ChoiceList:
    """Read lines whose cells are parted by tabs, as a spreadsheet copies them. Commas belong to the names."""
    try:
        quotation_mark = '"' if _is_quoted_by_spreadsheet(text) else None
        lines = list(csv.reader(StringIO(text, newline=""), delimiter="\t", quotechar=quotation_mark))
    except csv.Error:
        return ChoiceList(faults=[Message("This text is not a list with one choice on each line.")])
    rows = [SheetRow(number, list(cells)) for number, cells in enumerate(lines, 1) if "".join(cells).strip()]
    matcher = HeaderMatcher(_COLUMNS)
    if not rows or not matcher.count_in(rows[0]):
        return _read_rows(rows, None)
    headings = read_headings(rows[:1], matcher)
    try:
        check_headings(headings, matcher)
    except Unreadable as error:
        return ChoiceList(faults=[error.message])
    return _read_rows(rows[1:], {heading.code: heading.position for heading in headings if heading.column})


def read_choice_file(content: bytes) -> ChoiceList:
    """Read the first sheet that has a header, or else the first that is filled."""
    matcher = HeaderMatcher(_COLUMNS)
    try:
        if len(content) > MAX_BYTES:
            raise limits.too_large(MAX_BYTES)
        sheets = [sheet for sheet in open_sheets(content, matcher.count_in) if not sheet.hidden]
        for sheet in sheets:
            if any(matcher.count_in(row) for row in islice(sheet.rows(), limits.MAX_TITLE_ROWS)):
                table = read_sheet(sheet, _COLUMNS)
                return _read_rows(table.rows(), dict(table.positions), table.notes)
        for sheet in sheets:
            rows = list(islice(filled_rows(sheet), MAX_CHOICES + 1))
            if rows:
                return _read_rows(rows, None)
    except Unreadable as error:
        return ChoiceList(faults=[error.message])
    return _read_rows([], None)


def choices_as_xlsx(owner: Input) -> bytes:
    header = [writing.OutputColumn(localize(column.label), width=40, number_format="@") for column in _COLUMNS]
    rows = owner.choices.values_list(*ListedChoice._fields)
    file = BytesIO()
    writing.write_xlsx(file, [writing.OutputSheet(str(owner), header, rows)])
    return file.getvalue()


def _is_quoted_by_spreadsheet(text: str) -> bool:
    """Tell whether quotation marks wrap cells, and are not a part of names such as `"Volga" Ltd`."""
    try:
        list(csv.reader(StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        return False
    return True


def _read_rows(rows: Iterable[SheetRow], positions: dict[str, int] | None, notes: Sequence[Wording] = ()) -> ChoiceList:
    """Read the lines of a list. `positions` are those of the columns, and None where there is no header."""
    choices: dict[str, ListedChoice] = {}  # by the code, or else by the name
    faults: list[Wording] = []
    repeats = 0
    for count, row in enumerate(rows):
        if count == MAX_CHOICES:
            return ChoiceList(faults=[Message("A list may have at most {limit} choices.", limit=MAX_CHOICES)])
        try:
            choice = _read_row(row, positions)
            first = choices.setdefault(choice.code or f" {normalize(choice.name_ru)}", choice)
            if normalize(first.name_ru) != normalize(choice.name_ru):
                why = Message("the code {code} is given to “{name}” too.", code=choice.code, name=first.name_ru)
                raise Unreadable(why)
            repeats += first is not choice
        except Unreadable as error:
            faults.append(Message("Line {place}: {why}", place=str(row.number), why=error.message))
    if not choices and not faults:
        faults.append(Message("The list is empty."))
    if repeats:
        skipped = Counted("{count} repeated line", "{count} repeated lines", repeats)
        notes = [*notes, Message("Skipped: {what}.", what=skipped)]
    return ChoiceList(list(choices.values()), faults, notes)


def _read_row(row: SheetRow, positions: dict[str, int] | None) -> ListedChoice:
    if positions is None:
        positions = {name: position for position, name in enumerate(ListedChoice._fields)}
        if any(map(cell_text, row.cells[len(positions) :])):
            raise Unreadable(Message("a line has at most three cells: the name, the English name and the code."))
    texts = dict.fromkeys(ListedChoice._fields, "")
    for name, position in positions.items():
        if position < len(row.cells):
            refuse_broken(row.cells[position])
            texts[name] = read_text(cell_text(row.cells[position]), MAX_PART_NAME_LENGTH)
    choice = ListedChoice(texts["name_ru"], texts["name_en"], texts["code"].lower())
    if not choice.name_ru:
        raise Unreadable(Message("the name is empty."))
    try:
        Choice._meta.get_field("code").run_validators(choice.code)
    except ValidationError as error:
        why = Message("{value} cannot be a code.", value=quoted(texts["code"]))
        raise Unreadable(Listed((why, Translated(error)), " ")) from error
    return choice
