from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from tests.conftest import client_for
from underwriting.quotes.exchange import latest_rate
from underwriting.quotes.models import ExchangeRate

ADMIN = "/admin/quotes/exchangerate/"


def keep(rate, days_ago=0, currency="EUR"):
    day = timezone.localdate() - timedelta(days=days_ago)
    return ExchangeRate.objects.create(currency=currency, day=day, rate=Decimal(rate))


def test_the_latest_rate_is_that_of_the_latest_day_that_has_come(db):
    keep("91", days_ago=1)
    keep("90", days_ago=5)
    keep("99", days_ago=-1)
    keep("80", currency="USD")
    assert latest_rate("EUR").rate == 91
    assert latest_rate("CNY") is None


def test_an_administrator_keeps_rates_and_their_history(make_user):
    client = client_for(make_user("admin"), "ru")
    client.post(f"{ADMIN}add/", {"currency": "eur", "day": "01.02.2026", "rate": "92,4510"})
    kept = ExchangeRate.objects.get()
    assert (kept.currency, str(kept.day), str(kept.rate)) == ("EUR", "2026-02-01", "92.4510")
    client.post(f"{ADMIN}{kept.pk}/change/", {"currency": "EUR", "day": "01.02.2026", "rate": "93"})
    assert [(str(old.rate), old.history_user.username) for old in kept.history.all()] == [
        ("93", "admin"),
        ("92.4510", "admin"),
    ]
    assert "92,4510" in client.get(f"{ADMIN}{kept.pk}/history/").text


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ({"currency": "RUB"}, "Roubles need no exchange rate"),
        ({"currency": "ЕВР"}, "three Latin letters"),
        ({"rate": "0"}, "greater than or equal to"),
        ({"currency": "EUR"}, "already has a rate for this day"),
    ],
)
def test_a_faulty_rate_is_explained(make_user, typed, complaint):
    data = {"currency": "USD", "day": keep("90").day.isoformat(), "rate": "80"} | typed
    assert complaint in client_for(make_user("admin")).post(f"{ADMIN}add/", data).text
    assert ExchangeRate.objects.count() == 1
