"""Which format an export names, and what each format asks of a file."""

import pytest

from tariffs.product_files import FaultyFile, export_version, import_version
from tariffs.versions.examples import run_examples
from tests.product_files.cargo import cargo, cargo_file, section
from tests.product_files.hull import hull, hull_file

pytestmark = pytest.mark.django_db

DAMAGE, LINE = "en: Damage}", "{risk: damage, sum_insured: 1000000}"
DAMAGE_PERILS = "    perils:\n      - probability: 0.0200\n        payout_ratio: 0.250\n"


def top(line):
    return "commission: 10", f"commission: 10\n{line}"


def added(after, line):
    return after, f"{after}\n    {line}"


@pytest.mark.parametrize(
    "edits",
    [
        top("currencies: [USD]"),
        top("object_label: Партия"),
        top("term_beyond_year: months"),
        top("coefficient_bounds: 0.1..10"),
        top("beyond_bounds: hold"),
        top("final_rate_decimals: 0"),
        top("premium_decimals: 0"),
        top("minimum_premium: 100"),
        top("lists: {ports: {name: Порты}}"),
        top("rules: {far: {when: distance > 1, action: warn, message: Далеко}}"),
        top("payment_plans: {all: {name: Сразу, shares: 100, due_months: 0}}"),
        ("term_rule: table", "term_rule: days"),
        ("load: 30\n", ""),
        ("contracts: 10000\n", ""),
        ("endorsements:", "endorsements:\n  amendments: days"),
        ("endorsements:", "endorsements:\n  refunds: {refusal: none}"),
        ("endorsements:", "endorsements:\n  cooling_off_days: 0"),
        (DAMAGE_PERILS, "    approved_rate: 1\n"),
        added(DAMAGE, "rate_unit: money"),
        added(DAMAGE, "sums: 1..inf"),
        added(DAMAGE, "rate_bounds: 0.1..2"),
        ("factors:", "  day: {name: День, type: date}\nfactors:"),
        ("factors:", "  twice: {name: Вдвое, type: whole, formula: 2 * distance}\nfactors:"),
        added("default: 0", "per: object"),
        added("kind: range", "per: object"),
        added("kind: range", "role: term"),
        added("kind: range", "required: yes"),
        added("row_input: guarded", "interpolate: yes"),
        ("| no  | 1   |", "| * | 1 |"),
        ("| road       | sea  |", "| road | * |"),
        ("row_input: guarded", "row_input: [guarded, reloads]", "| 0.8 |", "| 0 | 0.8 |", "| 1   |", "| 0 | 1 |"),
        ("row_input: distance", "row_input: days", "| distance  ", "| days"),
        ("1 + reloads / 20", "1 + round(reloads / 20)"),
        ("1 + reloads / 20", "1 + count / 20"),
        ("1 + reloads / 20", "1.2\n    allowed_when: reloads > 1"),
        ("reloads > 2", 'transport in ("sea")'),
        ("reloads > 2", 'covered("theft")'),
        (LINE, "{risk: damage}"),
        (LINE, "{risk: damage, sum_insured: 1, inputs: {reloads: 1}}"),
        ("lines:", "objects:", LINE, "{sum_insured: 1, covers: [{risk: damage}]}"),
        ("end: 2027-12-31", "end: 2027-12-31\n      currency: RUB"),
    ],
    ids=lambda edits: edits[1].split("\n")[-1].strip() or edits[0].strip(),
)
def test_each_new_thing_alone_makes_an_export_format_2_and_comes_back(edits):
    exported = export_version(cargo("format: 1", "format: 2", *edits))
    assert "\nformat: 2\n" in exported
    assert export_version(import_version(exported)) == exported


@pytest.mark.parametrize(
    "edits",
    [
        (),
        top("premium_decimals: 2\nbeyond_bounds: refuse\nterm_beyond_year: days\ncurrencies: []\nrules:"),
        added(DAMAGE, "rate_unit: percent"),
        added("kind: range", "role: coefficient\n    per: quote\n    required: no"),
        ("row_input: guarded", "row_input: [guarded]"),
    ],
)
def test_a_file_of_format_2_that_says_nothing_new_is_exported_as_format_1(edits):
    assert export_version(cargo("format: 1", "format: 2", *edits)) == export_version(cargo())


@pytest.mark.parametrize("code", ["round", "total_sum", "currency", "in", "years"])
def test_an_input_under_a_name_that_format_2_uses_keeps_a_product_in_format_1(code):
    draft = import_version(cargo_file().replace("reloads", code))
    assert "\nformat: 1\n" in export_version(draft)
    assert [result.passed for result in run_examples(draft)] == [True]


@pytest.mark.parametrize("key", ["quantile_table", "guarantee", "contracts", "rate_decimals", "load"])
def test_format_1_needs_the_method_even_with_no_statistics(key):
    text = cargo_file(section("risks:\n", "inputs:\n"), "", "[theft]", "", f"\n{key}:", "\n#")
    with pytest.raises(FaultyFile, match=f"{key}: this key is required"):
        import_version(text)
    assert import_version(text.replace("format: 1", "format: 2")).number == 1


@pytest.mark.parametrize("key", ["quantile_table", "guarantee", "rate_decimals"])
def test_format_2_assumes_no_method_for_statistics(key):
    with pytest.raises(FaultyFile, match=f"{key}: this key is required"):
        cargo("format: 1", "format: 2", f"\n{key}:", "\n#")


def test_an_export_states_no_method_where_nobody_did():
    assert "guarantee" not in export_version(hull())


@pytest.mark.parametrize(
    "edits",
    [
        ("[RUB, EUR]", "rub; евро"),
        ("[RUB, EUR]", "RUB,EUR", "[vehicle, sum_insured]", "vehicle, sum_insured"),
        ("0.5..2.5", "[0.5, 2.5]", "0..4", "от 0 до 4", "2..12", "2–12 %"),
        ("50; 50", "[50, 50]", "0; 6", "0, 6"),
        ("50; 50", "50 %; 50 %", "100000..inf", "от 100 000", "minimum_premium: 5000", "minimum_premium: 5 000 ₽"),
        ("| truck   | *  ", "| Грузовой | *", "| damage | theft |", "| Ущерб | THEFT |", "| 4.95 ", "| 4,95 %"),
        ("| vehicle | sum_insured |", "| | |"),
        ("      | 1 | 0.9  |", "      | franchise | K |\n      # по правилам\n      | 1 | 0.9 | # наименьшая"),
        ("currency: RUB", "currency: rub\n      product: hull\n      exchange_rate: 90"),
    ],
)
def test_another_spelling_gives_the_same_version(edits):
    assert export_version(import_version(hull_file(*edits))) == export_version(hull())
