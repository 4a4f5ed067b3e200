from datetime import date

from tariffs.models import Product, Version
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tests.api.conftest import API, faults
from tests.conftest import api_for

URL = f"{API}products/"


def by_code(parts):
    return {part["code"]: part for part in parts}


def test_the_products_are_listed_in_pages_and_in_the_language_of_the_request(api, methodologist):
    Product.objects.filter(code="job-loss-basic").update(closed=True)
    page = api.get(URL, {"page_size": 2}).json()
    assert (page["count"], bool(page["next"])) == (5, True)
    assert [(row["code"], row["closed"]) for row in page["results"]] == [
        ("job-loss-basic", True),
        ("auditor-liability", False),
    ]
    assert page["results"][1]["name"] == "Auditors' professional liability"
    russian = api_for(methodologist, "ru").get(URL).json()["results"][1]
    assert russian["name"] == "Профессиональная ответственность аудиторов"


def test_a_product_gives_its_risks_inputs_ranges_and_tables(api):
    product = api.get(f"{URL}auditor-liability/").json()
    assert (product["version"], product["load"], product["term_table"]["6"]) == (1, "55", "0.70")
    assert by_code(product["risks"])["harm"]["base_rate"] == "0.48"
    inputs, factors = by_code(product["inputs"]), by_code(product["factors"])
    assert inputs["franchise_size"]["bounds"] == {
        "low": "0",
        "high": "100",
        "includes_low": True,
        "includes_high": False,
    }
    assert inputs["franchise_kind"]["choices"][0] == {"code": "unconditional", "label": "Unconditional"}
    assert [(part["low"], part["high"]) for part in factors["exclusions"]["allowed"]] == [("0.75", "0.95")]
    table = factors["franchise"]
    assert (table["kind"], table["rows"]["input"]) == ("table", "franchise_size")
    row = next(at for at, heading in enumerate(table["rows"]["headings"]) if float(heading["band"]["high"]) >= 2.5)
    column = [heading["choice"] for heading in table["columns"]["headings"]].index("unconditional")
    assert table["cells"][row][column]["low"] == table["cells"][row][column]["high"] == "0.94"


def test_a_client_can_price_every_product_from_its_description_alone(api):
    for row in api.get(URL).json()["results"]:
        product = api.get(f"{URL}{row['code']}/").json()
        facts = {spec["code"]: spec["choices"][0]["code"] for spec in product["inputs"] if spec["required"]}
        lines = [{"risk": product["risks"][0]["code"], "sum_insured": "1000000"}]
        request = {"product": row["code"], "start": "2027-01-01", "end": "2027-12-31", "lines": lines, "inputs": facts}
        answer = api.post(f"{API}calculations/", request).json()
        assert answer["lines"][0]["base_rate"] == product["risks"][0]["base_rate"]


def test_start_picks_the_version_and_a_draft_is_never_shown(api):
    current = current_version("auditor-liability")
    later = copy_to_draft(current)
    url = f"{URL}auditor-liability/"
    assert api.get(url, {"start": "2099-01-01"}).json()["version"] == 1
    Version.objects.filter(pk=later.pk).update(starts_on=date(2099, 1, 1), published_at=current.published_at)
    assert [api.get(url, query).json()["version"] for query in ({}, {"start": "2099-01-01"})] == [1, 2]
    assert faults(api.get(url, {"start": "soon"})) == [("start", "invalid")]


def test_an_unknown_product_is_not_found(api):
    assert faults(api.get(f"{URL}yachts/"), 404) == [("", "not_found")]
