from decimal import Decimal
from fractions import Fraction

import pytest

from office.printing.blocks import Document
from office.printing.notation import as_text
from office.text import Text
from tariffs.documents.derivation import derivation
from tariffs.documents.formulas import typeset
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version, current_versions
from tests.printing.calculator import printed_formulas, sides_in_numbers


def formulas_of(tariff, risk):
    return printed_formulas(Document(title="", blocks=list(derivation(tariff, risk, Text()))))


def test_a_single_peril_is_worked_by_the_familiar_formulas(apiary):
    tariff = tariff_of(apiary)
    assert formulas_of(tariff, tariff.risks["frost"]) == [
        "To = 100 × r × q = 100 × 0.5 × 0.2 = 10%",
        "Tr = 1.2 × To × α × √((1 − q) / (n × q)) = 1.2 × 10 × 1.0 × √((1 − 0.2) / (400 × 0.2)) = 1.2%",
        "Tn = To + Tr = 10 + 1.2 = 11.2%",
        "Tb = (Tn × 100) / (100 − f) = (11.2 × 100) / (100 − 25) ≈ 14.9333%",
    ]


def test_the_numbers_put_into_every_formula_give_its_printed_result(samples, drones):
    tariffs = [tariff_of(version) for version in (*current_versions(), drones)]
    worked = [
        sides
        for tariff in tariffs
        for risk in tariff.risks.values()
        for sides in map(sides_in_numbers, formulas_of(tariff, risk))
        if sides
    ]
    assert len(worked) == 14 * 4 + 8 * 5  # a pooled risk has μ too
    for with_numbers, result in worked:
        assert float(with_numbers) == pytest.approx(float(result), rel=1e-3)


def test_the_shown_net_rate_leads_to_the_base_rate_even_at_a_load_of_97(samples):
    tariff = tariff_of(current_version("job-loss-extended"))
    with_numbers, _ = sides_in_numbers(formulas_of(tariff, tariff.risks["pay_cut"])[-1])
    assert round(with_numbers, 4) == Fraction("12.6445")  # as published


def test_a_methodologists_formula_is_typeset_with_its_meaning(drones):
    formula = tariff_of(drones).factors["weather"].source.formula
    printed = as_text(typeset(formula, {"frost": -20, "days": 100, "months": Decimal(4)}), "en")
    by_hand = (1 + Fraction(20, 70) * Fraction(11, 10)) * Fraction(5, 6) - Fraction(1, 100)
    assert sides_in_numbers(printed) == [by_hand]
