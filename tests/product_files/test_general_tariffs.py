"""Whole tariffs, from their files through the checks and publishing to the API's premiums."""

from datetime import date
from pathlib import Path

import pytest

from tariffs.product_files import export_version, import_version
from tariffs.versions.checks import check_version
from tariffs.versions.differences import compare_versions
from tariffs.versions.publishing import publish_version
from tests.conftest import api_for, cases
from tests.product_files.hull import TARIFFS

CASE_TARIFFS = Path(__file__).parents[1] / "cases" / "tariffs"
FILES = sorted([*TARIFFS.glob("*.yaml"), *CASE_TARIFFS.glob("*.yaml")])
YEAR = {"start": "2027-01-01", "end": "2027-12-31"}

pytestmark = pytest.mark.django_db


def publish(path):
    return publish_version(import_version(path.read_bytes()), None, date(2020, 1, 1), acknowledged=True)


def calculate(api, request):
    response = api.post("/api/v1/calculations/", request, format="json")
    answer = response.json()
    if response.status_code == 400:
        return {"errors": {error["code"] for error in answer["errors"]}}
    assert response.status_code == 200, answer
    return {
        "premium": answer["premium"],
        "lines": [line["premium"] for line in answer["lines"]],
        "total_sum": answer["total_sum"],
        "warnings": sorted({warning["code"] for warning in answer["warnings"]} & {"referral", "rule"}),
    }


def check_cases(api, product):
    ours = [case for case in cases("general") if case["request"]["product"] == product]
    assert ours
    for case in ours:
        answer, expected = calculate(api, case["request"]), case["expect"]
        if "error" in expected:
            assert answer == {"errors": {expected["error"]}}, case["name"]
        else:
            assert answer == {**expected, "warnings": sorted(expected.get("warnings", ()))}, case["name"]


@pytest.mark.parametrize("product", sorted({case["request"]["product"] for case in cases("general")}))
def test_every_case_of_a_tariff_holds_once_its_file_is_published(underwriter, product):
    publish(CASE_TARIFFS / f"{product}.yaml")
    check_cases(api_for(underwriter), product)


@pytest.mark.parametrize("product", ["property", "motor-liability", "travel", "group-accident"])
def test_every_case_of_a_tariff_holds_for_its_sample(general_samples, underwriter, product):
    check_cases(api_for(underwriter), product)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_tariff_raises_no_false_alarm_and_survives_export(path):
    draft = import_version(path.read_bytes())
    expected = [("optional_fact", "old_building")] if path.stem == "property" else []
    findings = [finding for finding in check_version(draft) if finding.code != "no_standards"]  # most have no texts
    assert [(finding.code, finding.subject) for finding in findings] == expected
    exported = export_version(draft)
    again = import_version(exported)
    assert "\nformat: 2\n" in exported
    assert export_version(again) == exported
    assert compare_versions(draft, again) == []


def insured(*risks, **own):
    return {"covers": [risk if isinstance(risk, dict) else {"risk": risk} for risk in risks], **own}


TRUCK = {"vehicle": "truck", "made": "2010-01-01"}
FLAT, HOUSE = {"building": "flat"}, {"building": "house", "material": "wood", "count_of_stoves": 2}
MAKER = {"inputs": {"turnover": "230400000"}, "lists": {"markets": [{"region": "home"}, {"region": "asia"}]}}

# The premium of each cover and of the quote, worked by hand; or the code of the refusal.
WORKED = {
    "hull": [
        # 2.86 × (1 + 0.05 × 10) × 1.4 = 6.006 %, of two trucks at 3 000 000
        ({"objects": [insured("damage", sum_insured="3000000", count=2, inputs=TRUCK)]}, ["360360.00"], "360360.00"),
        # the same with a season of 0.4: 2.4024, so 2.402 %; and 1 500 × 0.4
        (
            {
                "end": "2027-03-31",
                "coefficients": {"season": "0.4"},
                "objects": [insured("damage", "roadside", sum_insured="1000000", inputs=TRUCK)],
            },
            ["24020.00", "600.00"],
            "24620.00",
        ),
        ({"objects": [insured("roadside", inputs=TRUCK)]}, ["1500.00"], "5000.00"),
        ({"objects": [insured("theft", sum_insured="1000000", inputs=TRUCK)]}, "declined"),
        # 1.5 × 1.4 × 1.5 = 3.15 is above 2.5
        (
            {
                "coefficients": {"underwriter": "1.5"},
                "objects": [insured("damage", sum_insured="1000000", inputs=TRUCK)],
            },
            "out_of_range",
        ),
    ],
    "aviation": [
        # 500 hours give 1; (1.0 + 0.25) % of 8 000 000; and 200 + 35 × 50
        (
            {
                "objects": [
                    insured(
                        {"risk": "hull", "coefficients": {"war": "0.25"}},
                        "seats",
                        sum_insured="8000000",
                        inputs={"craft": "jet", "places": 50},
                    )
                ]
            },
            ["100000.00", "1950.00"],
            "101950.00",
        ),
        # in euros 1.1; 50 hours round to one hundred, so 0.8; three aircraft 0.9: 0.792 % is held at 0.8 %
        (
            {
                "currency": "EUR",
                "inputs": {"craft": "jet", "hours": 50},
                "objects": [insured("hull", sum_insured="1000000", count=3)],
            },
            ["24000.00"],
            "24000.00",
        ),
        # 1 250 hours: (0.75 + 13 / 20) × 1.6 = 2.24, held at 2; 2.4 × 2 = 4.8 %, for 1 + 73 / 365 years 5.76 %
        (
            {
                "end": "2028-03-13",
                "inputs": {"craft": "prop", "engines": 1, "hours": 1250},
                "objects": [insured("hull", sum_insured="100000")],
            },
            ["5760.00"],
            "5760.00",
        ),
        # 4.5 % for two years is capped at 6 %, and the price of 200 + 35 × 4 a year is not
        (
            {
                "end": "2028-12-31",
                "inputs": {"craft": "heli", "use": "farm", "places": 1},
                "objects": [insured("hull", "seats", sum_insured="100000")],
            },
            ["6000.00", "680.00"],
            "6680.00",
        ),
        ({"inputs": {"craft": "heli"}, "objects": [insured("hull", sum_insured="100000")]}, "required"),
    ],
    "home": [
        # 2 590 × 1.07 = 2 771.3; and 750 × 1.07 = 802.5, with the only sum that it has
        (
            {
                "inputs": FLAT,
                "payment_plan": "thirds",
                "objects": [insured({"risk": "box", "sum_insured": "600000"}, "neighbours")],
            },
            ["2771.00", "803.00"],
            "3574.00",
        ),
        # (0.62 + 2 × 0.04) % × 18 / 12 of 2 000 000; and 750 × 0.8 × 18 / 12
        (
            {
                "end": "2028-06-30",
                "inputs": HOUSE,
                "objects": [insured({"risk": "walls", "sum_insured": "2000000"}, "neighbours")],
            },
            ["21000.00", "900.00"],
            "21900.00",
        ),
        # a flat has the risk's own 0.18 %, × 0.4 for three months
        (
            {"end": "2027-03-31", "inputs": FLAT, "lines": [{"risk": "walls", "sum_insured": "1000000"}]},
            ["720.00"],
            "900.00",
        ),
        ({"inputs": HOUSE, "objects": [insured("box", sum_insured="600000")]}, "not_applicable"),
        ({"inputs": FLAT, "objects": [insured("box", "walls", sum_insured="300000")]}, "conflict"),
        ({"inputs": {**HOUSE, "built": "1991-01-01"}, "objects": [insured("walls", sum_insured="300000")]}, "declined"),
    ],
    "liability": [
        # 231 millions: 20 000 + 37 500 + 3 100 = 60 600; × 1.4 halfway from 1 to 1.8; × 1.2 for Asia
        ({**MAKER, "objects": [insured("products", sum_insured="3000000")]}, ["101808.00"], "101808.00"),
        # 60 600 × 2 years × 2 (a third of the way from 1.7 to 2.6) × 1.2 for the claim of 27 % × 1.25 for two claims
        (
            {
                **MAKER,
                "end": "2028-12-31",
                "lists": {"markets": [{"region": "home"}], "claims": [{"paid": "500000"}, {"paid": "2700000"}]},
                "objects": [insured("products", sum_insured="10000000")],
            },
            ["363600.00"],
            "363600.00",
        ),
        # 0.81 % × 70 / 80 × 1.2 × 0.8 of 5 000 000
        (
            {
                **MAKER,
                "load": "20",
                "coefficients": {"quality": "0.8"},
                "objects": [insured("recall", sum_insured="5000000")],
            },
            ["34020.00"],
            "34020.00",
        ),
        ({**MAKER, "objects": [insured("recall", sum_insured="5000000")]}, "required"),
        ({**MAKER, "lists": {}, "objects": [insured("products", sum_insured="3000000")]}, "out_of_range"),
    ],
}


@pytest.mark.parametrize("product", WORKED)
def test_unlike_tariffs_give_the_premiums_worked_by_hand(underwriter, product):
    publish(TARIFFS / f"{product}.yaml")
    api = api_for(underwriter)
    for request, *expected in WORKED[product]:
        answer = calculate(api, {"product": product, **YEAR, **request})
        found = sorted(answer["errors"]) if "errors" in answer else [answer["lines"], answer["premium"]]
        assert found == expected, request
