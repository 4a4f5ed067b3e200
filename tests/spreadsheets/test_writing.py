import zlib
from datetime import date, datetime, time
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest

from office.parsing.cells import BrokenCell, PercentCell
from office.parsing.dates import read_date
from office.parsing.money import read_money
from office.parsing.numbers import read_percent
from office.spreadsheets.packing import pack_rows, unpack_rows
from office.spreadsheets.tables import Column, read_table
from office.spreadsheets.writing import OutputColumn, OutputSheet, write_csv, write_xlsx
from office.text import Money

HOSTILE = [
    "=1+1",
    "+A1",
    "-A1",
    "@SUM(1)",
    "\t=1",
    "'=1",
    "{=1}",
    "http://a.example",
    "<r>&</r>",
    "a\r\nb",
    "007",
]


def written(kind, header, rows):
    file = BytesIO()
    if kind == "xlsx":
        write_xlsx(file, [OutputSheet("Result", header, rows)])
    else:
        write_csv(file, header, rows, kind)
    return file


def test_a_russian_csv_has_a_bom_semicolons_and_decimal_commas():
    row = ["Иванов", Money(Decimal("1234.5")), Decimal("0.470"), date(2027, 2, 1), None, -5]
    expected = "\ufeffa;b\r\nИванов;1234,50;0,470;01.02.2027;;-5\r\n"
    assert written("ru", ["a", "b"], [row]).getvalue().decode() == expected


def test_a_plain_csv_has_commas_dots_and_no_exponent():
    row = [Decimal("1E-10"), date(2027, 2, 1)]
    assert written("plain", ["a", "b"], [row]).getvalue() == b"a,b\r\n0.0000000001,2027-02-01\r\n"


def test_no_cell_of_a_csv_starts_a_formula():
    assert written("plain", ["=a"], [["=1+1", "@a", "-2+3"]]).getvalue() == b"'=a\r\n'=1+1,'@a,'-2+3\r\n"


def test_text_in_a_workbook_stays_text():
    sheet = openpyxl.load_workbook(written("xlsx", ["=a"], [[text] for text in HOSTILE])).active
    assert {(cell.data_type, cell.hyperlink) for cell in sheet["A"]} == {("s", None)}


def test_a_workbook_has_real_numbers_and_dates():
    row = [Money(Decimal("1234.5")), Decimal("0.470"), date(2027, 2, 1), PercentCell(Decimal("2.5"))]
    cells = openpyxl.load_workbook(written("xlsx", list("abcd"), [row])).active[2]
    assert [(cell.value, cell.number_format) for cell in cells] == [
        (1234.5, "#,##0.00"),
        (0.47, "0.000"),
        (datetime.fromisoformat("2027-02-01"), "dd.mm.yyyy"),
        (0.025, "0.0%"),
    ]


@pytest.mark.parametrize("kind", ["xlsx", "ru", "en", "plain"])
def test_whatever_is_written_reads_back(kind):
    amount, day = Decimal("999999999999999.99"), date(2027, 2, 1)
    rows = [[text, Money(amount), day, PercentCell(Decimal("2.5"))] for text in HOSTILE]
    header = ["name", "sum", "day", "share"]
    table = read_table(written(kind, header, rows), [Column(code, code) for code in header])
    readers = {"sum": read_money, "day": read_date, "share": read_percent}
    assert [row.cells[0] for row in table.rows()] == HOSTILE
    for row in table.rows():
        assert [table.read(row, code, read) for code, read in readers.items()] == [
            amount,
            day,
            Decimal("2.5"),
        ]


def test_a_drop_down_may_be_long_and_hold_commas():
    choices = [f"Автобус, вид {number}" for number in range(50)]
    book = openpyxl.load_workbook(written("xlsx", [OutputColumn("vehicle", choices=choices, hint="Pick one")], []))
    (rule,) = book.active.data_validations.dataValidation
    sheet, cells = rule.formula1.split("!")
    assert [cell.value for (cell,) in book[sheet.strip("'")][cells]] == choices
    assert rule.prompt == "Pick one"


def test_sheet_names_are_made_acceptable_to_excel():
    file = BytesIO()
    write_xlsx(file, [OutputSheet(name, ["a"]) for name in ("a/b", "A:B", "я" * 40, "")])
    assert openpyxl.load_workbook(file).sheetnames == ["a b", "A B 2", "я" * 31, "1"]


def test_packed_rows_keep_the_type_of_each_cell():
    moment = datetime.fromisoformat("2027-02-01T10:30")
    cells = ["1", Decimal("1.50"), True, 7, None, moment, moment.date(), time(10), BrokenCell("#N/A")]
    cells += [PercentCell(Decimal(5)), Money(Decimal(5)), Money(Decimal("0.50"), "USD")]
    assert repr(unpack_rows(pack_rows([(3, cells)]))[0].cells) == repr(cells)


def test_money_packed_without_a_currency_is_roubles():
    packed = zlib.compress(b'[[3,[{"$money":"12.50"}]]]')
    assert unpack_rows(packed)[0].cells == [Money(Decimal("12.50"), "RUB")]
