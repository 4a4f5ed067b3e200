"""Exchange rates: the one that is kept for today, and amounts turned into roubles."""

from decimal import Decimal
from fractions import Fraction

from django.utils import timezone

from office.text import round_half_up
from underwriting.quotes.models import ExchangeRate


def latest_rate(currency: str) -> ExchangeRate | None:
    """Return the kept rate that is in force today. One entered ahead waits for its day."""
    return ExchangeRate.objects.filter(currency=currency, day__lte=timezone.localdate()).order_by("day").last()


def in_roubles(amount: Decimal | Fraction, exchange_rate: Decimal) -> Decimal:
    """Convert an amount, rounding half up to the kopeck."""
    return round_half_up(Fraction(amount) * Fraction(exchange_rate), 2)
