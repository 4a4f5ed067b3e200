import pytest
from rest_framework.test import APIClient

from tests.conftest import api_for, cases

URL = "/api/v1/base-rates/"
PERIL = {"probability": "0.1", "payout_ratio": "0.5"}
BODY = {"contracts": 9, "quantile": "2", "load": "15", "perils": [PERIL]}


@pytest.fixture
def api(underwriter):
    return api_for(underwriter)


def faults(response):
    assert response.status_code == 400
    return {(error["field"], error["code"]) for error in response.json()["errors"]}


def test_every_reference_case_is_answered_digit_for_digit(api):
    for case in cases("base-rates"):
        answer = api.post(URL, case["request"]).json()
        del answer["warnings"]
        assert answer == case["expect"], case["name"]


@pytest.mark.parametrize("role", ["underwriter", "senior", "methodologist", "admin"])
def test_any_role_may_ask_and_a_stranger_may_not(make_user, role):
    assert api_for(make_user(role)).post(URL, BODY).json()["gross"] == "20.0000000000"
    assert APIClient().post(URL, BODY).status_code == 401


def test_few_claims_warn_and_never_block(api):
    assert [warning["code"] for warning in api.post(URL, BODY).json()["warnings"]] == ["few_claims"]
    assert api.post(URL, BODY | {"contracts": 100}).json()["warnings"] == []


def test_a_json_number_keeps_its_digits_for_the_verdict(api):
    body = '{"contracts": 9, "quantile": 2, "load": 0, "printed_gross": 17.10, "perils": [%s]}'
    verdicts = [
        api.post(URL, body % f'{{"probability": 0.1000, "payout_ratio": {r}}}', content_type="application/json").json()
        for r in ("0.50", "0.500")
    ]
    assert [answer["verdict"] for answer in verdicts] == ["rounding", "mismatch"]


def test_per_cent_claims_and_nulls_state_the_same_peril(api):
    for peril in ({"probability": "10%"}, {"probability": None, "claims": 3, "exposure": 30}):
        answer = api.post(URL, BODY | {"perils": [PERIL | peril], "printed_gross": None}).json()
        assert (answer["gross"], "verdict" in answer) == ("20.0000000000", False)


def test_every_fault_is_listed_at_its_field(api):
    perils = [{"probability": "3", "mean_payout": "x"}, {"claims": -1, "exposure": 0, "payout_ratio": 0, "q": 1}, 5]
    body = {"contracts": 0, "quantile": "-1", "load": 100, "printed_gross": "0", "gamma": 1, "perils": perils}
    assert faults(api.post(URL, body)) == {
        ("gamma", "unknown"),
        ("contracts", "out_of_range"),
        ("quantile", "out_of_range"),
        ("load", "out_of_range"),
        ("printed_gross", "out_of_range"),
        ("perils.0.probability", "out_of_range"),
        ("perils.0.mean_payout", "invalid"),
        ("perils.0.mean_sum", "required"),
        ("perils.1.q", "unknown"),
        ("perils.1.claims", "out_of_range"),
        ("perils.1.exposure", "out_of_range"),
        ("perils.1.payout_ratio", "out_of_range"),
        ("perils.2", "invalid"),
    }


@pytest.mark.parametrize(
    ("change", "field", "code"),
    [
        ({"contracts": None}, "contracts", "required"),
        ({"contracts": "1.5"}, "contracts", "invalid"),
        ({"contracts": 10**9 + 1}, "contracts", "out_of_range"),
        ({"quantile": True}, "quantile", "invalid"),
        ({"load": "NaN"}, "load", "invalid"),
        ({"perils": []}, "perils", "required"),
        ({"perils": {}}, "perils", "invalid"),
        ({"perils": [PERIL] * 51}, "perils", "out_of_range"),
        ({"perils": [{"payout_ratio": 1}]}, "perils.0.probability", "required"),
        ({"perils": [{"payout_ratio": 1, "claims": 1}]}, "perils.0.exposure", "required"),
        ({"perils": [{"payout_ratio": 1, "claims": 2, "exposure": 2}]}, "perils.0.claims", "out_of_range"),
        ({"perils": [PERIL | {"probability": "x", "claims": 2, "exposure": 2}]}, "perils.0.probability", "invalid"),
        ({"perils": [PERIL | {"probability": 1}]}, "perils.0.probability", "out_of_range"),
        ({"perils": [PERIL | {"probability": 0}]}, "perils.0.probability", "out_of_range"),
        ({"perils": [PERIL | {"mean_payout": 1, "mean_sum": 2}]}, "perils.0.payout_ratio", "invalid"),
        ({"perils": [PERIL | {"mean_sum": "50,000"}]}, "perils.0.mean_sum", "invalid"),
        ({"perils": [PERIL | {"payout_deviation": 1}]}, "perils.0.mean_sum", "required"),
    ],
)
def test_one_mistake_gives_one_fault(api, change, field, code):
    assert faults(api.post(URL, BODY | change)) == {(field, code)}


def test_a_refusal_names_the_label_and_the_value_in_the_readers_language(underwriter):
    (error,) = api_for(underwriter, "ru").post(URL, BODY | {"load": "120"}).json()["errors"]
    assert error["message"] == "Нагрузка f, %: Нагрузка должна быть не меньше 0 и меньше 100, а указано 120."


@pytest.mark.parametrize("q", ["0." + "0" * 28 + "1", "0." + "9" * 29])
@pytest.mark.parametrize("n", [1, 10**9])
def test_the_most_extreme_figures_are_answered(api, n, q):
    peril = {"probability": q, "mean_payout": "9" * 30, "mean_sum": "0." + "0" * 28 + "1"}
    body = {"contracts": n, "quantile": "9" * 30, "load": "99." + "9" * 28, "perils": [peril], "printed_gross": "1"}
    answer = api.post(URL, body).json()
    assert (answer["exact_guarantee"], answer["verdict"]) == ("1.0000", "mismatch")
