"""A file's sheets, whatever its format. The format is told by content, never by the file's name."""

import codecs
import re
from collections.abc import Callable
from io import SEEK_END, BytesIO
from typing import IO, BinaryIO, cast

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.archive import BLOCK, Archive, refusing_damage
from office.spreadsheets.formats.delimited import open_delimited
from office.spreadsheets.formats.encodings import blocks_of, find_encoding
from office.spreadsheets.formats.html import open_html
from office.spreadsheets.formats.ods import CONTENT, open_ods
from office.spreadsheets.formats.package import workbook_part
from office.spreadsheets.formats.protected import decrypted
from office.spreadsheets.formats.sheet import Sheet, SheetRow, empty_file, not_a_table
from office.spreadsheets.formats.spreadsheet_ml import NAMESPACE, open_spreadsheet_ml
from office.spreadsheets.formats.xls import open_xls
from office.spreadsheets.formats.xlsb import open_xlsb
from office.spreadsheets.formats.xlsx import open_xlsx
from office.text import Message

Source = bytes | IO[bytes]  # a file must be able to seek, and stay open while its rows are read

EXTENSIONS = ".xlsx,.xlsm,.xlsb,.xls,.ods,.csv,.tsv,.txt,.xml,.htm,.html"  # what a browser offers to upload

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_BARE_XLS = (b"\x09\x08\x08\x00", b"\x09\x08\x10\x00")  # a workbook's stream, without the file around it
_EXCEL_2_TO_4 = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
_WEB_ARCHIVE = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,9}mime-version:", re.IGNORECASE)
_MARKUP = re.compile(
    r"<(?:\?xml|!doctype|!--|(?:html|head|body|table|meta|style|div|p|h[1-6]|(?:ss:)?workbook)\b)", re.I
)
_DOCUMENT = re.compile(r"%PDF|\{\\rtf")


def open_sheets(source: Source, count_headings: Callable[[SheetRow], int] = lambda row: 0) -> list[Sheet]:
    """Open a file's raw sheets. For a header above rows, use `tables.read_table` instead."""
    file = BytesIO(source) if isinstance(source, bytes) else cast("BinaryIO", source)
    file.seek(0, SEEK_END)
    size = file.tell()
    if size > limits.MAX_FILE_SIZE:
        raise limits.too_large()
    if not size:
        raise empty_file()
    file.seek(0)
    signature = file.read(len(_COMPOUND_FILE))
    if signature.startswith(_ZIP):
        return _open_zipped(file)
    if signature.startswith((_COMPOUND_FILE, *_BARE_XLS)):
        if size > limits.MAX_XLS_SIZE:
            raise limits.too_large(limits.MAX_XLS_SIZE)
        file.seek(0)
        content = decrypted(file.read())
        return _open_zipped(BytesIO(content)) if content.startswith(_ZIP) else open_xls(content)
    if signature.startswith(_EXCEL_2_TO_4):
        raise Unreadable(Message("The file is a workbook of Excel 4 or older. Open it in Excel and save it as xlsx."))
    return _open_text(file, count_headings)


def _open_zipped(file: BinaryIO) -> list[Sheet]:
    with refusing_damage():
        archive = Archive(file)
        if CONTENT in archive:
            return open_ods(archive)
        location = workbook_part(archive)
        if location in archive and location.lower().endswith("workbook.xml"):
            return open_xlsx(archive, location)
        if location in archive and location.lower().endswith("workbook.bin"):
            return open_xlsb(archive, location)
    raise not_a_table()


def _open_text(file: BinaryIO, count_headings: Callable[[SheetRow], int]) -> list[Sheet]:
    encoding = find_encoding(file)
    start = next(blocks_of(file, BLOCK)).decode(encoding, errors="ignore").lstrip()
    if _WEB_ARCHIVE.match(start):
        raise Unreadable(
            Message("The file is a web page saved as an archive (MHTML). Open it in Excel and save it as xlsx.")
        )
    if _DOCUMENT.match(start):
        raise not_a_table()
    if not _MARKUP.match(start):
        return [open_delimited(file, encoding, count_headings)]
    pieces = codecs.iterdecode(blocks_of(file, BLOCK), encoding)
    if NAMESPACE in start and not re.search("<html", start, re.IGNORECASE):
        return open_spreadsheet_ml(pieces)
    return open_html(pieces)
