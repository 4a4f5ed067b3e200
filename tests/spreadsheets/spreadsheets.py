"""Real files of each format for tests, written by other libraries than those that read them.

    save("xls", [["name", "share"], ["Иванов", Shown(0.025)]])

A cell is text, a number, a date, a bool, None, or one of `Shown`, `Error` and `Unsaved`.
"""

import csv
from dataclasses import dataclass
from datetime import date
from io import BytesIO, StringIO

import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

WORKBOOKS = ("xlsx", "xls", "ods")
FORMATS = ("csv", *WORKBOOKS)


@dataclass
class Shown:
    """A number in a cell that is formatted as a percentage."""

    held: float


class Error:
    """`#DIV/0!`"""


class Unsaved:
    """A formula with no saved value. Neither CSV nor xls can hold one."""


def save(kind, rows):
    return as_csv(rows) if kind == "csv" else save_sheets(kind, {"Лист1": rows})


def save_sheets(kind, sheets):
    file = BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](sheets).save(file)
    return file.getvalue()


def as_csv(rows, encoding="utf-8", separator=";", line_end="\r\n"):
    text = StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(map(_csv_row, rows))
    return text.getvalue().encode(encoding)


def _csv_row(row):
    return [
        f"{cell.held * 100:g}%" if isinstance(cell, Shown) else "#DIV/0!" if isinstance(cell, Error) else cell
        for cell in row
    ]


def _cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None)


def _xlsx(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, column, value in _cells(rows):
            cell = sheet.cell(row + 1, column + 1)
            if isinstance(value, Shown):
                cell.value, cell.number_format = value.held, "0.0%"
            else:
                cell.value = {Error: "#DIV/0!", Unsaved: "=1+1"}.get(type(value), value)
    return book


def _xls(sheets):
    book = xlwt.Workbook()
    percent, day = xlwt.easyxf(num_format_str="0.0%"), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, value in _cells(rows):
            if isinstance(value, Error):
                sheet.row(row).set_cell_error(column, "#DIV/0!")
            elif isinstance(value, Shown):
                sheet.write(row, column, value.held, percent)
            else:
                sheet.write(row, column, value, day if isinstance(value, date) else xlwt.Style.default_style)
    return book


def _ods(sheets):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for cells in rows:
            row = TableRow()
            for value in cells or [None]:
                row.addElement(_ods_cell(value))
            table.addElement(row)
        book.spreadsheet.addElement(table)
    return book


def _ods_cell(value):
    if value is None or isinstance(value, Unsaved):
        return TableCell(formula="of:=1+1") if value else TableCell()
    if isinstance(value, Error):
        cell, value = TableCell(formula="of:=1/0", valuetype="string", stringvalue=""), "#DIV/0!"
    elif isinstance(value, Shown):
        cell = TableCell(valuetype="percentage", value=value.held)
    elif isinstance(value, bool):
        cell = TableCell(valuetype="boolean", booleanvalue=str(value).lower())
    elif isinstance(value, date):
        cell = TableCell(valuetype="date", datevalue=value.isoformat())
    else:
        cell = TableCell(valuetype="string") if isinstance(value, str) else TableCell(valuetype="float", value=value)
    cell.addElement(P(text=str(value)))
    return cell
