"""Amendments, termination by ground and instalments, without a database.

The amounts of cases/contracts.json were computed apart from us. Random histories are held against `by_the_book`,
which prices every state whole.
"""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from office.faults import Blocked, Refused
from tariffs.rating.endorsements import Contract
from tariffs.rating.evidence import evidence_of, report
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tests.conftest import cases
from tests.endorsements.contracts import amounts, faults, priced
from tests.general import BUILDING, EQUIPMENT, MOTOR, NEW_DRIVER, PROPERTY, YEAR, insured
from tests.printing.calculator import to_kopecks
from tests.rating.building import tariff_from
from tests.rating.test_general_cases import case_tariff

HISTORIES = [case for case in cases("contracts") if "steps" in case]
PLANS = [case for case in cases("contracts") if "steps" not in case]
FLEET = """
format: 2
product: fleet
name: Парк
term_rule: months
minimum_premium: 900
endorsements: {amendments: months, allows_termination: yes, refund_whole_months: %s}
risks: {hull: {name: Каско, approved_rate: 3.7}}
factors:
  size:
    name: Размер
    kind: table
    row_input: total_count
    table: |
      | [1, 3]   | 1   |
      | (3, 6]   | 0.9 |
      | (6, inf) | 0.7 |
  large: {name: Крупный, kind: formula, formula: 0.95, allowed_when: %s}
  underwriter: {name: Андеррайтер, kind: range, allowed: 0.5..2}
"""


def contract_for(request, tariff=None, **rules):
    tariff = tariff or case_tariff(request["product"])
    tariff = replace(tariff, changes=replace(tariff.changes, **rules))
    read = read_request(tariff, request)
    return Contract.as_issued(tariff, read, evidence_of(price(tariff, read)), read.start)


def amendment(*changes):
    return {"kind": "amendment", "changes": list(changes)}


@pytest.mark.parametrize("case", HISTORIES, ids=lambda case: case["name"])
def test_each_step_of_a_known_history_comes_to_the_kopeck(case):
    contract = contract_for(case["request"])
    for step, expect in zip(case["steps"], case["expect"], strict=True):
        if "error" in expect:
            assert set(faults(contract, {"kind": "termination"} | step).values()) == {expect["error"]}
            continue
        made = priced(contract, {"kind": "termination"} | step)
        figures = {"amount": str(made.amount), **made.as_evidence()}
        assert {key: figures[key] for key in expect} == expect
        contract = made.after


@pytest.mark.parametrize("case", PLANS, ids=lambda case: case["name"])
def test_a_known_plan_gives_its_payments_or_is_refused(case):
    if "error" in case["expect"]:
        with pytest.raises(Refused) as refusal:
            contract_for(case["request"])
        assert [(fault.field, fault.code) for fault in refusal.value.faults] == [("payment_plan", "condition")]
    else:
        answer = report(contract_for(case["request"]).issued, "en")
        assert (answer["premium"], answer["payments"]) == (case["expect"]["premium"], case["expect"]["payments"])


def test_payments_add_up_to_the_premium():
    random = Random(3)
    for _ in range(200):
        building = insured("building", str(random.randrange(10**10) / 100 + 1), "fire")
        request = PROPERTY | {"objects": [building], "payment_plan": random.choice(["halves", "quarters"])}
        evidence = contract_for(request).issued
        assert sum(payment.amount for payment in evidence.payments) == evidence.premium
        assert min(payment.amount for payment in evidence.payments) > 0


def car(random):
    return {
        "sum_insured": str(random.randrange(1_000, 90_000)),
        "count": random.choice([1, 1, 2]),
        "covers": [{"risk": "hull"}],
    }


def random_changes(random):
    """On different days. Object 0 stays, and only those of the quote are named, so any order of entry is sound."""
    days = [date(2027, 1, 1) + timedelta(day) for day in random.sample(range(365), 7)]
    changes = [
        {"add": car(random)},
        {"add": car(random)},
        {"remove": 1},
        {"remove": 2},
        {"object": 0, "set": {"count": random.randrange(1, 6)}},
        {"object": 0, "set": {"sum_insured": str(random.randrange(1_000, 90_000))}},
        {"set": {"coefficients": {"underwriter": random.choice(["0.8", "1.35"])}}},
    ]
    return [{"effective": day.isoformat(), **change} for day, change in zip(days, changes, strict=True)]


def by_the_book(tariff, request, changes):
    def premium():
        return Fraction(price(tariff, read_request(tariff, {**request, "objects": list(objects.values())})).premium)

    objects = dict(enumerate(request["objects"]))
    total = before = premium()
    for change in sorted(changes, key=lambda change: change["effective"]):
        if "add" in change:
            objects[change["effective"]] = change["add"]
        elif "remove" in change:
            del objects[change["remove"]]
        elif "object" in change:
            objects[change["object"]] = objects[change["object"]] | change["set"]
        else:
            request = request | change["set"]
        day, after = date.fromisoformat(change["effective"]), premium()
        drops_started_month = tariff.changes.refund_whole_months and after < before and day.day > 1
        total += (after - before) * Fraction(13 - day.month - drops_started_month, 12)
        before = after
    return to_kopecks(total)


@pytest.mark.parametrize("settings", [("no", "months > 12"), ("yes", "total_sum > 200000"), ("no", "total_count > 5")])
def test_changes_on_different_days_give_one_total_in_any_order_and_no_refund_exceeds_what_was_paid(settings):
    tariff, random = tariff_from(FLEET % settings), Random(11)
    for _ in range(25):
        request, changes = {**YEAR, "objects": [car(random) for _ in range(3)]}, random_changes(random)
        expected = by_the_book(tariff, request, changes)
        for _ in range(2):
            random.shuffle(changes)
            contract, cut = contract_for(request, tariff), random.randrange(1, len(changes))
            for notice in (changes[:cut], changes[cut:]):
                contract = priced(contract, amendment(*notice)).after
            assert contract.total_premium == expected
        paid = to_kopecks(Fraction(expected) * Fraction(random.randrange(101), 100))
        day = max(change["effective"] for change in changes)
        ended = priced(contract, {"kind": "termination", "effective": day, "paid": str(paid)})
        assert 0 <= ended.refund <= paid
        assert ended.after.total_premium == paid - ended.refund + ended.working.owed


def test_a_number_is_never_used_again_and_a_newcomer_can_be_named_at_once():
    first = amendment({"effective": "2027-03-01", "remove": 1}, {"effective": "2027-04-01", "add": EQUIPMENT})
    second = amendment(
        {"effective": "2027-02-01", "add": BUILDING | {"name": "Цех"}},
        {"effective": "2027-05-01", "object": 3, "set": {"count": 2}},
    )
    contract = priced(priced(contract_for(PROPERTY | {"objects": [BUILDING] * 2}), first).after, second).after
    objects = contract.timeline.state_on(date(2027, 5, 1)).objects
    assert {number: (item.name, item.count) for number, item in objects.items()} == {
        0: ("Склад", 1),
        2: ("Станки", 1),
        3: ("Цех", 2),
    }
    assert list(contract.timeline.state_on(date(2027, 2, 28)).numbers) == [0, 1, 3]


def test_a_driver_who_joins_costs_the_difference_for_the_days_left():
    contract = contract_for(MOTOR, amendments="days")
    drivers = {"drivers": [*MOTOR["lists"]["drivers"], NEW_DRIVER]}
    change = amendment({"effective": "2027-10-20", "set": {"lists": drivers}})
    assert amounts(contract, change) == ["732.60"]  # (14 850 − 11 187) × 73 / 365


def test_lines_still_count_as_one_object_for_what_is_covered():
    lines = [{"risk": risk, "sum_insured": "50000000"} for risk in ("fire", "water")]
    contract = contract_for({"product": "property", **YEAR, "lines": lines, "inputs": {"kind": "building"}})
    raised = amendment({"effective": "2027-10-20", "object": 1, "set": {"sum_insured": "60000000"}})
    assert amounts(contract, raised) == ["300.00"]  # 10 000 000 × 0.015 % × 73 / 365
    assert priced(contract, raised).after.request_in_force.as_lines
    assert faults(contract, amendment({"effective": "2027-10-20", "remove": 0})) == {"rules.fire_first": "declined"}


@pytest.mark.parametrize(
    ("change", "field", "code"),
    [
        ({"effective": "2028-01-01", "remove": 0}, "changes.0.effective", "out_of_range"),
        ({"effective": None, "remove": 0}, "changes.0.effective", "required"),
        ({"remove": 7}, "changes.0.remove", "conflict"),
        ({"object": 7, "set": {"count": 2}}, "changes.0.object", "conflict"),
        ({}, "changes.0", "required"),
        ({"remove": 0, "add": BUILDING}, "changes.0", "conflict"),
        ({"set": {"load": "20"}}, "changes.0.set.load", "unknown"),
        ({"set": {"inputs": {"franchise": "50"}}}, "changes.0.set.inputs.franchise", "out_of_range"),
        ({"object": 0, "set": {"sum_insured": "много"}}, "changes.0.set.sum_insured", "invalid"),
        ({"object": 0, "set": {"inputs": {}}}, "changes.0.set.inputs.kind", "required"),
        ({"add": BUILDING | {"sum_insured": "0"}}, "changes.0.add.sum_insured", "out_of_range"),
        ({"set": {"coefficients": {"sprinklers": "0.8"}}}, "changes.0.set.coefficients.sprinklers", "condition"),
    ],
)
def test_a_fault_stands_at_the_change_that_brings_it(change, field, code):
    contract = contract_for(PROPERTY | {"objects": [BUILDING, EQUIPMENT]})
    assert faults(contract, amendment({"effective": "2027-06-01"} | change)) == {field: code}


def test_a_late_removal_cannot_undercut_a_change_that_is_already_made():
    made = amendment({"effective": "2027-09-01", "object": 1, "set": {"count": 2}})
    contract = priced(contract_for(PROPERTY | {"objects": [BUILDING, EQUIPMENT]}), made).after
    assert faults(contract, amendment({"effective": "2027-06-01", "remove": 1})) == {"changes.0.remove": "conflict"}
    termination = {"kind": "termination", "effective": "2027-08-31", "ground": "agreement"}
    assert faults(contract, termination) == {"effective": "out_of_range"}


def test_a_value_that_only_a_leaver_took_up_must_go_with_it():
    stock = insured("stock", "1000000", "fire")
    contract = contract_for(PROPERTY | {"objects": [BUILDING, stock], "coefficients": {"sprinklers": "0.8"}})
    leaving = {"effective": "2027-10-20", "remove": 1}
    assert faults(contract, amendment(leaving)) == {"changes.0": "condition"}
    dropping = {"effective": "2027-10-20", "set": {"coefficients": {}}}
    assert amounts(contract, amendment(leaving, dropping)) == ["-384.00"]  # 1 000 000 × 0.24 % × 0.8 × 73 / 365


def test_an_amendment_and_an_increase_of_risk_never_mix():
    increase = {"kind": "risk_increase", "effective": "2027-06-01", "coefficient": "1.2"}
    change = amendment({"effective": "2027-06-01", "add": EQUIPMENT})
    allowed = case_tariff("property").factors["underwriter"].source.allowed
    contract = contract_for(PROPERTY, kinds=("risk_increase",), risk_increase_range=allowed)
    for first, second in ((increase, change), (change, increase)):
        with pytest.raises(Blocked) as blocked:
            priced(priced(contract, first).after, second)
        assert blocked.value.code == "mixed"


def test_termination_needs_what_was_paid_under_a_plan_and_keeps_the_cooling_off_period():
    contract = contract_for(
        PROPERTY | {"payment_plan": "halves"}, refunds={"cooling_off": "pro_rata"}, cooling_off_days=14
    )
    ending = {"kind": "termination", "effective": "2027-01-15", "ground": "cooling_off"}
    assert faults(contract, ending) == {"paid": "required"}
    assert faults(contract, ending | {"paid": "73500.01"}) == {"paid": "out_of_range"}
    assert faults(contract, ending | {"paid": "36750", "effective": "2027-01-16"}) == {"ground": "not_applicable"}
    assert priced(contract, ending | {"paid": "36750"}).refund == Decimal("33930.82")  # 73 500 × 351 / 365 − 36 750
