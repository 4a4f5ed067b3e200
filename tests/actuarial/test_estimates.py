from decimal import Decimal

import pytest

from office.faults import Refused
from office.text import Text
from tariffs.actuarial.estimates import (
    FrequencySeverity,
    Grade,
    estimate_bounds,
    estimate_daily_benefit,
    estimate_frequency,
    estimate_graded_payouts,
)


def grades(*pairs):
    return {number: Grade(Decimal(p), Decimal(share)) for number, (p, share) in enumerate(pairs, 1)}


def bounds(mean, best, worst, decimals=2):
    return estimate_bounds(*(FrequencySeverity(Decimal(q), Decimal(r)) for q, r in (mean, best, worst)), decimals)


def refused_figures(estimate):
    with pytest.raises(Refused) as caught:
        estimate()
    return [fault.field for fault in caught.value.faults]


def test_claims_and_exposure_are_kept_exact_and_clear_a_typed_probability():
    assert estimate_frequency(7, Decimal(300)).figures == {"probability": None, "claims": 7, "exposure": 300}


def test_graded_payouts_add_the_probabilities_and_weight_the_shares():
    estimate = estimate_graded_payouts(grades(("0.0001", "100"), ("0.0003", "75"), ("0.0006", "50")))
    # (0.0001 + 0.000225 + 0.0003) / 0.001
    assert (estimate.figures["probability"], estimate.figures["payout_ratio"]) == (Decimal("0.001"), Decimal("0.625"))
    assert "(0.0001 · 100% + 0.0003 · 75% + 0.0006 · 50%) / 0.001 = 0.625" in estimate.payout.in_language("en")


def test_half_a_per_cent_for_21_days_is_a_ratio_of_0_105_and_leaves_the_frequency_alone():
    figures = estimate_daily_benefit(Decimal("0.5"), Decimal(21)).figures
    assert figures == {
        "payout_ratio": Decimal("0.105"),
        "mean_payout": None,
        "mean_sum": None,
        "payout_deviation": None,
    }


def test_bounds_from_probabilities_alone_print_no_ratio_of_payouts():
    found = bounds(mean=("0.02", "1"), best=("0.01", "1"), worst=("0.05", "1"))
    assert found.derivation[1].in_language("en") == "Kmin = qmin / q = 0.01 / 0.02 = 0.50"


def test_the_bounds_multiply_the_two_ratios_and_round_half_up():
    found = bounds(mean=("0.02", "0.4"), best=("0.01", "0.3"), worst=("0.05", "0.5"))
    assert (str(found.lowest), str(found.highest)) == ("0.38", "3.13")  # 0.375 and 3.125
    assert (
        found.derivation[1].in_language("ru") == "Kmin = (qmin / q) · (rmin / r) = (0,01 / 0,02) · (0,3 / 0,4) = 0,38"
    )


@pytest.mark.parametrize(
    ("estimate", "figures"),
    [
        (lambda: estimate_frequency(-1, Decimal(0)), ["claims", "exposure"]),
        (lambda: estimate_frequency(0, Decimal(5)), ["claims"]),
        (lambda: estimate_frequency(5, Decimal(5)), ["claims"]),
        (lambda: estimate_graded_payouts(grades(("0.6", "0"), ("0.4", "50"))), ["share_1", "probability_2"]),
        (lambda: estimate_daily_benefit(Decimal(0), Decimal(-1)), ["daily_share", "days"]),
        (lambda: bounds(("0", "1"), ("0.1", "0"), ("0.2", "1")), ["q", "r_min"]),
        (lambda: bounds(("0.1", "1"), ("0.2", "1"), ("0.05", "1")), ["q_max"]),
        (lambda: bounds(("0.5", "1"), ("0.001", "1"), ("0.6", "1")), ["decimals"]),
    ],
)
def test_figures_that_give_no_estimate_are_all_named(estimate, figures):
    assert refused_figures(estimate) == figures


def test_a_new_derivation_replaces_the_old_one_of_its_kind_and_keeps_what_a_person_wrote():
    note = estimate_frequency(1, Decimal(10)).added_to_note(Text("Журнал убытков.", "The claims journal."))
    note = estimate_daily_benefit(Decimal(1), Decimal(10)).added_to_note(note)
    note = estimate_frequency(3, Decimal(10)).added_to_note(note)
    first, payout, frequency = note.en.splitlines()
    assert first == "The claims journal."
    assert payout.endswith("1% · 10 = 0.1.")
    assert frequency.endswith("3 / 10 = 0.3.")
    assert note.ru.startswith("Журнал убытков.\nОценка выплаты:")
    assert note.ru.count("Оценка вероятности:") == 1
