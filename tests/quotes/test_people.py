from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.conftest import client_for
from tests.quotes.making import OpenForm, boxes, confirm_list, sent_by
from tests.spreadsheets.spreadsheets import FORMATS, WORKBOOKS, Error, Unsaved, as_csv, save, save_sheets

HEADER = ["ФИО", "Риск", "Страховая сумма, руб.", "Количество"]


@pytest.fixture
def upload(underwriter, apiary):
    client = client_for(underwriter)

    def upload(content, **changes):
        file = SimpleUploadedFile("list.xlsx", content)  # the name is wrong for most of them
        page = client.post("/quotes/new/apiary/", boxes(apiary, "upload", people=file, **changes))
        return confirm_list(client, "/quotes/new/apiary/", page)

    return upload


def added(page):
    """The lines after the one that the form already had."""
    return [
        (line.name, line.covers[0].risk, line.sum_insured, line.count)
        for line in page.context["form"].assessment.request.objects[1:]
    ]


def refusals(page):
    assert added(page) == []
    return list_faults(page)


def list_faults(page):
    preview = page.context["preview"]
    return [fault.in_language("en") for fault in (preview.faults if preview else page.context["notices"].bad[1:])]


@pytest.mark.parametrize("kind", FORMATS)
def test_a_list_as_an_office_saves_it_becomes_lines(upload, kind):
    rows = [
        ["Список застрахованных"],
        [],
        ["№", *HEADER],
        [1, " Ёлкин  Пётр ", "вымерзание", "1\u00a0000\u00a0000,50", None],
        [2, "<b>", "BEARS", "500 000 руб.", 50.0],
        [3, "Third", "Frost", 1500.25, "2"],
        ["Итого", None, None, 1501500.75, 53],
    ]
    page = upload(save(kind, rows))
    assert added(page) == [
        ("Ёлкин Пётр", "frost", Decimal("1000000.50"), 1),
        ("<b>", "bears", 500000, 50),
        ("Third", "frost", Decimal("1500.25"), 2),
    ]
    notes = " ".join(note.in_language("en") for note in page.context["notices"].good)
    for words in ("3 rows were read", "1 title row", "Итого", "Columns not used: “№”"):
        assert words in notes


@pytest.mark.parametrize(
    ("encoding", "separator", "line_end"), [("utf-8-sig", ",", "\n"), ("cp1251", ";", "\r\n"), ("utf-16", "\t", "\r")]
)
def test_a_csv_file_is_read_in_any_usual_encoding(upload, encoding, separator, line_end):
    content = as_csv([HEADER, ["Иванов", "Медведи", "1,000,000.50", 1]], encoding, separator, line_end)
    assert added(upload(content)) == [("Иванов", "bears", Decimal("1000000.50"), 1)]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_bare_names_take_the_risk_and_sum_chosen_on_the_form(upload, kind):
    content = save_sheets(kind, {"Пусто": [], "Люди": [["Фамилия", "Имя", "Отчество"], ["Иванов", "Иван", "Ильич"]]})
    assert added(upload(content, people_risk="bears", people_sum="7 000")) == [("Иванов Иван Ильич", "bears", 7000, 1)]


def test_the_rest_of_the_file_settles_an_ambiguous_sum(upload):
    rows = [HEADER, ["A", "frost", "50,000"], ["B", "frost", "1,000.50"]]
    assert [line[2] for line in added(upload(save("csv", rows)))] == [50000, Decimal("1000.50")]


@pytest.mark.parametrize("kind", FORMATS)
def test_each_bad_row_is_named_and_no_row_is_added(upload, kind):
    sums = ["1,5 м", "NaN", 0, "10,001 ₽", Error(), date(2027, 10, 5), None]
    rows = [HEADER, ["Good", "frost", 100], *(["Bad", "frost", amount] for amount in sums), ["Bad", "flood", 100]]
    faults = refusals(upload(save(kind, [*rows, ["Bad", "frost", 100, 0]])))
    places = [f"ow {row}, column {'C' if row < 10 else 'B' if row == 10 else 'D'}" for row in range(3, 12)]
    assert [place in fault for place, fault in zip(places, faults, strict=True)] == [True] * 9


def test_a_formula_with_no_saved_value_is_refused(upload):
    (fault,) = refusals(upload(save("xlsx", [HEADER, [Unsaved(), "frost", 100]])))
    assert "formula" in fault


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7\0\0\0", ""),
        (as_csv([HEADER]), "no rows"),
        (as_csv([HEADER, *[["A", "frost", 1]] * 5000]), "at most 5,000 objects"),
        (b"x" * (5 * 1024 * 1024 + 1), "larger than 5 MB"),
    ],
    ids=["no table", "no rows", "too many rows", "too large"],
)
def test_a_file_that_cannot_be_taken_says_why(upload, content, cause):
    (fault,) = refusals(upload(content))
    assert cause in fault


def test_the_risk_and_sum_chosen_for_a_list_outlive_its_refusal(upload):
    typed = sent_by(upload(b"", people_risk="bears", people_sum="700"), "")
    assert (typed["people_risk"], typed["people_sum"]) == ("bears", "700")


@pytest.fixture
def staff(general_samples, underwriter):
    """Uploads rows into a new form of group-accident."""

    def staff(rows, kind="csv", **typed):
        form = OpenForm(client_for(underwriter), "/quotes/new/group-accident/")
        file = SimpleUploadedFile("list", save(kind, rows))
        return form.upload(file, typed={"start": "01.01.2027", "end": "31.12.2027", **typed})

    return staff


@pytest.mark.parametrize("kind", FORMATS)
def test_a_list_brings_each_persons_facts_coefficients_and_a_sum_for_each_risk(staff, kind):
    header = ["ФИО", "Дата рождения", "Возраст", "Пол", "Профессия", "Смерть", "Травма", "Оценка андеррайтера"]
    rows = [
        ["Иванов", date(1980, 5, 1), 46, "мужской", "инженер", 1000000, 100000, None],
        ["Петрова", "01.02.2000", 26, None, "врач", None, "200 000", "1,5"],
    ]
    form = staff([header, *rows], kind)
    assert form["premium"] == "3,966.00 ₽"  # 1 800 × 1.2 + 420 × 1 + 840 × 1.1 × 1.5
    assert "Columns not used: “Возраст”, “Профессия”" in form["quote-form"]


def test_a_common_sum_serves_the_risks_that_a_row_names_or_else_those_ticked_for_the_list(staff):
    rows = [["A", "01.01.2000", "death + injury", 100000, None], ["B", "01.01.2000", None, 100000, 50000]]
    form = staff([["name", "birth", "risk", "sum_insured", "injury"], *rows], people_risk="disability")
    covers = [[(cover.risk, cover.sum_insured) for cover in insured.covers] for insured in form.request.objects]
    assert covers == [[("death", None), ("injury", None)], [("disability", None), ("injury", 50000)]]


def test_every_unreadable_cell_of_a_row_is_named(staff):
    form = staff([["ФИО", "Дата рождения", "Пол", "Смерть"], ["A", "01.01.80", "?", "много"]])
    assert [fault.split("“")[0] for fault in list_faults(form.page)] == [f"Row 2, column {letter} " for letter in "BCD"]


def test_what_only_the_tariff_refuses_is_shown_at_its_row_of_the_form(staff):
    form = staff([["ФИО", "Дата рождения", "Травма"], ["A", None, 10000], ["B", "01.01.2000", 5000]])
    assert list(form.faults) == ["objects.0.inputs.birth", "objects.1.covers.2.sum_insured"]


@pytest.mark.parametrize(
    ("heading", "cause"), [("k_luck", "no coefficient for the column"), ("k_underwriter.injury", "does not insure")]
)
def test_a_coefficient_that_would_change_nothing_refuses_the_list(staff, heading, cause):
    (fault,) = list_faults(staff([["ФИО", "Дата рождения", "Смерть", heading], ["A", "01.01.2000", 1000, 2]]).page)
    assert cause in fault


def test_a_saved_quotes_list_is_downloaded_with_its_names_as_text(staff, underwriter):
    form = staff([["ФИО", "Дата рождения", "Смерть"], ["'=1+1", "01.01.2000", 100000], ["007", "29.02.1996", 200000]])
    objects = form.request.objects
    file = form.client.get(f"{form.press('save', {'policyholder': 'A'}).page.url}list.xlsx")
    again = OpenForm(form.client, form.address).upload(SimpleUploadedFile("list", file.content))
    assert again.request.objects == objects
    assert [insured.name for insured in objects] == ["=1+1", "007"]
