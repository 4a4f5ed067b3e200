"""Tables as people save them."""

from datetime import date
from decimal import Decimal
from functools import partial

import pytest
from django.utils import translation

from office.intervals import Interval
from office.text import Text
from tariffs.grids.files import FaultyTableFile, read_table_file, table_as_csv, table_as_xlsx
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.operations import Role
from tariffs.rating.tables import Table
from tests.spreadsheets.spreadsheets import ALL_WORKBOOKS, FORMATS, WORKBOOKS, Error, Shown, Unsaved, as_csv, save

DISTANCE = Input("distance", Text("Расстояние", "Distance"), InputType.DECIMAL, Text("км", "km"))
CARGO = Input("cargo", Text("Груз"), InputType.CHOICE, choices={"bulk": Text("Навалочный"), "fragile": Text("Хрупкий")})
TWO_WAY, ONE_WAY = Table((DISTANCE,), CARGO), Table((DISTANCE,))
HEADER = ["Расстояние, км", "Навалочный", "Хрупкий"]
BODY = [["до 500", 0.9, "1,90-2,00"], ["свыше 500", "1,050", "–"]]
EXPECTED = [["(-∞, 500]", "0.9", "1.90..2.00"], ["(500, ∞)", "1.050", "None"]]


def read_file(content, current, role=Role.COEFFICIENT):
    return read_table_file(content, current, role)


def read(content, current=TWO_WAY, role=Role.COEFFICIENT):
    table = read_file(content, current, role).table
    return [[str(value) for value in (*row, *cells)] for row, cells in zip(table.rows, table.cells, strict=True)]


def faults(content, current=TWO_WAY):
    with pytest.raises(FaultyTableFile) as refusal:
        read_file(content, current)
    return " ".join(" ".join(fault.in_language("en") for fault in refusal.value.faults).split())


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize(
    "top",
    [
        [HEADER],
        [["Расстояние"], HEADER],
        [["Таблица 3", "Коэффициенты"], [], HEADER],
        [["Поправочные коэффициенты"], [None, "BULK", " хрупкий "]],
        [["Расстояние", "Груз", None], [None, "Навалочный", "Хрупкий"]],
    ],
    ids=["plain", "under its own name", "under a title", "with no corner", "with a merged heading"],
)
def test_a_table_is_found_however_it_is_headed(kind, top):
    assert read(save(kind, [*top, *BODY])) == EXPECTED


@pytest.mark.parametrize(("encoding", "separator"), [("cp1251", ";"), ("utf-16", "\t"), ("utf-8-sig", ",")])
def test_csv_in_any_encoding_is_the_same_table(encoding, separator):
    assert read(as_csv([HEADER, *BODY], encoding, separator)) == EXPECTED


@pytest.mark.parametrize("header", [[["Интервал", "К"]], [["Расстояние", "2027 год"]], []])
def test_a_table_with_one_input_loses_no_row_with_or_without_a_header(header):
    assert read(save("xlsx", [*header, ["0-5", 1], ["> 5", 2]]), ONE_WAY) == [["0..5", "1"], ["(5, ∞)", "2"]]


def test_columns_that_number_or_annotate_the_rows_are_left_out_and_named():
    rows = [[number, *row, "см. выше"] for number, row in enumerate(BODY, 1)]
    content = save("xlsx", [["№ п/п", *HEADER, "Примечание"], *rows])
    assert read(content) == EXPECTED
    assert "“№ п/п”, “Примечание”" in read_file(content, TWO_WAY).notes[0].in_language("en")


def test_the_column_that_names_the_input_heads_the_rows_wherever_it_stands():
    assert read(save("csv", [[*row[1:], row[0]] for row in (HEADER, *BODY)])) == EXPECTED


def test_coefficients_are_not_taken_for_bands_when_the_headings_are_missing():
    assert "it needs a column of headings" in faults(save("xlsx", [HEADER[1:], [0.9, 1.1]]))


def test_what_is_skipped_is_told():
    notes = read_file(save("xlsx", [["Тариф"], HEADER, *BODY, ["Итого", 1, 2]]), TWO_WAY).notes
    assert notes[0].in_language("en") == "Skipped: 1 title row, row 5 (“Итого 1 2”)."


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_band_that_excel_turned_into_a_date_is_refused_on_either_axis(kind):
    day = date(2026, 10, 5)
    assert "row 2, column A: the cell holds the date" in faults(save(kind, [HEADER, [day, 1, 1]]))
    across = save(kind, [["Груз", "0-4", day], ["Хрупкий", 1, 1]])
    assert "row 1, column C: the cell holds the date" in faults(across, Table((CARGO,), DISTANCE))


@pytest.mark.parametrize(
    ("row", "why"),
    [
        (["05.окт", 1, 1], "a band that Excel turned into a date"),
        (["0-5", Error(), 1], "column B: the cell holds the spreadsheet error"),
        (["0-5", 1, Unsaved()], "has no saved value"),
        (["0-5", Shown(0.9), 1], "is a percentage"),
        (["0-50,000", 1, 1], "ambiguous"),
        (["0-5", "1e999999", 1], "column B"),
        ([None, 1, 1], "the heading is empty"),
    ],
)
def test_a_faulty_cell_is_refused_with_its_place_and_its_cause(row, why):
    assert why in faults(save("xlsx", [HEADER, row]))


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (b"", "empty"),
        (b"PK\x03\x04broken", "damaged"),
        (as_csv([HEADER]), "holds no table"),
        ("Расстояние,Навалочный\n0-5,0,9\n".encode(), "more cells than the header"),
        (as_csv([["Расстояние", *range(100)], *[[band] for band in range(2001)]]), "at most 200,000 cells"),
        (b"1;1\n" * 8_000_000, "larger than 30 MB"),
    ],
    ids=["empty", "damaged", "no rows", "shifted", "too many cells", "too large"],
)
def test_a_file_that_is_no_table_is_refused(content, why):
    assert why in faults(content)


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("write", [table_as_csv, partial(table_as_xlsx, title="=1+1")], ids=["csv", "xlsx"])
def test_awkward_headings_and_figures_come_back_as_they_went(language, write):
    twins = {"a": Text("=СУММ"), "b": Text("Тот же"), "c": Text("Тот же"), "d": Text("a")}
    bands = ("(-∞, -5)", "-5..-1", "1.125..2.5", "3.125", "5..10", "(50000, 100000]", "(100000, ∞)")
    cells = tuple(map(Interval.parse, ("1.125", "1.050..1.125", "0.12345678901234567891", "1200")))
    columns = Input("kind", Text("Вид"), InputType.CHOICE, choices=twins)
    rows = tuple((Interval.parse(band),) for band in bands)
    table = Table((DISTANCE,), columns, rows, tuple(twins), (cells,) * len(bands))
    with translation.override(language):
        assert read_file(write(table, Role.COEFFICIENT), Table((DISTANCE,), columns)).table == table


def test_a_zero_that_the_spreadsheet_dropped_is_no_edit():
    current = Table((DISTANCE,), None, ((Interval(Decimal(0), Decimal(5)),),), (None,), ((Interval.parse("0.90"),),))
    assert read(save("xlsx", [["Расстояние", "К"], ["0-5", 0.9]]), current) == [["0..5", "0.90"]]


@pytest.mark.parametrize("kind", FORMATS)
def test_several_keys_are_found_by_name_in_any_order_and_a_star_holds_anything(kind):
    rows = [["Расстояние", "Груз", "Тариф"], ["до 500", "Хрупкий", "0,25 %"], ["*", "*", 0.1]]
    assert read(save(kind, rows), Table((CARGO, DISTANCE)), Role.BASE) == [
        ["fragile", "(-∞, 500]", "0.25"],
        ["None", "None", "0.1"],
    ]


def test_only_an_addition_may_be_zero_or_less():
    content = save("xlsx", [["Груз", "Надбавка"], ["Навалочный", -0.02], ["Хрупкий", 0]])
    assert read(content, Table((CARGO,)), Role.ADDITION) == [["bulk", "-0.02"], ["fragile", "0"]]
    assert "is not above 0" in faults(content, Table((CARGO,)))


def test_an_interpolated_table_needs_rising_numbers_and_fixed_cells():
    content = save("csv", [["Расстояние", "К"], [10, 2], [5, 1], ["20–30", 1], [40, "1–2"]])
    why = faults(content, Table((DISTANCE,), interpolate=True))
    assert (why.count("above the one before"), why.count("not a range")) == (2, 1)


@pytest.mark.parametrize("kind", ALL_WORKBOOKS)
def test_merged_cells_fill_a_table_and_its_signature_is_no_row(kind):
    rows = [["Расстояние", "Груз"], [None, *HEADER[1:]], ["до 500", 1.4], ["свыше 500", 0.9, 1], ["Актуарий ______"]]
    content = save(kind, rows, ["A1:A2", "B1:C1", "B3:C3"])
    assert read(content) == [["(-∞, 500]", "1.4", "1.4"], ["(500, ∞)", "0.9", "1"]]


@pytest.mark.parametrize("top", [[["Выручка, тыс. руб.", "К"]], [["в тыс. руб."], ["Оборот", "К"]]])
def test_bands_of_money_are_converted_from_the_unit_of_the_file(top):
    table = Table((Input("revenue", Text("Выручка"), InputType.DECIMAL, Text("млн руб.")),))
    content = save("xlsx", [*top, ["до 500", 1], ["свыше 500", 2]])
    assert read(content, table) == [["(-∞, 0.5]", "1"], ["(0.5, ∞)", "2"]]
    assert "thousand ₽" in str(read_file(content, table).notes)
