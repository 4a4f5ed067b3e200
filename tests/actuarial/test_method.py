"""The expected values come from published rates, or from textbook formulas worked here another way."""

import random
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import product
from math import comb, erf, sqrt

import pytest

from office.text import round_half_up
from tariffs.actuarial.guarantee import binomial_at_most, exact_guarantee, has_few_claims
from tariffs.actuarial.method import derive_rates
from tariffs.actuarial.reconciliation import Verdict, reconcile, rounding_range
from tariffs.actuarial.statistics import PerilStatistics, RiskStatistics
from tariffs.actuarial.working import show_working, significant
from tests.conftest import cases


def peril(**figures):
    return PerilStatistics(**{name: v if name == "claims" else Decimal(v) for name, v in figures.items()})


def simple(q, r):
    return peril(probability=q, payout_ratio=r)


def risk(*perils, n=1000, alpha="1.645", load="30"):
    return RiskStatistics(perils, n, Decimal(alpha), Decimal(load))


def gross_in_decimals(pairs, n, alpha, load):
    """Tb for perils of unknown spread, from the total payout's mean and variance."""
    with localcontext(prec=50):
        mean = sum(n * q * r for q, r in pairs)
        deviation = sum(n * q * (1 - q) * r * r for q, r in pairs).sqrt()
        return (mean + Decimal("1.2") * Decimal(alpha) * deviation) / n * 100 / (1 - Decimal(load) / 100)


@pytest.mark.parametrize("case", cases("base-rates"), ids=lambda case: case["name"])
def test_each_reference_case_gives_its_rates_verdict_and_guarantee(case):
    given, expected = case["request"], case["expect"]
    statistics = risk(
        *(peril(**p) for p in given["perils"]), n=given["contracts"], alpha=given["quantile"], load=given["load"]
    )
    rates = derive_rates(statistics)
    for name in ("basic", "risk_loading", "net", "gross"):
        assert round_half_up(getattr(rates, name), 10) == Decimal(expected[name])
    if "verdict" in expected:
        assert reconcile(statistics, Decimal(given["printed_gross"])) == expected["verdict"]
    chance = exact_guarantee(statistics)
    assert (chance and str(round_half_up(chance, 4))) == expected.get("exact_guarantee")


@pytest.mark.parametrize("seed", range(20))
def test_a_pooled_rate_covers_the_mean_total_payout_and_its_deviations(seed):
    dice = random.Random(seed)
    pairs = [
        (Decimal(dice.randint(1, 200_000)) / 10**6, Decimal(dice.randint(1, 1500)) / 1000)
        for _ in range(dice.randint(1, 5))
    ]
    n = dice.randint(1, 10 ** dice.randint(1, 9))
    rates = derive_rates(risk(*(simple(*pair) for pair in pairs), n=n))
    assert round_half_up(rates.gross, 30) == round_half_up(gross_in_decimals(pairs, n, "1.645", "30"), 30)


def test_pooling_keeps_the_basic_part_and_lowers_the_loading():
    death, injury = simple("0.002", "1"), simple("0.02", "0.05")
    pooled, apart = derive_rates(risk(death, injury)), [derive_rates(risk(one)) for one in (death, injury)]
    assert pooled.basic == sum(rates.basic for rates in apart) == Fraction(3, 10)
    assert pooled.risk_loading < sum(rates.risk_loading for rates in apart)


def test_a_known_spread_gives_the_variance_of_all_outcomes_counted_out():
    # Three contracts. A claim pays 20 or 60 of a sum of 100 with equal chance: its mean is 40, its deviation 20.
    outcomes = {Fraction(0): Fraction(9, 10), Fraction(1, 5): Fraction(1, 20), Fraction(3, 5): Fraction(1, 20)}
    totals = [(a + b + c, outcomes[a] * outcomes[b] * outcomes[c]) for a, b, c in product(outcomes, repeat=3)]
    mean = sum(total * chance for total, chance in totals)
    variance = sum((total - mean) ** 2 * chance for total, chance in totals)

    known = peril(probability="0.1", mean_payout="40", mean_sum="100", payout_deviation="20")
    rates = derive_rates(risk(known, n=3, alpha="1"))
    assert rates.basic == 100 * mean / 3
    assert abs((rates.risk_loading * 3 / 100) ** 2 - variance) < Fraction(1, 10**50)


def test_a_rational_root_is_exact():
    # √((1 − 0.1) / (9 · 0.1)) = 1, so Tr = 1.2 · 10 · 2.
    assert derive_rates(risk(simple("0.1", "1"), n=9, alpha="2")).risk_loading == 24


@pytest.mark.parametrize(
    ("figures", "printed", "verdict"),
    [
        # By hand: q = 0.1, r = 0.5, n = 9, α = 2 and f = 0 give To = 5, Tr = 12 and Tb = 17.
        ({"probability": "0.1000", "payout_ratio": "0.500"}, "17.00", Verdict.MATCH),
        ({"probability": "0.1000", "payout_ratio": "0.500"}, "17.02", Verdict.ROUNDING),
        ({"probability": "0.1000", "payout_ratio": "0.500"}, "17.10", Verdict.MISMATCH),
        ({"probability": "0.1000", "payout_ratio": "0.50"}, "17.10", Verdict.ROUNDING),
        ({"claims": 1, "exposure": "10", "mean_payout": "50", "mean_sum": "100"}, "17.26", Verdict.ROUNDING),
        ({"claims": 1, "exposure": "10", "mean_payout": "50", "mean_sum": "100"}, "17.27", Verdict.MISMATCH),
        ({"claims": 1, "exposure": "10", "payout_ratio": "1"}, "34.0001", Verdict.MISMATCH),
        ({"claims": 5, "exposure": "10", "probability": "0.1", "payout_ratio": "1"}, "34", Verdict.MATCH),
    ],
)
def test_the_verdict_depends_on_the_digits_that_were_typed(figures, printed, verdict):
    assert reconcile(risk(peril(**figures), n=9, alpha="2", load="0"), Decimal(printed)) is verdict


@pytest.mark.parametrize("first_q", ["0.01", "0.45", "0.95"])
def test_the_reach_of_rounding_is_that_of_every_way_to_move_the_figures(first_q):
    typed = [Decimal(text) for text in (first_q, "0.9", "0.02", "0.3")]
    steps = [Decimal(text) for text in ("0.005", "0.05", "0.005", "0.05")]
    reached = []
    for ways in product((-1, 1), repeat=4):
        q1, r1, q2, r2 = (value + way * step for value, way, step in zip(typed, ways, steps, strict=True))
        reached.append(round_half_up(gross_in_decimals([(q1, r1), (q2, r2)], 2, "3", "30"), 6))
    statistics = risk(simple(*typed[:2]), simple(*typed[2:]), n=2, alpha="3")
    assert rounding_range(statistics, 6) == (min(reached), max(reached))


@pytest.mark.parametrize(("n", "q"), list(product((1, 2, 17, 300), ("0.00001", "0.03", "1/3", "0.5", "0.999"))))
def test_the_binomial_chance_equals_the_plain_sum(n, q):
    q = Fraction(q)
    for limit in {0, 1, n // 30, n // 3, n // 2, n - 1, n, n + 5}:
        plain_sum = sum(comb(n, k) * q**k * (1 - q) ** (n - k) for k in range(min(limit, n) + 1))
        assert abs(binomial_at_most(limit, n, q) - plain_sum) <= Fraction(1, 10**15)


def test_a_guarantee_on_a_half_rounds_up():
    assert exact_guarantee(risk(simple("0.00175", "1"), n=1)) == Fraction("0.99825")
    assert binomial_at_most(4, 5, Fraction(1, 2)) == Fraction(31, 32)


@pytest.mark.parametrize("q", ["0.5", "0.123456789012345678901234567", "0.99"])
def test_among_a_billion_contracts_the_guarantee_is_the_normal_one(q):
    normal = (1 + erf(1.2 * 1.645 / sqrt(2))) / 2
    assert float(exact_guarantee(risk(simple(q, "1"), n=10**9))) == pytest.approx(normal, abs=2e-5)


def test_a_pooled_risk_has_no_exact_guarantee():
    assert exact_guarantee(risk(simple("0.1", "1"), simple("0.1", "1"))) is None


def test_claims_are_few_below_ten_in_all_perils_together():
    assert has_few_claims(risk(simple("0.004", "1"), simple("0.006", "1"), n=999))
    assert not has_few_claims(risk(simple("0.004", "1"), simple("0.006", "1"), n=1000))


@pytest.mark.parametrize(
    ("value", "shown"),
    [(Fraction(1, 3), "0.333333"), (Fraction(2, 3 * 10**7), "0.0000000666667"), (12345678, "12345678"), (0, "0")],
)
def test_a_computed_value_is_shown_to_six_digits(value, shown):
    assert f"{significant(value):f}" == shown


def working(statistics, language):
    return [line.in_language(language) for line in show_working(statistics, derive_rates(statistics))]


def test_one_peril_is_worked_by_the_familiar_formula():
    statistics = risk(peril(claims=1, exposure="10", mean_payout="50", mean_sum="100"), n=9, alpha="2", load="15")
    assert working(statistics, "en") == [
        "q = M / N = 1 / 10 = 0.1",
        "r = Sb / S = 50 / 100 = 0.5",
        "To = 100 · r · q = 100 · 0.5 · 0.1 = 5%",
        "Tr = 1.2 · To · α · √((1 − q) / (n · q)) = 1.2 · 5 · 2 · √((1 − 0.1) / (9 · 0.1)) = 12%",
        "Tn = To + Tr = 5 + 12 = 17%",
        "Tb = Tn · 100 / (100 − f) = 17 · 100 / (100 − 15) = 20%",
    ]
    assert working(statistics, "ru")[3].startswith("Tр = 1,2 · Tо · α · √((1 − q) / (n · q)) = 1,2 · 5 · 2 ·")


def test_a_reader_with_a_calculator_reaches_each_line_of_a_pooled_working():
    known = peril(probability="0.02", mean_payout="60", mean_sum="200", payout_deviation="45")
    lines = working(risk(known, simple("0.004", "1.03"), n=900), "en")
    assert [line.split(" = ")[0] for line in lines] == ["r₁", "To", "v₁", "v₂", "μ", "Tr", "Tn", "Tb"]
    signs = str.maketrans({"·": "*", "−": "-", "²": "**2", "√": "sqrt"})
    for line in lines:
        *_, numbers, result = line.split(" = ")
        assert eval(numbers.translate(signs), {"sqrt": sqrt}) == pytest.approx(float(result.rstrip("%")), rel=2e-5)
