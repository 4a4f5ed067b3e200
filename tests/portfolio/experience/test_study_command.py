"""`study`, on registers as offices make them. Four contracts for all of 2027 are four contract-years."""

import json
from datetime import date, datetime
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.spreadsheets.spreadsheets import ALL_WORKBOOKS, Page, save, save_sheets

CONTRACT_HEADER = ["Номер договора", "Дата начала", "Дата окончания", "Риск", "Страховая сумма", "Дата расторжения"]
YEAR = [date(2027, 1, 1), date(2027, 12, 31), "Вред третьим лицам"]
CONTRACTS = [CONTRACT_HEADER, *([f"АВ-{number}", *YEAR, 1000000] for number in range(1, 5))]
HEADER, DAY = ["Номер убытка", "Номер договора", "Дата страхового случая", "Сумма выплаты", "РЗУ"], date(2027, 3, 15)
CLAIM = ["У-1", "АВ-1", DAY, 1000]
NO_DATES = (None, "01.01.0001 0:00:00", "  .  .    ", "-")


@pytest.fixture
def study(auditors, tmp_path):
    def study(*contents, options=("--from", "2027-01-01", "--to", "2027-12-31", "--json")):
        paths = [tmp_path / str(number) for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        output = StringIO()
        call_command("study", "auditor-liability", *paths, *options, language="en", stdout=output)
        return output.getvalue()

    return study


REGISTERS = {  # contracts, claims, their number, the mean payout, words of the notes
    "a merged number": (CONTRACTS, Page([HEADER, CLAIM, [None, "АВ-1", DAY, 3000]], ["A2:A3"]), 1, "4000", "merged"),
    "times of day": (
        CONTRACTS,
        [
            HEADER,
            CLAIM,
            ["У-2", "АВ-2", datetime.fromisoformat("2027-03-15 14:30"), 3000],
            ["У-3", "АВ-3", "16.03.2027 9:05:12", 5000],
        ],
        3,
        "3000",
        "rows 3–4",
    ),
    "empty dates": (
        [CONTRACT_HEADER, *([*row, day] for row, day in zip(CONTRACTS[1:], NO_DATES, strict=True))],
        [HEADER, CLAIM],
        1,
        "1000",
        "rows 3–5",
    ),
    "a dash and brackets": (
        CONTRACTS,
        [HEADER, [*CLAIM, "-"], ["У-2", "АВ-2", DAY, 3000], ["У-2", "АВ-2", DAY, "(500,00)"]],
        2,
        "1750",
        "",
    ),
    "a refused contract": (
        [*CONTRACTS, ["АВ-5", *YEAR, 0]],
        [HEADER, CLAIM, ["У-2", "АВ-5", DAY, 3000]],
        1,
        "1000",
        "row 6",
    ),
    "a number in Latin letters": (CONTRACTS, [HEADER, ["У-1", "AB-1", DAY, 1000]], 1, "1000", ""),
    "thousands, captions and totals": (
        [CONTRACT_HEADER, ["Филиал Москва"], *CONTRACTS[1:], ["Итого", None, None, None, 4000000]],
        [[*HEADER[:3], "Выплачено, тыс. руб."], [*CLAIM[:3], "1,5"], ["Всего", None, None, "1,5"], ["Составил Зуев"]],
        1,
        "1500",
        "row 4",
    ),
}


@pytest.mark.parametrize("case", REGISTERS)
def test_registers_are_read_as_a_person_would(study, case):
    contracts, claims, count, payout, says = REGISTERS[case]
    for kind in ALL_WORKBOOKS:
        answer = json.loads(study(save_sheets(kind, {"Лист1": contracts, "Лист2": claims})))
        harm = answer["risks"]["harm"]
        assert (kind, harm["exposure"], harm["claims"], harm["mean_payout"]) == (kind, "4", count, payout)
        assert says in " ".join(answer["notes"])
        assert "check them" not in " ".join(answer["notes"]) or case == "a refused contract"


def test_two_files_with_no_period_are_studied_whole_and_told_in_words(study):
    told = study(save("csv", CONTRACTS), save("csv", [HEADER, CLAIM]), options=())
    assert "Exposure: 4. Paid: 1,000.00" in told


def test_a_figure_that_the_data_cannot_give_is_null(study):
    assert json.loads(study(save("csv", CONTRACTS), save("csv", [HEADER])))["risks"]["harm"]["mean_payout"] is None


def test_a_file_that_cannot_be_read_exits_with_2(study):
    with pytest.raises(CommandError, match=r"The register of claims\. The file lacks") as stop:
        study(save("csv", CONTRACTS))
    assert stop.value.returncode == 2
