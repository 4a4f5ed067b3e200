"""Products, settings, risks, inputs and factors, as a methodologist types them."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.models import Product, Version
from tariffs.versions.codes import suggest_code
from tariffs.versions.examples import run_examples
from tests.admin.conftest import published
from tests.admin.tab import Tab, route
from tests.conftest import client_for


def test_a_new_product_is_one_step_and_its_page_says_what_comes_next(client):
    tab = Tab(client, route("product_add"))
    tab.send(name_ru="Страхование грузов", source="statistics", contracts="2 000", load="30,5 %")
    draft = Version.objects.get()
    assert (draft.product.code, draft.contracts, draft.load) == ("strakhovanie-gruzov", 2000, Decimal("30.5"))
    assert tab.texts(".//*[@id='next-step']") == ["Next step: enter the risks."]


def test_a_faulty_new_product_gets_every_fault_and_is_not_made(auditors, client):
    tab = Tab(client, route("product_add")).send(
        name_ru="a\0b", source="statistics", contracts="9" * 30, load="100", code="auditor-liability"
    )
    assert all(map(tab.fault, ("name_ru", "contracts", "load", "code")))
    assert Product.objects.count() == 1


def test_a_published_product_can_be_closed_but_not_renamed(edit):
    product = published("state-service").product
    edit(product).send(closed="on", code="other")
    product.refresh_from_db()
    assert (product.code, product.closed) == ("state-service", True)


@pytest.mark.parametrize(
    ("russian", "english", "code"),
    [
        ("Вид груза", "", "vid_gruza"),
        ("Вид груза", "Kind of cargo", "kind_of_cargo"),
        ("Да", "", "yes"),
        ("1 класс", "", "n1_klass"),
        ("Пожар", "Fire", "fire_2"),
    ],
)
def test_a_blank_code_is_made_from_the_name(russian, english, code):
    assert suggest_code(russian, english, {"fire"}) == code


def test_settings_take_numbers_and_dates_as_people_type_them(auditors, edit):
    edit(auditors, "general").send(guarantee="98 %", contracts="1 000", allowed_loads="от 20 до 55")
    edit(auditors, "document").send(order_date="1 февраля 2027", legal_basis_ru="Закон\r\nУказание")
    auditors.refresh_from_db()
    assert (auditors.guarantee, auditors.contracts, str(auditors.allowed_loads)) == (Decimal("0.98"), 1000, "20..55")
    assert (auditors.order_date, auditors.legal_basis_ru) == (date(2027, 2, 1), "Закон\nУказание")


def test_a_guarantee_that_the_quantile_table_lacks_is_refused_at_its_field(auditors, edit):
    assert "0.85; 0.9; 0.95" in edit(auditors, "general").send(guarantee="0,84").fault("guarantee")


def test_the_term_table_is_twelve_boxes(auditors, edit):
    tab = edit(auditors, "term")
    assert [tab.value(f"month_{months}") for months in (1, 7, 12)] == ["0.20", "0.75", "1.00"]
    assert tab.send(month_1="0").fault("month_1")
    assert "no factor for these months: 2" in tab.send(month_1="0,250", month_2="").text
    assert str(auditors.term_rows.get(months=1).factor) == "0.250"
    edit(auditors, "term").send(term_rule="months")
    assert not auditors.term_rows.exists()


def test_a_new_risk_gets_the_base_rate_of_its_statistics(auditors, add):
    figures = {"perils_0__probability": "0,0928%", "perils_0__mean_payout": "3 730 000"}
    tab = add("risk", auditors).send(name_ru="Вред", perils_0__mean_sum="17 916 000", **figures)
    assert ["Вред", "0.48% the statistics give 0.48%", "↕"] in tab.rows()


def test_the_page_of_a_risk_shows_its_rates_and_its_verdict(edit):
    preview = edit(published("state-service").risks.get(code="group_3")).texts(".//*[@id='preview']")[0]
    assert "0.41708" in preview
    assert "does not follow from the statistics" in preview


def test_wrong_statistics_are_refused_and_missing_ones_wait_for_an_estimate(auditors, add):
    tab = add("risk", auditors).send(name_ru="Вред", perils_0__probability="3", perils_0__payout_ratio="0")
    assert "not a probability" in tab.fault("perils_0__probability")
    assert "above 0" in tab.fault("perils_0__payout_ratio")
    tab.send(perils_0__probability="", perils_0__payout_ratio="", then="perils-0")
    assert tab.url == f"/base-rates/perils/{auditors.risks.get(code='vred').perils.get().pk}/estimate/"


def test_a_code_is_used_once_in_a_version(auditors, add):
    assert "already taken" in add("risk", auditors).send(name_ru="Вред", code="harm").fault("code")


def test_a_list_is_typed_with_its_choices_and_its_default_by_name(auditors, add):
    tab = add("input", auditors)
    tab.send(name_ru="Охрана", type="choice", choices_0__name_ru="Да", choices_1__name_ru="Нет", default="может быть")
    assert "is not one of the choices" in tab.text
    assert tab.send(default="нет").left
    guarded = auditors.inputs.get(code="okhrana")
    assert (guarded.default, [choice.code for choice in guarded.choices.all()]) == ("no", ["yes", "no"])


def test_a_default_follows_its_choice_through_a_renaming(passengers, edit):
    vehicle = passengers.inputs.get(code="vehicle")
    edit(vehicle).send(default="rail")
    assert edit(vehicle).send(choices_1__name_ru="Поезд", choices_1__name_en="Train", choices_1__code="train").left
    assert passengers.inputs.get(code="vehicle").default == "train"


def test_a_number_keeps_its_default_with_a_dot(auditors, add, edit, methodologist):
    tab = add("input", auditors).send(name_ru="Доля", type="whole", default="2,5", bounds="0 и более")
    assert "not a whole number" in tab.fault("default")
    tab.send(type="decimal")
    share = auditors.inputs.get(code="dolya")
    assert (share.default, str(share.bounds)) == ("2.5", "[0, ∞)")
    assert edit(share, client=client_for(methodologist, "ru")).value("default") == "2,5"


def test_two_choices_cannot_share_or_swap_a_code(passengers, edit):
    tab = edit(passengers.inputs.get(code="vehicle")).send(choices_0__code="rail", choices_1__code="bus")
    assert "already taken" in tab.fault("choices_0__code")


def test_a_factor_offers_only_the_inputs_and_risks_of_its_version(auditors, add):
    tab = add("factor", auditors)
    own = tab.main.xpath(".//select[@name='row_keys_0']/optgroup[1]/option/@value")
    assert own == [row.code for row in auditors.inputs.all()]
    assert tab.main.xpath(".//input[@name='only_risks']/@value") == [str(row.pk) for row in auditors.risks.all()]
    foreign = published("auditor-liability").risks.first()
    tab.send(name_ru="К", kind="table", row_keys_0="seats", only_risks=foreign.pk)
    assert tab.fault("row_keys")
    assert tab.fault("only_risks")


@pytest.mark.parametrize(
    ("typed", "field", "why"),
    [
        ({"kind": "range"}, "allowed", "required"),
        ({"kind": "range", "allowed": "0–1"}, "allowed", "above 0"),
        ({"kind": "table"}, "row_keys", "required"),
        ({"kind": "formula"}, "formula", "required"),
        ({"kind": "formula", "formula": "size / 2"}, "formula", "no input “size”"),
        ({"kind": "range", "allowed": "1–2", "required_when": "months"}, "required_when", "comparison"),
    ],
)
def test_a_fault_of_a_factor_stands_at_its_field(auditors, add, typed, field, why):
    assert why in add("factor", auditors).send(name_ru="К", **typed).fault(field)


def test_a_factor_keeps_only_what_its_kind_needs(auditors, edit):
    factor, harm = auditors.factors.get(code="franchise"), auditors.risks.get(code="harm")
    assert edit(factor).send(kind="range", allowed="0,5–0,9 или 1,1–2", formula="((", only_risks=[harm.pk]).left
    factor.refresh_from_db()
    assert (str(factor.allowed), factor.formula, factor.row_keys) == ("0.5..0.9; 1.1..2", "", [])
    assert (factor.rows.count(), list(factor.risks.all())) == (0, [harm])


@pytest.mark.parametrize(
    ("kind", "code", "user"),
    [
        ("input", "vehicle", "mileage"),
        ("input", "first_paid_day", "benefit_terms"),
        ("risk", "incapacity_2", "daily_share"),
    ],
)
def test_deleting_something_in_use_says_what_uses_it(passengers, client, kind, code, user):
    part = getattr(passengers, f"{kind}s").get(code=code)
    tab = Tab(client, route(f"{kind}_delete", part.pk)).send(revision=passengers.revision)
    assert route("factor_change", passengers.factors.get(code=user).pk) in tab.main.xpath(".//li/a/@href")
    part.refresh_from_db()


def test_a_choice_or_a_type_that_a_table_needs_stays(auditors, edit):
    kind = auditors.inputs.get(code="franchise_kind")
    table = auditors.factors.get(code="franchise").name_en
    assert f"while these use it: “{table}”" in edit(kind).send(choices_1__DELETE="on").text
    assert table in edit(kind).send(type="whole").fault("type")
    assert kind.choices.count() == 2


def test_what_nothing_uses_is_deleted(auditors, client):
    auditors.examples.all().delete()
    Tab(client, route("factor_delete", auditors.factors.get(code="franchise").pk)).send()
    Tab(client, route("input_delete", auditors.inputs.get(code="franchise_kind").pk)).send()
    assert [row.code for row in auditors.inputs.all()] == ["franchise_size"]


def test_formulas_and_control_examples_follow_a_new_code(passengers, edit):
    factor = passengers.factors.get(code="benefit_terms")
    edit(factor).send(allowed_when='vehicle != "tram" or "tram" == vehicle or route == "urban"')
    edit(passengers.inputs.get(code="first_paid_day")).send(code="first_day")
    edit(passengers.inputs.get(code="vehicle")).send(code="kind", choices_0__code="coach", choices_2__code="trolley")
    for risk in passengers.risks.all():
        edit(risk).send(code=f"{risk.code}_new")
    factor.refresh_from_db()
    assert factor.formula == "daily_benefit / 0.5 * (22 - first_day) / 21"
    assert factor.allowed_when == 'kind != "trolley" or "trolley" == kind or route == "urban"'
    edit(factor).send(allowed_when="")
    assert [outcome.passed for outcome in run_examples(passengers)] == [True, True]


def test_parts_are_put_in_order(auditors, client):
    client.post(
        route("version_move", auditors.pk),
        {"kind": "risks", "order": [risk.pk for risk in auditors.risks.all()][:0:-1]},
    )
    assert [risk.code for risk in auditors.risks.all()] == ["harm", "defence", "contract"]
