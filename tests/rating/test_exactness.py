"""Seeded comparisons of `price()` with plain fractions. The figures below are those of the published tariffs."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from office.faults import Refused
from tariffs.rating.pricing import price
from tariffs.rating.request import Cover, InsuredObject, QuoteRequest
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version
from tests.rating.reference import in_kopecks, months_of

ROUNDS = 400
YEAR = (date(2027, 1, 1), date(2027, 12, 31))
AUDITORS_TERMS = ["0.20", "0.30", "0.40", "0.50", "0.60", "0.70", "0.75", "0.80", "0.85", "0.90", "0.95", "1.00"]


def line(risk, amount, count=1):
    return InsuredObject([Cover(risk)], amount, count)


def figure(random, low, high):
    """Three decimals, with both ends of the range coming up often."""
    low, high = (int(Decimal(edge) * 1000) for edge in (low, high))
    return Decimal(random.choice([low, high, random.randint(low, high), random.randint(low, high)])).scaleb(-3)


def period(random, longest=1200):
    start = date(2027, 1, 1) + timedelta(random.randrange(800))
    return start, start + timedelta(random.randrange(longest))


def auditors(random):
    start, end = period(random)
    months, chosen = months_of(start, end), figure(random, "0.30", "0.95")
    term = Fraction(AUDITORS_TERMS[months - 1]) if months <= 12 else Fraction((end - start).days + 1, 365)
    request = QuoteRequest(start, end, [], coefficients={"limits": chosen})
    return request, "harm", Fraction("0.48") * term * Fraction(chosen)


def state_service(random):
    start, end = period(random)
    load = Decimal(random.choice(["0", "0.1", "0.7", "1", "5", "6"]))
    rate = Fraction("0.38933") * Fraction(months_of(start, end), 12) * 94 / (100 - Fraction(load))
    return QuoteRequest(start, end, [], load=load), "group_3", rate


def passengers(random):
    share, day = Decimal(random.randint(1, 30)).scaleb(-1), random.randint(1, 21)
    request = QuoteRequest(*YEAR, [], {"vehicle": "rail", "daily_benefit": share, "first_paid_day": day})
    return request, "incapacity_2", Fraction("0.0096") * Fraction(share) * 2 * Fraction(22 - day, 21)


def job_loss(random):
    age, scope, load = figure(random, "1", "10"), figure(random, "0.1", "10"), Decimal(random.randint(5, 90))
    rate = Fraction("6.368") * Fraction(age) * Fraction(scope) * 10 / (100 - Fraction(load))
    return QuoteRequest(*YEAR, [], coefficients={"age": age, "scope": scope}, load=load), "job_loss", min(rate, 95)


MAKERS = {
    "auditor-liability": auditors,
    "state-service": state_service,
    "passenger-accident": passengers,
    "job-loss-basic": job_loss,
}


@pytest.mark.parametrize("product", MAKERS)
def test_each_line_is_rounded_once_and_the_quote_is_their_sum(samples, product):
    tariff, random = tariff_of(current_version(product)), Random(product)
    for _ in range(ROUNDS):
        request, risk, rate = MAKERS[product](random)
        sums = [Decimal(random.randrange(10**8, 10 ** random.randint(9, 13))).scaleb(-2) for _ in range(3)]
        request.objects = [line(risk, amount, random.randint(1, 999)) for amount in sums]
        expected = [in_kopecks(Fraction(item.sum_insured) * item.count * rate / 100) for item in request.objects]
        calculation = price(tariff, request)
        assert [(cover.rate, cover.premium) for cover in calculation.covers] == [
            (rate, premium) for premium in expected
        ]
        assert (calculation.premium, calculation.average_rate) == (sum(expected), rate)


@pytest.mark.parametrize("product", MAKERS)
def test_exactly_half_a_kopeck_rounds_up_and_a_hair_less_rounds_down(samples, product):
    tariff, random, ties = tariff_of(current_version(product)), Random(product), 0
    for _ in range(ROUNDS):
        request, risk, rate = MAKERS[product](random)
        # A sum of k kopecks costs k · a / b kopecks. With b even, some k leaves any remainder that we like.
        a, b = (Fraction(rate) / 100).as_integer_ratio()
        if b % 2 or b > 10**12:
            continue
        ties += 1
        for remainder, carry in ((b // 2, 1), (b // 2 - 1, 0)):
            kopecks = remainder * pow(a, -1, b) % b + b * random.randint(1, 50)
            request.objects = [line(risk, Decimal(kopecks).scaleb(-2))]
            assert price(tariff, request).premium * 100 == kopecks * a // b + carry
    assert ties >= 40


@pytest.mark.parametrize(
    ("product", "others", "code", "edges"),
    [
        (
            "auditor-liability",
            {"franchise_kind": "unconditional"},
            "franchise_size",
            {"0": "1", "1E-20": "0.98", "1": "0.98", "1.00000000000000000001": "0.96", "9": "0.82", "9.01": "required"}
            | {"100": "out_of_range", "-0.01": "out_of_range"},
        ),
        (
            "job-loss-extended",
            {"franchise_kind": "conditional"},
            "franchise_size",
            {"5": "0.90", "5.001": "0.85", "10": "0.85", "10.001": "no_band", "14.999": "no_band", "15": "0.80"}
            | {"20": "0.80", "20.001": "0.75", "25": "0.75", "25.001": "required"},
        ),
        (
            "passenger-accident",
            {"vehicle": "tram"},
            "seats",
            {"9": "no_band", "10": "0.90", "50": "0.90", "51": "0.85", "150": "0.85", "151": "0.80", "251": "0.50"},
        ),
        (
            "passenger-accident",
            {"vehicle": "bus"},
            "trip_minutes",
            {"0": "no_band", "1": "0.94", "60": "0.94", "61": "1.27", "4320": "2.85", "4321": "4.68"},
        ),
    ],
)
def test_a_value_on_the_edge_of_a_band_falls_on_the_side_that_the_table_says(samples, product, others, code, edges):
    tariff = tariff_of(current_version(product))
    risk = next(iter(tariff.risks.values()))

    def outcome(value):
        try:
            request = QuoteRequest(*YEAR, [line(risk.code, Decimal(10**6))], {**others, code: Decimal(value)})
            return price(tariff, request).covers[0].rate / Fraction(risk.base_rate)
        except Refused as refusal:
            return " ".join(fault.code for fault in refusal.faults)

    assert {value: outcome(value) for value in edges} == {
        value: Fraction(result) if result[0].isdigit() else result for value, result in edges.items()
    }
