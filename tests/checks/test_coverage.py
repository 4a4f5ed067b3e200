from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from office.coverage import gaps, overlaps
from office.intervals import Interval

EDGES = st.none() | st.integers(-4, 12).map(lambda halves: Decimal(halves) / 2)
BANDS = st.lists(st.builds(Interval, EDGES, EDGES, st.booleans(), st.booleans()), max_size=5)


@settings(max_examples=300)
@given(BANDS, st.booleans())
def test_gaps_and_overlaps_are_what_trying_every_value_finds(bands, whole):
    values = range(-4, 9) if whole else [Fraction(quarters, 4) for quarters in range(-16, 33)]
    holders = {value: sum(value in band for band in bands) for value in values}
    held = [value for value, count in holders.items() if count]

    def values_in(intervals):
        return {value for interval in intervals for value in values if value in interval}

    assert values_in(shared for _, _, shared in overlaps(bands, whole)) == {v for v in held if holders[v] > 1}
    assert values_in(gaps(bands, whole)) == {v for v in values if held and held[0] < v < held[-1] and not holders[v]}


def test_edges_of_thirty_digits_are_exact():
    edge = 10**29
    bands = [Interval(None, Decimal(edge)), Interval(Decimal(edge + 2), None)]
    assert [gap.point for gap in gaps(bands, whole=True)] == [edge + 1]
