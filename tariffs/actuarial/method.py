"""Methodology No. 1: from a risk's statistics to its gross rate, in per cent of the sum insured."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt

from tariffs.actuarial.statistics import PerilStatistics, RiskStatistics

UNKNOWN_SPREAD = Fraction(12, 10)
_ROOT_SCALE = 10**60


@dataclass(frozen=True, slots=True)
class Rates:
    """Every stage of a base rate, unrounded."""

    basic: Fraction  # To
    variation: Fraction  # μ
    risk_loading: Fraction  # Tr
    net: Fraction  # Tn
    gross: Fraction  # Tb


def derive_rates(risk: RiskStatistics) -> Rates:
    """Derive the rates from the statistics. One formula serves one peril and many. Nothing is rounded on the way."""
    n, alpha = risk.contracts, Fraction(risk.quantile)
    expected_payout = sum((peril.r * peril.q for peril in risk.perils), Fraction())
    total_variance = sum((variance(peril, n) for peril in risk.perils), Fraction())

    basic = 100 * expected_payout
    variation = square_root(total_variance) / (n * expected_payout)
    risk_loading = basic * alpha * variation
    net = basic + risk_loading
    return Rates(basic, variation, risk_loading, net, gross_rate(net, risk.load))


def gross_rate(net: Fraction, load: Decimal) -> Fraction:
    """Compute Tb = Tn · 100 / (100 − f)."""
    return net * 100 / (100 - Fraction(load))


def variance(peril: PerilStatistics, n: int) -> Fraction:
    """Compute v, the variance of a peril's payouts over n contracts, in squared sums insured."""
    q, r, spread = peril.q, peril.r, peril.spread
    if spread is None:
        return UNKNOWN_SPREAD**2 * n * r**2 * q * (1 - q)
    return n * q * (r**2 * (1 - q) + spread**2)


def square_root(value: Fraction) -> Fraction:
    """Take a square root: exact where it is rational, and right to 60 decimals otherwise."""
    scaled_root = isqrt(value.numerator * value.denominator * _ROOT_SCALE**2)
    return Fraction(scaled_root, value.denominator * _ROOT_SCALE)


def _quantiles(*pairs: tuple[str, str]) -> dict[Decimal, Decimal]:
    return {Decimal(guarantee): Decimal(quantile) for guarantee, quantile in pairs}


# α by γ. Insurers use both tables, and they give different rates.
QUANTILE_TABLES = {
    "classic": _quantiles(("0.84", "1.0"), ("0.9", "1.3"), ("0.95", "1.645"), ("0.98", "2.0"), ("0.9986", "3.0")),
    "normal": _quantiles(
        ("0.85", "1.0364"), ("0.9", "1.2816"), ("0.95", "1.6449"), ("0.98", "2.0537"), ("0.9986", "3.0")
    ),
}
