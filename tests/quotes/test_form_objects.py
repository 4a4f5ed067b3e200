"""The form on the general tariff. The expected amounts are those of cases/general.json, or are worked beside them."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from tariffs.product_files import import_version
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tariffs.versions.publishing import publish_version
from tests.conftest import cases, client_for
from tests.quotes.making import OpenForm, draft, sent_by, text_at
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.models import ExchangeRate, Quote
from underwriting.quotes.validation import validate_quote

TESTS = Path(__file__).parents[1]
YEAR = {"policyholder": "ООО «Пример»", "start": "01.01.2090", "end": "31.12.2090"}
BUILDING = {"objects.0.inputs.kind": "building", "objects.0.sum_insured": "50 000 000"}
CAR = {"inputs.owner": "person", "inputs.vehicle": "car", "inputs.territory": "moscow", "inputs.power": "123"}


def publish(content):
    return publish_version(import_version(content), None, date(2020, 1, 1), acknowledged=True)


@pytest.fixture
def open_form(underwriter):
    def open_form(product, language="en"):
        return OpenForm(client_for(underwriter, language), f"/quotes/new/{product}/").press("calculate", YEAR)

    return open_form


@pytest.fixture
def case_products(samples, general_samples):
    publish((TESTS / "cases" / "tariffs" / "title-layers.yaml").read_bytes())


def flat(data, prefix=""):
    """Spell a request as the form's fields."""
    if not isinstance(data, dict | list):
        return {prefix[:-1]: str(data)}
    fields = {prefix[:-1]: ""} if prefix.startswith("lists.") and prefix.count(".") == 3 else {}
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        fields |= flat(value, f"{prefix}{key}.")
    return fields


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_sound_case_comes_back_from_the_form_as_it_was_stored(case_products, underwriter, language):
    client = client_for(underwriter, language)
    for currency in ("USD", "EUR"):
        ExchangeRate.objects.create(currency=currency, day=date(2020, 1, 1), rate=90)
    for case in [case for case in cases("general") if "premium" in case["expect"]][language == "ru" :: 2]:
        quote = create_quote(validate_quote({**case["request"], "policyholder": "A"}), underwriter)
        form = OpenForm(client, f"/quotes/{quote.pk}/edit/")
        assert str(form.page.context["result"].premium) == case["expect"]["premium"], case["name"]
        form.press("save")
        assert (form.page.status_code, Quote.objects.get(pk=quote.pk).revision) == (302, 1), case["name"]


def test_every_faulty_case_is_refused_at_a_place_on_the_form(case_products, underwriter):
    client = client_for(underwriter)
    for case in cases("general"):
        request = case["request"]
        if "error" not in case["expect"] or "lines" in request or not request.get("objects"):
            continue
        page = client.post(f"/quotes/new/{request['product']}/", flat(request) | {"exchange_rate": ""})
        form = page.context["form"]
        faults = {name: fault for name, fault in form.assessment.faults.items() if name != "exchange_rate"}
        assert {fault.code for fault in faults.values()} == {case["expect"]["error"]}, case["name"]
        for fault in form.listed_faults:
            assert fault.place.startswith("rules.") or text_at(page, f"{fault.place}:fault"), case["name"]


def test_several_risks_share_one_sum_which_counts_once(general_samples, open_form):
    ticks = {"objects.0.covers.1.risk": "water", "objects.0.covers.2.risk": "nature"}
    form = open_form("property").press("calculate", BUILDING | ticks)
    assert (form["premium"], form.page.context["result"].total_sum) == ("73,500.00 ₽", 50_000_000)
    assert form["objects.0.covers.1:rate"] == "0.015%"
    form.press("calculate", {"objects.0.covers.2.sum_insured": "5 000 000", "objects.0.covers.1.risk": None})
    assert form["premium"] == "49,800.00 ₽"  # 48 000 + 5 000 000 × 0.036 %


def test_a_fault_stands_at_its_own_risk_past_the_unticked_ones_which_keep_their_sums(general_samples, open_form):
    typed = {"objects.0.covers.1.sum_insured": "7", "objects.0.covers.2.risk": "nature"}
    form = open_form("property").press("save", BUILDING | typed | {"objects.0.covers.2.sum_insured": "60 000 000"})
    assert list(form.faults) == ["objects.0.covers.2.sum_insured"]
    assert form.fields["objects.0.covers.1.sum_insured"] == "7"
    assert "Natural" in form.page.context["form"].listed_faults[0].message.in_language("en")


def test_each_row_gets_its_own_faults_at_once(general_samples, open_form):
    form = open_form("property").press("copy:objects.0", BUILDING).press("add")
    form.press("save", {"objects.0.inputs.built": "1.1.30", "objects.1.covers.0.risk": None})
    expected = ["objects.0.inputs.built", "objects.1.covers", "objects.2.inputs.kind", "objects.2.sum_insured"]
    assert list(form.faults) == expected
    assert form.page.context["form"].focus == expected[0]


def test_a_range_in_a_matrix_is_chosen_at_its_risk_and_needs_one_reason(general_samples, open_form, unprinted):
    stock = {
        "objects.0.inputs.kind": "stock",
        "objects.0.sum_insured": "10 000 000",
        "objects.0.covers.3.risk": "theft",
    }
    form = open_form("property").press("calculate", stock)
    assert form.faults == {"objects.0.covers.3.coefficients.base_rate": "Choose a value in 0.08–0.20."}
    form.press("issue", {"objects.0.covers.3.coefficients.base_rate": "0.1"})
    assert (form["premium"], list(form.faults)) == ("34,000.00 ₽", ["reasons.base_rate"])  # 0.24 % + 0.1 %
    form.press("issue", {"reasons.base_rate": "A guard by night"})
    form.client.post(f"/quotes/{Quote.objects.get().pk}/issue/", {"checked": "on"})  # the far year is asked about
    assert Quote.objects.get().status == "issued"


def test_computed_facts_and_selected_values_are_shown_and_not_asked(general_samples, open_form):
    typed = {"objects.0.inputs.value": "100 000 000", "objects.0.inputs.built": "01.01.2040"}
    form = open_form("property").press("calculate", BUILDING | typed)
    assert [note.split()[-1] for note in form["objects.0:notes"].split(" · ")] == ["50", "50", "1.5", "1.25"]
    assert not [name for name in form.fields if "building_age" in name or "insured_share" in name]


def test_a_rule_is_repeated_at_the_row_that_it_holds_for(general_samples, open_form):
    form = open_form("property", "ru").press("copy:objects.0", BUILDING)
    form.press("calculate", {"objects.1.inputs.built": "01.01.1950"})
    assert (form["objects.0:cautions"], form["objects.1:cautions"]) == ("", "Здание старше 80 лет требует осмотра.")
    assert "Вне ваших полномочий" in form["result"]


def test_a_minimum_premium_is_shown_as_such(general_samples, open_form):
    form = open_form("property").press("calculate", BUILDING | {"objects.0.sum_insured": "1 000 000"})
    assert form["premium"] == "3,000.00 ₽"
    assert "Added to reach the minimum premium2,040.00 ₽" in form["result"]


def test_this_for_all_gives_a_chosen_value_only_to_the_rows_that_have_a_choice(general_samples, open_form):
    person = {"objects.0.inputs.birth": "01.01.2060", "objects.0.sum_insured": "1 000 000"}
    form = open_form("group-accident").press("copy:objects.0", person).press("copy:objects.0")
    form.press("calculate", {"objects.0.inputs.occupation": "miner", "objects.2.inputs.occupation": "miner"})
    assert list(form.faults) == ["objects.0.coefficients.occupation", "objects.2.coefficients.occupation"]
    form.press("all:objects.0.coefficients.occupation", {"objects.0.coefficients.occupation": "2.5"})
    assert form["premium"] == "8,640.00 ₽"  # 1 800 × 0.8 × (2.5 + 1 + 2.5)
    form.press("all:objects.1.covers", {"objects.1.covers.0.risk": None, "objects.1.covers.1.risk": "disability"})
    assert form["premium"] == "5,280.00 ₽"  # 1 100 × 0.8 × 6


def test_all_risks_ticks_one_of_those_that_exclude_each_other(samples, open_form):
    form = open_form("passenger-accident").press("tick:objects.0", {"objects.0.covers.4.risk": "incapacity_2"})
    assert [cover.risk for cover in form.request.objects[0].covers] == ["death", "disability", "injury", "incapacity_2"]


def test_an_old_version_takes_facts_by_row_and_coefficients_by_row_and_by_risk(apiary, open_form):
    form = open_form("apiary").press("tick:objects.0", {"objects.0.sum_insured": "1000", "inputs.winter": "shed"})
    form.press("copy:objects.0")
    for field in ("inputs.winter", "coefficients.keeper", "covers.coefficients.keeper"):
        form.press("own", {"own_field": field})
    form.press("calculate", {"objects.1.inputs.winter": "open", "coefficients.keeper": "2"})
    assert form.faults == {"objects.1.coefficients.shelter": "Choose a value in 1.1–1.4."}
    typed = {"objects.1.coefficients.shelter": "1.2", "objects.1.coefficients.keeper": "0.5"}
    form.press("calculate", typed | {"objects.1.covers.1.coefficients.keeper": "3"})
    assert form["premium"] == "696.10 ₽"  # 220 × 0.8 × 2 + 149.30 × 1.2 × 0.5 + 70.70 × 1.2 × 3


def test_drivers_are_added_and_removed_and_the_worst_is_named(general_samples, open_form):
    form = open_form("motor-liability").press("add:lists.drivers", CAR).press("add:lists.drivers")
    assert "objects.0.sum_insured" not in form.fields
    assert {"lists.drivers.0.birth", "lists.drivers.1.experience", "coefficients.tb"} <= form.faults.keys()
    old = {"lists.drivers.0.birth": "01.01.2040", "lists.drivers.0.experience": "20", "coefficients.tb": "5000"}
    form.press("calculate", old | {"lists.drivers.1.birth": "01.06.2065", "lists.drivers.1.experience": "4"})
    assert form["premium"] == "16,658.46 ₽"  # 5 000 × 1.8 × 1.17 × 1.13 × 1.4
    assert (form["lists.drivers.1:notes"].split()[-1], "No. 2" in form["coefficients.kvs:note"]) == ("24", True)
    assert form.press("remove:lists.drivers.1")["premium"] == "12,678.12 ₽"  # 0.86 in place of 1.13


def test_another_currency_needs_a_rate_to_be_saved_but_not_to_be_priced(general_samples, open_form):
    form = open_form("property").press("save", BUILDING | {"currency": "USD"})
    assert (form["premium"], list(form.faults)) == ("48,000.00 $", ["exchange_rate"])
    ExchangeRate.objects.create(currency="USD", day=date(2020, 1, 1), rate=90)
    assert "4,320,000.00 ₽" in form.press("calculate")["result"]
    form.press("save", {"exchange_rate": "91,5", "objects.0.sum_insured": "50 000 000 руб."})
    assert "is in RUB, but a sum in USD is needed" in form.faults["objects.0.sum_insured"]
    form.press("save", {"objects.0.sum_insured": "50 000 000"})
    assert Quote.objects.values_list("currency", "exchange_rate").get() == ("USD", Decimal("91.5"))


def test_lines_that_differ_only_by_risk_open_as_one_row_and_stay_lines(apiary, underwriter):
    lines = [{"risk": "bears", "sum_insured": "2000"}, {"risk": "frost", "sum_insured": "1000"}]
    quote = draft(underwriter, lines=[*lines, {"risk": "frost", "sum_insured": "3000"}])
    form = OpenForm(client_for(underwriter), f"/quotes/{quote.pk}/edit/")
    assert [name for name in form.fields if name.endswith(".name")] == ["objects.0.name", "objects.1.name"]
    assert form.request.as_data() == quote.request
    form.press("save", {"objects.0.covers.1.sum_insured": "0", "objects.1.sum_insured": "x"})
    assert list(form.faults) == ["objects.0.covers.1.sum_insured", "objects.1.sum_insured"]


def test_what_release_1_0_0_issued_is_copied_and_renewed_at_its_premium(transactional_db):
    call_command("restore", TESTS / "releases" / "1.0.0" / "backup.gz")
    quote = Quote.objects.get(status="issued")
    client = client_for(quote.author)
    assert text_at(client.get(quote.get_absolute_url()), "premium") == "33,163.20 ₽"
    for use in ("copy", "renew"):
        OpenForm(client, f"/quotes/new/{quote.version.product.code}/?{use}={quote.pk}").press("save")
        made = Quote.objects.latest("pk")
        assert (made.status, str(made.premium), made.request["lines"]) == ("draft", "33163.20", quote.request["lines"])


def test_what_a_newer_version_lacks_stays_in_its_row_to_be_cleared(apiary, open_form):
    form = open_form("apiary").press("own", {"own_field": "inputs.dogs", "objects.0.sum_insured": "1000"})
    following = copy_to_draft(apiary)
    following.factors.filter(code="guard").delete()
    following.inputs.filter(code__in=("dogs", "forest")).delete()
    following.risks.filter(code="bears").delete()
    publish_version(following, None, date(2089, 1, 1), acknowledged=True)
    form.press("save", {"objects.0.inputs.dogs": "2", "objects.0.covers.1.risk": "bears"})
    assert list(form.faults) == ["objects.0.inputs.dogs", "objects.0.covers.1.risk"]
    form.press("calculate", {"objects.0.inputs.dogs": "", "objects.0.covers.1.risk": None})
    assert (form["premium"], "objects.0.inputs.dogs" in form.fields) == ("149.30 ₽", False)


def test_a_trial_of_a_draft_saves_objects_as_a_control_example_with_no_exchange_rate(general_samples, methodologist):
    version = copy_to_draft(current_version("travel"))
    form = OpenForm(client_for(methodologist), f"/quotes/trial/{version.pk}/")
    typed = {"start": "01.07.2090", "end": "10.07.2090", "objects.0.inputs.birth": "01.01.2060"}
    form.press("copy:objects.0", typed | {"objects.0.sum_insured": "30 000"}).press("example", {"example": "Two"})
    example = version.examples.get(name="Two")
    assert (str(example.premium), len(example.request["objects"])) == ("15.60", 2)  # 2 × 10 × 0.78


@pytest.fixture
def towns(db):
    """The apiary, where the wintering is one of 2 000 towns, of which two have one name."""
    choices = "".join(f"      t{at}: Town {at}\n" for at in range(1996)) + "      a: Ёлкино\n      b: Ёлкино\n"
    text = (TESTS / "apiary.yaml").read_text().replace("    choices:\n", f"    choices:\n{choices}")
    return publish(text.encode())


@pytest.mark.parametrize(
    ("query", "texts", "note"),
    [
        ("town 199", ["Town 199", *(f"Town 199{digit}" for digit in range(6)), "Town 1199"], ""),
        ("елк", ["a", "b"], ""),
        ("shed a", ["In a shed"], ""),
        ("", [f"Town {at}" for at in range(10)], "Found: 2,000. Type more letters."),
        ("\0", [], "Nothing is found."),
    ],
)
def test_a_long_list_of_choices_is_searched(towns, underwriter, query, texts, note):
    answer = client_for(underwriter).get(f"/quotes/choices/{towns.pk}/winter/", {"q": query}).json()
    assert ([choice["text"] for choice in answer["choices"]], answer["note"]) == (texts, note)


def test_a_long_list_of_choices_is_not_sent_with_the_form_and_is_typed_by_name(towns, underwriter):
    form = OpenForm(client_for(underwriter, "ru"), f"/quotes/{draft(underwriter, inputs={'winter': 'shed'}).pk}/edit/")
    assert (form.fields["inputs.winter"], "Town 7" in form.page.text) == ("В омшанике", False)
    assert form.press("calculate")["premium"] == "1 194,40 ₽"
    assert list(form.press("calculate", {"inputs.winter": "В омш"}).faults) == ["inputs.winter"]


def download_and_upload(form):
    file = form.client.post(form.address, sent_by(form.page, "download"))
    return form.upload(SimpleUploadedFile("list.xlsx", file.content), "upload:replace")


@pytest.mark.parametrize("language", ["ru", "en"])
def test_the_list_of_every_sound_case_is_uploaded_again_unchanged(case_products, underwriter, language):
    client = client_for(underwriter, language)
    for currency in ("USD", "EUR"):
        ExchangeRate.objects.create(currency=currency, day=date(2020, 1, 1), rate=90)
    sound = [case for case in cases("general") if "premium" in case["expect"] and "objects" in case["request"]]
    for case in sound[language == "ru" :: 2]:
        validated = validate_quote({**case["request"], "policyholder": "A"})
        form = OpenForm(client, f"/quotes/{create_quote(validated, underwriter).pk}/edit/")
        download_and_upload(form)
        assert form.page.context["notices"].bad == [], case["name"]
        assert form.request.objects == validated.calculation.request.objects, case["name"]
