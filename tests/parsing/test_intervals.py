from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from office.intervals import Interval, Ranges
from office.parsing.conventions import Conventions
from office.parsing.errors import Unreadable
from office.parsing.intervals import read_band, read_cell, read_ranges, read_sum_ranges


@pytest.mark.parametrize("typed", ["1,90-2,00", "1,9 – 2,0", "от 1,9 до 2,0", "1.9..2", "[1,9; 2]", "1.9 to 2"])
def test_a_cell_may_hold_a_range(typed):
    assert read_cell(typed) == Interval(Decimal("1.9"), Decimal(2))


@pytest.mark.parametrize("typed", ["0,94", Decimal("0.94"), 0.94])
def test_a_cell_may_hold_one_value(typed):
    assert read_cell(typed).point == Decimal("0.94")


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("(1, 3]", "(1, 3]"),
        ("(1,5; 3]", "(1.5, 3]"),
        ("[251, ∞)", "[251, ∞)"),
        ("> 5", "(5, ∞)"),
        ("≤ 10", "(-∞, 10]"),
        ("Свыше 1 до 3 включительно", "(1, 3]"),
        ("251 и более", "[251, ∞)"),
        ("до 5 включительно", "(-∞, 5]"),
        ("менее 5", "(-∞, 5)"),
        ("не менее 5", "[5, ∞)"),
        ("от 1 до менее 3", "[1, 3)"),
        ("свыше 9 и менее 100", "(9, 100)"),
        ("51 000 – 100 000", "51000..100000"),
        ("from 51,000 to 100,000 inclusive", "51000..100000"),
        ("−5–−1", "-5..-1"),
        ("10-5", "10..5"),
    ],
)
def test_a_band_is_read_from_signs_or_words(typed, stored):
    assert str(read_band(typed)) == stored


def test_a_comma_before_three_digits_needs_words_or_conventions():
    assert str(read_band("0–50,000", Conventions("."))) == "0..50000"
    assert str(read_band("0–50,000", Conventions(","))) == "0..50.000"
    with pytest.raises(Unreadable, match="ambiguous"):
        read_band("0–50,000")


@pytest.mark.parametrize("reader", [read_band, read_cell])
@pytest.mark.parametrize("typed", [date(2027, 10, 5), "05.окт", "10-May", "05.10.2027"])
def test_a_band_that_became_a_date_is_refused_as_such(reader, typed):
    with pytest.raises(Unreadable, match=r"Excel turn.*date"):
        reader(typed)


@pytest.mark.parametrize("typed", ["> 5", "(1; 3]", "a lot", "94%", "1-2-3", ""])
def test_a_cell_takes_nothing_but_a_value_or_a_closed_range(typed):
    with pytest.raises(Unreadable):
        read_cell(typed)


@pytest.mark.parametrize("typed", ["0,1–0,99; 1,01–5", "0,1-0,99 или 1,01-5", "0.1..0.99 or 1.01..5"])
def test_ranges_are_joined_by_semicolons_or_by_or(typed):
    assert read_ranges(typed) == Ranges.parse("0.1..0.99; 1.01..5")


EDGES = st.none() | st.integers(0, 4).flatmap(lambda places: st.decimals(-2000, 10**7, places=places))


@settings(derandomize=True, deadline=None, max_examples=200)
@given(EDGES, EDGES, st.booleans(), st.booleans())
def test_whatever_a_band_prints_reads_back(low, high, includes_low, includes_high):
    band = Interval(low, high, includes_low or low is None, includes_high or high is None)
    assert read_band(str(band)) == band
    for language, mark in (("ru", ","), ("en", ".")):
        assert read_band(band.in_language(language), Conventions(mark)) == band
        assert read_band(band.in_words().in_language(language), Conventions(mark)) == band


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("0", "0"), ("-0.05", "-0.05"), ("-0.1..0.2", "-0.1..0.2"), ("−0,1 – −0,05", "-0.1..-0.05"), ("-1-0", "-1..0")],
)
def test_a_cell_may_be_zero_or_negative(typed, stored):
    cell = read_cell(typed)
    assert str(cell) == str(read_ranges(typed)) == stored
    assert read_cell(cell.in_language("ru")) == read_cell(cell.in_language("en")) == Interval.parse(stored)


def test_a_band_may_end_in_inf():
    assert read_band("(0, inf)") == Interval(Decimal(0), None, includes_low=False)
    assert read_band("5..inf") == Interval(Decimal(5), None)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("500000..5000000", "500000..5000000"),
        ("500 000 – 5 000 000", "500000..5000000"),
        ("30000; 50000", "30000; 50000"),
        ("2000000..inf", "2000000..inf"),
        ("от 500 000", "500000..inf"),
        ("30 000 или 2 000 000 и более", "30000; 2000000..inf"),
        (30000, "30000"),
    ],
)
def test_ranges_of_sums_are_stored_printed_and_read_back(typed, stored):
    sums = read_sum_ranges(typed)
    assert str(sums) == stored
    assert Ranges.parse(stored) == read_sum_ranges(stored) == sums
    for language, mark in (("ru", ","), ("en", ".")):
        assert read_sum_ranges(sums.in_language(language), Conventions(mark)) == sums


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("до 500 000", "neither a sum"), ("свыше 5", "neither a sum"), ("30,000", "ambiguous"), ("5%", "percentage")],
)
def test_a_doubtful_range_of_sums_is_refused(typed, cause):
    with pytest.raises(Unreadable, match=cause):
        read_sum_ranges(typed)


def test_only_sums_may_end_in_inf():
    with pytest.raises(Unreadable, match="neither a number nor a range"):
        read_ranges("1..inf")
