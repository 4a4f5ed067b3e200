"""Stated rates, computed inputs, lists, rules, plans, bounds and currencies, as a methodologist types them."""

import re
from decimal import Decimal

import pytest
from django.contrib.admin.utils import flatten_fieldsets

from tariffs.admin.version_settings import SECTIONS
from tariffs.models import Factor, Input, InputList, PaymentPlan, Risk, Rule, Version
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.versions.checks import check_version
from tariffs.versions.compiling import tariff_of
from tariffs.versions.differences import compare_versions
from tests.admin.conftest import published
from tests.admin.tab import Tab, route

YEAR = {"start": "2027-01-01", "end": "2027-12-31"}


@pytest.fixture
def blank(client):
    """A new product whose rates are stated."""
    Tab(client, route("product_add")).send(name_ru="Новый")
    return Version.objects.drafts().get()


def premium(version, **request):
    tariff = tariff_of(version)
    return price(tariff, read_request(tariff, YEAR | request)).premium


def test_every_setting_and_every_field_of_a_part_has_its_box(estate, add):
    in_sections = {name for section in SECTIONS.values() for name in flatten_fieldsets(section.fieldsets)}
    assert {field.name for field in Version._meta.fields if field.editable} - in_sections == {
        "id",
        "product",
        "starts_on",
    }
    for model in (Risk, InputList, Input, Factor, Rule, PaymentPlan):
        boxes = {name.removesuffix("_0") for name in add(model._meta.model_name, estate).main.xpath(".//@name")}
        by_source = {"per_object", "member_of"} if model is Input else set()
        assert {field.name for field in model._meta.fields} - boxes - by_source == {"id", "version", "position"}


def retyped(tab, same_part):
    """Return what a page has in its boxes, to be typed into another version, where each part has another id."""
    values = {name: value for name, value in tab.values.items() if not re.search("seen|-id$|revision|opened", name)}
    values |= {name: "0" for name in values if name.endswith("INITIAL_FORMS")}
    values["only_risks"] = [same_part(Risk, pk) for pk in values.get("only_risks", ())]
    if values.get("source", [""])[0].isdecimal():
        values["source"] = same_part(InputList, values["source"][0])
    return values


@pytest.mark.parametrize("product", ["property", "motor-liability", "travel", "group-accident"])
def test_a_sample_is_built_anew_from_what_its_pages_show(product, blank, client, add, edit):
    sample = Version.objects.get(pk=client.post(route("version_copy", published(product).pk)).url.split("/")[-3])
    sample.examples.all().delete()

    def same_part(model, pk):
        return model.objects.get(version=blank, code=model.objects.get(pk=pk).code).pk

    for section in SECTIONS:
        assert edit(blank, section).send(**retyped(edit(sample, section), same_part)).left, section
    for kind in ("risks", "lists", "payment_plans", "inputs", "factors", "rules"):
        for part in getattr(sample, kind).all():
            assert add(part._meta.model_name, blank).send(**retyped(edit(part), same_part)).left, part.code
    assert compare_versions(sample, blank) == []


def test_a_product_with_stated_rates_never_meets_the_method(blank, add, edit):
    tab = add("risk", blank)
    assert (tab.value("source"), "required" in tab.send(name_ru="Пожар").fault("approved_rate")) == ("stated", True)
    overview = tab.send(approved_rate="0,15 %")
    assert ["Пожар", "0.15%", ""] in overview.rows()
    for page in (overview, *(edit(blank, section) for section in SECTIONS)):
        assert not re.search("γ|number of contracts|Methodology No", page.text)
    assert [finding.code for finding in check_version(blank)] == ["no_standards"]
    assert premium(blank, lines=[{"risk": "pozhar", "sum_insured": "2000000"}]) == 3000


def test_a_risk_keeps_only_what_the_source_of_its_rate_needs(auditors, edit):
    harm = auditors.risks.get(code="harm")
    assert edit(harm).send(source="stated", approved_rate="0.5", contracts="7", perils_0__probability="?").left
    harm.refresh_from_db()
    assert (harm.approved_rate, harm.contracts, harm.perils.count()) == (Decimal("0.5"), None, 0)
    assert edit(harm).send(source="factor").rows()[0][1] == "—"


def test_the_first_statistics_bring_the_method_into_the_settings(blank, add, edit):
    figures = {"perils_0__probability": "0.01", "perils_0__payout_ratio": "0.5"}
    tab = add("risk", blank).send(name_ru="Пожар", source="statistics", **figures)
    assert tab.main.xpath(".//ul[@class='findings']//a/@href")[0] == route("version_section", blank.pk, "general")
    # To = 0.5; Tr = 1.2 × 0.5 × 1.645 × √(0.99 / 20) = 0.21959; Tb = 0.71959 / 0.7 = 1.02799
    assert edit(blank, "general").send(contracts="2000", load="30").rows()[0][1].startswith("1.03%")


@pytest.mark.parametrize(
    ("typed", "stored"), [("30 000; 50 000", "30000; 50000"), ("от 2 000 000", "2000000..inf"), ("1–5 000", "1..5000")]
)
def test_allowed_sums_read_back_from_their_box(estate, edit, typed, stored):
    fire = estate.risks.get(code="fire")
    edit(fire).send(sums=typed, rate_bounds="0,01%–5%")
    assert edit(fire).send(seen="{}").left
    fire.refresh_from_db()
    assert (str(fire.sums), str(fire.rate_bounds)) == (stored, "0.01..5")


def test_the_worst_of_the_drivers_is_built_in_a_methodologists_words(blank, add):
    add("risk", blank).send(name_ru="Вред", rate_unit="money", approved_rate="5 000")
    tab = add("inputlist", blank).send(name_ru="Водители", size="1–4", then="input")
    tab.send(name_ru="Дата рождения", type="date", required="on")
    add("input", blank).send(name_ru="Возраст", type="whole", source="formula", formula="лет(Дата рождения)")
    grid = [["", ""], ["до 24", "1,8"], ["25 и более", "1"]]
    overview = add("factor", blank).send_grid(grid, name_ru="КВС", kind="table", row_keys_0="vozrast")
    assert "the worst (highest) in the list “Водители”" in overview.text
    drivers = [{"data_rozhdeniya": "1980-01-01"}, {"data_rozhdeniya": "2004-06-01"}]
    assert premium(blank, lines=[{"risk": "vred"}], lists={"voditeli": drivers}) == 9000


def test_a_computed_input_stays_below_what_it_reads_and_never_reads_itself(blank, add, edit, client):
    for name in ("a", "b", "c"):
        add("input", blank).send(name_ru=name)
    a, b, c = blank.inputs.all()
    edit(a).send(source="formula", formula="b * 2")
    client.post(route("version_move", blank.pk), {"up": f"inputs-{a.pk}"})
    assert list(blank.inputs.all()) == [b, a, c]
    assert "from itself" in edit(b).send(source="formula", formula="a + 1").fault("formula")
    assert "gives a number" in edit(c).send(source="formula", formula="a", type="date").fault("type")


def test_a_date_keeps_its_default_as_a_date(blank, add, edit):
    tab = add("input", blank).send(name_ru="День", type="date", default="31.02.2020")
    assert tab.fault("default")
    tab.send(default="1 марта 1950")
    assert (blank.inputs.get().default, edit(blank.inputs.get()).value("default")) == ("1950-03-01", "01.03.1950")


def test_inputs_lists_and_built_in_facts_that_are_read_share_no_code(estate, add):
    assert "already taken" in add("inputlist", estate).send(name_ru="Виды", code="kind").fault("code")
    assert "built-in fact" in add("input", estate).send(name_ru="Сумма", code="object_sum").fault("code")
    add("input", estate).send(name_ru="Валюта", name_en="Currency")
    assert estate.inputs.last().code == "currency_2"


def test_a_rule_is_typed_in_names(estate, add):
    water = estate.risks.get(code="water")
    tab = add("rule", estate).send(message_ru="Нужен осмотр", when="object_sum")
    assert tab.fault("action")
    assert "comparison" in tab.fault("when")
    tab.send(
        when="Вид имущества из (Здание; Оборудование) и не застрахован(Залив)", action="refer", only_risks=water.pk
    )
    rule = estate.rules.get(code="nuzhen_osmotr")
    assert (rule.when, list(rule.risks.all())) == (
        'kind in ("building", "equipment") and not covered("water")',
        [water],
    )


def test_a_payment_plan_must_add_up(blank, add):
    tab = add("paymentplan", blank).send(name_ru="Три взноса", shares="33,3; 33,3; 33,3", due_months="0; 4")
    assert "they come to 99.9%" in tab.text
    assert "Shares: 3; months: 2" in tab.text
    assert tab.send(due_months="0; x").fault("due_months")
    tab.send(shares="33,4 %; 33,3; 33,3", due_months="0, 4, 8", allowed_when="месяцы >= 12")
    assert list(blank.payment_plans.values_list("shares", "due_months", "allowed_when")) == [
        (["33.4", "33.3", "33.3"], [0, 4, 8], "months >= 12")
    ]


def test_currencies_are_named_freely_and_one_in_use_stays(blank, add, edit):
    assert "ISO code" in edit(blank, "general").send(currencies="RUB; тугрик").fault("currencies")
    edit(blank, "general").send(currencies="евро, usd RUB")
    add("rule", blank).send(message_ru="Валюта", when='currency == "USD"', action="warn")
    assert "USD cannot be removed" in edit(blank, "general").send(currencies="EUR").fault("currencies")
    blank.refresh_from_db()
    assert blank.currencies == ["EUR", "USD", "RUB"]


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("coefficient_bounds", "5–1"),
        ("coefficient_bounds", "от 1"),
        ("minimum_premium", "-1"),
        ("final_rate_decimals", "11"),
        ("cap", "0"),
    ],
)
def test_a_wrong_bound_is_refused_at_its_box(blank, edit, field, typed):
    tab = edit(blank, "bounds").send(**{field: typed})
    assert tab.fault(field)
    assert tab.value(field) == typed


def test_bounds_rounding_and_the_minimum_reach_the_premium(blank, add, edit):
    add("risk", blank).send(name_ru="Пожар", approved_rate="0.1234")
    add("factor", blank).send(name_ru="К", allowed="0.1–10")
    typed = {"coefficient_bounds": "0,5–2", "beyond_bounds": "hold", "minimum_premium": "500"}
    overview = edit(blank, "bounds").send(final_rate_decimals="3", premium_decimals="0", **typed)
    assert "Minimum premium: 500" in overview.text
    line = {"risk": "pozhar", "sum_insured": "1000200"}
    assert premium(blank, lines=[line], coefficients={"k": "9"}) == 2470  # 0.1234 × 2 → 0.247; 2 470.494
    assert premium(blank, lines=[line | {"sum_insured": "1000"}]) == 500


def test_an_example_with_objects_and_drivers_is_told_in_words(motor, edit):
    example = next(row for row in motor.examples.all() if row.request.get("lists"))
    assert "Drivers, No. 1" in edit(example).texts(".//dt")
