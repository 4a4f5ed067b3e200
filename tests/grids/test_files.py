"""Tables as people save them."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from office.intervals import Interval
from office.text import Text
from tariffs.grids.files import FaultyTableFile, grid_as_csv, grid_as_xlsx, read_grid_file
from tariffs.grids.grid import Grid
from tariffs.rating.inputs import Input, InputType
from tests.spreadsheets.spreadsheets import FORMATS, WORKBOOKS, Error, Shown, Unsaved, as_csv, save

DISTANCE = Input("distance", Text("Расстояние", "Distance"), InputType.DECIMAL, Text("км", "km"))
CARGO = Input("cargo", Text("Груз"), InputType.CHOICE, choices={"bulk": Text("Навалочный"), "fragile": Text("Хрупкий")})
TWO_WAY, ONE_WAY = Grid(DISTANCE, CARGO), Grid(DISTANCE, None, columns=(None,))
HEADER = ["Расстояние, км", "Навалочный", "Хрупкий"]
BODY = [["до 500", 0.9, "1,90-2,00"], ["свыше 500", "1,050", "–"]]
EXPECTED = [["(-∞, 500]", "0.9", "1.90..2.00"], ["(500, ∞)", "1.050", "None"]]


def read(content, current=TWO_WAY):
    grid = read_grid_file(content, current).grid
    return [[str(value) for value in (row, *cells)] for row, cells in zip(grid.rows, grid.cells, strict=True)]


def faults(content, current=TWO_WAY):
    with pytest.raises(FaultyTableFile) as refusal:
        read_grid_file(content, current)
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
    assert "“№ п/п”, “Примечание”" in read_grid_file(content, TWO_WAY).notes[0].in_language("en")


def test_the_column_that_names_the_input_heads_the_rows_wherever_it_stands():
    assert read(save("csv", [[*row[1:], row[0]] for row in (HEADER, *BODY)])) == EXPECTED


def test_coefficients_are_not_taken_for_bands_when_the_headings_are_missing():
    assert "its first column must head the rows" in faults(save("xlsx", [HEADER[1:], [0.9, 1.1]]))


def test_what_is_skipped_is_told():
    notes = read_grid_file(save("xlsx", [["Тариф"], HEADER, *BODY, ["Итого", 1, 2]]), TWO_WAY).notes
    assert notes[0].in_language("en") == "Skipped: 1 title row, row 5 (“Итого 1 2”)."


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_band_that_excel_turned_into_a_date_is_refused_on_either_axis(kind):
    day = date(2026, 10, 5)
    assert "row 2, column A: the cell holds the date" in faults(save(kind, [HEADER, [day, 1, 1]]))
    across = save(kind, [["Груз", "0-4", day], ["Хрупкий", 1, 1]])
    assert "row 1, column C: the cell holds the date" in faults(across, Grid(CARGO, DISTANCE))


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
        (as_csv([HEADER, *[[band, 1, 1] for band in range(4000)]]), "at most 10,000 cells"),
        (b"1;1\n" * 2_000_000, "larger than 5 MB"),
    ],
    ids=["empty", "damaged", "no rows", "shifted", "too many cells", "too large"],
)
def test_a_file_that_is_no_table_is_refused(content, why):
    assert why in faults(content)


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("write", [grid_as_csv, lambda grid: grid_as_xlsx(grid, "=1+1")], ids=["csv", "xlsx"])
def test_awkward_headings_and_figures_come_back_as_they_went(language, write):
    twins = {"a": Text("=СУММ"), "b": Text("Тот же"), "c": Text("Тот же"), "d": Text("a")}
    bands = ("(-∞, -5)", "-5..-1", "1.125..2.5", "3.125", "5..10", "(50000, 100000]", "(100000, ∞)")
    cells = tuple(map(Interval.parse, ("1.125", "1.050..1.125", "0.12345678901234567891", "1200")))
    columns = Input("kind", Text("Вид"), InputType.CHOICE, choices=twins)
    grid = Grid(DISTANCE, columns, tuple(map(Interval.parse, bands)), tuple(twins), (cells,) * len(bands))
    with translation.override(language):
        assert read_grid_file(write(grid), Grid(DISTANCE, columns)).grid == grid


def test_a_zero_that_the_spreadsheet_dropped_is_no_edit():
    current = Grid(DISTANCE, None, (Interval(Decimal(0), Decimal(5)),), (None,), ((Interval.parse("0.90"),),))
    assert read(save("xlsx", [["Расстояние", "К"], ["0-5", 0.9]]), current) == [["0..5", "0.90"]]
