"""The one reader of tables, in any format, as Excel, LibreOffice and 1C save them and as offices lay them out.

    table = read_table(file, [Column("name", Message("Name")), Column("sum", Message("Sum"), required=True)])
    for row in table.rows():
        amount = table.read(row, "sum", read_money)  # or Unreadable, naming the sheet, row and column

`read_table` goes through the whole file once, so whatever is wrong with the file as such (a limit, its
encoding, its header) is raised there as `Unreadable`, whose message is then a whole sentence.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, islice

from office.parsing.errors import Unreadable, quoted
from office.parsing.units import Unit
from office.spreadsheets import limits
from office.spreadsheets.columns import Column, HeaderMatcher, name_columns
from office.spreadsheets.formats.sheet import Sheet, SheetRow, empty_file
from office.spreadsheets.header import Header, find_header
from office.spreadsheets.headings import Heading, apply_choices, apply_units, check_headings, title_of, units_in_row
from office.spreadsheets.layout import Layout
from office.spreadsheets.mapping import Choices, ColumnMapping, UnclearColumns, key_of, no_choices
from office.spreadsheets.merging import filled_rows, is_filled
from office.spreadsheets.sheets import Source, open_sheets
from office.spreadsheets.sorting import RowSorter
from office.spreadsheets.survey import BodySurvey
from office.text import Counted, Listed, Message, Wording

__all__ = ["Column", "Layout", "SheetRow", "SheetTable", "read_sheet", "read_table"]


@dataclass(frozen=True, kw_only=True)
class SheetTable(Layout):
    """A layout with its rows. `rows()` starts from the top at each call; do not interleave two."""

    rows: Callable[[], Iterator[SheetRow]]  # as wide as the header; only those that are data
    row_count: int
    notes: tuple[Wording, ...]  # whole sentences for the summary: what was skipped, converted or doubted
    mapping: ColumnMapping
    named_units: frozenset[Unit]  # of money, anywhere in the titles or the header


def read_table(
    source: Source,
    columns: Sequence[Column] = (),
    *,
    harmless: Iterable[str] = (),
    choices: Choices = no_choices,
) -> SheetTable:
    """Read the table whose header names most of `columns`, on whichever sheet it is.

    With no `columns`, the header is the first row of two cells or more, on the first sheet that has one.
    A heading that is one letter away from a column raises `UnclearColumns`, unless it is among the `harmless`.
    """
    matcher = HeaderMatcher(columns)
    sheets = open_sheets(source, matcher.count_in)
    chosen, others = _choose_sheet(sheets, matcher)
    table = read_sheet(chosen, columns, harmless=harmless, choices=choices)
    if not others:
        return table
    note = Message(
        "The sheet {sheet} was read. Not read: {others}.",
        sheet=quoted(chosen.name),
        others=Listed(quoted(other.name) for other in others),
    )
    return replace(table, notes=(note, *table.notes))


def read_sheet(
    sheet: Sheet, columns: Sequence[Column] = (), *, harmless: Iterable[str] = (), choices: Choices = no_choices
) -> SheetTable:
    """Read the table on one of `open_sheets(source)`, for a caller that reads several."""
    matcher = HeaderMatcher(columns)
    max_rows = limits.MAX_WORKBOOK_ROWS if sheet.name else limits.MAX_ROWS
    if sheet.count_filled_rows() > max_rows + limits.MAX_OTHER_ROWS:
        raise limits.too_many_rows(max_rows)
    header, notes = _read_header(sheet, matcher, harmless, choices)
    sorter, survey = RowSorter(header, matcher), BodySurvey(sheet, header.headings, max_rows)
    survey.scan(sorter.data_rows(_rows_below(sheet, header)))
    headed = {heading.position: heading for heading in header.headings if heading.text or heading.column}
    kept = sorted(survey.filled_columns | headed.keys())
    headings = [headed.get(position) or Heading(position, [], "") for position in kept]
    notes += [*_skipping_notes(header, sorter, survey, kept), *survey.notes]
    if sorter.doubtful:
        notes.append(Message("Read as data, but may be a caption or a total: {rows}.", rows=sorter.doubtful))
    header_width = max((len(row.cells) for row in header.rows), default=limits.MAX_COLUMNS)
    return SheetTable(
        sheet=sheet.name,
        header_row=header.rows[-1].number if header.rows else 0,
        header=tuple(heading.text for heading in headings),
        titles=tuple(title_of(heading, matcher) for heading in headings),
        origins=tuple(kept),
        positions={heading.code: at for at, heading in enumerate(headings) if heading.column},
        units={heading.code: heading.unit for heading in headings if heading.unit},
        width=len(kept) if sheet.name else sum(position < header_width for position in kept),
        conventions=survey.conventions,
        rows=lambda: _kept_cells(_rows_below(sheet, header), sorter.skipped, kept),
        row_count=survey.row_count,
        notes=(*sheet.notes, *notes),
        mapping=ColumnMapping.of(header),
        named_units=frozenset().union(*map(units_in_row, (*header.titles, *header.rows))),
    )


def _choose_sheet(sheets: Sequence[Sheet], matcher: HeaderMatcher) -> tuple[Sheet, list[Sheet]]:
    """Choose the first sheet that names the most required columns. Return it, and the other visible ones in use."""
    required = HeaderMatcher([column for column in matcher.columns if column.required] or matcher.columns)
    in_use: list[Sheet] = []
    chosen, best_score, refusal = None, -1, None
    for sheet in sorted(sheets, key=lambda sheet: sheet.hidden):
        try:
            top = list(islice(filter(is_filled, sheet.rows()), limits.MAX_TITLE_ROWS + 1))
        except Unreadable as error:  # a huge pivot table on another sheet does not spoil this one
            refusal = error
            in_use.append(sheet)
            continue
        if top:
            in_use.append(sheet)
            score = max(_count_with_next(top, at, required) for at in range(len(top)))
            if score > best_score:
                chosen, best_score = sheet, score
    if refusal and best_score <= 0:
        raise refusal
    if chosen is None:
        raise empty_file()
    return chosen, [sheet for sheet in in_use if sheet is not chosen and not sheet.hidden]


def _count_with_next(rows: Sequence[SheetRow], at: int, matcher: HeaderMatcher) -> int:
    """Count the columns that a row names, together with the next one where it fills this one's gaps."""
    upper = rows[at].cells
    lower = rows[at + 1].cells if at + 1 < len(rows) and "" in upper and "" in rows[at + 1].cells else []
    return matcher.count_in(SheetRow(0, upper + lower))


def _read_header(
    sheet: Sheet, matcher: HeaderMatcher, harmless: Iterable[str], choices: Choices
) -> tuple[Header, list[Wording]]:
    """Find the header and settle what its columns mean. Return it, with what the summary must say of it."""
    top = list(islice(filled_rows(sheet), limits.MAX_TOP_ROWS))
    if not top:
        raise empty_file()
    header = find_header(top, matcher)
    chosen = choices(key_of(header))
    notes = apply_choices(header.headings, chosen, matcher)
    try:
        if matcher.columns and ((header.is_guess and not chosen) or not any(each.column for each in header.headings)):
            wanted = [column for column in matcher.columns if column.required] or matcher.columns[:5]
            why = Message(
                "No header was found. One of the first rows must name the columns: {columns}.",
                columns=name_columns(wanted),
            )
            raise Unreadable(why)
        check_headings(header.headings, matcher, harmless)
    except Unreadable as error:
        raise UnclearColumns(error, ColumnMapping.of(header)) from None
    if not header.rows:
        notes.append(
            Message("The file has no header, so it is read from row {row} on.", row=str(top[len(header.titles)].number))
        )
    return header, notes + apply_units(header.headings, header.titles)


def _rows_below(sheet: Sheet, header: Header) -> Iterator[SheetRow]:
    last = header.last_number
    return dropwhile(lambda row: row.number <= last, filled_rows(sheet))


def _kept_cells(rows: Iterator[SheetRow], skipped: Container[int], kept: Sequence[int]) -> Iterator[SheetRow]:
    """Yield the rows that are not skipped, with only the kept columns."""
    width = kept[-1] + 1
    has_gaps = width != len(kept)
    for row in rows:
        if row.number in skipped:
            continue
        if len(row.cells) == width and not has_gaps:
            yield row
        else:
            cells = row.cells + [""] * (width - len(row.cells))
            yield SheetRow(row.number, [cells[position] for position in kept] if has_gaps else cells[:width])


def _skipping_notes(header: Header, sorter: RowSorter, survey: BodySurvey, kept: Sequence[int]) -> list[Wording]:
    last_number = max(header.last_number, survey.last_number, max(sorter.skipped, default=0))
    filled = len(header.titles) + len(header.rows) + survey.row_count + len(sorter.skipped)
    counts = (
        Counted("{count} title row", "{count} title rows", len(header.titles)),
        Counted("{count} empty row", "{count} empty rows", last_number - filled),
        Counted("{count} empty column", "{count} empty columns", kept[-1] + 1 - len(kept)),
    )
    skipped = [*(counted for counted in counts if counted.count > 0), *sorter.skipped_rows]
    return [Message("Skipped: {what}.", what=Listed(skipped))] if skipped else []
