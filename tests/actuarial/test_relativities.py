"""The joint fit against statsmodels' Poisson regression, and the test of chance against SciPy's distribution."""

from decimal import Decimal
from itertools import product
from math import exp
from random import Random

import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import poisson

from tariffs.actuarial.relativities import Indistinct, fit_relativities, one_way
from tariffs.actuarial.sufficiency import is_beyond_chance
from tariffs.actuarial.tallies import ROUBLE, YEAR, Portfolio, in_units


def portfolio_of(rows, cap=None):
    """Each row is its risk, its levels, its sum insured × exposure, and its payout."""
    portfolio = Portfolio(len(rows[0][1]), cap)
    for risk, levels, weight, payout in rows:
        tally = portfolio.claims_tally(int(payout > 0), in_units(Decimal(payout)), is_priced=False)
        tally.exposure, tally.insured = YEAR, weight * YEAR * ROUBLE
        portfolio.add(risk, None, levels, tally)
    return portfolio


@pytest.mark.parametrize(("seed", "correlation"), [(1, 0), (2, 0.5), (3, 0.9), (4, 0.98)])
def test_it_agrees_with_a_poisson_regression(seed, correlation):
    random, rows = Random(seed), []
    for _ in range(2000):
        first = random.randrange(4)
        second = first if random.random() < correlation else random.randrange(4)
        levels = (f"a{first}", f"b{second}", f"c{random.randrange(3)}")
        payout = random.randrange(1, 10**5) * (1 + first) if random.random() < 0.4 else 0
        rows.append((random.choice("xy"), levels, random.randrange(10**5, 10**7), payout))
    fit = fit_relativities(portfolio_of(rows))

    frame = pd.DataFrame(
        [(risk, *levels, weight, payout) for risk, levels, weight, payout in rows], columns=[*"rabcwp"]
    )
    bases = [frame.groupby(column).w.sum().idxmax() for column in "abc"]
    design = pd.get_dummies(frame[[*"rabc"]], prefix="", prefix_sep="", dtype=float).drop(columns=bases)
    found = sm.GLM(frame.p, design, sm.families.Poisson(), exposure=frame.w).fit(tol=1e-10).params
    ours = {name: float(value) for figures in (*fit.relativities, fit.rates) for name, value in figures.items()}
    assert ours == pytest.approx(
        dict.fromkeys(bases, 1) | {name: exp(value) for name, value in found.items()}, rel=1e-7
    )
    assert [fitted for _, fitted in fit.groups] == sorted(fitted for _, fitted in fit.groups)


def test_it_recovers_the_factors_that_one_way_figures_count_twice():
    # The young, at twice the rate, mostly live in the city, at one and a half times.
    cells = {
        ("old", "town"): (900, 9),
        ("old", "city"): (100, "1.5"),
        ("young", "town"): (100, 2),
        ("young", "city"): (400, 12),
    }
    portfolio = portfolio_of([("x", levels, weight, Decimal(paid)) for levels, (weight, paid) in cells.items()])
    assert round(one_way(portfolio.by_level[0])["young"], 2) * 100 == 267  # 14 / 500 against 10.5 / 1 000
    fit = fit_relativities(portfolio)
    ages, places = fit.relativities
    # The two small cells share a group.
    assert [round(float(actual) * 24.5 / 1500, 8) for actual, _ in fit.groups] == [0.01, 0.0175, 0.03]
    assert (round(ages["young"], 8), round(places["city"], 8)) == (2, Decimal("1.5"))


def test_a_level_with_no_payouts_gets_no_relativity_even_if_it_is_the_largest():
    fit = fit_relativities(portfolio_of([("x", ("a",), 900, 0), ("x", ("b",), 100, 5), ("x", ("c",), 50, 5)]))
    assert [round(fit.relativities[0].get(level, -1), 8) for level in "abc"] == [-1, 1, 2]


def test_a_capped_claim_counts_in_full_for_the_base_rate_alone():
    fit = fit_relativities(portfolio_of([("x", ("a",), 2000, 10), ("x", ("b",), 1000, 100)], cap=Decimal(10)))
    assert round(fit.relativities[0]["b"], 8) == 2
    assert float(fit.rates["x"]) == pytest.approx(10 / 2000 * 110 / 20)


@pytest.mark.parametrize(
    ("third", "named"),
    [
        (lambda a, b: a, [1, 3]),  # the same column again
        (lambda a, b: b // 2, [2, 3]),  # one lies within the other
        (lambda a, b: a + b, [1, 2, 3]),  # age, year of birth and year: no two of them are alike
    ],
)
def test_columns_that_cannot_be_told_apart_are_named(third, named):
    rows = [("x", (str(a), str(b), str(third(a, b))), 100, 1 + a * b) for a, b in product(range(4), repeat=2)]
    with pytest.raises(Indistinct) as error:
        fit_relativities(portfolio_of(rows))
    assert error.value.columns == named


@pytest.mark.parametrize("mean", ["0.03", "1", "4.7", "27.8", "1000", "20000000"])
def test_chance_is_judged_by_the_poisson_tails(mean):
    edges = [int(poisson.ppf(tail, float(mean))) for tail in (0.025, 0.975)]
    steps = (-9, 9) if float(mean) > 10**7 else (-1, 0, 1, 2)
    for claims in {max(edge + step, 0) for edge in edges for step in steps}:
        tail = min(poisson.cdf(claims, float(mean)), poisson.sf(claims - 1, float(mean)))
        assert is_beyond_chance(claims, Decimal(mean)) == (tail < 0.025), claims
