import json
from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest

from office.parsing.cells import BrokenCell, PercentCell
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.parsing.money import read_money
from office.spreadsheets.tables import Column, Layout, read_table
from office.text import Text
from tests.spreadsheets.spreadsheets import (
    ALL_FORMATS,
    TYPED_WORKBOOKS,
    Error,
    Shown,
    Unsaved,
    as_csv,
    save,
    save_sheets,
)

COLUMNS = [
    Column("name", Text("Имя", "Name")),
    Column("sum_insured", Text("Страховая сумма", "Sum insured"), required=True),
    Column("start", Text("Начало", "Start date")),
]
HEADER = ["name", "sum_insured", "start"]
PEOPLE = [["Ёлкин, И. И.", "1 000,50", "01.02.2027"], ['ООО "Ромашка"; филиал', "2000", "02.02.2027"]]


def cells(content, columns=COLUMNS, **options):
    return [row.cells for row in read_table(content, columns, **options).rows()]


def notes(table):
    return " ".join(note.in_language("en") for note in table.notes)


def column(rows, code, reader):
    table = read_table(as_csv([HEADER, *rows]), COLUMNS)
    return [table.read(row, code, reader) for row in table.rows()]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866", "koi8-r"]
)
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_csv_gives_the_same_rows_however_it_was_saved(encoding, separator, line_end):
    assert cells(as_csv([HEADER, *PEOPLE], encoding, separator, line_end)) == PEOPLE


def test_a_sep_line_is_obeyed_and_is_not_numbered():
    table = read_table(b"sep=^\r\n" + as_csv([HEADER, *PEOPLE], separator="^"), COLUMNS)
    assert list(table.rows()) == [(2, PEOPLE[0]), (3, PEOPLE[1])]


def test_a_line_break_in_a_cell_stays_in_it_and_does_not_count_as_a_row():
    table = read_table(as_csv([HEADER, ["a\r\nb", "1", ""], ["c", "2", ""]]), COLUMNS)
    assert [(row.number, row.cells[0]) for row in table.rows()] == [(2, "a\r\nb"), (3, "c")]


@pytest.mark.parametrize("kind", ALL_FORMATS)
def test_titles_empty_rows_and_columns_and_a_total_are_skipped_and_reported(kind):
    rows = [
        [],
        ["Реестр договоров"],
        [None, "name", None, "sum_insured", "start"],
        [None, "Иванов", None, "10", "01.02.2027"],
        [],
        [None, "Петров", None, "20", "01.02.2027"],
        [None, "Итого:", None, "30"],
    ]
    table = read_table(save(kind, rows), COLUMNS)
    assert list(table.rows()) == [(4, ["Иванов", "10", "01.02.2027"]), (6, ["Петров", "20", "01.02.2027"])]
    assert table.row_count == 2
    assert notes(table) == "Skipped: 1 title row, 2 empty rows, 2 empty columns, row 7 (“Итого: 30”)."
    assert table.place(6, "sum_insured").in_language("en").endswith("ow 6, column D “sum_insured”")


def test_a_last_row_that_only_starts_like_a_total_is_data():
    assert len(cells(as_csv([HEADER, *PEOPLE, ["Total Logistics", "5", ""]]))) == 3


def test_a_row_that_numbers_the_columns_is_skipped():
    table = read_table(as_csv([[*HEADER, "note"], [1, 2, 3, 4], *PEOPLE]), COLUMNS)
    assert (table.row_count, notes(table)) == (2, "Skipped: row 2 (“1 2 3 4”).")


@pytest.mark.parametrize("kind", TYPED_WORKBOOKS)
def test_a_workbooks_cells_keep_their_meaning(kind):
    row = [0.57999999999999996, 50.0, date(2027, 2, 1), Shown(0.025), Shown(0.07), True, Error(), "007", 0]
    (read,) = cells(save(kind, [list("abcdefghi"), row]), ())
    percents = [PercentCell(Decimal("2.5")), PercentCell(Decimal(7))]
    assert read == [Decimal("0.58"), 50, date(2027, 2, 1), *percents, True, BrokenCell("#DIV/0!"), "007", 0]
    assert str(read[1]) == "50"


@pytest.mark.parametrize("kind", TYPED_WORKBOOKS)
def test_a_formula_with_no_saved_value_is_refused_at_its_place(kind):
    table = read_table(save(kind, [[], HEADER, ["Иванов", Unsaved()]]), COLUMNS)
    place = "Sheet “Лист1”, row 3, column B “sum_insured”"
    with pytest.raises(Unreadable, match=f"{place}: the formula “=(1\\+1|…)” has no saved value"):
        table.read(next(table.rows()), "sum_insured", read_money)


@pytest.mark.parametrize("kind", TYPED_WORKBOOKS)
def test_the_sheet_with_the_header_is_found_and_the_others_are_named(kind):
    content = save_sheets(kind, {"Пусто": [], "Обложка": [["Отчёт", "2027"]], "Данные": [HEADER, *PEOPLE]})
    table = read_table(content, COLUMNS)
    assert [row.cells for row in table.rows()] == PEOPLE
    assert notes(table) == "The sheet “Данные” was read. Not read: “Обложка”."


def test_a_workbook_of_1c_with_a_part_in_another_letter_case_is_read():
    renamed = BytesIO()
    with ZipFile(BytesIO(save("xlsx", [HEADER, *PEOPLE]))) as source, ZipFile(renamed, "w") as target:
        for name in source.namelist():
            target.writestr(name.replace("sharedStrings", "SharedStrings"), source.read(name))
    assert cells(renamed) == PEOPLE


@pytest.mark.parametrize("heading", ["SUM_INSURED", "sum insured", " страховая  сумма, руб.", "Sum insured *"])
def test_a_heading_may_be_a_code_or_a_label(heading):
    table = read_table(as_csv([["id", heading], ["1", "5"]]), COLUMNS)
    assert (table.positions, table.other_columns) == ({"sum_insured": 1}, ["id"])


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        (["sum_insured", "strat"], "“strat” looks like a misspelt “start”"),
        (["sum_insured", "stat"], "misspelt"),
        (["sum_insured", "names"], "misspelt"),
        (["name", "Страховая сума"], "misspelt"),
        (["sum_insured", "Страховая сумма"], "mean the same"),
        (["name", "Страховая сумма, тыс. руб."], r"lacks these columns: “Sum insured” \(sum_insured\)"),
        (["a", "b"], "No header was found"),
    ],
)
def test_a_doubtful_header_stops_the_reading(header, cause):
    with pytest.raises(Unreadable, match=cause):
        read_table(as_csv([header, ["1", "2"]]), COLUMNS)


@pytest.mark.parametrize(("other", "expected"), [("1,000,000", 50000), ("12.5", 50000), ("1 200,50", 50)])
def test_the_last_row_of_a_file_settles_a_sum_in_its_first(other, expected):
    rows = [["a", "50,000"], *[["b", "7"]] * 600, ["c", other]]
    assert column(rows, "sum_insured", read_money)[0] == expected


@pytest.mark.parametrize("others", [[], ["60,000"], ["1.5", "1,5"]])
def test_a_file_that_shows_neither_mark_or_both_settles_nothing(others):
    with pytest.raises(Unreadable, match="Row 2, column B “sum_insured”: “50,000” is ambiguous"):
        column([["a", amount] for amount in ["50,000", *others]], "sum_insured", read_money)


@pytest.mark.parametrize(("other", "month"), [("25/02/2027", 2), ("02/25/2027", 1), ("03.04.2027", 2)])
def test_the_other_dates_of_a_file_settle_day_and_month(other, month):
    assert column([["a", "1", "01/02/2027"], ["b", "1", other]], "start", read_date)[0].month == month


@pytest.mark.parametrize("others", [["03/04/2027"], ["25/02/2027", "02/25/2027"]])
def test_dates_that_do_not_show_their_order_stay_ambiguous(others):
    with pytest.raises(Unreadable, match="ambiguous"):
        column([["a", "1", day] for day in ["01/02/2027", *others]], "start", read_date)


def test_a_decimal_comma_that_splits_a_cell_spoils_only_its_row():
    table = read_table(b"name,sum_insured\na,10,50\nb,20\n", COLUMNS)
    shifted, whole = table.rows()
    assert table.record(whole) == {"name": "b", "sum_insured": "20"}
    with pytest.raises(Unreadable, match="Row 2: the row has more cells than the header"):
        table.record(shifted)


@pytest.mark.parametrize("tail", [b"b;2\n", b'b "B";2\nc;3\n', b""])
def test_a_stray_quotation_mark_never_swallows_rows(tail):
    with pytest.raises(Unreadable, match="Row 2 has a quotation mark that is never closed"):
        read_table(b'name;sum_insured\n"a;1\n' + tail, COLUMNS)


def test_a_block_pasted_from_excel_needs_no_known_headings():
    table = read_table("\tАвтобус\tПоезд\n1–5\t0,94\t1,90–2,00\n".encode())
    assert (table.header, next(table.rows()).cells) == (
        ("", "Автобус", "Поезд"),
        ["1–5", "0,94", "1,90–2,00"],
    )


def test_a_layout_survives_json():
    table = read_table(as_csv([HEADER, *PEOPLE]), COLUMNS)
    layout = Layout.from_data(json.loads(json.dumps(table.as_data())))
    assert layout.require(next(table.rows()), "sum_insured", read_money) == Decimal("1000.50")
    assert layout.conventions.decimal_mark == ","
