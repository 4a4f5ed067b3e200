"""Changes of lines where several covers share an object. Half a year is left, so a rate of 1 % charges 0.5 %."""

from dataclasses import replace
from decimal import Decimal

import pytest

from tariffs.rating.endorsements import Contract, Kind, allowed_kinds
from tariffs.rating.endorsements.changes import LINE_KINDS
from tariffs.rating.evidence import evidence_of
from tariffs.rating.tariff import ChangeRules
from tests.endorsements.contracts import amounts, faults, priced
from tests.rating.building import calculate, tariff_from

TARIFF = """
product: sheds
name: Сараи
currencies: [EUR]
term_rule: months
risks:
  fire: {approved_rate: 1}
  flood: {approved_rate: 2}
  theft: {approved_rate: 3, sums: 1000..30000}
rules:
  large: {when: object_sum > 500000, action: refer}
  huge: {when: object_sum > 900000, action: decline}
"""
SHED = {
    "sum_insured": "100000",
    "covers": [{"risk": "fire"}, {"risk": "flood"}, {"risk": "theft", "sum_insured": "20000"}],
}


def sheds(setting=""):
    return replace(tariff_from(TARIFF + setting), changes=ChangeRules(kinds=LINE_KINDS, allows_termination=True))


@pytest.fixture
def contract():
    calculation = calculate(sheds(), objects=[SHED, {"sum_insured": "50000", "covers": [{"risk": "fire"}]}])
    return Contract.as_issued(
        calculation.tariff, calculation.request, evidence_of(calculation), calculation.request.start
    )


def change(kind, **values):
    return {"kind": kind, "effective": "2027-07-01", **values}


@pytest.mark.parametrize(
    ("asked", "amount", "total_sum"),
    [
        (change("sum_change", line=1, sum_insured="200000"), "1500.00", 250_000),  # 100 000 × (1 + 2) % / 2
        (change("sum_change", line=2, sum_insured="30000"), "150.00", 150_000),  # a sub-limit: 10 000 × 3 % / 2
        (change("count_change", line=2, count=2), "1800.00", 250_000),  # (1 000 + 2 000 + 600) / 2
        (change("count_change", line=0, count=0), "-1800.00", 50_000),
        (change("indexation", percent="10"), "205.00", 165_000),  # a tenth of 4 100 / 2
    ],
)
def test_a_count_and_a_shared_sum_change_for_the_whole_object(contract, asked, amount, total_sum):
    assert amounts(contract, asked) == [amount]
    assert priced(contract, asked).after.total_sum == Decimal(total_sum)


@pytest.mark.parametrize(
    "asked",
    [
        change("sum_change", line=0, sum_insured="19999"),  # below the sub-limit
        change("sum_change", line=2, sum_insured="30001"),  # beyond the risk's sums
        change("sum_change", line=3, sum_insured="900001"),  # a rule declines
    ],
)
def test_a_change_leaves_only_what_could_be_quoted(contract, asked):
    assert faults(contract, asked) == {"sum_insured": "out_of_range"}


def test_a_rule_that_now_asks_for_a_senior_is_told(contract):
    assert not priced(contract, change("sum_change", line=3, sum_insured="500000")).referrals
    assert len(priced(contract, change("sum_change", line=3, sum_insured="500001")).referrals) == 1


@pytest.mark.parametrize("setting", ["minimum_premium: 10", "final_rate_decimals: 2", "cap: 50"])
def test_lines_do_not_change_where_the_premium_is_not_proportional(setting):
    assert allowed_kinds(sheds(setting)) == [Kind.TERMINATION]
