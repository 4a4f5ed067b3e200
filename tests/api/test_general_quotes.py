"""Quotes with objects, lists and currencies, from a draft to issue."""

from decimal import Decimal

import pytest
from django.utils import timezone

from tests.api.conftest import API, faults
from tests.conftest import api_for, client_for
from tests.general import BUILDING, EQUIPMENT, MOTOR, PROPERTY, TRAVEL, insured
from underwriting.quotes.models import AuthorityLimit, ExchangeRate

pytestmark = pytest.mark.usefixtures("general_samples", "quick_printing")


@pytest.fixture
def api(underwriter):
    return api_for(underwriter)


@pytest.fixture
def euro(db):
    ExchangeRate.objects.create(currency="EUR", day=timezone.localdate(), rate=Decimal(100))


def post(api, request, **changes):
    return api.post(
        f"{API}quotes/", {"policyholder": "ООО «Ромашка»", "reasons": {"tb": "Agreed"}, **request, **changes}
    )


def saved(api, request, **changes):
    response = post(api, request, **changes)
    assert response.status_code == 201, response.json()
    return f"{API}quotes/{response.json()['id']}/"


def issued_as(api, request, **changes):
    return api.post(f"{saved(api, request, **changes)}issue/").json()["status"]


def test_a_saved_quote_answers_as_its_calculation_does(api):
    request = {**PROPERTY, "objects": [BUILDING, EQUIPMENT]}
    calculation, quote = api.post(f"{API}calculations/", request).json(), api.get(saved(api, request)).json()
    assert (quote["premium"], quote["total_sum"]) == ("93500.00", "60000000.00")
    assert {key: quote[key] for key in calculation} == calculation
    assert quote["request"]["objects"][1]["inputs"] == {"kind": "equipment"}


def test_lines_and_objects_replace_each_other_in_an_edit_and_a_copy(api):
    url = saved(api, PROPERTY)
    as_lines = {"lines": [{"risk": "fire", "sum_insured": "50000000"}], "inputs": {"kind": "building"}}
    assert api.patch(url, as_lines).json()["premium"] == "48000.00"
    assert api.post(f"{url}copy/", {"objects": [EQUIPMENT]}).json()["premium"] == "20000.00"


@pytest.mark.parametrize(
    ("request_", "limit", "status"),
    [
        (PROPERTY, {"total_sum": 50_000_000}, "issued"),  # one sum under three risks counts once
        (PROPERTY, {"total_sum": 49_999_999}, "referred"),
        (MOTOR, {"premium": 11_187}, "issued"),
        (MOTOR, {"premium": 11_186}, "referred"),
        (MOTOR, {"discount": Decimal("0.7")}, "issued"),  # 5 000 is 0.64 % under the middle of 1 399..8 665
        (MOTOR, {"discount": Decimal("0.6")}, "referred"),
        (TRAVEL, {"total_sum": 3_000_000}, "issued"),  # 30 000 € at 100
        (TRAVEL, {"total_sum": 2_999_999}, "referred"),
    ],
)
def test_authority_is_judged_in_roubles_on_what_is_really_insured(api, euro, request_, limit, status):
    AuthorityLimit.objects.create(role="underwriter", **limit)
    assert issued_as(api, request_) == status


def test_a_rule_refers_an_underwriter_and_not_a_senior(api, senior):
    old = {**PROPERTY, "objects": [insured("building", "50000000", "fire", inputs={"built": "1930-01-01"})]}
    url = saved(api, old)
    assert api.post(f"{url}issue/").status_code == 202
    assert api_for(senior).post(f"{url}approve/").json()["status"] == "issued"
    assert issued_as(api_for(senior), old) == "issued"


def test_a_chosen_base_rate_needs_a_reason(api):
    assert faults(api.post(f"{saved(api, MOTOR, reasons={})}issue/")) == [("reasons.tb", "required")]


def test_another_currency_needs_an_exchange_rate(api):
    assert faults(post(api, TRAVEL)) == [("exchange_rate", "required")]
    assert issued_as(api, TRAVEL, exchange_rate="100") == "referred"  # there is none to check it against


@pytest.mark.parametrize(("own", "status"), [("105", "issued"), ("95", "issued"), ("105.01", "referred")])
def test_an_exchange_rate_of_ones_own_stays_within_five_per_cent(api, euro, own, status):
    assert issued_as(api, TRAVEL, exchange_rate=own) == status


def test_a_rate_of_ones_own_is_not_carried_to_another_currency_or_period(api, euro):
    url = saved(api, TRAVEL, exchange_rate="101")
    assert faults(api.post(f"{url}copy/", {"currency": "USD"})) == [("exchange_rate", "required")]
    api.post(f"{url}issue/")
    renewal = api.post(f"{url}renew/").json()
    assert (renewal["start"], renewal["currency"], Decimal(renewal["exchange_rate"])) == ("2027-01-11", "EUR", 100)


def test_a_renewal_keeps_the_drivers_who_are_a_year_older(api, underwriter):
    url = saved(api, MOTOR)
    api.post(f"{url}issue/")
    renewal = api.post(f"{url}renew/").json()
    assert renewal["premium"] == "10791.00"  # at 25, 1.09 in place of 1.13
    page = client_for(underwriter).get(f"/quotes/{renewal['id']}/").text
    assert "1.13 → 1.09" in page
    assert "−396.00\u00a0₽" in page
