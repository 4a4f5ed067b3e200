"""How large a file may be. Past a limit the refusal names it."""

from office.faults import Code
from office.parsing.errors import Unreadable
from office.text import Message

MEGABYTE = 1024 * 1024

MAX_FILE_SIZE = 200 * MEGABYTE
MAX_COLUMNS = 200
MAX_ROWS = 1_000_000
MAX_ROW_LENGTH = 32_767  # characters: what one cell of Excel can hold
MAX_TITLE_ROWS = 100
MAX_TOP_ROWS = MAX_TITLE_ROWS + 10  # with the header and the first rows below it
MAX_OTHER_ROWS = 2 * MAX_TITLE_ROWS  # titles, totals and the like, by which a sheet may pass its limit of rows
MAX_EXTENT = 2_100_000  # rows, empty ones included: some programs write one after each line

MAX_WORKBOOK_ROWS = 200_000
MAX_SHEETS = 250
MAX_MERGES = 500_000  # on one sheet
MAX_UNPACKED_SIZE = 1024 * MEGABYTE
MAX_SHARED_TEXT_SIZE = 100 * MEGABYTE  # the one part of a workbook that is held in memory
MAX_XLS_SIZE = 30 * MEGABYTE  # the old format cannot be read as a stream


def too_large(limit: int = MAX_FILE_SIZE) -> Unreadable:
    return _past_limit(Message("The file is larger than {limit} MB. Split it into parts.", limit=limit // MEGABYTE))


def too_large_unpacked(limit: int) -> Unreadable:
    return _past_limit(
        Message(
            "Unpacked, the workbook passes the limit of {limit} MB. Save the sheet as CSV.",
            limit=limit // MEGABYTE,
        )
    )


def too_large_element(limit: int) -> Unreadable:
    return _past_limit(
        Message(
            "A row or another piece of the workbook unpacks to more than {limit} MB. Save the sheet as CSV.",
            limit=limit // MEGABYTE,
        )
    )


def too_many_rows(limit: int) -> Unreadable:
    if limit == MAX_ROWS:
        return _past_limit(Message("The file has more than {limit} rows. Split it into parts.", limit=limit))
    return _past_limit(
        Message(
            "A workbook may have at most {limit} rows. A CSV file may have {csv_limit}.",
            limit=limit,
            csv_limit=MAX_ROWS,
        )
    )


def too_many_sheets() -> Unreadable:
    return _past_limit(Message("The workbook has more than {limit} sheets.", limit=MAX_SHEETS))


def too_many_merges() -> Unreadable:
    return _past_limit(Message("The sheet has more than {limit} merged ranges. Split it into parts.", limit=MAX_MERGES))


def too_wide(row: int) -> Unreadable:
    return _past_limit(Message("Row {row} goes past the limit of {limit} columns.", row=str(row), limit=MAX_COLUMNS))


def too_long(row: int) -> Unreadable:
    return _past_limit(
        Message(
            "Row {row} is longer than {limit} characters, or has a quotation mark that is never closed.",
            row=str(row),
            limit=MAX_ROW_LENGTH,
        )
    )


def too_sparse() -> Unreadable:
    return _past_limit(Message("The sheet extends past row {limit}. Delete its empty rows.", limit=MAX_EXTENT))


def _past_limit(message: Message) -> Unreadable:
    return Unreadable(message, Code.OUT_OF_RANGE)
