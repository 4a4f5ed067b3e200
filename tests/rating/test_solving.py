"""A target premium. The building of tests/general.py costs 0.147 % of its sum, which is 73 500.00."""

from decimal import Decimal

import pytest

from office.faults import Refused
from tariffs.rating.parsing import read_request
from tariffs.rating.solving import solve
from tests.general import BUILDING, EQUIPMENT, MOTOR, PROPERTY, TRAVEL
from tests.rating.test_general_cases import case_tariff


def solved(request, target, vary):
    tariff = case_tariff(request["product"])
    return solve(tariff, read_request(tariff, request), Decimal(target), vary)


def test_all_sums_move_in_proportion():
    found = solved(PROPERTY | {"objects": [BUILDING, EQUIPMENT]}, "46750", "sum_insured")
    assert found.premium == Decimal("46750.00")
    assert [insured.sum_insured for insured in found.request.objects] == [25_000_000, 5_000_000]


def test_a_rounded_rate_gives_the_closest_premium_that_does_not_pass_the_target():
    """Rates have four decimals, so the premium of 50 000 000 moves by 50 at a time."""
    assert solved(PROPERTY, "60020", "coefficients.underwriter").premium == Decimal("60000.00")


def test_a_price_in_a_corridor_gives_way():
    found = solved(MOTOR, "8949.60", "coefficients.tb")  # 4 000 × 1.80 × 1.10 × 1.13
    assert (found.premium, found.request.coefficients["tb"]) == (Decimal("8949.60"), 4000)


def test_only_an_allowed_sum_is_taken():
    found = solved(TRAVEL, "20", "sum_insured")  # ten days cost 13.00 at 50 000, and 28.50 at 100 000
    assert (found.premium, found.request.objects[0].sum_insured) == (Decimal("13.00"), 50_000)


@pytest.mark.parametrize("target", ["100", "1000000"])
def test_a_target_out_of_reach_is_told_what_can_be_reached(target):
    with pytest.raises(Refused) as refusal:
        solved(PROPERTY, target, "coefficients.underwriter")
    (fault,) = refusal.value.faults
    assert (fault.field, fault.code) == ("target", "out_of_range")
    assert "from 22,050.00\xa0₽ to 220,500.00\xa0₽" in fault.message.in_language("en")  # × 0.3 and × 3


@pytest.mark.parametrize(("vary", "code"), [("coefficients.age", "not_applicable"), ("load", "unknown")])
def test_only_a_sum_or_a_chosen_value_gives_way(vary, code):
    with pytest.raises(Refused) as refusal:
        solved(PROPERTY, "60000", vary)
    assert [(fault.field, fault.code) for fault in refusal.value.faults] == [("vary", code)]
