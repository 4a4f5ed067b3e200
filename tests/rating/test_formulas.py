from decimal import Decimal
from fractions import Fraction

import pytest

from tariffs.rating.formulas import FormulaError, parse_condition, parse_formula

INPUTS = {"share": None, "class": None, "kind": ("bus", "rail")}
FACTS = {"share": Decimal("0.1"), "class": 3, "kind": "bus", "months": 7, "days": 212}


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("share + 0.2", Fraction(3, 10)),
        ("1 / class * 3", 1),
        ("2 + 3 × (4 − 1)", 11),
        ("max(1, min(months / 12, 2), -5)", 1),
        ("min(days; 100) / 365", Fraction(20, 73)),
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
        ("min(1)", "cannot be read"),
        ("share.real", "cannot contain"),
        ("1e9", "cannot contain"),
        ("abs(share)", "no input “abs”"),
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
    ("source", "cause"), [("share", "A comparison is due"), ('kind == "tram"', "no choice “tram”")]
)
def test_a_faulty_condition_is_refused_with_its_cause(source, cause):
    with pytest.raises(FormulaError) as refusal:
        parse_condition(source, INPUTS)
    assert cause in refusal.value.message.in_language("en")
