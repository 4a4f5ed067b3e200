"""Conditions, formulas, warnings and the trace, on the made-up product of apiary.yaml."""

from decimal import Decimal

import pytest

from office.faults import Refused
from tariffs.rating.corridor import premium_corridor
from tariffs.rating.evidence import evidence_of, report
from tariffs.rating.pricing import price
from tariffs.rating.warnings import warnings_of
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import read_dated_request

pytestmark = pytest.mark.usefixtures("apiary")


def priced(*risks, **changes):
    lines = [{"risk": risk, "sum_insured": "1000"} for risk in risks or ["frost"]]
    data = {"product": "apiary", "start": "2027-01-01", "end": "2027-12-31", "lines": lines, **changes}
    version, request = read_dated_request(data)
    return price(tariff_of(version), request)


def faults(*risks, **changes):
    with pytest.raises(Refused) as refusal:
        priced(*risks, **changes)
    return {fault.field: fault.code for fault in refusal.value.faults}


def test_the_trace_runs_from_the_base_rate_to_the_cap():
    calculation = priced(end="2027-09-30", load="20", inputs={"winter": "shed"}, coefficients={"keeper": "8"})
    (line,) = report(evidence_of(calculation), "en")["lines"]
    assert (line["base_rate"], line["premium"]) == ("14.93", "600.00")
    assert [(step["code"], step["value"], step["basis"], step["rate"]) for step in line["steps"]] == [
        ("load", "0.9375", "a load of 20% in place of 25%: (100 − 25) / (100 − 20)", "13.996875"),
        ("term", "0.75", "9 months", "10.49765625"),
        ("keeper", "8", "allowed: 0.5–8", "83.98125"),
        ("shelter", "0.8", "In a shed", "67.185"),
        ("cap", "60", "the rate may not exceed 60%", "60"),
    ]


def test_a_formula_touches_only_its_own_risk():
    calculation = priced("frost", "bears", inputs={"dogs": "2", "forest": "1"})
    assert [cover.premium for cover in calculation.covers] == [Decimal("149.30"), Decimal("47.13")]  # 70.7 · 2/3


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"inputs": {"dogs": "4", "forest": "1"}}, {"coefficients.guard": "out_of_range"}),
        ({"inputs": {"dogs": "1", "forest": "0"}}, {"coefficients.guard": "out_of_range"}),
        ({"inputs": {"dogs": "1"}}, {"inputs.forest": "required"}),
        ({"inputs": {"dogs": "1", "forest": "x"}}, {"inputs.forest": "invalid"}),
        (
            {"inputs": {"dogs": "1", "forest": "2"}, "coefficients": {"guard": "1"}},
            {"coefficients.guard": "out_of_range"},
        ),
        ({"inputs": {"winter": "open"}}, {"coefficients.shelter": "required"}),
        ({"inputs": {"winter": "open"}, "coefficients": {"shelter": "1"}}, {"coefficients.shelter": "out_of_range"}),
        ({"coefficients": {"shelter": "1.2"}}, {"inputs.winter": "required"}),
        ({"coefficients": {"shelter": "x"}}, {"coefficients.shelter": "invalid", "inputs.winter": "required"}),
        ({"start": "2019-12-31", "end": "2019-01-01"}, {"start": "out_of_range", "end": "invalid"}),
        ({"product": "aviary", "end": "x"}, {"product": "unknown", "end": "invalid"}),
        ({"lines": [None]}, {"lines.0": "invalid"}),
        (
            {"end": "2027-03-31", "inputs": {"winter": "open"}, "coefficients": {"shelter": "1.2"}},
            {"coefficients.shelter": "condition"},
        ),
        (
            {"start": "2019-12-31", "load": "14", "coefficients": {"keeper": "9", "luck": "1"}},
            {"start": "out_of_range", "load": "out_of_range"}
            | {"coefficients.keeper": "out_of_range", "coefficients.luck": "unknown"},
        ),
    ],
)
def test_a_refusal_lists_each_fault_that_does_not_follow_from_another(changes, expected):
    assert faults("bears", **changes) == expected


def test_a_coefficient_for_a_risk_that_is_not_quoted_is_refused():
    assert faults("frost", coefficients={"guard": "0.5"}) == {"coefficients.guard": "not_applicable"}


def test_a_table_whose_condition_is_false_stays_out_and_the_fact_is_reported_unused():
    calculation = priced(end="2027-03-31", inputs={"winter": "shed"})
    assert calculation.premium == Decimal("37.33")  # 149.3 / 4 = 37.325
    assert [warning.code for warning in warnings_of(calculation)] == ["unused_input"]
    assert [item.code for item in evidence_of(calculation).traces[0].left_out] == ["shelter"]


@pytest.mark.parametrize(("keeper", "codes"), [("0.7502", []), ("0.7501", ["below_net_rate"])])  # 11.2 / 14.93
def test_a_discount_deeper_than_the_load_is_warned_of(keeper, codes):
    assert [warning.code for warning in warnings_of(priced(coefficients={"keeper": keeper}))] == codes


@pytest.mark.parametrize(("risk", "codes"), [("group_1", []), ("group_3", ["below_net_rate"])])
def test_an_approved_rate_under_the_net_rate_is_warned_of_with_no_discount(samples, risk, codes):
    assert [warning.code for warning in warnings_of(priced(risk, product="state-service"))] == codes


@pytest.mark.parametrize(("demand", "codes"), [("1.1", []), ("1", ["unused_input"])])
def test_a_coefficient_of_one_reads_no_fact(samples, demand, codes):
    given = {"inputs": {"portfolio_loss_ratio": "80"}, "coefficients": {"demand": demand}}
    assert [warning.code for warning in warnings_of(priced("job_loss", product="job-loss-basic", **given))] == codes


def test_an_unknown_choice_is_answered_with_the_labels_and_codes():
    with pytest.raises(Refused, match=r"“In a shed” \(shed\), “In the open” \(open\)"):
        priced(inputs={"winter": "cellar"})


def test_a_rate_above_100_is_warned_of(samples):
    calculation = priced("involuntary", product="job-loss-extended", coefficients={"age": "6"})
    assert [warning.code for warning in warnings_of(calculation)] == ["rate_above_100"]


def test_the_corridor_moves_only_the_chosen_coefficients_and_respects_the_cap():
    calculation = priced(inputs={"winter": "open"}, coefficients={"keeper": "2", "shelter": "1.2"})
    assert premium_corridor(calculation) == (Decimal("82.12"), Decimal("600.00"))  # 149.3 · 0.5 · 1.1 = 82.115


def test_a_lower_load_gives_up_commission_first():
    evidence = evidence_of(priced(load="20"))  # a premium of 139.97
    assert (evidence.structure.net, evidence.structure.load) == (Decimal("111.98"), Decimal("27.99"))
    assert evidence.commission == 5
