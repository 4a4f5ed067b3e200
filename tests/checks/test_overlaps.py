"""The search for overlapping and hidden rows, against trying every combination of facts."""

from decimal import Decimal
from itertools import product
from types import SimpleNamespace

from hypothesis import given, settings
from hypothesis import strategies as st

from office.intervals import Interval
from office.text import Text
from tariffs.models import Factor, TableRow
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.tables import heading_holds, store_heading
from tariffs.versions.checks.headings import HeadingChecks

KEYS = [
    Input("kind", Text("Вид"), InputType.CHOICE, choices={code: Text(code) for code in "abc"}),
    Input("seats", Text("Мест"), InputType.WHOLE),
    Input("mass", Text("Масса"), InputType.DECIMAL),
]
# Edges are 0 to 3, so these stand for every value, and for a missing one.
VALUES = {
    "kind": [None, *"abc"],
    "seats": [None, *range(-1, 5)],
    "mass": [None, *(Decimal(n) / 2 for n in range(-1, 8))],
}
EDGES = st.none() | st.integers(0, 3).map(Decimal)
BANDS = st.none() | st.builds(Interval, EDGES, EDGES, st.booleans(), st.booleans())
HEADINGS = {"kind": st.sampled_from(VALUES["kind"]), "seats": BANDS, "mass": BANDS}


@st.composite
def tables(draw):
    keys = draw(st.lists(st.sampled_from(KEYS), min_size=1, unique_by=lambda key: key.code))
    return keys, draw(st.lists(st.tuples(*(HEADINGS[key.code] for key in keys)), min_size=1, max_size=7))


def count_faulty_rows(keys, rows):
    points = list(product(*(VALUES[key.code] for key in keys)))
    held = [{point for point in points if all(map(heading_holds, row, point))} for row in rows]
    count = 0
    for at, row in enumerate(rows):
        is_hidden = held[at] and held[at] <= set().union(*held[:at])
        overlaps = None not in row and any(held[at] & held[other] for other in range(at) if None not in rows[other])
        count += bool(is_hidden or overlaps)
    return count


@settings(max_examples=300)
@given(tables())
def test_just_the_rows_that_overlap_or_are_hidden_are_found(table):
    keys, rows = table
    draft = SimpleNamespace(
        facts={key.code: key for key in keys}, condition=lambda source: None, risks_of=lambda part: []
    )
    lines = [TableRow(headings=list(map(store_heading, row))) for row in rows]
    checks = HeadingChecks(draft, Factor(row_keys=list(draft.facts)), keys, lines, rows)
    assert len(list(checks.overlaps())) == count_faulty_rows(keys, rows)
