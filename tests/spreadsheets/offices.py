"""Files with the oddities that real programs leave in them."""

import re
import struct
from io import BytesIO

import xlsxwriter
from msoffcrypto.format.ooxml import OOXMLFile

from tests.spreadsheets.spreadsheets import rewritten, save

SHEET = "xl/worksheets/sheet1.xml"


def excel_95(rows, encoding, code_page=None):
    """A workbook's bare stream in the format of Excel 95, whose texts are in a code page."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def start(kind):
        return record(0x809, struct.pack("<4H", 0x500, kind, 3000, 1995))

    style = record(0xE0, struct.pack("<HHH10x", 0, 0, 0xFFF5))
    head = start(5) + (record(0x42, struct.pack("<H", code_page)) if code_page else b"") + style
    sheet = record(0x85, struct.pack("<IHB", len(head) + 16, 0, 1) + b"A") + record(0x0A)
    labels = [
        record(0x204, struct.pack("<4H", row, column, 0, len(text)) + text.encode(encoding))
        for row, cells in enumerate(rows)
        for column, text in enumerate(cells)
    ]
    return b"".join([head, sheet, start(0x10), *labels, record(0x0A)])


def with_macro_module(rows):
    module = b'<sheet xmlns:r="urn:r" name="Module1" sheetId="9" state="veryHidden" r:id=""/></sheets>'
    return rewritten(save("xlsx", rows), "xl/workbook.xml", lambda xml: xml.replace(b"</sheets>", module))


def with_lower_case_addresses(rows):
    return rewritten(save("xlsx", rows), SHEET, lambda xml: re.sub(rb'<c r="[A-Z]', lambda at: at[0].lower(), xml))


def written_by_a_program(rows):
    """XlsxWriter computes no formula: it saves 0 for each, and marks the workbook for calculation."""
    file = BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def encrypted(rows, password):
    file = BytesIO()
    OOXMLFile(BytesIO(save("xlsx", rows))).encrypt(password, file)
    return file.getvalue()
