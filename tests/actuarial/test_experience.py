"""The expected values are worked by hand, or counted day by day and with the `statistics` module."""

import random
import statistics
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from office.faults import Refused
from tariffs.actuarial.experience import estimate_from_experience
from tariffs.actuarial.registers import Claim, Cover, Mismatch, Observation
from tariffs.actuarial.segments import bounds_of_segments, compare_segments
from tariffs.actuarial.study import Remark, Study

FIRST, LAST, JUNE = date(2023, 1, 1), date(2023, 12, 31), date(2023, 6, 15)
YEAR = Observation(FIRST, LAST)
PERILS = {"fire": [set()], "theft": [set()], "life": [{"death"}, {"injury"}]}


def cover(contract="1", risk="fire", start=FIRST, end=LAST, sum_insured=1000, insured=1, segment=""):
    return Cover(0, contract, risk, start, end, Decimal(sum_insured), insured, segment)


def claim(contract="1", amount=100, day=JUNE, **more):
    return Claim(0, contract, day, Decimal(amount), **more)


def study(covers, claims=(), observation=YEAR):
    studied = Study(observation, PERILS)
    numbered = [row._replace(row=number) for number, row in enumerate(claims)]
    remarks = [remark for _, remark in studied.run(iter(covers), numbered)]
    return studied.risks, remarks


@pytest.mark.parametrize("seed", range(5))
def test_random_registers_agree_with_a_count_day_by_day(seed):
    dice = random.Random(seed)
    covers, claims = [], []
    for number in map(str, range(60)):
        start = FIRST + timedelta(dice.randint(-400, 400))
        days = dice.randint(0, 800)
        amount = Decimal(dice.randint(10**5, 10**9)) / 100
        covers.append(cover(number, "fire", start, start + timedelta(days), amount, dice.randint(1, 5)))
        claims.append(claim(number, Decimal(dice.randint(1, 10**5)) / 100, start + timedelta(dice.randint(0, days))))
    each_day = [FIRST + timedelta(day) for day in range(365)]
    sums = [
        Fraction(c.sum_insured) for day in each_day for c in covers if c.start <= day <= c.end for _ in range(c.insured)
    ]
    payouts = [Fraction(c.amount) for c in claims if c.day.year == 2023]

    seen = study(covers, claims)[0]["fire"].total
    assert (seen.exposure, seen.q) == (Fraction(len(sums), 365), Fraction(365 * len(payouts), len(sums)))
    assert (seen.mean_sum, seen.mean_payout) == (statistics.mean(sums), statistics.mean(payouts))
    assert abs(seen.deviation**2 - statistics.variance(payouts)) < Fraction(1, 10**50)
    assert seen.frequency_severity.q * seen.frequency_severity.r == sum(payouts) / (sum(sums) / 365)


@pytest.mark.parametrize(
    ("start", "end", "days"),
    [
        (date(2022, 1, 1), date(2022, 12, 31), 0),
        (date(2022, 1, 2), FIRST, 1),
        (LAST, date(2030, 1, 1), 1),
        (date(2020, 1, 1), date(2030, 1, 1), 365),
        (JUNE, JUNE - timedelta(30), 0),  # ended before it began
    ],
)
def test_only_the_days_inside_the_period_are_exposure(start, end, days):
    assert study([cover(start=start, end=end, insured=3)])[0]["fire"].total.exposure == Fraction(3 * days, 365)


def test_a_trip_counts_whole_with_its_claims_if_it_starts_in_the_period():
    late, early = (
        cover("1", start=LAST, end=date(2024, 1, 2), insured=40),
        cover("2", start=date(2022, 12, 31), end=FIRST),
    )
    claims = [claim("1", day=date(2024, 1, 1)), claim("2", day=FIRST)]
    risks, remarks = study([late, early], claims, Observation(FIRST, LAST, by_contract=True))
    assert (risks["fire"].total.q, remarks) == (Fraction(1, 40), [Remark.OUTSIDE_PERIOD])


@pytest.mark.parametrize(
    ("row", "remark", "counted"),
    [
        (claim("9"), Mismatch.NO_CONTRACT, 0),
        (claim("9", day=date(2022, 6, 1)), Remark.OUTSIDE_PERIOD, 0),
        (claim(risk="theft"), Mismatch.RISK_NOT_COVERED, 0),
        (claim(day=JUNE + timedelta(1)), Mismatch.OUTSIDE_TERM, 0),
        (claim("2"), Mismatch.RISK_UNCLEAR, 0),
        (claim(amount=0), Remark.NOTHING_PAID, 0),
        (claim(amount=-5), Remark.NEGATIVE, 0),
        (claim(amount="1000.01"), Remark.ABOVE_SUM, 1),
        (claim("3"), Remark.SEGMENT_UNCLEAR, 1),
        (claim("3", segment="south"), None, 1),
        (claim("2", risk="fire"), None, 1),
        (claim(amount=1000), None, 1),
    ],
)
def test_each_claim_is_counted_or_has_its_reason(row, remark, counted):
    covers = [
        cover(end=JUNE),
        cover("2"),
        cover("2", "theft"),
        cover("3", segment="north"),
        cover("3", segment="south"),
    ]
    risks, remarks = study(covers, [row])
    assert (remarks, risks["fire"].total.claims) == ([remark] if remark else [], counted)


def test_payments_of_one_claim_are_one_payout_and_a_reversal_can_cancel_it():
    rows = [claim(amount=a, number=n) for n, a in [("A", 100), ("B", 50), ("A", 200), ("B", -50), ("", 100), ("", 200)]]
    risks, remarks = study([cover(insured=100)], rows)
    seen = risks["fire"].total
    assert (seen.claims, seen.mean_payout, seen.deviation, remarks) == (3, 200, 100, [Remark.NOTHING_PAID])


def test_the_perils_of_a_pooled_risk_share_its_exposure_and_split_its_claims():
    rows = [claim(amount=1000, peril="death"), claim(peril="injury"), claim(peril="injury"), claim(peril="flu")]
    risks, remarks = study([cover(risk="life", insured=100)], rows)
    assert [(peril.q, peril.mean_payout) for peril in risks["life"].perils] == [
        (Fraction(1, 100), 1000),
        (Fraction(2, 100), 100),
    ]
    assert (risks["life"].claims_without_peril, remarks) == (1, [Remark.PERIL_UNCLEAR])


def test_one_claim_gives_no_deviation_and_means_keep_their_kopecks_in_thousands():
    seen = study([cover(sum_insured="850000.55", insured=7)], [claim(amount="145000.01")])[0]["fire"].total
    figures = estimate_from_experience(seen, YEAR, roubles_in_unit=1000).figures
    assert (figures["mean_sum"], figures["mean_payout"]) == (Decimal("850.00055"), Decimal("145.00001"))
    assert (figures["claims"], figures["exposure"], figures["payout_deviation"]) == (1, 7, None)


def segments_of(*cells):
    """A cell is a risk, a segment, its insured, its claims and their size. Every sum insured is 1 000."""
    covers = [cover(str(at), risk, insured=n, segment=name) for at, (risk, name, n, _, _) in enumerate(cells)]
    claims = [claim(str(at), size) for at, (*_, count, size) in enumerate(cells) for _ in range(count)]
    return compare_segments([seen.segments for seen in study(covers, claims)[0].values()], YEAR.unit)


def test_a_segments_relativity_is_its_q_and_r_over_the_portfolios():
    # The portfolio: q = 40 / 1 000 and r = 7 000 / 40 / 1 000 = 0.175.
    north, south = segments_of(("fire", "south", 250, 30, 200), ("fire", "north", 750, 10, 100))
    assert (south.frequency_ratio, south.payout_ratio, south.relativity) == (3, Fraction(8, 7), Fraction(24, 7))
    bounds = bounds_of_segments([north, south], YEAR, fewest_claims=10, decimals=3)
    assert (bounds.lowest, bounds.highest) == (Decimal("0.190"), Decimal("3.429"))  # 4/21 and 24/7
    assert bounds.derivation[2].in_language("en").endswith("(0.12 / 0.04) · (0.2 / 0.175) = 3.429")


def test_a_segment_is_not_charged_for_holding_more_of_the_costlier_risk():
    segments = segments_of(
        ("fire", "north", 900, 9, 100),
        ("theft", "north", 100, 10, 500),
        ("fire", "south", 100, 1, 100),
        ("theft", "south", 300, 30, 500),
    )
    assert [segment.relativity for segment in segments] == [1, 1]


def test_thin_and_unnamed_segments_set_no_bound():
    cells = [
        ("fire", "a", 100, 0, 0),
        ("fire", "b", 100, 10, 100),
        ("fire", "c", 100, 20, 100),
        ("fire", "d", 1, 1, 1000),
    ]
    segments = segments_of(*cells, ("fire", "", 99, 40, 100), ("theft", "e", 5, 0, 0))
    bounds = bounds_of_segments(segments, YEAR, fewest_claims=10, decimals=2)
    assert (bounds.lowest, bounds.highest) == (Decimal("0.5"), 1)  # 10 and 20 a head, against 8 000 / 400
    with pytest.raises(Refused):
        bounds_of_segments(segments, YEAR, fewest_claims=11, decimals=2)
