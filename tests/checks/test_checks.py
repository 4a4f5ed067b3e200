from datetime import date
from decimal import Decimal

import pytest

from tariffs.models import Cell, Factor, Input, Peril, Product, Risk, TableRow, Version
from tariffs.versions.checks import ErrorCode, WarningCode, check_version, pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tests.checks import test_general as general
from tests.conftest import new_draft
from tests.product_files.cargo import cargo, section

pytestmark = pytest.mark.django_db

DAMAGE = "en: Damage}"
TERM_TABLE = section("term_table:", "endorsements:")
GUARD_TABLE = "      | yes | 0.8 |\n      | no  | 1   |\n"


def added(after, line):
    return after, f"{after}\n    {line}"


# Each fixture is the clean product with one mistake: the code, its subject, a word of the message, and the edits.
ERRORS = [
    ("overlap", "route", "Both hold: 500.", "[501, 2000]", "[500, 2000]"),
    ("overlap", "guard", "“Да” more than once", "| no  | 1   |", "| no | 1 |\n      | yes | 2 |"),
    ("reversed_range", "packing", "2–1.05", "1.05..2", "2..1.05"),
    ("reversed_range", "route", "“over 2,000” × “Road”", "1.20..1.40", "1.40..1.20"),
    ("reversed_range", "route", "500–1 is reversed", "[1, 500]", "[500, 1]"),
    ("reversed_range", "route", "No value", "[1, 500]", "(1, 2)"),
    ("reversed_range", "distance", "reversed", "(0, 20000]", "20000..0"),
    ("reversed_range", "", "30–20", "20..30", "30..20"),
    ("not_positive", "packing", "0–0.95", "0.7..0.95", "0..0.95"),
    ("not_positive", "guard", "−0.8", "| 0.8 |", "| -0.8 |"),
    ("not_positive", "", "Term table, 1 month", "1: 0.20", "1: 0"),
    ("not_positive", "", "cap", "commission: 10", "cap: 0"),
    ("not_positive", "", "Range of K", "1.1..1.5", "0..1.5"),
    ("no_range", "packing", "no range", "    allowed: 0.7..0.95; 1.05..2\n", ""),
    ("term_month_missing", "", "months: 7, 12.", "  7: 0.75\n", "", "12: 1.00", "12:"),
    ("bad_formula", "handling", "cannot be read", "1 + reloads / 20", "1 + reloads /"),
    ("bad_formula", "handling", "no input “weight”", "1 + reloads / 20", "1 + weight"),
    ("bad_formula", "handling", "no formula", "1 + reloads / 20", ""),
    ("bad_formula", "packing", "“Required when”. A comparison is due", "reloads > 2", "reloads"),
    ("bad_formula", "packing", "no choice “air”", "required_when: reloads > 2", 'allowed_when: transport = "air"'),
    ("constant_formula", "handling", "names no input", "1 + reloads / 20", "1 + 1 / 20"),
    ("commission_above_load", "", "30.1% is above the load of 30%", "commission: 10", "commission: 30.1"),
    ("bad_load", "", "100%", "load: 30", "load: 100"),
    ("bad_load", "", "negative", "commission: 10", "commission: -1"),
    ("bad_load", "", "20–31", "20..30", "20..31"),
    ("no_risks", "", "no risks", section("risks:\n", "inputs:\n"), "", "[theft]", ""),
    ("unknown_guarantee", "", "0.84; 0.9; 0.95", "guarantee: 0.95", "guarantee: 0.85"),
    ("flawed_statistics", "damage", "Give the probability", "probability: 0.0200", "probability:"),
    ("flawed_statistics", "theft", "“Partial”. Mean sum insured S.", "mean_sum: 500000", "mean_sum: 0"),
    ("flawed_statistics", "damage", "no statistics", "      - probability: 0.0200\n        payout_ratio: 0.250\n", ""),
    ("zero_rate", "damage", "rounds to zero", "payout_ratio: 0.250", "payout_ratio: 0.001"),
    ("zero_rate", "damage", "approved", *added(DAMAGE, "approved_rate: 0")),
    *(("reserved_code", code, "reserved", "  packing:", f"  {code}:") for code in ("load", "term", "cap")),
    *(
        ("reserved_code", code, "reserved", "  guarded:", f"  {code}:", "input: guarded", f"input: {code}")
        for code in ("months", "min", "sum_insured", "premium", "k_route")
    ),
    ("bad_default", "reloads", "Allowed: 0–10", "default: 0", "default: 11"),
    ("bad_default", "reloads", "whole", "default: 0", "default: 0.5"),
    ("bad_default", "transport", "road, sea", *added("en: Transport}", "none_value: air")),
    ("bad_default", "damage", "default sum", *added(DAMAGE, "default_sum: 0")),
    ("no_choices", "x", "no choices", "factors:", "  x: {name: Икс, type: choice}\nfactors:"),
    ("incomplete_table", "guard", "no rows", GUARD_TABLE, ""),
    ("incomplete_table", "guard", "is empty", GUARD_TABLE, "      | yes | - |\n      | no | - |\n"),
    ("bad_endorsement", "", "“Indexation of sums”", "endorsements:", "endorsements:\n  allows_indexation: yes"),
    (
        *("bad_endorsement", "", "no cap", TERM_TABLE, "cap: 50\n", "term_rule: table", "term_rule: months"),
        *("endorsements:", "endorsements:\n  allows_sum_change: yes"),
    ),
    ("bad_endorsement", "", "range of K", " 1.1..1.5", ""),
    ("bad_endorsement", "", "would refund", "1.1..1.5", "0.9..1.5\n  charge_excess_only: yes"),
    ("term_in_per_cent", "", "Is it in per cent?", "11: 0.95", "11: 95", "12: 1.00", "12: 100"),
    ("load_parts_above_load", "", "come to 35%", "commission: 10", "commission: 10\nrunning_costs: 20\nprofit: 5"),
]
WARNINGS = [
    ("no_standards", "", "4015-1", "legal_basis: Закон № 4015-1", "sources: Наши данные"),
    ("outlier", "route", "130 is ten times", "| 1.30 |", "| 130 |"),
    ("open_band", "route", "negative value", "    bounds: (0, 20000]\n", "", "[1, 500]", "(-∞, 500]"),
    # 0.813 % at a ratio of 0.25, so 0.0434 % at 0.01335
    ("coarse_rate", "damage", "0.0434% into 0.04%", "payout_ratio: 0.250", "payout_ratio: 0.01335"),
    ("gap", "route", "“Distance”: 501.", "[501, 2000]", "[502, 2000]"),
    ("gap", "route", "over 500 and under 501", "type: whole\n    bounds: (0", "type: decimal\n    bounds: (0"),
    (
        "rate_mismatch",
        "damage",
        "approved rate is 0.83%, but the statistics give 0.81%",
        *added(DAMAGE, "approved_rate: 0.83"),
    ),
    ("rate_mismatch", "damage", "reconcile with is 0.7000%", *added(DAMAGE, "reference_rate: 0.7000")),
    ("frequency_mismatch", "theft", "22 / 10,000 = 0.00220", "claims: 20", "claims: 22\n        probability: 0.00200"),
    ("frequency_mismatch", "damage", "300 / 10,000", "payout_ratio: 0.250", "payout_ratio: 0.250\n        claims: 300"),
    ("few_claims", "damage", "claims is 9.98", *added(DAMAGE, "contracts: 499")),
    (
        *("load_under_one", "", "for 35%, write 35", "load: 30", "load: 0.35"),
        *("commission: 10", "commission: 0", "20..30", "0..0.35"),
    ),
    (
        "few_claims",
        "damage",
        "claims is 3.33333.",
        "probability: 0.0200",
        "claims: 1\n        exposure: 3000",
        "rate_decimals: 2",
        "rate_decimals: 4",
    ),
    ("term_falls", "", "from 0.75 (7 months) to 0.74 (8 months)", "8: 0.80", "8: 0.74"),
    ("term_year_not_one", "", "is 0.99", "12: 1.00", "12: 0.99"),
    ("rate_above_100", "damage", "exceeds the sum", "payout_ratio: 0.250", "payout_ratio: 50"),
    ("cap_below_rate", "damage", "0.81% is already above the cap of 0.8%", "commission: 10", "cap: 0.8"),
    ("lone_alternative", "damage", "“basic”", *added(DAMAGE, "exclusive_group: basic")),
    ("missing_choice", "guard", "“Нет”", "      | no  | 1   |\n", ""),
    ("empty_row", "route", "“from 1 to 500 inclusive”", "| 0.90       |", "| - |"),
    ("unreachable_band", "route", "“over 2,000”", "(0, 20000]", "(0, 2000]"),
    ("none_takes_default", "reloads", "gets the default, 1", "default: 0", "default: 1\n    none_value: 0"),
    ("same_name", "damage", "damage, theft", "ru: Кража", "ru: повреждение"),
    ("same_name", "transport", "road, sea", "ru: Судно", "ru: Автомобиль"),
    ("unused_input", "x", "reads it", "factors:", "  x: {name: Икс, type: whole}\nfactors:"),
    ("unused_setting", "handling", "“Allowed range”", *added("kind: formula", "allowed: 1..2")),
    ("unused_setting", "reloads", "“Choices”", *added("default: 0", "choices: {a: А}")),
    ("unused_setting", "", "term rule ignores", "term_rule: table", "term_rule: none"),
]


def name(fixture):
    return f"{fixture[0]}-{fixture[1]}"


def found(version):
    return [(finding.code, finding.subject) for finding in check_version(version)]


def test_the_clean_product_has_no_findings():
    assert check_version(cargo()) == []


@pytest.mark.parametrize("fixture", ERRORS, ids=name)
def test_a_mistake_is_one_error(fixture):
    code, subject, said, *edits = fixture
    [error] = (finding for finding in check_version(cargo(*edits)) if finding.is_error)
    assert (error.level, error.code, error.subject) == ("error", code, subject)
    assert said in error.message.in_language("en")


@pytest.mark.parametrize("fixture", WARNINGS, ids=name)
def test_a_doubt_is_one_warning_and_the_draft_still_prices(fixture):
    code, subject, said, *edits = fixture
    draft = cargo(*edits)
    [warning] = check_version(draft)
    assert (warning.level, warning.code, warning.subject) == ("warning", code, subject)
    assert said in warning.message.in_language("en")
    assert list(tariff_of(draft).risks) == ["damage", "theft"]


def test_a_risk_that_is_added_later_does_not_escape_a_table_unremarked():
    draft = cargo()
    draft.factors.get(code="route").risks.set(draft.risks.all())
    draft = copy_to_draft(publish_version(draft, None, date(2020, 1, 1), acknowledged=False))
    draft.risks.create(code="delay", name_ru="Задержка", approved_rate="0.1", position=9)
    assert found(draft) == [("risk_left_out", "delay")]


def test_a_term_table_of_any_kind_is_not_in_per_cent():
    table = "  t:\n    name: Срок\n    role: term\n    kind: table\n    row_input: months\n    table: |\n"
    rows = "      | [1, 6] | 70 |\n      | [7, 12] | 100 |\n"
    assert ("term_in_per_cent", "t") in found(cargo("format: 1", "format: 2", "factors:\n", f"factors:\n{table}{rows}"))


def test_every_check_has_a_broken_fixture():
    assert {code for code, *_ in ERRORS + general.ERRORS} | {"wrong_heading", "too_large"} == set(ErrorCode)
    assert {code for code, *_ in WARNINGS + general.WARNINGS} | {"risk_left_out"} == set(WarningCode)


@pytest.mark.parametrize(
    "edits",
    [
        added(DAMAGE, "approved_rate: 0.8140"),  # 0.8130, within the rounding of q and r
        added(DAMAGE, "contracts: 500"),  # exactly ten claims
        ("claims: 20", "claims: 21\n        probability: 0.00200"),  # one claim off
        ("commission: 10", "commission: 30"),
        ("8: 0.80", "8: 0.75"),
        ("[1, 500]", "[100, 500.5]"),  # nothing is said of the ends, and no whole number is left between
        ("1 + reloads / 20", "days / 365"),
        ("[501, 2000]", "[502, 2000]", *added("bounds: (0, 20000]", "none_value: 501")),
    ],
)
def test_what_is_just_inside_a_rule_passes(edits):
    assert found(cargo(*edits)) == []


@pytest.mark.parametrize(("code", "kind", "subject"), [("distance", "choice", "route"), ("guarded", "whole", "guard")])
def test_a_heading_is_wrong_once_its_input_changes_type(code, kind, subject):
    draft = cargo()
    draft.inputs.filter(code=code).update(type=kind)
    assert ("wrong_heading", subject) in found(draft)


def test_a_heading_is_wrong_when_it_is_another_inputs_choice():
    draft = cargo()
    TableRow.objects.filter(headings=["no"]).update(headings=["road"])
    assert found(draft) == [("wrong_heading", "guard")]


@pytest.mark.parametrize(
    "change",
    [
        {"row_keys": []},
        {"row_keys": ["length"]},
        {"row_keys": ["distance"] * 2},
        {"column_key": ""},
        {"column_key": "distance"},
    ],
)
def test_a_table_needs_an_input_of_its_own_for_each_axis(change):
    draft = cargo()
    draft.factors.filter(code="route").update(**change)
    assert [(error.code, error.subject) for error in pricing_errors(draft)] == [("incomplete_table", "route")]


def test_a_draft_of_bare_rows_is_checked_without_a_crash():
    draft = new_draft(Product.objects.create(code="bare"), name_ru="Пусто", contracts=0, load=Decimal(0))
    Peril.objects.create(risk=Risk.objects.create(version=draft, code="a", name_ru="А"))
    Input.objects.create(version=draft, code="b", name_ru="Б", default="NaN", none_value="1e999999")
    for kind in Factor.Kind:
        Factor.objects.create(version=draft, code=kind, name_ru=kind, kind=kind, allowed_when=" ")
    assert {error.code for error in pricing_errors(draft)} == {
        "flawed_statistics",
        "bad_default",
        "no_range",
        "incomplete_table",
        "bad_formula",
    }


def test_errors_come_first_and_only_some_stop_pricing():
    draft = cargo("8: 0.80", "8: 0.74", "commission: 10", "commission: 31", "1.05..2", "2..1.05")
    assert [code for code, _ in found(draft)] == ["commission_above_load", "reversed_range", "term_falls"]
    assert [error.code for error in pricing_errors(draft)] == ["reversed_range"]


def test_the_checks_make_no_query_per_table(samples, django_assert_max_num_queries):
    version = Version.objects.get(product__code="passenger-accident")
    assert Cell.objects.filter(row__factor__version=version).count() > 90
    with django_assert_max_num_queries(22):
        for finding in check_version(version):
            finding.message.in_language("ru")
