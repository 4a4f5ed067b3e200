from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from tariffs.rating.built_ins import COVERED, START
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import FormulaError, parse_condition, parse_formula
from tests.rating.building import tariff_from

INPUTS = tariff_from("""
    risks: {fire: {}, theft: {}}
    inputs:
      share: {type: decimal}
      class: {type: whole}
      kind: {type: choice, choices: {bus: Bus, rail: Rail}}
      birth: {type: date}
""").facts
FACTS = {"share": Decimal("0.1"), "class": 3, "kind": "bus", "months": 7, "days": 212}
FACTS |= {"birth": date(2000, 2, 29), START: date(2027, 2, 28), COVERED: frozenset({"fire"})}


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("share + 0.2", Fraction(3, 10)),
        ("1 / class * 3", 1),
        ("2 + 3 × (4 − 1)", 11),
        ("max(1, min(months / 12, 2), -5)", 1),
        ("min(days; 100) / 365", Fraction(20, 73)),
        ("round(2.5) - round(-2.5)", 6),
        ("round(class / 8, 2)", Fraction("0.38")),
        ("round(1250, -2)", 1300),
        ("floor(-share) + 10 * ceil(share)", 9),
        ("years(birth)", 27),
    ],
)
def test_a_formula_is_evaluated_exactly(source, value):
    result = parse_formula(source, INPUTS).evaluate(FACTS)
    assert (result, type(result)) == (value, Fraction)


@pytest.mark.parametrize(
    ("source", "holds"),
    [
        ("months != 12", True),
        ("share + 0.2 = 0.3", True),
        ("1 < class <= 2", False),
        ('kind == "bus" and not days > 300', True),
        ("kind <> 'bus' or months ≥ 8", False),
        ('kind in ("rail", "bus")', True),
        ('kind not in ("bus")', False),
        ("class in (1, 2)", False),
        ('covered("fire") and not covered("theft")', True),
    ],
)
def test_a_condition_is_true_or_false(source, holds):
    assert parse_condition(source, INPUTS).evaluate(FACTS) is holds


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("", "cannot be read"),
        ("share ** 2", "cannot be read"),
        ("share(1)", "cannot be read"),
        ("min(1)", "is written so: min(a, b)"),
        ("share.real", "cannot contain"),
        ("1e9", "cannot contain"),
        ("abs(share)", "no function “abs”"),
        ("shares", "no input “shares”"),
        ("round(share, class)", "a whole number up to"),
        ("years(class)", "is written so: years(birth)"),
        ("birth + 1", "whole years"),
        ("0,5 * share", "with a dot"),
        ("kind * 2", "only be compared"),
        ("share > 1", "A number is due"),
        ("1" * 31, "at most 30 digits"),
        ("1+" * 250 + "1", "at most 500 characters"),
        ("-" * 200 + "1", "nests at most"),
    ],
)
def test_a_faulty_formula_is_refused_with_its_cause(source, cause):
    with pytest.raises(FormulaError) as refusal:
        parse_formula(source, INPUTS)
    assert cause in refusal.value.message.in_language("en")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("share", "A comparison is due"),
        ('kind == "tram"', "no choice “tram”"),
        ('kind in ("bus", "tram")', "no choice “tram”"),
        ('covered("flood")', "no choice “flood”"),
    ],
)
def test_a_faulty_condition_is_refused_with_its_cause(source, cause):
    with pytest.raises(FormulaError) as refusal:
        parse_condition(source, INPUTS)
    assert cause in refusal.value.message.in_language("en")


def test_an_input_may_be_called_as_a_function_or_as_in():
    facts = tariff_from("{risks: {fire: {}}, inputs: {years: {type: whole}, in: {type: whole}}}").facts
    assert parse_formula("round(years / in)", facts).evaluate({"years": 7, "in": 2}) == 4


def test_a_condition_reads_with_labels_in_place_of_codes():
    words = describe_formula(INPUTS, parse_condition('kind not in ("bus", "rail") or covered("fire")', INPUTS))
    assert words.in_language("en") == "“kind” is none of “Bus”, “Rail” or the object is covered for “fire”"
