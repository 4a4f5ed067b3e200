import random
from calendar import monthrange
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest

from office.intervals import Ranges
from tariffs.rating.endorsements import Contract, Kind, allowed_kinds
from tariffs.rating.evidence import evidence_of
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.rating.terms import TermRule
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version
from tests.conftest import cases
from tests.endorsements.contracts import AUDIT, HIRING, INCREASE, STAFF, amounts, faults, priced

GROUP_RATES = {"group_1": Fraction("0.53974"), "group_2": Fraction("0.33571"), "group_4": Fraction("0.01278")}
TARIFFS = {}


@pytest.fixture(autouse=True)
def _compiled_samples(request, db):
    """Loaded once: nothing else here needs the database."""
    if not TARIFFS:
        request.getfixturevalue("samples")
        TARIFFS.update({each["product"]: tariff_of(current_version(each["product"])) for each in (AUDIT, STAFF)})


def tariff_for(request, **rules):
    tariff = TARIFFS[request["product"]]
    return replace(tariff, changes=replace(tariff.changes, **rules))


def contract_for(request, tariff=None, **rules):
    tariff = tariff or tariff_for(request, **rules)
    read = read_request(tariff, request)
    return Contract.as_issued(tariff, read, evidence_of(price(tariff, read)), read.start)


def ending(day):
    return {"kind": "termination", "effective": day}


def test_every_reference_case_comes_to_the_kopeck():
    for case in cases("endorsements"):
        assert amounts(contract_for(case["request"]), *case["changes"]) == case["expect"]


def test_a_second_increase_of_risk_is_charged_on_the_premium_as_first_issued():
    assert amounts(contract_for(AUDIT), INCREASE, INCREASE) == ["11520.00", "11520.00"]


def test_a_product_may_charge_only_the_excess_over_one():
    assert amounts(contract_for(AUDIT, charge_excess_only=True), INCREASE) == ["1920.00"]  # 48 000 × 0.2 × 73 / 365


@pytest.mark.parametrize(
    ("whole_only", "effective", "count", "amount"),
    [
        (False, "2027-07-15", 80, "-107948.00"),  # 5 months and 17 days count as 6
        (True, "2027-07-15", 80, "-89956.67"),  # … or as 5
        (True, "2027-07-01", 80, "-107948.00"),  # exactly 6
        (True, "2027-12-02", 80, "0.00"),
        (True, "2027-07-15", 120, "107948.00"),  # a surcharge still counts the started month
    ],
)
def test_a_product_may_refund_whole_months_only(whole_only, effective, count, amount):
    contract = contract_for(STAFF, refund_whole_months=whole_only)
    assert amounts(contract, {**HIRING, "effective": effective, "count": count}) == [amount]


def test_a_line_may_be_emptied_and_filled_again():
    indexation = {"kind": "indexation", "effective": "2027-07-01", "percent": "100"}
    found = amounts(contract_for(STAFF), {**HIRING, "count": 0}, indexation, {**HIRING, "count": 1})
    assert found == ["-539740.00", "83927.50", "10794.80"]  # the empty line's sum doubles at no charge


@pytest.mark.parametrize(
    ("keeps_load", "changes", "refund"),
    [
        (False, [ending("2027-01-01")], "-48000.00"),
        (False, [ending("2027-12-31")], "-131.51"),  # 48 000 / 365
        (True, [ending("2027-10-20")], "-4320.00"),  # 48 000 × 73 / 365 × 0.45
        (False, [INCREASE, ending("2027-10-20")], "-21120.00"),  # 9 600, and the whole surcharge
        (False, [INCREASE, ending("2027-12-22")], "-2893.15"),  # 48 000 × 10 / 365 + 11 520 × 10 / 73
    ],
)
def test_termination_refunds_each_amount_by_its_own_unexpired_days(keeps_load, changes, refund):
    assert amounts(contract_for(AUDIT, termination_keeps_load=keeps_load), *changes)[-1] == refund


def test_termination_keeps_the_load_that_the_quote_was_priced_at():
    contract = contract_for({**STAFF, "load": "0"}, termination_keeps_load=True)
    assert priced(contract, ending("2027-01-01")).after.total_premium == 0


def test_termination_never_charges_after_a_refund_that_counted_a_started_month():
    contract = contract_for({**STAFF, "lines": STAFF["lines"][:1]})
    emptied = {**HIRING, "effective": "2027-01-31", "count": 0}
    assert amounts(contract, emptied, ending("2027-02-01")) == ["-1079480.00", "0.00"]


@pytest.mark.parametrize(
    ("request_", "change", "expected"),
    [
        (AUDIT, {}, {"kind": "required", "effective": "required"}),
        (
            AUDIT,
            {**INCREASE, "kind": "gift", "effective": "2028-01-01"},
            {"kind": "unknown", "effective": "out_of_range"},
        ),
        (AUDIT, {**INCREASE, "kind": ["risk_increase"]}, {"kind": "invalid"}),
        (AUDIT, {**HIRING, "line": 7, "count": None}, {"kind": "not_applicable"}),
        (STAFF, INCREASE, {"kind": "not_applicable"}),
        (AUDIT, {**INCREASE, "effective": "2026-12-31"}, {"effective": "out_of_range"}),
        (
            AUDIT,
            {**INCREASE, "effective": "soon", "coefficient": "x"},
            {"effective": "invalid", "coefficient": "invalid"},
        ),
        (AUDIT, {**INCREASE, "coefficient": None}, {"coefficient": "required"}),
        (AUDIT, {**INCREASE, "coefficient": "1"}, {"coefficient": "out_of_range"}),
        (AUDIT, {**INCREASE, "coefficient": "1.5001"}, {"coefficient": "out_of_range"}),
        (AUDIT, {**INCREASE, "percent": "5", "count": None, "note": ""}, {"percent": "unknown", "note": "unknown"}),
        (AUDIT, {**INCREASE, "reason": "a\x00b", "after": "1.5"}, {"reason": "invalid", "after": "invalid"}),
        (STAFF, {**HIRING, "line": 2, "count": -1}, {"line": "out_of_range", "count": "out_of_range"}),
        (STAFF, {**HIRING, "line": -1, "count": "1.5"}, {"line": "out_of_range", "count": "invalid"}),
        (STAFF, {**HIRING, "line": None, "count": 10**9 + 1}, {"line": "required", "count": "out_of_range"}),
    ],
)
def test_every_fault_stands_at_its_field(request_, change, expected):
    assert faults(contract_for(request_), change) == expected


@pytest.mark.parametrize(
    ("value", "code"),
    [("0", "out_of_range"), ("1000000000000.01", "out_of_range"), ("1.0001", "invalid"), ("0.01", "out_of_range")],
)
def test_a_new_sum_is_one_that_could_be_quoted(value, code):
    change = {"kind": "sum_change", "effective": "2027-07-01", "line": 1, "sum_insured": value}
    assert faults(contract_for(STAFF), change) == {"sum_insured": code}


@pytest.mark.parametrize("percent", ["0", "-5", "100.01"])
def test_an_indexation_is_above_zero_and_at_most_a_hundred(percent):
    change = {"kind": "indexation", "effective": "2027-07-01", "percent": percent}
    assert faults(contract_for(STAFF), change) == {"percent": "out_of_range"}


def test_the_limits_on_sums_and_premiums_hold_after_an_endorsement():
    largest = contract_for({**STAFF, "lines": [{"risk": "group_1", "sum_insured": "1000000000000"}]})
    indexation = {"kind": "indexation", "effective": "2027-07-01", "percent": "0.01"}
    assert faults(largest, indexation) == {"percent": "out_of_range"}
    assert faults(largest, {**HIRING, "count": 10**9}) == {"count": "out_of_range"}
    # 10¹² × 100 000 × 0.48 % = 4.8 × 10¹⁴, and 1.5 times that again passes 10¹⁵.
    audit = contract_for({**AUDIT, "lines": [{"risk": "harm", "sum_insured": "1000000000000", "count": 100_000}]})
    assert faults(audit, {**INCREASE, "effective": "2027-01-01", "coefficient": "1.5"}) == {
        "coefficient": "out_of_range"
    }


def test_a_change_is_not_dated_before_the_last_one():
    contract = priced(contract_for(STAFF), HIRING).after
    assert faults(contract, {**HIRING, "effective": "2027-06-30"}) == {"effective": "out_of_range"}
    assert faults(contract, ending("2027-06-30")) == {"effective": "out_of_range"}


def test_a_product_that_allows_no_termination_refuses_it():
    assert faults(contract_for(AUDIT, allows_termination=False), ending("2027-06-30")) == {"kind": "not_applicable"}


@pytest.mark.parametrize("unfit", [{"cap": Decimal(50)}, {"term_rule": TermRule.NONE}])
def test_lines_change_only_where_there_is_an_annual_rate(unfit):
    assert allowed_kinds(replace(tariff_for(STAFF), operations=(), **unfit)) == [Kind.AMENDMENT, Kind.TERMINATION]


# The same rules once more, in plain fractions and by walking the calendar.


def kopecks(value):
    size = Fraction(floor(abs(value) * 100 + Fraction(1, 2)), 100)
    return size if value >= 0 else -size


def last_day_of_term(start, months):
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    length = monthrange(year, month + 1)[1]
    return date(year, month + 1, length) if start.day > length else date(year, month + 1, start.day) - timedelta(1)


def months_between(start, end, whole=False):
    months = next(m for m in range(1, 700) if last_day_of_term(start, m) >= end)
    return months - 1 if whole and last_day_of_term(start, months) > end else months


def roubles(chance):
    return Decimal(chance.randint(10**6, 10**9)) / 100


def some_day(chance, first, last):
    """Often one of the days at which months are counted wrongly."""
    day = first + timedelta(chance.randint(0, (last - first).days))
    edge = day.replace(day=chance.choice([1, monthrange(day.year, day.month)[1]]))
    return chance.choice([day, day, min(max(edge, first), last)])


def test_random_histories_equal_plain_fraction_arithmetic():
    chance, original = random.Random(4), tariff_for(STAFF)
    for _ in range(300):
        whole, excess, keeps = (chance.random() < 0.5 for _ in range(3))
        rules = replace(
            original.changes,
            kinds=(*original.changes.kinds, "risk_increase"),
            risk_increase_range=Ranges.parse("1..3"),
            refund_whole_months=whole,
            charge_excess_only=excess,
            termination_keeps_load=keeps,
        )
        day = start = some_day(chance, date(2027, 1, 1), date(2028, 12, 31))
        end = some_day(chance, start, start + timedelta(1200))
        load, adjustment = chance.choice(["0.9", "3", "5", "6"]), chance.choice(["0.37", "1", "2.15"])
        lines = [
            {"risk": chance.choice(list(GROUP_RATES)), "sum_insured": roubles(chance), "count": chance.randint(1, 9999)}
            for _ in range(chance.randint(1, 3))
        ]
        request = {"start": str(start), "end": str(end), "lines": lines, "load": load}
        contract = contract_for(
            {**request, "coefficients": {"adjustment": adjustment}}, replace(original, changes=rules)
        )
        annual = [GROUP_RATES[line["risk"]] * 94 / (100 - Fraction(load)) * Fraction(adjustment) for line in lines]
        state = [(Fraction(line["sum_insured"]), line["count"]) for line in lines]
        premium = sum(
            kopecks(s * n * rate * months_between(start, end) / 1200)
            for (s, n), rate in zip(state, annual, strict=True)
        )
        paid = [(start, premium)]
        for _ in range(chance.randint(0, 4)):
            day = some_day(chance, day, end)
            change, new = random_change(chance, state)
            expected = 0
            if change["kind"] == "risk_increase":
                share = Fraction((end - day).days + 1, (end - start).days + 1)
                expected = kopecks(premium * (Fraction(change["coefficient"]) - excess) * share)
            for (s0, n0), (s1, n1), rate in zip(state, new, annual, strict=True):
                growth = s1 * n1 - s0 * n0
                expected += kopecks(growth * rate * months_between(day, end, whole and growth < 0) / 1200)
            step = priced(contract, {**change, "effective": str(day)})
            assert step.amount == expected
            contract, state = step.after, new
            paid.append((day, expected))
        day = some_day(chance, day, end)
        left = sum(amount * Fraction((end - day).days + 1, (end - since).days + 1) for since, amount in paid)
        refund = kopecks(max(left, 0) * (1 - keeps * Fraction(load) / 100))
        ended = priced(contract, ending(str(day)))
        assert (ended.amount, ended.after.total_premium) == (-refund, sum(amount for _, amount in paid) - refund)


def random_change(chance, state):
    """A change, and the sums and counts that it leaves."""
    line, new = chance.randrange(len(state)), list(state)
    kind = chance.choice(["risk_increase", "sum_change", "count_change", "indexation"])
    if kind == "risk_increase":
        return {"kind": kind, "coefficient": Decimal(chance.randint(100, 300)) / 100}, new
    if kind == "indexation":
        percent = Decimal(chance.randint(1, 10_000)) / 100
        return {"kind": kind, "percent": percent}, [(kopecks(s * (1 + Fraction(percent) / 100)), n) for s, n in state]
    if kind == "sum_change":
        value = roubles(chance)
        new[line] = Fraction(value), state[line][1]
        return {"kind": kind, "line": line, "sum_insured": value}, new
    new[line] = state[line][0], chance.choice([0, chance.randint(1, 9999)])
    return {"kind": kind, "line": line, "count": new[line][1]}, new


def is_tie(value):
    return (value * 100).denominator == 2


def test_half_a_kopeck_of_a_line_rounds_away_from_zero_through_twelfths_and_a_load_factor():
    chance, tariff, annual = random.Random(5), tariff_for(STAFF), GROUP_RATES["group_1"] * 94 / 95
    lines = [{"risk": "group_1", "sum_insured": "500000000000"}]
    contract = contract_for({**STAFF, "lines": lines, "load": "5"}, tariff)
    ties = 0
    for months in range(1, 13):
        per_kopeck = annual * months / 1200
        for sign in (1, -1) if per_kopeck.denominator % 2 == 0 else ():
            growth = sign * (2 * chance.randint(0, 50) + 1) * per_kopeck.denominator // 2  # in kopecks
            exact = growth * per_kopeck / 100
            new_sum = 500_000_000_000 + Decimal(growth) / 100
            change = {"kind": "sum_change", "effective": f"2027-{13 - months:02}-01", "line": 0, "sum_insured": new_sum}
            assert is_tie(exact)
            assert priced(contract, change).amount == exact + Fraction(sign, 200)
            ties += 1
    assert ties == 24


def test_half_a_kopeck_rounds_away_from_zero_through_days():
    """In a leap year, 61 days left are a sixth, whose digits never end."""
    chance, tariff = random.Random(6), tariff_for(AUDIT, termination_keeps_load=False)
    for _ in range(50):
        premium = Decimal(12 * (2 * chance.randint(10**3, 10**7) + 1)) / 100
        lines = [{"risk": "harm", "sum_insured": premium * 100 / Decimal("0.48")}]
        contract = contract_for({**AUDIT, "start": "2028-01-01", "end": "2028-12-31", "lines": lines}, tariff)
        surcharge = Fraction(premium) * Fraction("1.25") / 6
        assert is_tie(surcharge)
        increase = {**INCREASE, "effective": "2028-11-01", "coefficient": "1.25"}
        assert priced(contract, increase).amount == surcharge + Fraction(1, 200)

        odd = Decimal(3 * (2 * chance.randint(10**3, 10**7) + 1)) / 100
        lines = [{"risk": "harm", "sum_insured": odd * 100 / Decimal("0.48")}]
        contract = contract_for({**AUDIT, "start": "2028-01-01", "end": "2028-12-31", "lines": lines}, tariff)
        assert is_tie(Fraction(odd) / 6)
        assert priced(contract, ending("2028-11-01")).amount == -Fraction(odd) / 6 - Fraction(1, 200)


def test_an_indexed_sum_on_half_a_kopeck_rounds_up():
    contract = contract_for({**STAFF, "lines": [{"risk": "group_1", "sum_insured": "1000000.10"}]})
    indexed = priced(contract, {"kind": "indexation", "effective": "2027-07-01", "percent": "5"})
    assert indexed.after.lines[0].sum_insured == Decimal("1050000.11")  # from 1 050 000.105
