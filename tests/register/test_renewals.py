from datetime import date
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from office.text import in_language
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tests.conftest import client_for
from tests.quotes.making import draft, entry
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.register.renewals import Priced, explain_change

NEXT_YEAR = {"start": "2091-01-01", "end": "2091-12-31"}


def hives(**counts):
    return [{"risk": risk, "sum_insured": "1000", "count": count} for risk, count in counts.items()]


def priced(**request):
    validated = entry(**request)
    return Priced(validated.calculation.tariff, validated.evidence)


def explained(old, new):
    parts = explain_change(priced(**old), priced(**NEXT_YEAR | new))
    return [(in_language(part.label, "en"), str(part.change)) for part in parts]


@pytest.fixture
def new_tariff(apiary):
    """From 2091 frost costs 20 % in place of 14.93 %, and the cap is 12 % in place of 60 %."""
    version = copy_to_draft(apiary)
    version.risks.filter(code="frost").update(approved_rate=Decimal(20), rate_note_ru="Приказ")
    version.cap = Decimal(12)
    version.save()
    publish_version(version, None, date(2091, 1, 1), acknowledged=True)


def test_each_change_is_a_part_of_its_own(new_tariff):
    old = {"lines": hives(frost=10, bears=10), "coefficients": {"keeper": "1.5"}}
    new = {"lines": hives(frost=20), "coefficients": {"keeper": "2"}, "inputs": {"winter": "shed"}}
    assert explained(old, new | {"end": "2091-06-30", "load": "20"}) == [
        ("Risks dropped", "-1060.50"),  # 10 000 × 7.07 % × 1.5
        ("Sums insured and counts", "2239.50"),  # to 20 000 × 14.93 % × 1.5 = 4 479
        ("Base rates", "1521.00"),  # to 20 000 × 20 % × 1.5 = 6 000
        ("Term factor", "-3000.00"),
        ("Load factor", "-187.50"),  # 3 000 × 75 / 80
        ("Keeper's <i>skill</i>", "937.50"),  # 2 812.50 × 2 / 1.5
        ("Shelter", "-750.00"),  # 3 750 × 0.8
        ("Cap on the rate", "-600.00"),  # 20 000 × 12 %
    ]


def test_an_added_risk_comes_at_its_new_premium(apiary):
    assert explained({}, {"lines": hives(bears=10), "coefficients": {"keeper": "2"}}) == [
        ("Risks dropped", "-1493.00"),
        ("Risks added", "1414.00"),
    ]


def test_a_change_that_the_cap_swallows_is_still_named(apiary):
    assert explained({"coefficients": {"keeper": "7"}}, {"coefficients": {"keeper": "8"}}) == [
        ("Keeper's <i>skill</i>", "0.00")
    ]


def test_the_same_terms_have_no_parts(apiary):
    assert explained({"coefficients": {"keeper": "1.10"}}, {"coefficients": {"keeper": "1.1"}}) == []


def _requests(year):
    line = {
        "risk": st.sampled_from(["frost", "bears"]),
        "sum_insured": st.decimals(1000, 10**7, places=2),
        "count": st.integers(1, 99),
    }
    facts = [{}, {"winter": "shed"}, {"dogs": 1, "forest": "7"}, {"dogs": 3, "forest": "0.1", "winter": "shed"}]
    return st.fixed_dictionaries(
        {
            "start": st.just(f"{year}-01-01"),
            "end": st.dates(date(year, 5, 1), date(year + 1, 12, 31)).map(str),
            "lines": st.lists(st.fixed_dictionaries(line), min_size=1, max_size=4),
            "inputs": st.sampled_from(facts),
            "coefficients": st.fixed_dictionaries({}, optional={"keeper": st.decimals("0.5", 8, places=3)}),
            "load": st.none() | st.integers(15, 25),
        }
    )


@settings(max_examples=80, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(old=_requests(2090), new=_requests(2090) | _requests(2091))
def test_the_parts_add_up_to_the_change_to_the_kopeck(new_tariff, old, new):
    before, after = priced(**old), priced(**new)
    parts = explain_change(before, after)
    assert sum(part.change for part in parts) == after.evidence.premium - before.evidence.premium
    assert "Other changes" not in [in_language(part.label, "en") for part in parts]


def test_the_page_explains_a_renewal_and_is_silent_on_any_other_quote(apiary, underwriter, unprinted):
    old = issue_quote(draft(underwriter), underwriter)
    renewal = create_quote(entry(**NEXT_YEAR, coefficients={"keeper": "1.1"}), underwriter, renews=old)
    client = client_for(underwriter)
    text = client.get(renewal.get_absolute_url()).text
    assert old.number in text
    assert "not applied → 1.1" in text
    assert "+149.30\u00a0₽ (+10.0%)" in text
    assert "premium-change" not in client.get(old.get_absolute_url()).text
