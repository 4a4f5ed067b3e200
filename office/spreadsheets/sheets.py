"""A file's sheets, whatever its format. The format is told by content, never by the file's name."""

from collections.abc import Callable
from io import SEEK_END, BytesIO
from typing import IO, BinaryIO, cast

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.archive import Archive, refusing_damage
from office.spreadsheets.formats.delimited import open_delimited
from office.spreadsheets.formats.ods import CONTENT, open_ods
from office.spreadsheets.formats.sheet import Sheet, SheetRow
from office.spreadsheets.formats.xls import open_xls
from office.spreadsheets.formats.xlsx import open_xlsx
from office.text import Message

Source = bytes | IO[bytes]  # a file must be able to seek, and stay open while its rows are read

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def open_sheets(source: Source, count_headings: Callable[[SheetRow], int] = lambda row: 0) -> list[Sheet]:
    """Open a file's raw sheets. For a header above rows, use `tables.read_table` instead."""
    file = BytesIO(source) if isinstance(source, bytes) else cast("BinaryIO", source)
    file.seek(0, SEEK_END)
    size = file.tell()
    if size > limits.MAX_FILE_SIZE:
        raise limits.too_large()
    if not size:
        raise Unreadable(Message("The file is empty."))
    file.seek(0)
    signature = file.read(len(_COMPOUND_FILE))
    if signature.startswith(_ZIP):
        with refusing_damage():
            archive = Archive(file)
            return open_ods(archive) if CONTENT in archive else open_xlsx(archive)
    if signature == _COMPOUND_FILE:
        if size > limits.MAX_XLS_SIZE:
            raise limits.too_large(limits.MAX_XLS_SIZE)
        file.seek(0)
        return open_xls(file.read())
    return [open_delimited(file, count_headings)]
