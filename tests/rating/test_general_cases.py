"""The requests of cases/general.json on the tariffs of cases/tariffs. Their answers were computed apart from us."""

import json
from functools import cache
from pathlib import Path

import pytest

from office.faults import Refused
from office.text import LANGUAGES
from tariffs.rating.corridor import premium_corridor
from tariffs.rating.evidence import differences, evidence_of, load_evidence, report, store_evidence
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price, try_price
from tests.conftest import cases
from tests.rating.building import tariff_from

CASES = cases("general")


def each_case(outcome):
    chosen = [case for case in CASES if outcome in case["expect"]]
    return pytest.mark.parametrize("case", chosen, ids=[case["name"] for case in chosen])


@cache
def case_tariff(product):
    return tariff_from((Path(__file__).parents[1] / "cases" / "tariffs" / f"{product}.yaml").read_text())


def read(case):
    tariff = case_tariff(case["request"]["product"])
    return tariff, read_request(tariff, case["request"])


@each_case("premium")
def test_a_sound_request_gets_its_amounts_and_warnings(case):
    answer, expect = report(evidence_of(price(*read(case))), "en"), case["expect"]
    assert (answer["premium"], answer["total_sum"]) == (expect["premium"], expect["total_sum"])
    assert [line["premium"] for line in answer["lines"]] == expect["lines"]
    of_rules = [warning["code"] for warning in answer["warnings"] if warning["code"] in ("referral", "rule")]
    assert of_rules == expect.get("warnings", [])


@each_case("error")
def test_a_faulty_request_is_refused_for_its_one_cause(case):
    with pytest.raises(Refused) as refusal:
        price(*read(case))
    assert {fault.code for fault in refusal.value.faults} == {case["expect"]["error"]}


@each_case("premium")
def test_the_last_step_ends_at_the_rate_charged(case):
    calculation = price(*read(case))
    for cover, record in zip(calculation.covers, evidence_of(calculation).covers, strict=True):
        assert cover.trace.steps[-1].result == cover.rate == record.trace.rate
    lowest, highest = premium_corridor(calculation)
    assert lowest <= calculation.premium <= highest


@each_case("premium")
def test_stored_evidence_and_a_stored_request_say_what_the_calculation_said(case):
    tariff, request = read(case)
    evidence = evidence_of(price(tariff, request))
    stored = json.loads(json.dumps(store_evidence(evidence)))
    loaded = load_evidence(stored, tariff, {})
    assert store_evidence(loaded) == stored
    assert [report(loaded, language) for language in LANGUAGES] == [report(evidence, name) for name in LANGUAGES]
    assert not list(differences(loaded, evidence_of(price(tariff, read_request(tariff, request.as_data())))))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_every_operation_has_an_offer_for_every_cover_of_any_request(case):
    tariff, request = read(case)
    for cover in try_price(tariff, request).covers:
        for operation in tariff.operations:
            offer = operation.offer(cover)
            assert offer.note is None or offer.note.in_language("ru")
