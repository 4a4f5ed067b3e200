"""What the cases leave out: where faults are placed, what the steps say, warnings, discounts and limits."""

from decimal import Decimal
from fractions import Fraction

import pytest

from office.faults import Refused
from tariffs.rating.corridor import premium_corridor
from tariffs.rating.evidence import report
from tests.rating.building import calculate, evidence, faults, tariff_from
from tests.rating.test_general_cases import case_tariff

PROPERTY, MOTOR, PEOPLE = map(case_tariff, ("property", "motor-liability", "group-accident"))
CAR = {
    "inputs": {"owner": "person", "vehicle": "car", "territory": "moscow", "power": "87"},
    "coefficients": {"tb": "5000"},
    "objects": [{"covers": [{"risk": "liability"}]}],
}


def building(*risks, **keys):
    covers = [risk if isinstance(risk, dict) else {"risk": risk} for risk in risks or ["fire"]]
    return {"sum_insured": "50000000", "inputs": {"kind": "building"}, "covers": covers, **keys}


def line(risk="fire", amount="1000000"):
    return [{"risk": risk, "sum_insured": amount}]


def message_of(tariff, **request):
    with pytest.raises(Refused) as refusal:
        calculate(tariff, **request)
    return str(refusal.value)


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (building(inputs={}), {"objects.1.inputs.kind": "required"}),
        (building(inputs={"kind": "yacht"}), {"objects.1.inputs.kind": "unknown"}),
        (building(inputs={"kind": "stock", "value": "1"}), {"objects.1.inputs.value": "out_of_range"}),
        (building(sum_insured=None), {"objects.1.sum_insured": "required"}),
        (building("fire", {"risk": "water", "sum_insured": "x"}), {"objects.1.covers.1.sum_insured": "invalid"}),
        (building("fire", "fire"), {"objects.1.covers.1.risk": "conflict"}),
        (building("fire", "theft"), {"objects.1.covers.1.risk": "not_applicable"}),
        (
            building("fire", "theft", inputs={"kind": "stock"}),
            {"objects.1.covers.1.coefficients.base_rate": "required"},
        ),
        (building(coefficients={"sprinklers": "0.8"}), {"objects.1.coefficients.sprinklers": "condition"}),
        (
            building("fire", {"risk": "water", "coefficients": {"protection": "0.9"}}),
            {"objects.1.covers.1.coefficients.protection": "not_applicable"},
        ),
        (building(coefficients={"underwriter": "3", "protection": "1.8"}), {"objects.1.coefficients": "out_of_range"}),
        (building(count=0), {"objects.1.count": "out_of_range"}),
        (building(covers=[]), {"objects.1.covers": "required"}),
        (building(covers=[7]), {"objects.1.covers.0": "invalid"}),
        ("shed", {"objects.1": "invalid"}),
    ],
)
def test_a_fault_is_placed_at_its_own_object_and_field(second, expected):
    assert faults(PROPERTY, objects=[building(), second]) == expected


def test_a_fault_of_a_shared_value_is_reported_once_and_hides_no_other():
    objects = [building(), building(), building(count=-1)]
    assert faults(PROPERTY, objects=objects, inputs={"franchise": "11"}, coefficients={"underwriter": "9"}) == {
        "inputs.franchise": "out_of_range",
        "coefficients.underwriter": "out_of_range",
        "objects.2.count": "out_of_range",
    }


@pytest.mark.parametrize(
    ("driver", "expected"),
    [
        ({"experience": 1}, {"lists.drivers.1.birth": "required"}),
        ({"birth": "2015-01-01", "experience": 1}, {"lists.drivers.1.birth": "no_band"}),
        ({"birth": "2007-01-01", "experience": 20}, {"lists.drivers.1.birth": "not_applicable"}),
        ({"birth": "1899-12-31", "experience": 1}, {"lists.drivers.1.birth": "out_of_range"}),
        ({"birth": "1990-01-01", "experience": 1, "age": 3}, {"lists.drivers.1.age": "not_applicable"}),
    ],
)
def test_a_fault_of_a_driver_is_placed_at_that_driver(driver, expected):
    assert faults(MOTOR, **CAR, lists={"drivers": [{"birth": "1980-01-01", "experience": 9}, driver]}) == expected


def test_a_step_names_the_driver_who_set_it():
    drivers = [{"birth": "2002-06-01", "experience": 4}, {"birth": "1981-06-01", "experience": 0}]
    (step,) = (step for step in evidence(MOTOR, **CAR, lists={"drivers": drivers}).steps if step.code == "kvs")
    assert (step.value, step.facts) == (Decimal("1.50"), {"age": 45, "experience": 0})
    assert step.member.in_language("ru") == "Водители, № 2"


def test_an_object_may_say_none_against_the_quote():
    objects = [building(), building(inputs={"kind": "building", "franchise": "0"})]
    covers = calculate(PROPERTY, objects=objects, inputs={"franchise": "1"}).covers
    assert [cover.premium for cover in covers] == [45600, 48000]


def test_bounds_that_hold_are_steps_and_the_term_follows_them():
    person = {"inputs": {"birth": "1966-01-01", "occupation": "driver"}, "sum_insured": "1000000"}
    given = {"objects": [{**person, "covers": [{"risk": "death"}]}], "coefficients": {"underwriter": "2"}}
    (answer,) = report(evidence(PEOPLE, **given, end="2027-03-14"), "en")["lines"]
    assert [(step["action"], step["value"], step["rate"]) for step in answer["steps"]][-3:] == [
        ("hold", "3", "0.54"),  # 1.9 × 1.6 × 2 = 6.08, on a base rate of 0.18
        ("hold", "0.5", "0.5"),
        ("multiply", "0.2", "0.1"),  # 73 days
    ]


def test_a_rule_names_each_of_its_objects_once_and_says_when_it_could_not_be_tried():
    old = {"kind": "building", "built": "1930-01-01"}
    objects = [building("fire", "water", inputs=old, name="Склад"), building(), building(inputs=old)]
    result = evidence(PROPERTY, objects=objects)
    assert [item.message.in_language("ru") for item in result.referrals] == [
        "Склад, Объект № 3: Здание старше 80 лет требует осмотра."
    ]
    untried = [[item.code for item in cover.trace.left_out if item.role == "rule"] for cover in result.covers]
    assert untried == [[], [], ["old_building"], []]
    assert faults(PROPERTY, objects=[building("water"), building("water")]) == {"rules.fire_first": "declined"}


def test_all_lines_count_as_one_object_and_a_fleet_cannot_be_sent_as_lines():
    assert calculate(PROPERTY, lines=line("water") * 2 + line(), inputs={"kind": "stock"}).premium == 4100
    assert faults(PEOPLE, lines=line("death") * 2, inputs={"birth": "2000-01-01"}) == {"lines": "conflict"}


@pytest.mark.parametrize(
    ("plan", "end", "outcome"),
    [
        ("quarters", "2027-12-31", {}),
        ("quarters", "2027-09-30", {"payment_plan": "condition"}),
        ("halves", "2027-11-30", {"payment_plan": "condition"}),
        ("weekly", "2027-12-31", {"payment_plan": "unknown"}),
    ],
)
def test_a_payment_plan_must_fit_the_period(plan, end, outcome):
    assert faults(PROPERTY, objects=[building()], payment_plan=plan, end=end) == outcome


@pytest.mark.parametrize(("plan", "codes"), [("halves", []), ("single", ["unused_input"])])
def test_a_fact_that_the_chosen_payment_plan_reads_is_not_called_unused(plan, codes):
    tariff = tariff_from(
        """
        risks: {fire: {approved_rate: "1"}}
        inputs: {years_with_us: {type: whole}}
        payment_plans: {halves: {shares: 50; 50, due_months: 0; 6, allowed_when: years_with_us >= 2}}
        """
    )
    priced = evidence(tariff, lines=line(), inputs={"years_with_us": 3}, payment_plan=plan)
    assert [warning.code for warning in priced.warnings] == codes


def test_an_own_input_keeps_its_meaning_against_a_built_in_fact():
    tariff = tariff_from("""
        risks: {fire: {approved_rate: 1}}
        inputs: {total_count: {type: whole}, currency: {type: choice, choices: {gold: Gold}}}
        factors:
          many: {kind: formula, formula: total_count}
          gold: {kind: formula, formula: 3, allowed_when: currency == "gold"}
    """)
    assert calculate(tariff, lines=line() * 2, inputs={"total_count": 7, "currency": "gold"}).premium == 420000


def test_the_one_allowed_sum_is_the_default_and_no_load_can_be_lowered():
    tariff = tariff_from("risks: {fire: {approved_rate: 2, sums: 30000}}")
    assert calculate(tariff, lines=[{"risk": "fire"}]).premium == 600
    assert faults(tariff, lines=[{"risk": "fire"}], load="10") == {"load": "out_of_range"}


def test_a_quote_with_no_sum_has_no_average_rate():
    answer = report(evidence(MOTOR, **CAR), "en")
    assert (answer["average_rate"], answer["total_sum"], answer["lines"][0]["sum_insured"]) == (None, "0.00", None)


@pytest.mark.parametrize(("keys", "advised"), [("", True), (", required: yes", False), (", default: 1", False)])
def test_an_empty_cell_advises_leaving_out_only_what_may_be_left_out(keys, advised):
    tariff = tariff_from(f"""
        risks: {{fire: {{approved_rate: 1}}}}
        inputs: {{floors: {{type: whole{keys}}}}}
        factors: {{height: {{kind: table, row_input: floors, table: "|1|1|\\n|2|-|"}}}}
    """)
    assert ("Leave this empty" in message_of(tariff, lines=line(), inputs={"floors": 2})) is advised


# To = 10, Tr = 1.2, so the net rate is 11.2.
CHOICES = tariff_from("""
    contracts: 400
    load: 25
    allowed_loads: 10..25
    coefficient_bounds: 0.4..1.5
    risks:
      fire: {approved_rate: 15, perils: [{probability: 0.2, payout_ratio: 0.5}]}
      theft: {}
    inputs: {floors: {type: whole}}
    factors:
      base: {role: base, kind: range, allowed: 1..3, risks: [theft]}
      extra: {role: addition, kind: range, allowed: -4..6}
      period: {role: term, kind: range, allowed: 0.1..10}
      height: {kind: table, row_input: floors, table: "|1|0.5|"}
      judgement: {kind: range, allowed: 0.1..2}
""")


@pytest.mark.parametrize(("judgement", "codes"), [("1", []), ("0.74", ["below_net_rate"])])
def test_only_a_choice_brings_the_warning_of_a_loss(judgement, codes):
    tariff = tariff_from("""
        contracts: 400
        load: 25
        risks: {fire: {approved_rate: 15, perils: [{probability: 0.2, payout_ratio: 0.5}]}}
        inputs: {floors: {type: whole}}
        factors:
          height: {kind: table, row_input: floors, table: "|1|0.5|"}
          judgement: {kind: range, allowed: 0.1..2}
    """)
    result = evidence(tariff, lines=line(), inputs={"floors": 1}, coefficients={"judgement": judgement})
    assert [warning.code for warning in result.warnings] == codes


@pytest.mark.parametrize(
    ("risk", "end", "chosen", "discount"),
    [
        ("fire", "2027-06-30", {"period": "0.5"}, 0),
        ("fire", "2031-12-31", {"period": "0.7"}, 86),
        ("theft", "2027-12-31", {"base": "1.5"}, 25),
        ("theft", "2027-12-31", {"base": "2", "extra": "0", "judgement": "0.5"}, Fraction(200, 3)),  # 2 / 3 × 0.5
    ],
)
def test_a_choice_counts_against_its_neutral_value(risk, end, chosen, discount):
    assert evidence(CHOICES, lines=line(risk), end=end, coefficients=chosen).deepest_discount == discount


def test_additions_must_leave_something_to_charge():
    chosen = {"base": "2", "extra": "-2"}
    assert faults(CHOICES, lines=line("theft"), coefficients=chosen) == {"coefficients": "out_of_range"}


def test_the_corridor_stays_within_the_bounds():
    calculation = calculate(CHOICES, lines=line(), coefficients={"judgement": "1.1"})
    assert premium_corridor(calculation) == (60000, 225000)


@pytest.mark.parametrize(("objects", "covers"), [(5001, 1), (5000, 6)])
def test_too_large_a_quote_is_refused_in_one_line(objects, covers):
    assert faults(PROPERTY, objects=[building(*["fire"] * covers)] * objects) == {"objects": "out_of_range"}


@pytest.mark.parametrize(
    ("setting", "proportional"),
    [
        ("coefficient_bounds: 0.5..2", True),
        ("factors: {long: {kind: range, allowed: 1..2, allowed_when: months > 12}}", True),
        ("minimum_premium: 100", False),
        ("final_rate_decimals: 2", False),
        ("factors: {size: {kind: formula, formula: 1 / total_sum}}", False),
        ("factors: {short: {role: term, kind: range, allowed: 1..2}}", False),
    ],
)
def test_a_tariff_knows_whether_its_premium_is_proportional(setting, proportional):
    tariff = tariff_from(f"term_rule: months\nrisks: {{fire: {{approved_rate: 1}}}}\n{setting}")
    assert tariff.is_proportional is proportional
