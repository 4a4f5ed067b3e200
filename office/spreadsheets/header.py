"""Finding a table's header among the first rows of a sheet. It may have several rows, or none."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from office.parsing.cells import cell_text
from office.spreadsheets import limits, phrases
from office.spreadsheets.columns import HeaderMatcher, Holds
from office.spreadsheets.formats.sheet import SheetRow
from office.spreadsheets.headings import Heading, read_headings
from office.spreadsheets.merging import filled_cells, merges_of

_MOST_ROWS = 4


@dataclass(frozen=True, slots=True)
class Header:
    titles: Sequence[SheetRow]  # the rows above it
    rows: Sequence[SheetRow]
    below: Sequence[SheetRow]  # the first rows below it
    headings: list[Heading]
    is_guess: bool = False  # it names no column, and a person must say what they mean

    @property
    def last_number(self) -> int:
        """The number of the last row that is not the table's body."""
        return max((row.number for row in (*self.titles, *self.rows)), default=0)


def find_header(top: Sequence[SheetRow], matcher: HeaderMatcher) -> Header:
    """Find the rows that name the most columns. With no columns to look for, take the first that has two cells."""
    counts = [matcher.count_in(row) for row in top[: limits.MAX_TITLE_ROWS + 1]]
    if not any(counts):
        return _list_of_names(top, matcher) or _first_wide_row(top, matcher)
    starts = [start for start in range(len(counts)) if any(counts[start : start + _MOST_ROWS])]
    return max((_header_from(top, start, matcher) for start in starts), key=_score)


def _score(header: Header) -> tuple[int, int, int]:
    """Prefer more known columns; then more headed ones, unless a lone title adds them; then fewer rows."""
    known = {heading.code for heading in header.headings if heading.column}
    is_title = len(filled_cells(header.rows[0])) == 1
    headed = 0 if is_title else sum(bool(heading.text) for heading in header.headings)
    return len(known), headed if len(header.rows) > 1 or len(known) > 1 else min(headed, 1), -len(header.rows)


def _header_from(top: Sequence[SheetRow], start: int, matcher: HeaderMatcher) -> Header:
    rows, end = [top[start]], start + 1
    headings = read_headings(rows, matcher)
    for at in range(start + 1, min(len(top), start + _MOST_ROWS + 1)):
        if numbers_columns(top[at]) and any(map(_holds_units, top[at + 1 : at + 2])):
            continue
        taller = read_headings([*rows, top[at]], matcher)
        if not _goes_on(rows, top[at], headings, taller):
            break
        rows, headings, end = [*rows, top[at]], taller, at + 1
    return Header(top[:start], top[start:end], top[end:], headings)


def _goes_on(rows: Sequence[SheetRow], row: SheetRow, headings: Sequence[Heading], taller: Sequence[Heading]) -> bool:
    """Tell whether a row belongs to the header above it, whose headings would then be the `taller` ones."""
    if _holds_units(row):
        return True
    if any(rows[0].number <= merge.top < row.number for merge in merges_of(row)):
        return True
    cells = [cell for each in (*rows, row) for cell in filled_cells(each).values()]
    is_form = any(cell_text(cell).endswith(":") for cell in filled_cells(rows[0]).values())  # «Риск: | Смерть»
    if is_form or row.number != rows[-1].number + 1 or any(map(phrases.is_figure, cells)):
        return False
    known, headed = {heading.code for heading in headings}, {heading.position for heading in headings if heading.text}
    own = filled_cells(row)
    interlocks = bool(own.keys() - headed) and bool(headed - own.keys())  # each row fills the other's gaps
    for heading in taller:
        if (
            interlocks
            and heading.column
            and heading.column.holds is Holds.NAME
            and heading.text == cell_text(own.get(heading.position))
        ):
            return True
        is_new = heading.code not in known
        if heading.column and is_new and (heading.column.required or heading.position not in headed):
            return True
    return False


def _holds_units(row: SheetRow) -> bool:
    cells = [cell for cell in filled_cells(row).values() if not phrases.is_nothing(cell)]
    return bool(cells) and all(map(phrases.is_unit, cells))


def numbers_columns(row: SheetRow) -> bool:
    """Tell the row in which an official form numbers its columns 1, 2, 3…, perhaps after А and Б."""
    texts = [cell_text(cell).strip("().") for cell in filled_cells(row).values()]
    numbers = [text for text in texts if text not in ("А", "Б", "В", "A", "B")]
    return len(texts) > 1 and bool(numbers) and numbers == [str(number + 1) for number in range(len(numbers))]


def _first_wide_row(top: Sequence[SheetRow], matcher: HeaderMatcher) -> Header:
    start = next((at for at, row in enumerate(top) if len(filled_cells(row)) > 1), 0)
    if not matcher.columns:
        return _header_from(top, start, matcher)
    cells = filled_cells(top[start]).values()
    if any(phrases.is_figure(cell) or phrases.is_person(cell) for cell in cells):
        return Header(top[:start], (), top[start:], _blank_headings(top[start:]), is_guess=True)
    header = _header_from(top, start, matcher)
    return Header(header.titles, header.rows, header.below, header.headings, is_guess=True)


def _list_of_names(top: Sequence[SheetRow], matcher: HeaderMatcher) -> Header | None:
    """Find people's names with no header. Beside them there may be only their numbers, or it is a guess."""
    column = next((column for column in matcher.columns if column.holds is Holds.NAME), None)
    people = Counter(at for row in top for at, cell in filled_cells(row).items() if phrases.is_person(cell))
    if column is None or not people:
        return None
    position = max(people, key=people.__getitem__)
    start = next(at for at, row in enumerate(top) if phrases.is_person(filled_cells(row).get(position)))
    named = [row for row in top[start:] if phrases.is_person(filled_cells(row).get(position))]
    others = [(at, cell) for row in named for at, cell in filled_cells(row).items() if at != position]
    is_bare = all(at < position and phrases.is_ordinal(cell) for at, cell in others)
    if not is_bare and any(len(filled_cells(row)) > 1 for row in top[:start]):
        return None  # there is a header, in words that are not known
    headings = _blank_headings(top[start:])
    headings[position].column = column
    return Header(top[:start], (), top[start:], headings, is_guess=not is_bare)


def _blank_headings(rows: Sequence[SheetRow]) -> list[Heading]:
    width = max(max(filled_cells(row)) for row in rows) + 1
    return [Heading(position, [], "") for position in range(width)]
