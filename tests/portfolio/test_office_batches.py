"""Batches as offices make them. A year of `harm` on 1 000 000 costs 0.48 % of it, 4 800, for each auditor."""

from datetime import date, datetime

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.spreadsheets import offices
from tests.spreadsheets.spreadsheets import (
    ALL_FORMATS,
    ALL_WORKBOOKS,
    TYPED_WORKBOOKS,
    Formatted,
    Unsaved,
    as_csv,
    save,
)

HEADER = ["Клиент", "Дата начала", "Дата окончания", "Риск", "Страховая сумма"]
ROW = ["Альфа", date(2027, 1, 1), date(2027, 12, 31), "Вред третьим лицам", 1000000]
TEXTS = ["Альфа", "01.01.2027", "31.12.2027", "Вред третьим лицам", "1000000"]
COUNT = "Число аудиторов или организаций"
ONE = ["4800.00"]


def first_column(rated):
    return [next(iter(row.values())) for row in rated.rows]


def with_sum(amount, heading=HEADER[4]):
    return [[*HEADER[:4], heading], [*ROW[:4], amount]]


SHEETS = {  # rows, merged ranges, premiums, words of the summary
    "a short heading": ([[*HEADER, "Кол-во"], [*ROW, 5]], (), ["24000.00"], ""),
    "short headings": ([["Клиент", "Начало", "Окончание", "Риск", "СС, руб."], ROW], (), ONE, ""),
    "a short heading beside the full one": ([[*HEADER, "Сумма"], [*ROW, 7]], (), ONE, "premium: “Клиент”, “Сумма”"),
    "dashes": ([[*HEADER, "Прочие факторы риска", "Вид франшизы"], [*ROW, "-", "—"]], (), ONE, "empty cell: row 2"),
    "kopecks after a dash": (with_sum("1 000 000-00"), (), ONE, ""),
    "kopecks in words": (with_sum("1 000 000 руб. 00 коп."), (), ONE, ""),
    "millions in the cell": (with_sum("1,5 млн"), (), ["7200.00"], "multiplied out: row 2"),
    "thousands in the title": ([["Реестр на 2027 год"], ["(тыс. руб.)"], *with_sum(1000)], (), ONE, "thousand ₽"),
    "millions in the heading": (with_sum("1,5", "Страховая сумма, млн руб."), (), ["7200.00"], "million ₽"),
    "the heading beats the title": ([["в тыс. руб."], *with_sum(1000000, "Страховая сумма, руб.")], (), ONE, ""),
    "a sum in the title is no unit": ([["Договоры свыше 500 тыс. руб."], HEADER, ROW], (), ONE, ""),
    "a row of units": ([HEADER, [1, 2, 3, 4, 5], [*[None] * 4, "тыс. руб."], [*ROW[:4], 1000]], (), ONE, "thousand"),
    "a Latin letter in a choice": ([HEADER, [*ROW[:3], "Вpед третьим лицам", ROW[4]]], (), ONE, ""),
    "a Latin letter in a heading": (with_sum(1000000, "Cтраховая сумма"), (), ONE, ""),
    "dates without dots": ([HEADER, ["A", "01012027", "31,12,2027", *ROW[3:]]], (), ONE, ""),
    "the end of the last day": ([HEADER, [*ROW[:2], "31.12.2027 24:00", *ROW[3:]]], (), ONE, "time of day"),
    "two rows": (
        [["Клиент", "Срок страхования", None, "Риск", "Страховая сумма"], [None, *HEADER[1:3]], ROW],
        ("A1:A2", "B1:C1", "D1:D2", "E1:E2"),
        ONE,
        "",
    ),
    "three rows, read together": (
        [
            ["Клиент", "Договор"],
            [None, "Срок страхования", None, "Риск", "СС"],
            [None, "с", "по", None, "млн руб."],
            [*ROW[:4], 1],
        ],
        ("A1:A3", "B1:E1", "B2:C2", "D2:D3"),
        ONE,
        "million",
    ),
    "subtotals and a signature": (
        [
            HEADER,
            ROW,
            ["Итого по Москве", *[None] * 3, 1000000],
            ROW,
            ["Итого", *[None] * 3, 2000000],
            [],
            ["Исполнитель: Зуев А. А."],
        ],
        (),
        ONE * 2,
        "row 3 (“Итого по Москве 1000000”), row 5 (“Итого 2000000”), row 7",
    ),
    "captions and the header again": ([HEADER, ["Москва"], ROW, HEADER, ["Тверь"], ROW], ["A5:E5"], ONE * 2, "row 5"),
    "a firm that is called a total": ([HEADER, ["Итого", *ROW[1:]], ["Total Logistics", *ROW[1:]]], (), ONE * 2, ""),
    "an unfinished row": ([HEADER, ROW, ["Итого"], ["Бета", None, None, ROW[3], 5], ROW], (), [*ONE, "", *ONE], "ow 4"),
    "euros in the cell": (with_sum("30 000 €"), (), [""], "is in EUR, but a sum in RUB"),
    "euros in the heading": (with_sum(30000, "Страховая сумма, евро"), (), [""], "is in EUR"),
    "two units for one sum": (with_sum("1000 руб.", "Страховая сумма, тыс. руб."), (), [""], "ambiguous"),
}


@pytest.mark.parametrize("case", SHEETS)
def test_a_sheet_is_read_as_a_person_would_and_its_result_reads_back_alike(rate, tmp_path, case):
    rows, merged, premiums, says = SHEETS[case]
    for kind in ALL_FORMATS:
        rated = rate(save(kind, rows, merged))
        assert (kind, rated.code, rated.premiums) == (kind, int("" in premiums), premiums)
        assert says in rated.err
    assert rate(rated.out.encode()).premiums == premiums
    rate(save("xlsx", rows, merged), output=tmp_path / "result.xlsx")
    assert rate((tmp_path / "result.xlsx").read_bytes()).premiums == premiums


def test_a_merged_cell_stands_in_each_row_and_a_hidden_row_is_read(rate):
    rows = [[*HEADER, COUNT, "Прочие факторы риска"], [*ROW, 3, 1.5], ROW]
    for kind in ALL_WORKBOOKS:
        rated = rate(save(kind, rows, ["F2:F3", "G2:G3"], hidden=[3]))
        assert rated.premiums == ["21600.00"] * 2
        assert "These are hidden, and read like the others: row 3." in rated.err
        assert "each cell that it covers: row 3." in rated.err


def test_a_record_that_is_merged_over_two_rows_is_one(rate):
    assert rate(save("xlsx", [HEADER, ROW], [f"{letter}2:{letter}3" for letter in "ABCDE"])).premiums == ONE


def test_what_only_a_workbooks_cell_can_say(rate):
    rows = [
        [*HEADER, COUNT],
        [Formatted(270000011, "0000000000"), 46388, 46752, *ROW[3:]],
        [*ROW[:2], datetime.fromisoformat("2027-12-31 23:59"), *ROW[3:]],
        [*ROW[:4], Formatted(30000, "#,##0 [$€-407]")],
        ["A", 2027, *ROW[2:]],
        [*ROW, True],
    ]
    for kind in TYPED_WORKBOOKS:
        rated = rate(save(kind, rows))
        assert (rated.premiums, first_column(rated)[0]) == ([*ONE, *ONE, "", "", ""], "0270000011")
        assert rate(rated.out.encode()).premiums == rated.premiums
        assert "has no saved value" in rate(save(kind, [rows[0], [*ROW, Unsaved()]])).rows[0]["error"]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (as_csv([HEADER, TEXTS], "cp866"), "Альфа"),
        (
            "client;start;end;risk;sum_insured\nОрлова Анна;01.01.2027;31.12.2027;harm;1000000".encode("cp866"),
            "Орлова Анна",
        ),
        (
            'client;start;end;risk;sum_insured\n"Ромашка" ООО;01.01.2027;31.12.2027;harm;1000000'.encode(),
            '"Ромашка" ООО',
        ),
        (b'client, start, end, sum_insured, note, risk\nA, 2027-01-01, 2027-12-31, 1000000, "B, C", harm', "A"),
        (offices.excel_95([HEADER, ["Орлова Яна", *TEXTS[1:]]], "mac-cyrillic", 10007), "Орлова Яна"),
        (offices.with_macro_module([HEADER, ROW]), "Альфа"),
        (offices.with_lower_case_addresses([HEADER, ROW]), "Альфа"),
        (save("xlsx", [HEADER, [*ROW, *[None] * 250, " "]]), "Альфа"),
    ],
    ids=range(8),
)
def test_a_file_of_an_odd_program_keeps_its_text(rate, content, name):
    rated = rate(content)
    assert (rated.premiums, first_column(rated)) == (ONE, [name])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["тыс. руб."], ["в млн руб."], HEADER, ROW], "may be in any of: thousand ₽, million ₽"),
        ([HEADER, ROW, ["* Суммы указаны в тыс. руб."]], "Row 3 names a unit"),
        ([HEADER, ROW, [HEADER[0], *HEADER[:0:-1]], ROW], "Row 3 begins another table"),
        ([[*HEADER, COUNT], [*[None] * 5, "тыс. чел."], [*ROW, 2]], "cannot be converted"),
    ],
)
def test_what_stays_ambiguous_is_refused_with_its_cause(rate, rows, cause):
    rated = rate(save("xlsx", rows))
    assert rated.code == 2
    assert cause in rated.err


def test_a_code_in_brackets_says_what_a_column_means(rate):
    rated = rate(as_csv([[*HEADER[:4], "Лимит, тыс. руб. [sum_insured]", "Кол-во [-]"], [*TEXTS[:4], 1000, 5]]))
    assert rated.premiums == ONE
    assert rate(rated.out.encode()).out == rated.out


HABITS = ("title", "thousands", "two rows", "numbering", "captions", "subtotals", "pages", "unfilled", "signature")
HABITS += ("dashes", "look-alikes", "merged", "hidden", "margin", "empty rows", "short headings")


def dressed(records, habits):
    """Lay clean records of (thousands, count) out with some habits. Return the rows, merged ranges and hidden rows."""
    header = ["№", "Дата начала", "Дата окончания", "Риск", "Страховая сумма", COUNT]
    if "short headings" in habits:
        header[1:] = ["Начало", "Окончание", "Риск", "СС", "Кол-во"]
    risk = "Bpeд тpeтьим лицaм" if "look-alikes" in habits else ROW[3]
    rows, merged, hidden = [["Реестр договоров"]] * ("title" in habits), [], []
    rows += [[None, None, "в тыс. руб."]] * ("thousands" in habits)
    head = [header]
    if "two rows" in habits:
        head = [[header[0], "Срок страхования", None, *header[3:]], [None, *header[1:3]]]
        merged += [(0, 0, len(rows), 2), (1, 2, len(rows), 1), *((at, at, len(rows), 2) for at in (3, 4, 5))]
    head += [[1, 2, 3, 4, 5, 6]] * ("numbering" in habits)
    rows += head
    for number, (thousands, count) in enumerate(records, 1):
        rows += [[f"Филиал {number}"]] * ("captions" in habits)
        amount = thousands * (1 if "thousands" in habits else 1000)
        shown = count if count > 1 else "—" if "dashes" in habits else None
        hidden += [len(rows) + 1] * ("hidden" in habits)
        rows.append([number, ROW[1], ROW[2], risk, amount, shown])
        if "merged" in habits:  # a second contract shares all but its number
            merged += [(at, at, len(rows) - 1, 2) for at in range(1, 6)]
            rows.append([f"{number}а"])
        rows += [[None, "Итого по филиалу", None, None, amount]] * ("subtotals" in habits)
        rows += [[]] * ("empty rows" in habits) + head * ("pages" in habits)
    rows += [[len(records) + 1], [len(records) + 2, None, None, None, 0]] * ("unfilled" in habits)
    rows += [["Всего:", *[None] * 3, 1], [], ["Директор", None, "______", "Зуев А. А."]] * ("signature" in habits)
    letters = "BCDEFG" if "margin" in habits else "ABCDEF"
    ranges = [f"{letters[left]}{top + 1}:{letters[right]}{top + height}" for left, right, top, height in merged]
    return [[None] * ("margin" in habits) + row for row in rows], ranges, hidden


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    records=st.lists(st.tuples(st.integers(1, 10**6), st.integers(1, 4)), min_size=1, max_size=4),
    habits=st.sets(st.sampled_from(HABITS)),
    kind=st.sampled_from(ALL_FORMATS),
)
def test_a_clean_table_dressed_with_any_habits_gives_the_clean_result(rate, records, habits, kind):
    habits -= {"merged"} if kind == "csv" else set()  # CSV cannot say so
    kopecks = [thousands * 480 * count for thousands, count in records for _ in range(1 + ("merged" in habits))]
    rated = rate(save(kind, *dressed(records, habits)))
    assert rated.premiums == [f"{amount // 100}.{amount % 100:02}" for amount in kopecks], rated.err
