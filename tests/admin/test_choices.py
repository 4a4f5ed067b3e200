"""The choices of an input as a list: pasted, uploaded, paged and searched."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tariffs.versions.choice_lists import read_choice_file, read_pasted_choices
from tests.admin.tab import Tab, route
from tests.spreadsheets.spreadsheets import save


@pytest.fixture
def kind(auditors):
    return auditors.inputs.get(code="franchise_kind")


def names(owner):
    return list(owner.choices.values_list("name_ru", flat=True))


def test_two_thousand_choices_are_pasted_then_paged_searched_and_edited(auditors, add, client):
    tab = add("input", auditors).send(name_ru="Город", type="choice", then="list")
    tab.send(text="\r\n".join(f"Город № {number}" for number in range(1, 2001)))
    assert "To be added: 2,000" in tab.text
    assert tab.send().texts(".//*[@class='shown']") == ["1–50 of 2,000"]
    assert tab.send(default="город № 1999").left
    town = auditors.inputs.get(code="gorod")
    assert town.choices.get(code=town.default).name_ru == "Город № 1999"

    page = route("input_change", town.pk)
    assert Tab(client, f"{page}?page=40").value("choices_49__name_ru") == "Город № 2000"
    assert Tab(client, f"{page}?q=ГОРОД+1234").send(choices_0__name_ru="Тверь").left
    assert names(town)[1232:1235] == ["Город № 1233", "Тверь", "Город № 1235"]


def test_a_downloaded_list_changes_nothing_when_it_is_uploaded(kind, client):
    content = client.get(route("input_download", kind.pk)).getvalue()
    tab = Tab(client, route("input_list", kind.pk)).send(file=SimpleUploadedFile("list", content), replace="on")
    assert "The list changes nothing" in tab.text


def test_a_whole_list_renames_by_code_reorders_and_removes_only_what_nothing_uses(kind, client):
    def send(text, **typed):
        return Tab(client, route("input_list", kind.pk)).send(text=text, **typed)

    send("Временная\nДинамическая").send()
    assert "cannot be removed while these use it" in send("Временная", replace="on").text
    send("Временная\nНевычитаемая\t\tconditional\nВычитаемая\t\tunconditional", replace="on").send()
    assert list(kind.choices.values_list("code", "name_ru")) == [
        ("vremennaya", "Временная"),
        ("conditional", "Невычитаемая"),
        ("unconditional", "Вычитаемая"),
    ]


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("Москва, город\n\n москва,  город \nТверь; область", [("Москва, город", "", ""), ("Тверь; область", "", "")]),
        ("Код\tНазвание\n77\tМосква", [("Москва", "", "77")]),
        ('"Волга" ООО\tVolga\tV1\n', [('"Волга" ООО', "Volga", "v1")]),
        ('"ООО\n""Волга"""\n', [('ООО "Волга"', "", "")]),
    ],
)
def test_a_pasted_list_is_read_as_excel_copies_it(text, choices):
    assert read_pasted_choices(text).choices == choices


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize("top", [[], [["Справочник"], ["Название", "English", "Код"]]])
def test_a_file_may_have_a_header_or_none(kind, top):
    read = read_choice_file(save(kind, [*top, ["Москва", "Moscow", 77], ["Тверь", "Tver", 69]]))
    assert read.choices == [("Москва", "Moscow", "77"), ("Тверь", "Tver", "69")]


def test_every_faulty_line_is_named_and_the_text_comes_back(kind, client):
    text = "А\t\ta\r\nБ\t\ta\r\n\tC\r\nГ\t\tг\r\nД\t\t\t1"
    tab = Tab(client, route("input_list", kind.pk)).send(text=text)
    assert [fault[:6] for fault in tab.texts(".//*[@role='alert']//li")] == ["Line 2", "Line 3", "Line 4", "Line 5"]
    assert tab.main.xpath(".//textarea")[0].text.strip().splitlines() == text.splitlines()


def test_a_list_past_the_limit_is_refused():
    (fault,) = read_pasted_choices("\n".join(map(str, range(20_001)))).faults
    assert "at most 20,000" in fault.in_language("en")
