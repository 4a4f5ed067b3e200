"""Telling the rows of data from totals, captions, repeated headers and signatures. What could be data is kept."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from operator import itemgetter

from office.parsing.cells import Cell, cell_text
from office.parsing.choices import match_key
from office.parsing.errors import Unreadable, quoted
from office.parsing.money import read_any_money
from office.parsing.units import Unit
from office.spreadsheets import phrases
from office.spreadsheets.columns import HeaderMatcher, Holds
from office.spreadsheets.formats.sheet import SheetRow
from office.spreadsheets.header import Header, numbers_columns
from office.spreadsheets.headings import units_in_row
from office.spreadsheets.merging import filled_cells, merges_of, own_cells
from office.spreadsheets.row_lists import RowList, more_rows
from office.text import Message, Wording

_Cells = dict[int, Cell]  # a row's own filled cells, by their positions

_MOST_CLOSING_ROWS = 30
_QUOTED_ROWS = 30
_SHORTEST_DATE = 6
_REMEMBERED_WORDS = 10_000


class _Kind(Enum):
    DATA = auto()
    DOUBTFUL = auto()  # data, which the summary asks to check
    TOTAL = auto()
    CLOSING = auto()  # a signature or a footnote, unless data follows
    OTHER = auto()


class RowSorter:
    """Goes once through the rows below a header, and notes those that are not data."""

    def __init__(self, header: Header, matcher: HeaderMatcher) -> None:
        self.header, self.matcher = header, matcher
        self.skipped: set[int] = set()
        self.doubtful = RowList()
        self._quoted: list[Wording] = []
        columns = {heading.position: heading.column for heading in header.headings if heading.column}
        self._known = set(columns)
        self._required = [at for at, column in columns.items() if column.required]
        self._dates = [at for at, column in columns.items() if column.holds is Holds.DATE]
        self._names = [at for at, column in columns.items() if column.holds is Holds.NAME]
        self._money = [heading for heading in header.headings if heading.column and heading.column.unit]
        self._headed = [heading.position for heading in header.headings if heading.text or heading.column]
        # A table of dated records, such as a batch, cannot have a row that is only a name.
        self._dated = next((at for at in self._dates if at in self._required), None)
        self._required_cells = None if self._dated is None else itemgetter(self._dated, *self._required)
        self._ordinal = next((each.position for each in header.headings if phrases.heads_ordinals(each.text)), None)
        self._header_texts = [_keys(filled_cells(row)) for row in header.rows]
        people = sum(phrases.is_person(self._name_in(filled_cells(row))) for row in header.below)
        self._lists_people = bool(people) and 3 * people >= len(header.below)
        self._is_first, self._is_below_total = True, False
        self._sums = _RunningSums()
        self._words_in_data: set[Cell] = set()

    @property
    def skipped_rows(self) -> list[Wording]:
        return [*self._quoted, *more_rows(len(self.skipped) - len(self._quoted))]

    def data_rows(self, rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
        closing: list[SheetRow] = []
        for row in rows:
            is_whole = self._is_whole_record(row)
            if is_whole and not (closing or self._is_below_total or self._is_first):
                yield row
                continue
            kind = _Kind.DATA if is_whole else self._kind_of(row)
            if kind is _Kind.CLOSING and len(closing) < _MOST_CLOSING_ROWS:
                closing.append(row)
            elif kind is _Kind.TOTAL or kind is _Kind.OTHER:
                self._is_below_total = self._is_below_total or kind is _Kind.TOTAL
                self._skip(row)
            else:
                for kept in closing:
                    self._doubt(kept)
                    yield kept
                closing.clear()
                self._is_first = self._is_below_total = False
                if kind is not _Kind.DATA:
                    self._doubt(row)
                yield row
        for row in closing:
            self._skip(row)

    def _doubt(self, row: SheetRow) -> None:
        if self._dated is None:  # a dated record that is none is refused in its turn
            self.doubtful.add(row.number)

    def _skip(self, row: SheetRow) -> None:
        self._refuse_other_unit(row)
        self.skipped.add(row.number)
        if len(self._quoted) < _QUOTED_ROWS:
            self._quoted.append(quote_row(row.number, filled_cells(row).values()))

    def _refuse_other_unit(self, row: SheetRow) -> None:
        """Refuse a caption or a footnote such as «суммы в тыс. руб.», since it is unclear which rows it is about."""
        if not self._money or any(map(phrases.is_figure, filled_cells(row).values())):
            return
        used = {(heading.unit or Unit()).multiplier for heading in self._money}
        for unit in units_in_row(row):
            if unit.multiplier > 1 and unit.multiplier not in used and not any(map(str.isdigit, _text_of(row))):
                why = Message(
                    "Row {row} names a unit, {unit}, that the header does not. Put it into the headings of the sums.",
                    row=str(row.number),
                    unit=unit.name,
                )
                raise Unreadable(why)

    def _is_whole_record(self, row: SheetRow) -> bool:
        """Tell quickly a row with a date and all that is required, as nearly all rows of a large file are."""
        if self._required_cells is None:
            return False
        try:
            cells = self._required_cells(row.cells if type(row) is SheetRow else own_cells(row))
        except IndexError:
            return False
        day = cells[0]
        is_date = len(day) >= _SHORTEST_DATE and day[0].isdigit() if type(day) is str else isinstance(day, date)
        return is_date and all(cells)

    def _kind_of(self, row: SheetRow) -> _Kind:
        if self._is_like_earlier_data(row):
            self._sums.add(row.cells[self._money[0].position])
            return _Kind.DATA
        cells = filled_cells(row)
        if self._repeats_header(row, cells) or self._numbers_columns(row, cells) or self._is_unfilled(row):
            return _Kind.OTHER
        if self._is_total(cells):
            self._sums.close_section()
            return _Kind.TOTAL
        if self._is_caption(row, cells):
            return _Kind.OTHER
        if self._is_closing(cells):
            return _Kind.CLOSING
        if self._dated is None and self._money:
            self._sums.add(cells.get(self._money[0].position))
            if not self._names and len(self._words_in_data) < _REMEMBERED_WORDS:
                self._words_in_data.update(cell for cell in cells.values() if not _is_bare_figure(cell))
        return _Kind.DOUBTFUL if self._is_doubtful(cells) else _Kind.DATA

    def _is_like_earlier_data(self, row: SheetRow) -> bool:
        """Tell quickly, in a table with neither dates nor names, a row that has no word which data have not had."""
        if self._is_first or self._is_below_total or self._names or self._dated is not None or not self._money:
            return False
        if (
            type(row) is not SheetRow
            or len(row.cells) <= max(self._known)
            or not _is_bare_figure(row.cells[self._money[0].position])
        ):
            return False
        return all(cell == "" or _is_bare_figure(cell) or cell in self._words_in_data for cell in row.cells)

    def _name_in(self, cells: _Cells) -> str:
        return " ".join(cell_text(cells[at]) for at in self._names if at in cells)

    def _has_date(self, cells: _Cells) -> bool:
        return any(phrases.is_date(cells.get(at)) for at in self._dates)

    def _is_numbered(self, cells: _Cells) -> bool:
        return self._ordinal is not None and self._ordinal in cells and phrases.is_ordinal(cells[self._ordinal])

    def _repeats_header(self, row: SheetRow, cells: _Cells) -> bool:
        """Tell the header again, as on each printed page. Refuse one whose columns stand otherwise."""
        if any(map(phrases.is_figure, cells.values())) and not self._header_texts:
            return False
        if _keys(cells) in self._header_texts or all(map(phrases.is_unit, cells.values())):
            return True
        codes = {at: self.matcher.code_for(cell_text(cell)) for at, cell in cells.items() if at in self._known}
        if len(set(codes.values())) < 2 or "" in codes.values():
            return False
        if all(self.header.headings[at].code == code for at, code in codes.items()):
            return True
        why = Message(
            "Row {row} begins another table, with other columns. Move it to a file of its own.", row=str(row.number)
        )
        raise Unreadable(why)

    def _numbers_columns(self, row: SheetRow, cells: _Cells) -> bool:
        if not numbers_columns(row):
            return False
        cannot_be_data = not cells.keys().isdisjoint([*self._dates, *self._names]) and len(cells) >= len(self._known)
        return cannot_be_data or (self._is_first and len(cells) > 3)

    def _is_unfilled(self, row: SheetRow) -> bool:
        """Tell a row of a form that has only its number, or only dashes and zeros."""
        if not self._names and self._dated is None:
            return self._ordinal is not None and filled_cells(row).keys() == {self._ordinal}
        filled = [at for at, cell in enumerate(row.cells) if not phrases.is_nothing(cell)]
        if len(filled) != 1:
            return not filled
        (at,) = filled
        return at not in self._known and at in (self._ordinal, *self._headed[:1]) and phrases.is_ordinal(row.cells[at])

    def _is_total(self, cells: _Cells) -> bool:
        texts = _worded_cells(cells)
        is_whole = all(at in cells for at in self._required)
        if self._has_date(cells) and is_whole:
            return False
        if not texts:
            return self._adds_up(cells)
        first = next(iter(texts.values()))
        is_plain = not self._names and self._dated is None
        if is_plain and is_whole and len(texts) == len(cells) and first.strip()[-1].isalpha():
            return False  # in a list of choices, «Всего» may be one
        if phrases.is_total(first) or (self._is_below_total and phrases.is_part_of_total(first)):
            return True
        if any(
            phrases.is_total(text) if at in self._known else phrases.is_bare_total(text) for at, text in texts.items()
        ):
            return not phrases.is_person(self._name_in(cells))
        if not phrases.may_be_total(first) or len(texts) > 1 or self._has_date(cells) or self._is_numbered(cells):
            return False
        return not is_whole or self._ordinal is not None or self._matches_sum(cells)

    def _adds_up(self, cells: _Cells) -> bool:
        """Tell a total with no word: a row of bare figures, where a record would have a date or a name."""
        if not self._money or self._money[0].position not in cells or self._is_numbered(cells):
            return False
        if self._dated is not None:
            return self._is_below_total and cells.keys() <= self._known
        return bool(self._names) and self._matches_sum(cells)

    def _matches_sum(self, cells: _Cells) -> bool:
        return bool(self._money) and self._sums.match(cells.get(self._money[0].position))

    def _is_caption(self, row: SheetRow, cells: _Cells) -> bool:
        """Tell the caption of a section: a lone text that cannot be a row's."""
        if len(cells) != 1:
            return False
        ((at, cell),) = cells.items()
        if not isinstance(cell, str) or phrases.is_figure(cell):
            return False
        if any(merge.top < row.number and merge.left in self._known for merge in merges_of(row)):
            return False  # it has the rest from the row above
        is_wide = any(at < other <= merge.right for merge in merges_of(row) for other in self._headed)
        if self._dated is not None:
            is_reference = at in self._known and " " not in cell.strip() and any(map(str.isdigit, cell))
            return not is_reference
        if not self._names:
            return is_wide
        if phrases.is_person(cell):
            return False
        if is_wide or at not in self._known:
            return True
        is_unnumbered = self._ordinal is not None
        return at in self._names and (
            (self._lists_people and is_unnumbered)
            or (phrases.is_section(cell) and (self._lists_people or is_unnumbered))
        )

    def _is_closing(self, cells: _Cells) -> bool:
        """Tell what may be a signature or a footnote."""
        texts = _worded_cells(cells)
        knows_values = bool(self._names) or self._dated is not None  # a tariff's table names only its keys
        figures = [cell for at, cell in cells.items() if at not in texts and (at in self._known or not knows_values)]
        has_values = len(figures) > 1 or not all(map(phrases.is_date, figures))
        if not texts or has_values or self._is_numbered(cells):
            return False
        first, name = next(iter(texts.values())), self._name_in(cells)
        if phrases.is_signing(first) or phrases.is_signing(name):
            return True
        if not self._names:
            is_plain = self._dated is None and not self._is_below_total
            return not is_plain and (self._is_below_total or any(map(phrases.is_signer, texts.values())))
        if not phrases.is_person(name):
            is_signer = phrases.is_signer(first) and (self._lists_people or self._ordinal is not None)
            return is_signer or (self._is_below_total and (self._lists_people or not name or phrases.is_signer(first)))
        # «Директор | Зуев А. А.» signs, unless the list has a column of posts.
        is_signer = phrases.is_signer(first) and not figures
        return is_signer and (self._is_below_total or self._ordinal is not None)

    def _is_doubtful(self, cells: _Cells) -> bool:
        if not self._names:
            return False
        name = self._name_in(cells)
        is_bare = cells.keys() <= set(self._names)
        if phrases.may_be_total(name) or (is_bare and self._is_below_total):
            return True
        return self._lists_people and (not name or (is_bare and not phrases.is_person(name)))


class _RunningSums:
    """The sum of a column since the last total, and since its top."""

    def __init__(self) -> None:
        self._section = self._whole = Decimal()
        self._section_rows = self._rows = 0

    def add(self, cell: Cell) -> None:
        with suppress(Unreadable):
            amount = read_any_money(cell)
            self._section, self._whole = self._section + amount, self._whole + amount
            self._section_rows, self._rows = self._section_rows + 1, self._rows + 1

    def close_section(self) -> None:
        self._section, self._section_rows = Decimal(), 0

    def match(self, cell: Cell) -> bool:
        """Tell whether a cell is the sum of several rows above it."""
        try:
            amount = read_any_money(cell)
        except Unreadable:
            return False
        return (self._section_rows > 1 and amount == self._section) or (self._rows > 1 and amount == self._whole)


def _is_bare_figure(cell: Cell) -> bool:
    return cell[:1].isdigit() and cell[-1].isdigit() if type(cell) is str else isinstance(cell, Decimal | int)


def _worded_cells(cells: _Cells) -> dict[int, str]:
    """Return the cells that hold words rather than a number or a date."""
    return {at: cell for at, cell in cells.items() if isinstance(cell, str) and not phrases.is_figure(cell)}


def _keys(cells: _Cells) -> dict[int, str]:
    return {at: match_key(cell_text(cell)) for at, cell in cells.items()}


def quote_row(number: int, cells: Iterable[Cell]) -> Message:
    """Name a row that is skipped, with what its cells say."""
    return Message("row {row} ({text})", row=str(number), text=quoted(" ".join(map(cell_text, cells))))


def _text_of(row: SheetRow) -> str:
    return " ".join(map(cell_text, filled_cells(row).values()))
