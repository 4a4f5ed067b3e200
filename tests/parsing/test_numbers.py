from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from office.faults import Code
from office.parsing.cells import BrokenCell, PercentCell
from office.parsing.conventions import API, TYPED_IN_RUSSIAN, UNSETTLED, Conventions
from office.parsing.errors import Unreadable
from office.parsing.money import read_money
from office.parsing.numbers import read_decimal, read_percent, read_probability, read_quantity, read_whole
from office.text import format_number

READERS = (read_decimal, read_quantity, read_percent, read_probability, read_money, read_whole)


@pytest.mark.parametrize(
    "typed",
    [
        "1 000 000,50",
        "1\u00a0000\u00a0000,50",
        "1\u202f000\u202f000,50",
        "1000000.5",
        "1,000,000.50",
        "1.000.000,50",
        " 1 000 000,50 ₽ ",
        "1 000 000,500",
        Decimal("1.0000005E+6"),
    ],
)
def test_a_sum_is_read_with_any_usual_separators(typed):
    assert read_money(typed) == Decimal("1000000.50")


@pytest.mark.parametrize("typed", ["500 000 ₽", "500 000 руб.", "500000р.", "500000 RUB", "₽500000", 500000])
def test_the_currency_may_stand_beside_a_sum(typed):
    assert read_money(typed) == 500000


@pytest.mark.parametrize("typed", ["1,05", "1.05", "1,050", "1.050", "+1,05"])
@pytest.mark.parametrize("conventions", [UNSETTLED, API, Conventions("."), Conventions(",")])
def test_a_lone_mark_in_a_coefficient_is_always_decimal(typed, conventions):
    assert read_decimal(typed, conventions) == Decimal("1.05")


def test_typed_digits_are_kept():
    assert str(read_decimal("0,470")) == "0.470"


@pytest.mark.parametrize("typed", ["2,5", "2,5 %", "2.5%", PercentCell(Decimal("2.5")), Decimal("2.5")])
def test_a_percentage_is_the_number_that_is_shown(typed):
    assert read_percent(typed) == Decimal("2.5")


@pytest.mark.parametrize("reader", [read_money, read_whole])
@pytest.mark.parametrize("typed", ["50,000", "50.000"])
@pytest.mark.parametrize("conventions", [UNSETTLED, TYPED_IN_RUSSIAN])
def test_three_digits_after_a_lone_mark_are_ambiguous(reader, typed, conventions):
    with pytest.raises(Unreadable, match=r"ambiguous.*Write 50000 or 50\."):
        reader(typed, conventions)


@pytest.mark.parametrize("reader", [read_money, read_whole, read_quantity])
@pytest.mark.parametrize(
    ("typed", "mark", "expected"),
    [("50,000", ".", 50000), ("50,000", ",", 50), ("50.000", ".", 50), ("50.000", ",", 50000)],
)
def test_a_known_decimal_mark_settles_them(reader, typed, mark, expected):
    assert reader(typed, Conventions(mark)) == expected


def test_the_api_takes_a_dot_as_decimal_but_does_not_guess_at_a_comma():
    assert read_money("50.000", API) == 50
    with pytest.raises(Unreadable, match="ambiguous"):
        read_money("50,000", API)


def test_binary_noise_is_dropped_from_a_float():
    assert str(read_decimal(0.57999999999999996)) == "0.58"
    assert read_money(0.1 + 0.2) == Decimal("0.3")
    assert read_whole(50.0) == read_whole("50.0") == 50


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,5 м", "abbreviated"),
        ("1e999999", "abbreviated"),
        ("1,23E+11", "abbreviated"),
        ("NaN", "not a number"),
        (Decimal("NaN"), "not a number"),
        (float("inf"), "not a number"),
        ("1 00", "not a number"),
        ("1,00,000", "not a number"),
        ("1_000", "not a number"),
        ("١٢٣", "not a number"),
        ("$500", "is in USD, but a sum in RUB"),
        ("", "not a number"),
        (True, "not a number"),
        ([1], "not a number"),
        ("1000,005", "fraction of a kopeck"),
        ("5%", "percentage"),
        ("#DIV/0!", "spreadsheet error"),
        (BrokenCell("#N/A"), "spreadsheet error"),
        (BrokenCell("=A1*2"), "no saved value"),
        (date(2027, 10, 5), "Excel turns"),
    ],
)
def test_a_refusal_names_its_cause(typed, cause):
    with pytest.raises(Unreadable, match=cause) as refusal:
        read_money(typed)
    assert refusal.value.code == Code.INVALID


@pytest.mark.parametrize(
    "value", ["1" * 31, "1" * 100_000, Decimal("1e999999"), Decimal("1e-999999"), 10**5000], ids=range(5)
)
@pytest.mark.parametrize("reader", READERS)
def test_too_many_digits_are_out_of_range_and_are_not_repeated_back(reader, value):
    with pytest.raises(Unreadable, match="more than 30 digits") as refusal:
        reader(value)
    assert refusal.value.code == Code.OUT_OF_RANGE
    assert len(str(refusal.value)) < 100


def test_thirty_digits_are_read_exactly():
    assert read_probability("1." + "1" * 29 + "%") == Decimal("0.01" + "1" * 29)


def test_a_probability_is_a_share_or_a_percentage_but_never_a_bare_3():
    assert read_probability("0,03") == read_probability("3%") == Decimal("0.03")
    with pytest.raises(Unreadable, match="not a probability"):
        read_probability("3")


def test_a_fraction_is_not_a_whole_number():
    with pytest.raises(Unreadable, match="not a whole number"):
        read_whole("2,5")


@settings(derandomize=True, deadline=None)
@given(st.decimals(0, 10**12, places=2), st.sampled_from(["ru", "en"]))
def test_a_printed_sum_reads_back(amount, language):
    assert read_money(format_number(amount, language)) == amount


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("0123456789 .,-+%eE₽р\u00a0\x00²", max_size=12) | st.floats() | st.decimals())
def test_anything_is_either_read_or_cleanly_refused(value):
    for reader in READERS:
        try:
            assert Decimal(reader(value)).is_finite()
        except Unreadable as refusal:
            assert refusal.message.in_language("ru").endswith(".")  # noqa: PT017
