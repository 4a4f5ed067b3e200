"""The one reader of tables: CSV, xlsx, xls or ods, as Excel, LibreOffice and 1C save them.

    table = read_table(file, [Column("name", Message("Name")), Column("sum", Message("Sum"), required=True)])
    for row in table.rows():
        amount = table.read(row, "sum", read_money)  # or Unreadable, naming the sheet, row and column

`read_table` goes through the whole file once, so whatever is wrong with the file as such (a limit, its
encoding, its header) is raised there as `Unreadable`, whose message is then a whole sentence.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from office.parsing.cells import cell_text, is_blank
from office.parsing.choices import normalize
from office.parsing.errors import Unreadable, quoted
from office.spreadsheets import limits
from office.spreadsheets.columns import Column, HeaderMatcher, name_columns
from office.spreadsheets.formats.sheet import Sheet, SheetRow
from office.spreadsheets.layout import Layout
from office.spreadsheets.packing import in_batches, pack_rows, text_length, unpack_rows
from office.spreadsheets.sheets import Source, open_sheets
from office.spreadsheets.survey import BodySurvey
from office.text import Counted, Listed, Message, Wording

__all__ = ["Column", "Layout", "SheetRow", "SheetTable", "read_sheet", "read_table"]

_CACHED_BATCH = 1_000


@dataclass(frozen=True, kw_only=True)
class SheetTable(Layout):
    """A layout with its rows. `rows()` starts from the top at each call; do not interleave two."""

    rows: Callable[[], Iterator[SheetRow]]  # as wide as the header; without titles, empty rows and totals
    row_count: int
    notes: tuple[Wording, ...]  # whole sentences for the summary: what was skipped or assumed


def read_table(
    source: Source, columns: Sequence[Column] = (), *, sheet: str | None = None, harmless: Iterable[str] = ()
) -> SheetTable:
    """Read the table whose header names most of `columns`, on the given sheet or else on any visible one.

    With no `columns`, the header is the first row of two cells or more, on the first sheet that has one.
    A heading that is one letter away from a column stops the reading, unless it is among the `harmless`.
    """
    matcher = HeaderMatcher(columns)
    sheets = open_sheets(source, matcher.count_in)
    if sheet is not None:
        sheets = [found for found in sheets if not found.name or normalize(found.name) == normalize(sheet)]
        if not sheets:
            raise Unreadable(Message("The workbook has no sheet {name}.", name=quoted(sheet)))
    chosen, others = _choose_sheet(sheets, matcher)
    table = read_sheet(chosen, columns, harmless=harmless)
    if not others:
        return table
    note = Message(
        "The sheet {sheet} was read. Not read: {others}.",
        sheet=quoted(chosen.name),
        others=Listed(quoted(other.name) for other in others),
    )
    return replace(table, notes=(note, *table.notes))


def read_sheet(sheet: Sheet, columns: Sequence[Column] = (), *, harmless: Iterable[str] = ()) -> SheetTable:
    """Read the table on one of `open_sheets(source)`, for a caller that reads several."""
    matcher = HeaderMatcher(columns)
    max_rows = limits.MAX_WORKBOOK_ROWS if sheet.name else limits.MAX_ROWS
    if sheet.count_filled_rows() > max_rows + 2 * limits.MAX_TITLE_ROWS:
        raise limits.too_many_rows(max_rows)
    top = _top_rows(sheet)
    header = _find_header(top, matcher)
    names = [cell_text(cell) for cell in header.cells]
    known = matcher.locate(names, harmless)
    numbering = _find_numbering_row(top, header)
    start = (numbering or header).number
    required = [known[column.code] for column in columns if column.required]
    survey = BodySurvey(set(known.values()) or range(limits.MAX_COLUMNS), required, max_rows)
    all_rows = _cache_rows(sheet, max_rows) if sheet.name else sheet.rows
    survey.scan(row for row in all_rows() if row.number > start and _is_filled(row))
    totals = survey.totals
    end = totals[0].number if totals else survey.last_number + 1
    kept = sorted(survey.filled_columns | {position for position, name in enumerate(names) if name})
    notes = _skipping_notes(
        titles=top.index(header),
        empty_rows=max(survey.last_number, start) - survey.row_count - top.index(numbering or header) - 1,
        empty_columns=kept[-1] + 1 - len(kept),
        others=[numbering, *totals] if numbering else totals,
    )
    return SheetTable(
        sheet=sheet.name,
        header_row=header.number,
        header=tuple(names[position] if position < len(names) else "" for position in kept),
        origins=tuple(kept),
        positions={code: kept.index(position) for code, position in known.items()},
        width=len(kept) if sheet.name else sum(position < len(names) for position in kept),
        conventions=survey.conventions,
        rows=lambda: _body_rows(all_rows(), range(start + 1, end), kept),
        row_count=survey.row_count - len(totals),
        notes=(*sheet.notes, *notes),
    )


def _is_filled(row: SheetRow) -> bool:
    for cell in row.cells:  # noqa: SIM110 - any() is three times slower
        if cell.strip() if isinstance(cell, str) else cell is not None:
            return True
    return False


def _top_rows(sheet: Sheet) -> list[SheetRow]:
    return list(islice(filter(_is_filled, sheet.rows()), limits.MAX_TITLE_ROWS + 1))


def _choose_sheet(sheets: Sequence[Sheet], matcher: HeaderMatcher) -> tuple[Sheet, list[Sheet]]:
    """Choose the first sheet that names the most required columns. Return it, and the other visible ones in use."""
    required = HeaderMatcher([column for column in matcher.columns if column.required] or matcher.columns)
    in_use: list[Sheet] = []
    chosen, best_score, refusal = None, -1, None
    for sheet in sorted(sheets, key=lambda sheet: sheet.hidden):
        try:
            top = _top_rows(sheet)
        except Unreadable as error:  # a huge pivot table on another sheet does not spoil this one
            refusal = error
            in_use.append(sheet)
            continue
        if top:
            in_use.append(sheet)
            score = max(map(required.count_in, top))
            if score > best_score:
                chosen, best_score = sheet, score
    if refusal and best_score <= 0:
        raise refusal
    if chosen is None:
        raise Unreadable(Message("The file is empty."))
    return chosen, [sheet for sheet in in_use if sheet is not chosen and not sheet.hidden]


def _find_header(top: Sequence[SheetRow], matcher: HeaderMatcher) -> SheetRow:
    if not top:
        raise Unreadable(Message("The file is empty."))
    if not matcher.columns:
        for row in top:
            if sum(not is_blank(cell) for cell in row.cells) > 1:
                return row
        return top[0]
    header = max(top, key=matcher.count_in)
    if not matcher.count_in(header):
        wanted = [column for column in matcher.columns if column.required] or matcher.columns
        raise Unreadable(
            Message(
                "No header was found. One of the first rows must name the columns: {columns}.",
                columns=name_columns(wanted),
            )
        )
    return header


def _find_numbering_row(top: list[SheetRow], header: SheetRow) -> SheetRow | None:
    """Find the row below the header in which an official form numbers its columns 1, 2, 3…"""
    if header is top[-1]:
        return None
    row = top[top.index(header) + 1]
    numbers = [cell_text(cell) for cell in row.cells if not is_blank(cell)]
    if len(numbers) > 3 and numbers == [str(number) for number in range(1, len(numbers) + 1)]:
        return row
    return None


def _cache_rows(sheet: Sheet, max_rows: int) -> Callable[[], Iterator[SheetRow]]:
    """Parse a workbook's rows once, as that is slow, and return a function that yields them from memory."""
    batches = [pack_rows(batch) for batch in in_batches(_within_limits(sheet, max_rows), _CACHED_BATCH)]

    def rows() -> Iterator[SheetRow]:
        for batch in batches:
            yield from unpack_rows(batch)

    return rows


def _within_limits(sheet: Sheet, max_rows: int) -> Iterator[SheetRow]:
    """Yield the filled rows within the limits: a small workbook can repeat one long text in every cell."""
    characters = 0
    for count, row in enumerate(filter(_is_filled, sheet.rows())):
        length = text_length(row)
        characters += length
        if length > limits.MAX_ROW_LENGTH:
            raise limits.too_long(row.number)
        if characters > limits.MAX_FILE_SIZE:
            raise limits.too_large_unpacked(limits.MAX_FILE_SIZE)
        if count > max_rows + 2 * limits.MAX_TITLE_ROWS:
            raise limits.too_many_rows(max_rows)
        yield row


def _body_rows(rows: Iterator[SheetRow], numbers: range, kept: Sequence[int]) -> Iterator[SheetRow]:
    """Yield the filled rows of those numbers, with only the kept columns."""
    width = kept[-1] + 1
    has_gaps = width != len(kept)
    for row in rows:
        if row.number in numbers and _is_filled(row):
            if len(row.cells) == width and not has_gaps:
                yield row
            else:
                cells = row.cells + [""] * (width - len(row.cells))
                yield SheetRow(row.number, [cells[position] for position in kept])


def _skipping_notes(titles: int, empty_rows: int, empty_columns: int, others: Sequence[SheetRow]) -> list[Wording]:
    counts = (
        Counted("{count} title row", "{count} title rows", titles),
        Counted("{count} empty row", "{count} empty rows", empty_rows),
        Counted("{count} empty column", "{count} empty columns", empty_columns),
    )
    skipped: list[Wording] = [counted for counted in counts if counted.count > 0]
    for row in others:
        words = " ".join(filter(None, map(cell_text, row.cells)))
        skipped.append(Message("row {row} ({text})", row=str(row.number), text=quoted(words)))
    return [Message("Skipped: {what}.", what=Listed(skipped))] if skipped else []
