"""Lists of people as offices make them, through the route that reads one."""

from datetime import date

import pytest

from tests.api.conftest import API, faults, message
from tests.conftest import api_for
from tests.spreadsheets.spreadsheets import ALL_FORMATS, ALL_WORKBOOKS, Formatted, save

ORLOVA, KOTOV = "Орлова Анна Ильинична", "Котов Пётр Львович"
HEADER, FIRST, SECOND = ["№", "ФИО", "Страховая сумма"], [1, ORLOVA, 1000000], [2, KOTOV, 2000000]
OWN_SUMS, USUAL_SUMS = [(ORLOVA, "1000000"), (KOTOV, "2000000")], [(ORLOVA, "500000"), (KOTOV, "500000")]


def send(api, content, query="risk=group_1&sum_insured=500000", product="state-service"):
    return api.post(f"{API}products/{product}/objects/?{query}", content, content_type="application/octet-stream")


def people(answer):
    assert answer.status_code == 200, answer.json()
    return [(insured.get("name"), insured["sum_insured"]) for insured in answer.json()["objects"]]


LISTS = {  # rows, merged ranges, people, words of the notes
    "a total, then a signature": (
        [HEADER, FIRST, SECOND, [None, "Итого", 3000000], [], [None, "Генеральный директор ____________ Зуев А. А."]],
        (),
        OWN_SUMS,
        "row 6",
    ),
    "signatures in cells, with no total": (
        [HEADER, FIRST, SECOND, ["Главный бухгалтер", "Зуев А. А."], [None, "М.П."], [None, "Исп. Ли, тел. 5-15"]],
        (),
        OWN_SUMS,
        "row 6",
    ),
    "subtotals": (
        [
            HEADER,
            FIRST,
            [None, "Итого по бухгалтерии", 1000000],
            SECOND,
            ["Склад Итог", None, 2000000],
            [None, "Всего", 3000000],
        ],
        (),
        OWN_SUMS,
        "row 3 (“Итого по бухгалтерии 1000000”)",
    ),
    "a total with no word": ([HEADER[1:], FIRST[1:], SECOND[1:], [None, 3000000]], (), OWN_SUMS, "row 4"),
    "numbered blanks": ([HEADER, FIRST, SECOND, [3], ["4."], [5, "-", 0]], (), OWN_SUMS, "row 6"),
    "captions": ([HEADER, ["Москва"], FIRST, [None, "Тверь"], [None, "Цех № 2"], SECOND], ["A2:C2"], OWN_SUMS, "row 5"),
    "captions among bare names": ([["ФИО"], ["Бухгалтерия"], [ORLOVA], ["Склад:"], [KOTOV]], (), USUAL_SUMS, "row 4"),
    "column numbers": ([HEADER, [1, 2, 3], FIRST, SECOND], (), OWN_SUMS, "row 2"),
    "the header again": ([HEADER[:2], FIRST[:2], HEADER[:2], SECOND[:2]], (), USUAL_SUMS, "row 3"),
    "two rows": (
        [
            ["№", "Застрахованное лицо", None, None, "Страховая сумма"],
            [None, "Фамилия", "Имя", "Отчество"],
            [1, *ORLOVA.split(), 1000000],
            [2, *KOTOV.split(), 2000000],
        ],
        ("A1:A2", "B1:D1", "E1:E2"),
        OWN_SUMS,
        "",
    ),
    "a group with a column that is not known": (
        [
            ["Застрахованный", None, "СС, млн руб."],
            ["ФИО", "Должность"],
            [ORLOVA, "директор", 1],
            [KOTOV, "бухгалтер", 2],
        ],
        ("A1:B1", "C1:C2"),
        OWN_SUMS,
        "“Должность”",
    ),
    "narrow columns merged into wide ones": (
        [["ФИО", None, "Сумма"], [ORLOVA, None, 1000000], [KOTOV, None, 2000000]],
        [f"{left}{row}:{right}{row}" for row in (1, 2, 3) for left, right in ("AB", "CD")],
        OWN_SUMS,
        "",
    ),
    "no header": ([[ORLOVA], [KOTOV]], (), USUAL_SUMS, "no header"),
    "no header, but a title and numbers": (
        [["Список Работников"], FIRST[:2], SECOND[:2]],
        (),
        USUAL_SUMS,
        "1 title row",
    ),
    "a person below the total": (
        [HEADER[1:], [ORLOVA], ["Итого: 1"], [KOTOV]],
        (),
        USUAL_SUMS,
        "may be a caption or a total: row 4",
    ),
    "a director with no number": ([["Должность", "ФИО"], ["Инженер", ORLOVA], ["Директор", KOTOV]], (), USUAL_SUMS, ""),
    "names that resemble totals": (
        [HEADER[1:], ["Итогов Всеволод", 5], ["Total Logistics", 7]],
        (),
        [("Итогов Всеволод", "5"), ("Total Logistics", "7")],
        "row 3",
    ),
    "things, and not people": ([HEADER[1:], ["Цех 1", 5], ["Склад"]], (), [("Цех 1", "5"), ("Склад", "500000")], ""),
    "a person twice": (
        [["ФИО"], [ORLOVA], [ORLOVA.upper()]],
        (),
        [USUAL_SUMS[0], (ORLOVA.upper(), "500000")],
        "in row 2 too",
    ),
}


def test_a_list_is_read_as_a_person_would(api):
    for case, (rows, merged, expected, says) in LISTS.items():
        for kind in ALL_FORMATS:
            answer = send(api, save(kind, rows, merged))
            assert people(answer) == expected, (case, kind)
            assert says in " ".join(answer.json()["notes"]), (case, kind)


def test_a_hidden_person_is_read_and_a_merged_sum_is_each_persons(api):
    for kind in ALL_WORKBOOKS:
        answer = send(api, save(kind, [HEADER, FIRST, SECOND[:2]], ["C2:C3"], hidden=[3]))
        assert people(answer) == [(ORLOVA, "1000000"), (KOTOV, "1000000")]
        assert "hidden" in " ".join(answer.json()["notes"])


def test_the_objects_are_ready_for_a_request(general_samples, underwriter):
    rows = [
        ["ФИО", "Дата рождения", "Страховая сумма, тыс. руб.", None, "Оценка андеррайтера", "Пол"],
        [None, None, "Смерть", "Травма"],
        ["Иванов", date(1990, 5, 1), 1000, "50,0", "1,5", "Мужской"],
    ]
    api = api_for(underwriter, "ru")
    objects = send(api, save("xlsx", rows, ["C1:D1"]), "", "group-accident").json()["objects"]
    covers = [{"risk": "death", "sum_insured": "1000000"}, {"risk": "injury", "sum_insured": "50000"}]
    facts = {"inputs": {"birth": "1990-05-01", "sex": "male"}, "coefficients": {"underwriter": "1.5"}}
    assert objects == [{"name": "Иванов", "count": 1, "covers": covers, **facts}]
    request = {"product": "group-accident", "start": "2027-01-01", "end": "2027-12-31", "objects": objects}
    assert api.post(f"{API}calculations/", request, format="json").json().get("errors") is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (save("csv", [FIRST, SECOND]), "No header was found"),
        (save("xlsx", [HEADER, [1, ORLOVA, Formatted(5, "0 [$€-407]")]]), "row 2, column C"),
        (b"x" * (5 * 1024 * 1024 + 1), "larger than 5 MB"),
    ],
    ids=range(4),
)
def test_a_list_that_cannot_be_read_is_refused_with_its_cause(api, content, cause):
    answer = send(api, content)
    assert answer.status_code == 400
    assert cause in message(answer)


def test_a_faulty_query_is_refused_at_its_parameter(api):
    content = save("csv", [HEADER, FIRST])
    assert faults(send(api, content, "risk=flood&sum_insured=many")) == [
        ("risk", "unknown"),
        ("sum_insured", "invalid"),
    ]
    assert send(api, content, product="nothing").status_code == 404
