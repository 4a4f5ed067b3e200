from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from office.text import Counted, Message, Money, Percent, Price, Text, in_language, plain, round_half_up


@pytest.mark.parametrize(
    ("value", "rounded"),
    [
        (Decimal("0.005"), "0.01"),
        (Decimal("0.025"), "0.03"),
        (Decimal("-0.025"), "-0.03"),
        (Fraction(1, 200) - Fraction(1, 10**60), "0.00"),
        (Fraction(-1, 1000), "0.00"),
        (Decimal("1234567890123456789012345678.905"), "1234567890123456789012345678.91"),
    ],
)
def test_halves_round_away_from_zero_at_any_size(value, rounded):
    assert str(round_half_up(value, 2)) == rounded


@pytest.mark.parametrize(
    ("value", "russian", "english"),
    [
        (Money(Decimal("1234567.89")), "1 234 567,89 ₽", "1,234,567.89 ₽"),
        (Money(Decimal("12.5"), "USD"), "12,50 $", "12.50 $"),
        (Money(7, "EUR"), "7,00 €", "7.00 €"),
        (Money(7, "CNY"), "7,00 CNY", "7.00 CNY"),
        (Price(Decimal("0.6750"), "EUR"), "0,675 €", "0.675 €"),
        (Price(Decimal("1500.000")), "1 500,00 ₽", "1,500.00 ₽"),
        (Price(Fraction(1, 3), "USD"), "0,3333333333 $", "0.3333333333 $"),
        (Money(-5), "−5,00 ₽", "−5.00 ₽"),
        (Percent(Decimal("0.480")), "0,480 %", "0.480%"),
        (Fraction(7, 12), "7/12", "7/12"),
        (Fraction(3, 8), "0,375", "0.375"),
        (date(2027, 2, 1), "01.02.2027", "1 Feb 2027"),
        (Text("Пробег"), "Пробег", "Пробег"),
        (Counted("{count} day", "{count} days", 21), "21 день", "21 days"),
        (Counted("{count} day", "{count} days", 112), "112 дней", "112 days"),
        (Message("“{name}”", name="{name} %s"), "«{name} %s»", "“{name} %s”"),
    ],
)
def test_a_value_is_written_as_each_language_writes_it(value, russian, english):
    assert [in_language(value, language).replace("\u00a0", " ") for language in ("ru", "en")] == [russian, english]


@pytest.mark.parametrize(
    ("value", "text"), [(Decimal("1E+3"), "1000"), (Decimal("1E-7"), "0.0000001"), (Fraction(2, 3), "0.6666666667")]
)
def test_programs_get_a_dot_and_no_exponent(value, text):
    assert plain(value) == text
