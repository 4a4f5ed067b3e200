"""The page of an amendment, with no script. A person costs 1 000 000 × 0.18 % × 0.8 = 1 440 a year."""

from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from tests.conftest import client_for, pdf_text
from tests.endorsements.contracts import YEAR, endorse, issued
from tests.quotes.making import OpenForm
from underwriting.endorsements.models import Endorsement

pytestmark = pytest.mark.usefixtures("general_samples", "unprinted")
PEOPLE = [("Орлова А. И.", "2000-01-01"), ("Соколов А. И.", "2000-02-02"), ("Соколов А. И.", "2001-03-03")]


def person(name, birth):
    return {"name": name, "sum_insured": "1000000", "inputs": {"birth": birth}, "covers": [{"risk": "death"}]}


@pytest.fixture
def quote(underwriter):
    return issued(underwriter, {"product": "group-accident", **YEAR, "objects": [person(*own) for own in PEOPLE]})


@pytest.fixture
def form(quote, underwriter):
    return OpenForm(client_for(underwriter), f"/quotes/{quote.pk}/amend/").press(
        "calculate", {"effective": "01.07.2027"}
    )


def upload(form, action, *rows):
    return form.upload(SimpleUploadedFile("list.csv", "\n".join(rows).encode()), action)


def changes():
    return Endorsement.objects.latest("number").request["changes"]


def test_an_untouched_form_changes_nothing(form):
    assert form["amount"] is None
    assert "Nothing has been changed yet" in form.press("issue").page.text


def test_a_row_is_removed_brought_back_and_changed_from_its_own_date(form):
    assert form.press("remove:objects.0")["amount"] == "720.00 ₽"
    assert form.press("calculate", {"leaves.0": "01.10.2027"})["amount"] == "360.00 ₽"
    assert form.press("stay:0")["amount"] is None
    form.press("calculate", {"objects.2.sum_insured": "2 000 000", "objects.2.effective": "1.4.2027"}).press("issue")
    assert changes() == [{"effective": "2027-04-01", "object": 0, "set": {"sum_insured": "2000000"}}]
    assert str(Endorsement.objects.get().amount) == "1080.00"


def test_nothing_is_made_at_an_amount_that_was_not_seen(form):
    form.press("remove:objects.0").press("issue", {"effective": "01.02.2027"})
    assert (Endorsement.objects.exists(), form["amount"]) == (False, "1,320.00 ₽")


def test_a_date_outside_the_period_and_a_missing_reason_stand_at_their_fields(form):
    form.press("calculate", {"coefficients.underwriter": "1.5", "effective": "01.01.2028"})
    assert "outside the period" in form.faults["effective"]
    form.press("calculate", {"effective": "01.07.2027"}).press("issue")
    assert list(form.faults) == ["reason"]
    form.press("issue", {"reason": "Two accidents"})
    assert str(Endorsement.objects.get().amount) == "1080.00"


def test_joiners_and_leavers_come_from_one_file_and_make_one_agreement(form, quote, underwriter):
    upload(
        form,
        "upload",
        "ФИО;Дата рождения;Страховая сумма;Дата включения;Дата исключения",
        "соколов а. и.;03.03.2001;;;15.05.2027",
        "Юдина Е. П.;04.04.2000;500 000;01.10.2027;",
    ).press("issue", {"due": "20.10.2027"})
    assert [(change["effective"], change.get("remove")) for change in changes()] == [
        ("2027-05-15", 2),
        ("2027-10-01", None),
    ]
    client = client_for(underwriter)
    text = pdf_text(client.get(f"/quotes/{quote.pk}/endorsements/1.pdf?lang=ru").content)
    for words in (
        "С 15.05.2027 −960,00 Соколов А. И. Исключается",
        "Юдина Е. П. Включается",
        "возвращает страхователю 780,00 ₽",
        "до 20.10.2027",
    ):
        assert words in text
    assert "4 320,00 2 880,00 8 / 12" in pdf_text(
        client.get(f"/quotes/{quote.pk}/endorsements/1/calculation.pdf?lang=ru").content
    )
    for day, numbers in (("14.05.2027", [1, 2, 3]), ("01.10.2027", [1, 2, 4])):
        sheet = load_workbook(BytesIO(client.get(f"/quotes/{quote.pk}/insured.xlsx", {"on": day}).content)).active
        assert [row[0] for row in sheet.values][1:] == numbers


def test_the_whole_new_list_removes_those_it_lacks_and_keeps_what_it_does_not_say(form):
    upload(form, "upload:replace", "ФИО;Дата рождения", "Соколов А. И.;03.03.2001", "Орлова А. И.;").press("issue")
    assert changes() == [{"effective": "2027-07-01", "remove": 1}]


def test_the_downloaded_list_uploads_again_as_no_change(form):
    file = SimpleUploadedFile("list.xlsx", form.client.post(form.address, form.fields | {"action": "download"}).content)
    assert "3 rows were read" in form.upload(file, "upload:replace").page.text
    assert (form["amount"], form.faults) == (None, {})


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Соколов А. И.;исключить", "several on the list have this name"),
        ("Неизвестный;исключить", "is not on the contract&#x27;s list"),
        ("Орлова А. И.;перевести", "write “add”, “remove” or “change”"),
    ],
)
def test_a_file_with_a_doubtful_row_changes_nothing(form, row, words):
    assert words in upload(form, "upload", "ФИО;Действие", row).page.text
    assert form["amount"] is None


def test_a_colleagues_amendment_is_not_undone_by_a_form_that_was_open_before_it(form, quote, senior):
    form.press("remove:objects.0")
    joiner = {"effective": "2027-03-01", "add": person("Юдина Е. П.", "2000-04-04")}
    endorse(quote, senior, {"kind": "amendment", "changes": [joiner]})
    assert "The contract was changed" in form.press("issue").page.text
    form.press("issue")
    assert changes() == [{"effective": "2027-07-01", "remove": 0}]


def test_a_joiner_takes_the_risks_of_the_list_where_the_file_names_none(underwriter):
    insured = person(*PEOPLE[0]) | {"covers": [{"risk": "disability"}, {"risk": "injury"}]}
    quote = issued(underwriter, {"product": "group-accident", **YEAR, "objects": [insured]})
    form = OpenForm(client_for(underwriter), f"/quotes/{quote.pk}/amend/")
    upload(form, "upload", "ФИО;Дата рождения;Страховая сумма", "Ким О. Ю.;01.01.2000;1000000").press("issue")
    assert [cover["risk"] for cover in changes()[0]["add"]["covers"]] == ["disability", "injury"]
