import json
from io import BytesIO

import pytest

from tests.api.conftest import API, PREMIUM, REQUEST, faults, message
from tests.conftest import api_for, cases
from underwriting.quotes.models import Quote

URL = f"{API}calculations/"
MEGABYTE = 1024 * 1024


def line(**changes):
    return {"lines": [REQUEST["lines"][0] | changes]}


def send(api, text):
    return api.generic("POST", URL, text, "application/json")


def test_every_case_gives_its_premium_or_its_fault(api):
    for case in cases("quotes"):
        response, expected = api.post(URL, case["request"]), case["expect"]
        if "error" in expected:
            assert (expected["error"]["field"], expected["error"]["code"]) in faults(response), case["name"]
        else:
            answer = response.json()
            assert answer["premium"] == expected["premium"], case["name"]
            assert [priced["premium"] for priced in answer["lines"]] == expected["lines"], case["name"]


def test_the_answer_shows_each_step_and_stores_nothing(api):
    answer = api.post(URL, REQUEST).json()
    (priced,) = answer.pop("lines")
    assert answer == {
        "product": "auditor-liability",
        "version": 1,
        "premium": PREMIUM,
        "currency": "RUB",
        "payments": [{"due": "2027-01-01", "amount": PREMIUM}],
        "minimum_top_up": "0.00",
        "total_sum": "10000000.00",
        "objects": [{"sum_insured": "10000000", "count": 1, "premium": PREMIUM}],
        "average_rate": "0.331632",
        "warnings": [],
    }
    assert (priced["risk"], priced["base_rate"], priced["rate"]) == ("harm", "0.48", "0.331632")
    term = {"code": "term", "label": "Term factor", "value": "0.70", "basis": "6 months", "rate": "0.336"}
    assert priced["steps"][0] == term | {"action": "multiply"}
    assert not Quote.objects.exists()


def test_a_calculation_takes_one_query_once_its_tariff_is_compiled(api, django_assert_num_queries):
    api.post(URL, REQUEST)
    with django_assert_num_queries(1):
        api.post(URL, REQUEST)


def test_a_json_number_is_read_exactly(api):
    text = json.dumps(REQUEST).replace('"1.05"', "1.05").replace('"10000000"', "1e7").replace('"2.5"', "2.5")
    assert send(api, text).json()["premium"] == PREMIUM
    # A float would take this for 1.12, the top of the range.
    beyond = text.replace("1.05", "1.12000000000000000001")
    assert faults(send(api, beyond)) == [("coefficients.instalments", "out_of_range")]


def test_null_is_a_value_left_out(api):
    nulls = REQUEST | line(count=None) | {"inputs": None, "coefficients": {"instalments": None}, "load": None}
    assert api.post(URL, nulls).json()["premium"] == "33600.00"


@pytest.mark.parametrize(
    ("changes", "field", "code"),
    [
        ({"product": None}, "product", "required"),
        ({"lines": []}, "lines", "required"),
        ({"inputs": {"franchise_size": "2.5"}}, "inputs.franchise_kind", "required"),
        ({"end": "2026-12-31"}, "end", "invalid"),
        ({"start": "2027-02-30"}, "start", "invalid"),
        (line(sum_insured="100.001"), "lines.0.sum_insured", "invalid"),
        (line(count="1.5"), "lines.0.count", "invalid"),
        ({"product": "yachts"}, "product", "unknown"),
        (line(risk="fire"), "lines.0.risk", "unknown"),
        ({"coefficients": {"luck": "1"}}, "coefficients.luck", "unknown"),
        ({"colour": "red"}, "colour", "unknown"),
        ({"load": "54"}, "load", "out_of_range"),
        ({"start": "2019-12-31", "end": "2020-06-30"}, "start", "out_of_range"),
        (line(sum_insured="0.01"), "lines.0.sum_insured", "out_of_range"),
        # The limits
        (line(sum_insured="1000000000000.01"), "lines.0.sum_insured", "out_of_range"),
        (line(count=10**9 + 1), "lines.0.count", "out_of_range"),
        (line(sum_insured=10**12, count=10**9), "lines", "out_of_range"),
        ({"coefficients": {"instalments": "1.05" + "0" * 28}}, "coefficients.instalments", "out_of_range"),
        ({"end": "2077-01-01"}, "end", "out_of_range"),
        ({"lines": REQUEST["lines"] * 5001}, "lines", "out_of_range"),
    ],
)
def test_a_fault_has_its_field_and_its_code(api, changes, field, code):
    assert faults(api.post(URL, REQUEST | changes)) == [(field, code)]


def test_the_cases_cover_the_remaining_codes():
    codes = {case["expect"]["error"]["code"] for case in cases("quotes") if "error" in case["expect"]}
    assert codes >= {"no_band", "not_applicable", "condition", "conflict"}


def test_a_request_at_each_limit_is_priced(api):
    at_limits = [line(sum_insured=10**12), line(count=10**9), {"end": "2076-12-31"}, {"lines": REQUEST["lines"] * 5000}]
    assert [api.post(URL, REQUEST | changes).status_code for changes in at_limits] == [200] * 4


def test_a_refusal_lists_every_fault_in_the_language_of_the_request(api, underwriter):
    faulty = REQUEST | line(sum_insured="much") | {"end": "soon", "coefficients": {"instalments": "9"}}
    assert set(faults(api.post(URL, faulty))) == {
        ("end", "invalid"),
        ("lines.0.sum_insured", "invalid"),
        ("coefficients.instalments", "out_of_range"),
    }
    russian = message(api_for(underwriter, "ru").post(URL, REQUEST | {"coefficients": {"instalments": "9"}}))
    assert "9" in russian
    assert "1,04–1,12" in russian


def test_a_body_is_read_up_to_two_megabytes(api):
    text = json.dumps(REQUEST)
    assert send(api, text.ljust(2 * MEGABYTE)).json()["premium"] == PREMIUM
    for size in (2 * MEGABYTE + 1, 11 * MEGABYTE):
        response = send(api, text.ljust(size))
        assert faults(response) == [("", "out_of_range")]
        assert "2 MB" in message(response)


@pytest.mark.parametrize(
    "text",
    [b"{", b"[]", b"null", b'"x"', b"\xff\xfe{", b'{"a": 1, "a": 2}', b"[" * 100_000, b'{"a": 1e9999999999999999999}'],
    ids=lambda text: repr(text[:20]),
)
def test_a_body_that_is_not_a_json_object_is_refused(api, text):
    assert faults(send(api, text)) == [("", "invalid")]


def test_an_odd_value_anywhere_is_refused_at_its_field(api):
    odd = [
        "NaN",
        "-Infinity",
        "1e999999",
        "9" * 5000,
        "true",
        "[1]",
        '{"a": 1}',
        r'"\u0000"',
        r'"\ud800"',
        "[" * 200 + "]" * 200,
    ]
    places = {
        "product": {"product": "@"},
        "start": {"start": "@"},
        "load": {"load": "@"},
        "lines": {"lines": "@"},
        "lines.0.risk": line(risk="@"),
        "lines.0.sum_insured": line(sum_insured="@"),
        "lines.0.count": line(count="@"),
        "inputs.franchise_kind": {"inputs": REQUEST["inputs"] | {"franchise_kind": "@"}},
        "inputs.franchise_size": {"inputs": REQUEST["inputs"] | {"franchise_size": "@"}},
        "coefficients.instalments": {"coefficients": {"instalments": "@"}},
    }
    for field, changes in places.items():
        for value in odd:
            found = faults(send(api, json.dumps(REQUEST | changes).replace('"@"', value)))
            assert found[0][0].startswith(field), (field, value[:20])
    assert faults(send(api, json.dumps(REQUEST | {"\ud800\x00": 1}))) == [("\ufffd\ufffd", "unknown")]


def test_a_body_sent_in_chunks_is_read(api):
    server = {"CONTENT_LENGTH": "", "HTTP_TRANSFER_ENCODING": "chunked", "wsgi.input_terminated": True}
    body = {"wsgi.input": BytesIO(json.dumps(REQUEST).encode())}
    assert api.generic("POST", URL, **server, **body).json()["premium"] == PREMIUM


def test_a_form_is_not_taken_for_json(api):
    response = api.generic("POST", URL, "product=x", "application/x-www-form-urlencoded")
    assert faults(response, 415) == [("", "unsupported_media_type")]
