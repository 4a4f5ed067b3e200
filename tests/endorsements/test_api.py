from decimal import Decimal

import pytest

from tests.conftest import api_for, cases
from tests.endorsements.contracts import AUDIT, HIRING, INCREASE, STAFF, drafted, endorse, issued
from underwriting.endorsements.history import reprice
from underwriting.quotes.models import AuthorityLimit

pytestmark = pytest.mark.usefixtures("samples", "unprinted")


@pytest.fixture
def api(underwriter):
    return api_for(underwriter)


def route(quote, tail="endorsements/"):
    return f"/api/v1/quotes/{quote.pk}/{tail}"


def refusal(response):
    return response.status_code, [(fault["field"], fault["code"]) for fault in response.json()["errors"]]


def test_every_reference_case_is_made_and_listed(api, underwriter):
    for case in cases("endorsements"):
        quote = issued(underwriter, case["request"])
        answers = [api.post(route(quote), change) for change in case["changes"]]
        assert [(answer.status_code, answer.json()["amount"]) for answer in answers] == [
            (201, amount) for amount in case["expect"]
        ]
        assert [row["amount"] for row in api.get(route(quote)).json()["results"]] == case["expect"]


def test_an_endorsement_carries_the_numbers_of_its_formula(api, underwriter):
    quote = issued(underwriter, STAFF)
    made = api.post(route(quote), {**HIRING, "reason": "Order 5"}).json()
    assert made == api.get(route(quote, "endorsements/1/")).json()
    line = {"line": 0, "old_sum_insured": "2000000", "old_count": 100, "sum_insured": "2000000", "count": 120}
    assert made == {
        **HIRING,
        "number": 1,
        "amount": "107948.00",
        "reason": "Order 5",
        "author": "underwriter",
        "created_at": made["created_at"],
        "total_premium": "1355283.00",
        "total_sum": "290000000.00",
        "working": {"lines": [{**line, "annual_rate": "0.53974", "months": 6, "amount": "107948.00"}]},
    }


def test_the_list_is_paginated_at_a_fixed_number_of_queries(api, underwriter, django_assert_num_queries):
    quote = issued(underwriter, AUDIT)
    for _ in range(5):
        endorse(quote, underwriter, INCREASE)
    with django_assert_num_queries(3):
        page = api.get(route(quote), {"page_size": 3, "page": 2}).json()
    assert (page["count"], [row["number"] for row in page["results"]]) == (5, [4, 5])


def test_a_preview_stores_nothing_and_goes_stale(api, underwriter):
    quote = issued(underwriter, AUDIT)
    preview = api.post(route(quote, "endorsements/preview/"), INCREASE).json()
    assert (preview["amount"], preview["after"], preview["warnings"]) == ("11520.00", 0, [])
    assert not quote.endorsements.exists()
    endorse(quote, underwriter, {**INCREASE, "coefficient": "1.1"})
    assert refusal(api.post(route(quote), {**INCREASE, "after": preview["after"]})) == (409, [("", "stale")])


def test_a_repeat_with_the_same_key_answers_as_before(api, underwriter):
    quote, key = issued(underwriter, AUDIT), {"Idempotency-Key": "é" * 500}
    first, second = (api.post(route(quote), INCREASE, headers=key) for _ in range(2))
    assert (second.status_code, second.json()) == (201, first.json())
    other = api.post(route(quote), {**INCREASE, "coefficient": "1.3"}, headers=key)
    assert refusal(other) == (409, [("", "key_reused")])
    assert quote.endorsements.count() == 1


def test_a_refusal_lists_every_fault_in_the_language_of_the_request(underwriter):
    change = {**INCREASE, "effective": "2028-01-01", "coefficient": 2}
    answer = api_for(underwriter, "ru").post(route(issued(underwriter, AUDIT)), change)
    assert refusal(answer) == (400, [("effective", "out_of_range"), ("coefficient", "out_of_range")])
    message = answer.json()["errors"][1]["message"]
    assert message.startswith("Коэффициент увеличения степени риска")
    assert "1,04–1,50" in message


def test_a_quote_that_is_not_issued_is_a_conflict_whatever_is_sent(api, underwriter):
    assert refusal(api.post(route(drafted(underwriter, AUDIT)), {})) == (409, [("", "draft")])


def test_a_change_beyond_authority_is_foretold_and_refused_and_a_senior_makes_it(api, underwriter, senior):
    quote = issued(underwriter, STAFF)
    AuthorityLimit.objects.create(role="underwriter", total_sum=Decimal(250_000_000))
    (warning,) = api.post(route(quote, "endorsements/preview/"), HIRING).json()["warnings"]
    assert warning["code"] == "beyond_authority"
    assert refusal(api.post(route(quote), HIRING)) == (409, [("", "beyond_authority")])
    assert api_for(senior).post(route(quote), HIRING).status_code == 201


def test_termination_is_previewed_made_once_and_listed(api, underwriter):
    quote, body = issued(underwriter, AUDIT), {"effective": "2027-10-20"}
    assert refusal(api.post(route(quote), {**body, "kind": "termination"})) == (400, [("kind", "unknown")])
    preview = api.post(route(quote, "terminate/preview/"), body).json()
    working = {"days_left": 73, "payments": [{"amount": "48000.00", "days": 365}], "load_kept": "55"}
    assert (preview["amount"], preview["working"]) == ("-4320.00", working)
    first, second = (api.post(route(quote, "terminate/"), body) for _ in range(2))
    assert (second.status_code, second.json()) == (201, first.json())
    assert [(row["kind"], row["amount"]) for row in api.get(route(quote)).json()["results"]] == [
        ("termination", "-4320.00")
    ]
    assert refusal(api.post(route(quote), INCREASE)) == (409, [("", "terminated")])


def test_voiding_takes_a_reason_and_keeps_the_number(api, underwriter):
    quote = issued(underwriter, AUDIT)
    assert refusal(api.post(route(quote, "void/"), {})) == (400, [("reason", "required")])
    answer = api.post(route(quote, "void/"), {"reason": "Never signed"})
    assert answer.json() == {"id": quote.pk, "number": quote.number, "status": "voided"}


def test_a_colleague_finds_nothing_and_a_methodologist_is_refused(make_user, underwriter, methodologist):
    quote = issued(underwriter, AUDIT)
    endorse(quote, underwriter, INCREASE)
    for user, status in ((make_user("underwriter", "colleague"), 404), (methodologist, 403)):
        api = api_for(user)
        read = [api.get(route(quote, f"endorsements/{tail}")) for tail in ("", "1/", "1.pdf")]
        tails = ("endorsements/", "endorsements/preview/", "terminate/", "terminate/preview/", "void/")
        sent = [api.post(route(quote, tail), INCREASE) for tail in tails]
        assert {answer.status_code for answer in read + sent} == {status}


def test_an_odd_value_is_refused_at_its_field_or_makes_an_endorsement_that_reads_back(api, underwriter):
    quote = issued(underwriter, STAFF)
    numbers = ["1e-29", "1e-30", "1e1", "1e400", "-0.0", "0e9", "1.500", "0." + "1" * 30, "1." + "0" * 29, "9" * 5000]
    others = ["true", "[]", "{}", "NaN", '"\\u0000"', '"\\ud800"', '".' + "3" * 30 + '"', '"1,500"', '"1 000,5"']
    for kind, field in (("indexation", "percent"), ("sum_change", "sum_insured"), ("count_change", "count")):
        line = "" if kind == "indexation" else '"line": 0,'
        for value in numbers + others:
            body = f'{{"kind": "{kind}", "effective": "2027-07-01", {line} "{field}": {value}}}'
            answer = api.post(route(quote), body, content_type="application/json")
            assert answer.status_code == 201 or [name for name, _ in refusal(answer)[1]] == [field], value
    pairs = list(reprice(quote))
    assert len(pairs) > 5
    assert all(stored.evidence == priced.as_evidence() for stored, priced in pairs)
