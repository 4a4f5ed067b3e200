"""Seeded random tariffs and requests, against a reference in plain fractions."""

import json
from random import Random

import pytest

from office.text import LANGUAGES
from tariffs.rating.evidence import evidence_of, load_evidence, report, store_evidence
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import try_price
from tests.rating.building import tariff_from
from tests.rating.general_reference import Refusal, reference_price
from tests.rating.random_tariffs import random_request, random_tariff

TARIFFS, REQUESTS = 40, 12


def expected_for(data, request):
    try:
        return reference_price(data, request)
    except Refusal:
        return None


@pytest.mark.parametrize("seed", range(4))
def test_a_request_is_refused_or_priced_just_as_the_reference_does(seed):
    random, priced = Random(seed), 0
    for data in (random_tariff(random) for _ in range(TARIFFS)):
        tariff = tariff_from(data)
        for request in (random_request(random, data) for _ in range(REQUESTS)):
            calculation = try_price(tariff, read_request(tariff, request))
            if calculation.faults:
                assert expected_for(data, request) is None, (calculation.faults, data, request)
                assert all(fault.message.in_language(name) for fault in calculation.faults for name in LANGUAGES)
                continue
            priced += 1
            evidence = load_evidence(json.loads(json.dumps(store_evidence(evidence_of(calculation)))), tariff, {})
            found = (evidence.premium, [cover.premium for cover in evidence.covers], evidence.total_sum)
            assert found == expected_for(data, request), (data, request)
            assert [cover.trace.rate for cover in evidence.covers] == [cover.rate for cover in calculation.covers]
            assert all(
                line["steps"][-1]["rate"] == line["rate"] for line in report(evidence, "en")["lines"] if line["steps"]
            )
    assert priced > TARIFFS * REQUESTS / 3
