"""Exchange rates: the one that is kept for today, the one that a quote takes, and amounts turned into roubles."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from django.utils import timezone

from office.faults import Code
from office.text import ROUBLES, Message, round_half_up
from tariffs.rating.parsing import FieldReader, read_exchange_rate
from underwriting.quotes.models import ExchangeRate, Quote

EXCHANGE_RATE = "exchange_rate"


@dataclass(frozen=True, slots=True)
class Conversion:
    """How a quote's amounts are turned into roubles."""

    rate: Decimal  # roubles for one unit
    is_own: bool = False  # the user gave it, and it is not the kept one


def conversion_of(quote: Quote) -> Conversion:
    return Conversion(quote.exchange_rate, quote.own_exchange_rate)


def latest_rate(currency: str) -> ExchangeRate | None:
    """Return the kept rate that is in force today. One entered ahead waits for its day."""
    return ExchangeRate.objects.filter(currency=currency, day__lte=timezone.localdate()).order_by("day").last()


def in_roubles(amount: Decimal | Fraction, exchange_rate: Decimal) -> Decimal:
    """Convert an amount, rounding half up to the kopeck."""
    return round_half_up(Fraction(amount) * Fraction(exchange_rate), 2)


def read_conversion(reader: FieldReader, currency: str | None, given: object) -> Conversion | None:
    """Take the rate that a request gives, or else the kept one. None where that is faulty or the currency unknown."""
    faults_before = len(reader.faults)
    own = reader.read(EXCHANGE_RATE, given, read_exchange_rate)
    if currency is None or len(reader.faults) > faults_before:
        return None
    if currency == ROUBLES:
        if own not in (None, 1):
            reader.refuse(EXCHANGE_RATE, Code.NOT_APPLICABLE, Message("a quote in roubles needs none."))
        return Conversion(Decimal(1))
    kept = latest_rate(currency)
    if kept and own in (None, kept.rate):
        return Conversion(kept.rate)
    if own is not None:
        return Conversion(own, is_own=True)
    why = Message(
        "no rate of {currency} is kept. Give the roubles for one unit, or ask the administrator to enter the rate.",
        currency=currency,
    )
    reader.refuse(EXCHANGE_RATE, Code.REQUIRED, why)
    return None
