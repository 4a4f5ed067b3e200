"""What each format may hold, beyond the plain cells of test_tables."""

import re
from datetime import date
from decimal import Decimal

import pytest

from office.parsing.cells import AmountCell, BrokenCell
from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.tables import Column, read_table
from tests.spreadsheets import offices
from tests.spreadsheets.offices import SHEET
from tests.spreadsheets.spreadsheets import (
    ALL_WORKBOOKS,
    TYPED_WORKBOOKS,
    Formatted,
    Page,
    as_csv,
    rewritten,
    save,
    save_sheets,
)

COLUMNS = [Column("name", "name"), Column("sum", "sum")]
ROWS = [["name", "sum"], ["Орлова Яна", "10"]]


def cells(content):
    return [row.cells for row in read_table(content, COLUMNS).rows()]


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "koi8-r"])
@pytest.mark.parametrize("name", ["Орлова Анна", "ООО ВЕКТОР ПЛЮС", "Шмидт Ю. Э.", "склад в Твери", "Ёлкин Пётр"])
def test_one_short_name_tells_the_encoding(encoding, name):
    assert cells(as_csv([ROWS[0], [name, "1"]], encoding)) == [[name, "1"]]


@pytest.mark.parametrize("name", ["Я", "ИП", "да", "№ 5", "ЮЩУК", "«А»"])
def test_what_is_too_short_to_tell_stays_windows_1251(name):
    assert cells(as_csv([ROWS[0], [name, "1"]], "cp1251")) == [[name, "1"]]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ('"Ромашка" ООО', '"Ромашка" ООО'),
        ('ООО "Ромашка"', 'ООО "Ромашка"'),
        (' "Москва; Тверская"', "Москва; Тверская"),
        ('"Москва; Тверская" ', "Москва; Тверская"),
        ('"А; Б" и "В"', '"А; Б" и "В"'),
        (' "два ""слова""\nи ещё"', 'два "слова"\nи ещё'),
        (' 5" диск', ' 5" диск'),
    ],
)
def test_quotation_marks_leave_the_text_intact(written, name):
    assert cells(f"sum;name;note\n1;{written};x\n".encode()) == [["1", name, "x"]]


@pytest.mark.parametrize(
    ("name", "encoding", "code_page"),
    [
        ("Орлова Яна", "mac-cyrillic", 10007),
        ("Орлова Яна", "cp866", 866),
        ("Орлова Яна", "cp1251", None),
        ("Орлова Яна", "cp1251", 1252),
        ("Müller", "cp1252", 1252),
    ],
)
def test_excel_95_is_read_in_its_code_page(name, encoding, code_page):
    assert cells(offices.excel_95([ROWS[0], [name, "10"]], encoding, code_page)) == [[name, "10"]]


@pytest.mark.parametrize("kind", TYPED_WORKBOOKS)
def test_a_cells_format_gives_its_currency_its_unit_and_its_zeros(kind):
    row = [Formatted(270000011, "0000000000"), Formatted(5, "0 [$€-407]"), Formatted(7, '0 "тыс. руб."')]
    assert cells(save(kind, [["name", "sum", "x"], row])) == [
        ["0270000011", AmountCell(Decimal(5), "EUR"), AmountCell(Decimal(7), "RUB", 1000)]
    ]


def test_a_formulas_zero_counts_only_once_the_workbook_has_been_calculated():
    content = offices.written_by_a_program([ROWS[0], ["A", "=1-1"]])
    assert cells(content) == [["A", BrokenCell("=1-1")]]
    calculated = rewritten(content, "xl/workbook.xml", lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))
    assert cells(calculated) == [["A", 0]]


def test_a_workbook_protected_only_against_edits_is_read_and_one_with_a_password_is_not():
    assert cells(offices.encrypted(ROWS, "VelvetSweatshop")) == ROWS[1:]
    with pytest.raises(Unreadable, match="password"):
        cells(offices.encrypted(ROWS, "secret"))


@pytest.mark.parametrize("kind", ALL_WORKBOOKS)
def test_blank_cells_far_to_the_right_are_no_columns(kind):
    assert cells(save(kind, [ROWS[0], [*ROWS[1], *[None] * 250, " "]])) == ROWS[1:]


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml,
        lambda xml: xml.replace(b"><", b">\n  <").replace(b"<t>\n  <", b"<t><"),
        lambda xml: re.sub(rb'<c (r="\w+") ([^>/]+)>', rb"<c \2 \1>", xml),
        lambda xml: re.sub(rb' r="\d+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: xml.replace(b'<row r="3"', b'<!-- </row><row r="3"><c r="A3"><v>9</v></c></row> --><row r="3"'),
        lambda xml: b'<?xml version="1.0" encoding="windows-1251"?>' + xml.replace(b"&#1071;", "Я".encode("cp1251")),
    ],
    ids=["plain", "indented", "address last", "rows unnumbered", "prefixed", "commented", "in windows-1251"],
)
def test_xlsx_gives_the_same_rows_however_its_xml_is_written(change):
    rows = [["name", "sum", "x"], [" a&<Я> ", 1.5, True], ["Я\nb", None, date(2027, 1, 2)], ["Я", 10**12, -0.25]]
    content = rewritten(save("xlsx", rows), SHEET, lambda xml: change(re.sub(rb"^<\?.*?\?>\s*", b"", xml)))
    assert cells(content) == [["" if cell is None else cell for cell in row] for row in rows[1:]]


def test_a_web_page_gives_its_text_and_its_pages_as_one_table():
    head = "<tr><th>name<th>sum"
    page = f"<h1>Список</h1><style>td {{}}</style><table>{head}<tr><td>A&nbsp;<b>B</b><br>C<td>1</table>"
    table = read_table(f"{page}<table>{head}<tr><td>Ёж<td>2</table>".encode("cp1251"), COLUMNS)
    assert list(table.rows()) == [(3, ["A\u00a0B\nC", "1"]), (5, ["Ёж", "2"])]


@pytest.mark.parametrize("kind", ALL_WORKBOOKS)
def test_each_sheet_keeps_its_own_merged_ranges(kind):
    first = Page([["a", "b", "c"], ["x", 1, 2], ["y", None, 3]], ["B2:B3"])
    assert cells(save_sheets(kind, {"1": first, "2": [*ROWS, ["Котов", None]]}))[1] == ["Котов", ""]


def with_merges(rows, ranges):
    merges = f"</sheetData><mergeCells>{''.join(f'<mergeCell ref={cells!r}/>' for cells in ranges)}</mergeCells>"
    return rewritten(save("xlsx", rows), SHEET, lambda xml: xml.replace(b"</sheetData>", merges.encode()))


def test_a_range_to_the_end_of_the_sheet_makes_no_rows_and_overlapping_ones_change_nothing():
    content = with_merges([*ROWS, ["Котов", "20"]], ["B2:XFD1048576", "A3:B3"])
    assert cells(content) == [["Орлова Яна", "10"], ["Котов", "10"]]


def test_too_many_merged_ranges_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_MERGES", 2)
    with pytest.raises(Unreadable, match="more than 2 merged ranges"):
        cells(with_merges(ROWS, ["A5:B5", "A6:B6", "A7:B7"]))
