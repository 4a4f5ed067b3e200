"""Real files of each format for tests, written by other code than that which reads them.

    save("xls", [["name", "share"], ["Иванов", Shown(0.025)]], merged=["A2:A3"], hidden=[3])

A cell is text, a number, a date, a bool, None, or one of `Formatted`, `Shown`, `Error` and `Unsaved`.
"""

import csv
from datetime import date, datetime
from io import BytesIO, StringIO
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import xlwt
from odf import number
from odf.opendocument import OpenDocumentSpreadsheet
from odf.style import Style
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P

from tests.spreadsheets.cells import Error, Formatted, Page, Shown, Unsaved
from tests.spreadsheets.rare_formats import html_file, xlsb_file, xml_file

__all__ = ["Error", "Formatted", "Page", "Shown", "Unsaved"]

WORKBOOKS = ("xlsx", "xls", "ods")
FORMATS = ("csv", *WORKBOOKS)
TYPED_WORKBOOKS = (*WORKBOOKS, "xlsb", "xml")  # "xml" is XML Spreadsheet 2003
ALL_WORKBOOKS = (*TYPED_WORKBOOKS, "html")  # all that can merge cells and hide rows
ALL_FORMATS = ("csv", *ALL_WORKBOOKS)


def save(kind, rows, merged=(), hidden=()):
    """Write one sheet. In CSV, as Excel saves it, a merged value stands in its first cell only."""
    page = Page(rows, merged, hidden)
    return as_csv(page.grid()) if kind == "csv" else save_sheets(kind, {"Лист1": page})


def save_sheets(kind, sheets):
    """Write sheets by their names. Each is a list of rows, or a `Page`."""
    writers = {"xlsx": _xlsx, "xls": _xls, "ods": _ods, "xlsb": xlsb_file, "xml": xml_file, "html": html_file}
    return writers[kind]({name: page if isinstance(page, Page) else Page(page) for name, page in sheets.items()})


def as_csv(rows, encoding="utf-8", separator=";", line_end="\r\n"):
    text = StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    return text.getvalue().encode(encoding)


def rewritten(content, part, change):
    """Change one part of a zipped workbook."""
    result = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(result, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return result.getvalue()


def _saved(book):
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _xlsx(pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, page in pages.items():
        sheet = book.create_sheet(name)
        for row, column, value in page.cells():
            cell = sheet.cell(row + 1, column + 1)
            if isinstance(value, Formatted):
                cell.value, cell.number_format = value.held, value.number_format
            else:
                cell.value = {Error: "#DIV/0!", Unsaved: "=1+1"}.get(type(value), value)
        for cells in page.merged:
            sheet.merge_cells(cells)
        for row in page.hidden:
            sheet.row_dimensions[row].hidden = True
    return _saved(book)


def _xls(pages):
    book = xlwt.Workbook()
    day = xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, page in pages.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for (row, column), (height, width) in page.spans().items():
            sheet.merge(row, row + height - 1, column, column + width - 1)
        for row, column, value in page.cells():
            if isinstance(value, Error):
                sheet.row(row).set_cell_error(column, "#DIV/0!")
            elif isinstance(value, Unsaved):
                sheet.write(row, column, xlwt.Formula("1+1"))
            elif isinstance(value, Formatted):
                sheet.write(row, column, value.held, xlwt.easyxf(num_format_str=value.number_format))
            else:
                sheet.write(row, column, value, day if isinstance(value, date) else xlwt.Style.default_style)
        for row in page.hidden:
            sheet.row(row - 1).hidden = True
    return _saved(book)


def _ods(pages):
    book = OpenDocumentSpreadsheet()
    for name, page in pages.items():
        table, spans, covered = Table(name=name), page.spans(), page.covered()
        for r, cells in enumerate(page.grid()):
            row = TableRow(visibility="collapse") if r + 1 in page.hidden else TableRow()
            for c, value in enumerate(cells or [None]):
                cell = CoveredTableCell() if (r, c) in covered else _ods_cell(book, value)
                if (r, c) in spans:
                    cell.setAttribute("numberrowsspanned", spans[r, c][0])
                    cell.setAttribute("numbercolumnsspanned", spans[r, c][1])
                row.addElement(cell)
            table.addElement(row)
        book.spreadsheet.addElement(table)
    return _saved(book)


def _ods_cell(book, value):
    if value is None or isinstance(value, Unsaved):
        return TableCell(formula="of:=1+1") if value else TableCell()
    if isinstance(value, Error):
        cell = TableCell(formula="of:=1/0", valuetype="string", stringvalue="")
    elif isinstance(value, Shown):
        cell = TableCell(valuetype="percentage", value=value.held)
    elif isinstance(value, Formatted):
        kind = "currency" if value.currency_sign else "float"
        cell = TableCell(valuetype=kind, value=value.held, stylename=_ods_style(book, value))
    elif isinstance(value, bool):
        cell = TableCell(valuetype="boolean", booleanvalue=str(value).lower())
    elif isinstance(value, date | datetime):
        cell = TableCell(valuetype="date", datevalue=value.isoformat())
    else:
        cell = TableCell(valuetype="string") if isinstance(value, str) else TableCell(valuetype="float", value=value)
    cell.addElement(P(text=str(value)))
    return cell


def _ods_style(book, value):
    name = f"N{len(book.automaticstyles.childNodes)}"
    digits = (number.CurrencyStyle if value.currency_sign else number.NumberStyle)(name=name)
    digits.addElement(number.Number(decimalplaces=0, minintegerdigits=value.least_digits))
    if value.words:
        digits.addElement(number.Text(text=f" {value.words}"))
    if value.currency_sign:
        digits.addElement(number.CurrencySymbol(text=value.currency_sign))
    style = Style(name=f"ce{name}", family="table-cell", datastylename=name)
    book.automaticstyles.addElement(digits)
    book.automaticstyles.addElement(style)
    return style
