"""Writers of the formats that no library of the tests can write: xlsb, XML Spreadsheet 2003 and HTML."""

from datetime import date, datetime
from html import escape
from io import BytesIO
from struct import pack
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils.datetime import to_excel

from tests.spreadsheets.cells import Error, Formatted, Unsaved

_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"


def html_file(pages):
    tables = "".join(f"<table>{''.join(_html_rows(page))}</table>" for page in pages.values())
    return f'<html><head><meta charset="utf-8"></head><body>{tables}</body></html>'.encode()


def _html_rows(page):
    spans, covered = page.spans(), page.covered()
    for r, row in enumerate(page.grid()):
        yield '<tr style="display:none">' if r + 1 in page.hidden else "<tr>"
        for c, cell in enumerate(row):
            if (r, c) not in covered:
                span = ' rowspan="{}" colspan="{}"'.format(*spans[r, c]) if (r, c) in spans else ""
                text = escape("" if cell is None else str(cell)).replace("\n", "<br>")
                yield f"<td{span}>{text}</td>"
        yield "</tr>\n"


def xml_file(pages):
    formats, sheets = ["Short Date"], ""
    for name, page in pages.items():
        sheets += f'<Worksheet ss:Name="{escape(name)}"><Table>{"".join(_xml_rows(page, formats))}</Table></Worksheet>'
    styles = "".join(
        f'<Style ss:ID="s{at}"><NumberFormat ss:Format="{escape(code)}"/></Style>' for at, code in enumerate(formats)
    )
    book = f'<Workbook xmlns="{_SPREADSHEET}" xmlns:ss="{_SPREADSHEET}"><Styles>{styles}</Styles>{sheets}</Workbook>'
    return f'<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n{book}'.encode()


def _xml_rows(page, formats):
    spans = page.spans()
    for r, row in enumerate(page.grid()):
        yield '<Row ss:Hidden="1">' if r + 1 in page.hidden else "<Row>"
        for c, cell in enumerate(row):
            height, width = spans.get((r, c), (1, 1))
            span = f' ss:MergeDown="{height - 1}" ss:MergeAcross="{width - 1}"' if (r, c) in spans else ""
            if cell is not None or span:
                yield f'<Cell ss:Index="{c + 1}"{span}{_xml_content(cell, formats)}</Cell>'
        yield "</Row>\n"


def _xml_content(cell, formats):
    """Write the rest of a cell's opening tag, and its data."""
    if cell is None or isinstance(cell, Unsaved):
        return ' ss:Formula="=1+1">' if cell else ">"
    style, kind, text = "", "Number", cell
    if isinstance(cell, Formatted):
        style, text = f' ss:StyleID="s{len(formats)}"', cell.held
        formats.append(cell.number_format)
    elif isinstance(cell, date):
        moment = datetime.fromisoformat(cell.isoformat())
        style, kind, text = ' ss:StyleID="s0"', "DateTime", moment.isoformat(timespec="milliseconds")
    elif isinstance(cell, bool):
        kind, text = "Boolean", int(cell)
    elif isinstance(cell, str | Error):
        kind = "String" if isinstance(cell, str) else "Error"
    return f'{style}><Data ss:Type="{kind}">{escape(str(text))}</Data>'


def record(kind, body=b""):
    """Write a record of xlsb: its kind and its length, seven bits to a byte, and then its body."""
    head = bytearray()
    for value in (kind, len(body)):
        while value > 127:
            head.append(value & 127 | 128)
            value >>= 7
        head.append(value)
    return bytes(head) + body


def wide(text):
    encoded = text.encode("utf-16-le")
    return pack("<I", len(encoded) // 2) + encoded


def xlsb_file(pages):
    texts, formats = [], ["General", "dd.mm.yyyy"]
    parts = {
        f"xl/worksheets/sheet{at}.bin": _xlsb_sheet(page, texts, formats) for at, page in enumerate(pages.values(), 1)
    }
    links = [("worksheet", name.removeprefix("xl/")) for name in parts]
    sheets = b"".join(
        record(156, pack("<II", 0, at) + wide(f"rId{at}") + wide(name)) for at, name in enumerate(pages, 1)
    )
    recalculation = record(157, pack("<IIIdiH", 191029, 1, 100, 0.001, 1, 1))
    parts["xl/workbook.bin"] = record(131) + record(143) + sheets + record(144) + recalculation + record(132)
    items = b"".join(record(19, b"\0" + wide(text)) for text in texts)
    parts["xl/sharedStrings.bin"] = record(159, pack("<II", len(texts), len(texts))) + items + record(160)
    count, codes = pack("<I", len(formats)), range(164, 164 + len(formats))
    parts["xl/styles.bin"] = b"".join(
        [
            record(278) + record(615, count),
            *(record(44, pack("<H", code) + wide(text)) for code, text in zip(codes, formats, strict=True)),
            record(616) + record(626, pack("<I", 1)) + record(47, pack("<HH12x", 0xFFFF, 0)) + record(627),
            record(617, count),
            *(record(47, pack("<HH12x", 0, code)) for code in codes),
            record(618) + record(279),
        ]
    )
    parts["_rels/.rels"] = _links([("officeDocument", "xl/workbook.bin")])
    links += [("styles", "styles.bin"), ("sharedStrings", "sharedStrings.bin")]
    parts["xl/_rels/workbook.bin.rels"] = _links(links)
    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def _links(links):
    items = "".join(
        f'<Relationship Id="rId{at}" Type="{_RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for at, (kind, target) in enumerate(links, 1)
    )
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{items}</Relationships>'
    )


def _xlsb_sheet(page, texts, formats):
    grid = page.grid()
    records = [record(129), record(148, pack("<4I", 0, len(grid), 0, max(map(len, grid), default=0))), record(145)]
    for r, row in enumerate(grid):
        records.append(record(0, pack("<IIHBBBI", r, 0, 300, 0, 0x10 * (r + 1 in page.hidden), 0, 0)))
        for c, cell in enumerate(row):
            if cell is not None:
                kind, style, value = _xlsb_cell(cell, texts, formats)
                records.append(record(kind, pack("<II", c, style) + value))
    records += [record(146), record(177, pack("<I", len(page.merged)))]
    for (row, column), (height, width) in page.spans().items():
        records.append(record(176, pack("<4I", row, row + height - 1, column, column + width - 1)))
    return b"".join([*records, record(178), record(130)])


def _xlsb_cell(cell, texts, formats):
    """Return the kind of a cell's record, its style and its value."""
    if isinstance(cell, str):
        texts.append(cell)
        return 7, 0, pack("<I", len(texts) - 1)
    if isinstance(cell, Formatted):
        formats.append(cell.number_format)
        return 5, len(formats) - 1, pack("<d", cell.held)
    if isinstance(cell, date):
        return 5, 1, pack("<d", to_excel(cell))
    if isinstance(cell, Unsaved):  # the placeholder 0, and the formula 1+1
        return 9, 0, pack("<dHIBHBHBI", 0, 0, 7, 0x1E, 1, 0x1E, 1, 3, 0)
    if isinstance(cell, bool | Error):
        return (4, 0, bytes([cell])) if isinstance(cell, bool) else (3, 0, b"\x07")
    if isinstance(cell, int) and abs(cell) < 2**29:
        return 2, 0, pack("<i", cell << 2 | 2)
    return 5, 0, pack("<d", cell)
