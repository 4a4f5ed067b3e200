import csv
import io
import sys
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tariffs.batches import values
from tariffs.models import Product
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tariffs.versions.publishing import publish_version
from tests.portfolio.conftest import EXAMPLE
from tests.spreadsheets.spreadsheets import FORMATS, WORKBOOKS, Error, Shown, Unsaved, as_csv, save, save_sheets

# 1 000 000 × 0.48 % for a year.
CLEAN = {"start": "2027-02-01", "end": "2028-01-31", "risk": "harm", "sum_insured": "1000000"}
FRANCHISE = {"franchise_kind": "unconditional"}  # of 2.5 %: 0.94


def table(*changes):
    """A clean row for each set of changes to it."""
    header = list(dict.fromkeys([*CLEAN, *(code for change in changes for code in change)]))
    return [header, *([(CLEAN | change).get(code) for code in header] for change in changes)]


def test_the_example_comes_back_whole_with_its_expected_premiums(rate):
    rated = rate(EXAMPLE.read_bytes())
    given = list(csv.DictReader(io.StringIO(EXAMPLE.read_text())))
    assert rated.code == 0
    assert list(rated.rows[0]) == [*given[0], "rate", "premium", "error", "warnings"]
    assert [{code: row[code] for code in given[0]} for row in rated.rows] == given
    assert rated.premiums == [row["expected"] for row in given]
    assert "pass through and do not affect the premium: “id”, “expected”" in rated.err


SPELLINGS = [
    *(
        ({"sum_insured": typed}, "4800.00", "sum_insured", "1000000.5")
        for typed in ("1 000 000,50", "1\u00a0000\u00a0000,50", "1\u202f000\u202f000,50", "1000000.5", "1,000,000.50")
    ),
    ({"sum_insured": "1.000.000,50"}, "4800.00", "sum_insured", "1000000.5"),
    *(
        ({"sum_insured": typed}, "2400.00", "sum_insured", "500000")
        for typed in ("500 000 ₽", "500 000 руб.", "500000р.")
    ),
    *(({"k_instalments": typed}, "5040.00", "k_instalments", "1.05") for typed in ("1,05", "1.05", "1,050")),
    *(
        (FRANCHISE | {"franchise_size": typed}, "4512.00", "franchise_size", "2.5")
        for typed in ("2,5", "2,5 %", Shown(0.025))
    ),
]


@pytest.mark.parametrize("kind", FORMATS)
def test_numbers_are_read_however_they_are_spelled_and_written_with_dots(rate, kind):
    rated = rate(save(kind, table(*(change for change, *_ in SPELLINGS))))
    assert rated.premiums == [premium for _, premium, *_ in SPELLINGS]
    assert [Decimal(row[code]) for row, (*_, code, _) in zip(rated.rows, SPELLINGS, strict=True)] == [
        Decimal(value) for *_, value in SPELLINGS
    ]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_float_cell_is_the_number_that_the_sheet_shows(rate, kind):
    row = rate(save(kind, table({"k_limits": 0.57999999999999996, "count": 50.0}))).rows[0]
    assert (row["k_limits"], row["count"], row["premium"]) == ("0.58", "50", "139200.00")


@pytest.mark.parametrize("kind", FORMATS)
def test_dates_are_read_however_they_are_spelled(rate, kind):
    days = ["01.02.2027", "1.2.27", "2027-02-01", "1 февраля 2027", "01.02.2027 0:00", date(2027, 2, 1), "01/02/2027"]
    rated = rate(save(kind, table(*({"start": day} for day in days))))
    assert [(row["start"], row["premium"]) for row in rated.rows] == [("2027-02-01", "4800.00")] * len(days)


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize(
    ("doubtful", "proof", "column", "settled"),
    [
        ({"sum_insured": "50,000"}, {"k_instalments": "1.05"}, "sum_insured", "50000"),
        ({"sum_insured": "50.000"}, {"k_instalments": "1,05"}, "sum_insured", "50000"),
        ({"count": "50,000"}, {"k_instalments": "1,05"}, "count", "50"),
        ({"start": "01/02/2027"}, {"start": "25/02/2027"}, "start", "2027-02-01"),
        ({"start": "01/02/2027"}, {"start": "02/25/2027"}, "start", "2027-01-02"),
    ],
)
def test_a_doubtful_value_is_refused_unless_its_file_settles_it(rate, kind, doubtful, proof, column, settled):
    assert "is ambiguous" in rate(save(kind, table(doubtful))).rows[0]["error"]
    assert rate(save(kind, table(doubtful, proof))).rows[0][column] == settled


REFUSALS = [
    ("sum_insured", "1,5 м", "is abbreviated"),
    ("sum_insured", "NaN", "is not a number"),
    ("sum_insured", "1e999999", "is abbreviated"),
    ("sum_insured", 0, "above 0"),
    ("sum_insured", -5, "above 0"),
    ("sum_insured", 1000.0051, "a fraction of a kopeck"),
    ("sum_insured", 10**12 + 1, "up to 1,000,000,000,000"),
    ("sum_insured", None, "fill this in"),
    ("sum_insured", Error(), "spreadsheet error “#DIV/0!”"),
    ("start", "31.12.1989", "outside the years 1990–2100"),
    ("end", "01.01.2101", "outside the years 1990–2100"),
    ("start", "31.12.2019", "no tariff is in force"),
    ("risk", "fire", "is not one of the choices"),
    ("k_instalments", "1.5", "Allowed: 1.04–1.12"),
]


@pytest.mark.parametrize("kind", FORMATS)
def test_a_bad_row_names_its_place_and_cause_and_does_not_stop_the_others(rate, kind):
    rows = table(*({code: value} for code, value, _ in REFUSALS), {})
    rated = rate(save(kind, [["Реестр"], [], *rows]))
    assert (rated.code, rated.premiums) == (1, [""] * len(REFUSALS) + ["4800.00"])
    for number, (row, (code, _, cause)) in enumerate(zip(rated.rows, REFUSALS, strict=False), 4):
        place = f"Row {number}" if kind == "csv" else f"Sheet “Лист1”, row {number}"
        assert row["error"].startswith(f"{place}, column {'ABCDE'[rows[0].index(code)]} “{code}”: ")
        assert cause in row["error"]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_number_that_excel_turned_into_a_date_is_refused_saying_so(rate, kind):
    assert "Excel turns entries" in rate(save(kind, table({"k_instalments": date(2027, 5, 1)}))).rows[0]["error"]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_formula_with_no_saved_value_is_not_taken_for_an_empty_cell(rate, kind):
    assert "has no saved value" in rate(save(kind, table({"k_instalments": Unsaved()}))).rows[0]["error"]


def test_an_interval_is_no_coefficient(rate):
    rated = rate(as_csv(table(*({"k_other": typed} for typed in ("1,90-2,00", "1,9 – 2,0", "от 1,9 до 2,0")))))
    assert all("is not a number" in row["error"] for row in rated.rows)


def test_every_fault_of_a_row_is_listed_even_in_a_column_that_the_file_lacks(rate):
    error = rate(as_csv(table({"sum_insured": "x", "k_instalments": "9", "franchise_size": "2"}))).rows[0]["error"]
    assert all(cause in error for cause in ("is not a number", "1.04–1.12", "needs this fact"))


@pytest.mark.parametrize("kind", FORMATS)
def test_yes_is_yes_however_it_is_spelled(rate, samples, kind):
    answers = ["да", "Да", "yes", "TRUE", "ИСТИНА", "1", " да ", True, 1]
    rows = table(*({"risk": "death", "vehicle": "bus", "poisoning": answer} for answer in answers))
    assert rate(save(kind, rows), "passenger-accident").premiums == ["29.87"] * len(answers)  # 0.0029 % × 1.03


@pytest.mark.parametrize("language", ["ru", "en"])
def test_headings_risks_and_choices_may_be_labels_in_any_case(rate, language):
    version = current_version("auditor-liability")
    kind, size = (version.inputs.get(code=code) for code in ("franchise_kind", "franchise_size"))
    fixed = ["Start date", "End date", "Risk", "Sum insured"]
    if language == "ru":
        fixed = ["Дата начала", "Дата окончания", "Риск", "Страховая сумма"]
    parts = (kind, size, version.factors.get(code="instalments"), version.risks.get(code="harm"))
    *labels, risk = (part.name.in_language(language).replace("ё", "е").upper() for part in parts)
    choice = kind.choices.get(code="unconditional").name.in_language(language).upper()
    rows = [[*fixed, *labels], ["01.02.2027", "31.01.2028", risk, "1000000", choice, "2,5", "1,05"]]
    assert rate(as_csv(rows)).premiums == ["4737.60"]


@pytest.mark.parametrize(
    ("encoding", "separator", "line_end", "first_line"),
    [
        ("utf-8", ",", "\n", ""),
        ("utf-8-sig", ";", "\r\n", ""),
        ("utf-16", "\t", "\r\n", ""),
        ("cp1251", ";", "\r", ""),
        ("cp1251", ";", "\r\n", "sep=;\r\n"),
    ],
)
def test_csv_is_read_however_it_was_saved(rate, encoding, separator, line_end, first_line):
    content = first_line.encode() + as_csv(table({"имя": 'Ёж; "и, т. д."'}), encoding, separator, line_end)
    assert [(row["имя"], row["premium"]) for row in rate(content).rows] == [('Ёж; "и, т. д."', "4800.00")]


@pytest.mark.parametrize("kind", FORMATS)
def test_titles_gaps_a_total_and_an_empty_first_sheet_are_skipped_and_reported(rate, kind):
    header, row = ([None, *cells] for cells in table({}))
    rows = [["Портфель"], [], header, row, [], row, [None, "Итого", None, None, 2000000]]
    rated = rate(as_csv(rows) if kind == "csv" else save_sheets(kind, {"Пусто": [], "Данные": rows}))
    assert rated.premiums == ["4800.00", "4800.00"]
    assert "Skipped: 1 title row, 2 empty rows, 1 empty column, row 7" in rated.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (as_csv(table({"k_weather": "1"})), "no coefficient for the column “k_weather”"),
        (as_csv(table({"K_Weather": None})), "no coefficient for the column “K_Weather”"),
        (as_csv(table({"franchise_siz": "1"})), "a misspelt “franchise_size”"),
        (b"start,end,risk\n", "lacks these columns"),
        (b"", "The file is empty"),
        (b"%PDF-1.7", "not a table"),
    ],
)
def test_a_file_that_cannot_be_read_stops_the_run_and_spoils_no_earlier_result(rate, tmp_path, content, cause):
    (output := tmp_path / "out.csv").write_text("earlier")
    rated = rate(content, output=output)
    assert (rated.code, output.read_text(), len(list(tmp_path.iterdir()))) == (2, "earlier", 2)
    assert cause in rated.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"product": "cargo"}, "no “cargo”"),
        ({"output": "out.pdf"}, ".csv or .xlsx"),
        ({"output": "no/a.csv"}, "no/a.csv"),
    ],
)
def test_a_wrong_argument_is_named(rate, options, cause):
    rated = rate(EXAMPLE.read_bytes(), **options)
    assert rated.code == 2
    assert cause in rated.err


def test_an_old_result_is_replaced_and_columns_that_only_resemble_it_pass_through(rate):
    rated = rate(as_csv(table({"Premium": "1", "date": "007", "error": "old", "rate": "2"})))
    assert rated.rows == [CLEAN | {"date": "007", "rate": "0.48", "premium": "4800.00", "error": "", "warnings": ""}]


def test_a_row_that_has_shifted_is_refused_with_its_cells_as_they_were(rate):
    rated = rate(b"start,end,risk,sum_insured,count\n2027-02-01,2028-01-31,harm,1000,05,1\n")
    assert rated.out.splitlines()[1].startswith('2027-02-01,2028-01-31,harm,1000,05,1,,,"Row 2: the row has more cells')
    assert "fill this in" not in rated.out
    assert rate(rated.out.encode()).out == rated.out, "it must not be priced when the result comes back unmended"


def test_a_workbook_has_real_numbers_and_dates_and_no_formulas(rate, tmp_path):
    rate(as_csv(table({"sum_insured": "1 000 000,00", "name": "=1+1"})), output=tmp_path / "out.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    days = [datetime.fromisoformat(CLEAN[code]) for code in ("start", "end")]
    assert [cell.value for cell in cells] == [*days, "harm", 1000000, "=1+1", 0.48, 4800, None, None]
    assert "".join(cell.data_type for cell in cells[:7]) == "ddsnsnn"


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_result_reads_back_to_the_same(rate, tmp_path, name):
    content = as_csv(table({"sum_insured": "50.000", "name": "=1+1"}, {"k_instalments": "1,05", "name": "a\nb"}))
    rate(content, output=tmp_path / name)
    assert rate((tmp_path / name).read_bytes()).out == rate(content).out


def test_a_column_of_all_different_numbers_is_read_like_any_other(rate, monkeypatch):
    monkeypatch.setattr(values, "_REMEMBERED_TEXTS", 3)
    sums = [f"{n}000.00" for n in range(1, 600)] + ["1 000"]
    rated = rate(as_csv(table(*({"sum_insured": typed, "count": n} for n, typed in enumerate(sums, 1)))))
    assert rated.premiums == [str(Decimal("4.80") * n * n) for n in range(1, 600)] + ["2880.00"]
    assert rated.rows[-1]["sum_insured"] == "1000"


def test_each_row_takes_the_version_in_force_on_its_start_without_a_query(rate, methodologist):
    draft = copy_to_draft(current_version("auditor-liability"))
    draft.examples.all().delete()
    draft.risks.filter(code="harm").update(approved_rate=Decimal("0.50"))
    draft.factors.filter(code="other").update(code="experience")
    publish_version(draft, methodologist, date(2090, 2, 1), acknowledged=True)
    old, new = {"start": "2090-01-31", "end": "2091-01-30"}, {"start": "2090-02-01", "end": "2091-01-31"}
    rows = [new, old, new | {"k_experience": 2}, old | {"k_experience": 2}]
    rated = rate(as_csv(table(*rows)))
    assert rated.premiums == ["5000.00", "4800.00", "10000.00", ""]
    assert "“k_experience”" in rated.rows[3]["error"]
    with CaptureQueriesContext(connection) as queries:
        rate(as_csv(table(*rows * 100)))
    assert len(queries) == 1


def test_a_closed_product_prices_no_row(rate):
    Product.objects.update(closed=True)
    assert "closed to new quotes" in rate(as_csv(table({}))).rows[0]["error"]


def test_progress_is_shown_only_on_a_terminal(rate, monkeypatch):
    assert "Rows done" not in rate(EXAMPLE.read_bytes()).err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "Rows done: 0 of 12" in rate(EXAMPLE.read_bytes()).err
