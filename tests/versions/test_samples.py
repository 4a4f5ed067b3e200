from collections import Counter
from datetime import date
from io import StringIO

import pytest
from django.core.management import call_command

from tariffs.actuarial.reconciliation import reconcile
from tariffs.models import Product, Version
from tariffs.versions.checks import check_version
from tariffs.versions.compiling import tariff_of
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.examples import run_examples
from tests.product_files.cargo import cargo, rows_of

CODES = ["job-loss-basic", "auditor-liability", "state-service", "passenger-accident", "job-loss-extended"]
GENERAL_CODES = ["property", "motor-liability", "travel", "group-accident"]


@pytest.fixture
def versions(samples):
    return list(Version.objects.order_by("product_id"))


def test_the_five_are_published_from_2020_in_their_order(versions):
    assert [version.product.code for version in versions] == CODES
    assert {(version.number, version.is_published, version.starts_on) for version in versions} == {
        (1, True, date(2020, 1, 1))
    }


def test_the_checks_find_the_known_faults_unaided_and_nothing_else(versions):
    findings = {(v.product.code, f.code, f.subject): f for v in versions for f in check_version(v)}
    expected = {
        ("state-service", "rate_mismatch", "group_3"): "0.38933%, but the statistics give 0.41708%",
        ("state-service", "rate_mismatch", "group_7"): "0.48232%, but the statistics give 0.47786%",
        ("state-service", "frequency_mismatch", "group_3"): "1,665 / 150,000 = 0.011100",
        ("state-service", "frequency_mismatch", "group_7"): "137 / 150,000 = 0.000913",
        ("passenger-accident", "gap", "mileage"): "from 50,001 to 50,999 inclusive",
        ("job-loss-extended", "gap", "franchise"): "over 10 and under 15",
        ("auditor-liability", "few_claims", "harm"): "0.03712",  # 40 × 0.000928
        ("auditor-liability", "few_claims", "contract"): "0.0138",
        ("auditor-liability", "few_claims", "defence"): "0.02092",
    }
    assert findings.keys() == expected.keys()
    assert sum(len(check_version(version)) for version in versions) == len(expected)
    for key, said in expected.items():
        assert findings[key].level == "warning"
        assert said in findings[key].message.in_language("en")


def test_of_the_published_rates_8_match_9_differ_by_rounding_and_2_do_not_follow(versions):
    risks = [risk for version in versions for risk in tariff_of(version).risks.values()]
    verdicts = Counter(reconcile(risk.statistics, risk.approved_rate or risk.reference_rate) for risk in risks)
    assert verdicts == {"match": 8, "rounding": 9, "mismatch": 2}


def test_each_passes_its_control_examples(versions):
    assert [[outcome.passed for outcome in run_examples(version)] for version in versions] == [[True, True]] * 5


def test_the_general_samples_pass_their_examples_and_the_checks_doubt_one_rule(general_samples):
    versions = list(Version.objects.published().filter(starts_on=date(2020, 1, 1)).order_by("product_id"))
    assert [version.product.code for version in versions] == GENERAL_CODES
    assert [[outcome.passed for outcome in run_examples(version)] for version in versions] == [[True] * 3] + [
        [True] * 2
    ] * 3
    findings = [(finding.code, finding.subject) for version in versions for finding in check_version(version)]
    assert findings == [("optional_fact", "old_building")]


def test_every_text_is_in_both_languages(samples, general_samples):
    for row in (row for version in Version.objects.all() for row in rows_of(version)):
        for name in (field.name.removesuffix("_ru") for field in row._meta.fields if field.name.endswith("_ru")):
            assert bool(getattr(row, f"{name}_ru")) == bool(getattr(row, f"{name}_en")), (row, name)


def test_loading_again_is_quiet_and_leaves_edits_alone(general_samples, versions):
    draft = copy_to_draft(versions[0])
    Product.objects.filter(code=CODES[1]).update(closed=True)
    out = StringIO()
    call_command("load_samples", verbosity=0, stdout=out)
    assert out.getvalue() == ""
    assert set(Version.objects.all()) == {*versions, draft}
    assert Product.objects.get(code=CODES[1]).closed


def test_somebodys_own_product_under_a_samples_code_is_left_as_it_is(db):
    own = cargo("product: cargo", f"product: {CODES[2]}")
    out = StringIO()
    call_command("load_samples", stdout=out)
    assert list(own.product.versions.all()) == [own]
    assert out.getvalue().count("loaded") == 8
    assert f"{CODES[2]}: already there" in out.getvalue()
