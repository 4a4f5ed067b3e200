from datetime import date

import pytest

from office.faults import Refused
from tariffs.models import Product
from tariffs.rating.pricing import price
from tariffs.versions.compiling import tariff_of
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_versions, read_dated_request, version_in_force
from tariffs.versions.publishing import publish_version


def republish(version, day):
    return publish_version(copy_to_draft(version), None, day, acknowledged=True)


def test_the_latest_first_day_wins_and_of_two_the_later_published(apiary):
    republish(apiary, date(2090, 6, 1))
    republish(apiary, date(2090, 1, 1))
    republish(apiary, date(2090, 1, 1))
    copy_to_draft(apiary)
    days = (date(2089, 12, 31), date(2090, 1, 1), date(2090, 5, 31), date(2090, 6, 1))
    assert [version_in_force("apiary", day).number for day in days] == [1, 4, 4, 2]
    assert [version.number for version in current_versions()] == [1]


@pytest.mark.parametrize(
    ("code", "day", "closed", "expected"),
    [
        ("apiary", date(2019, 12, 31), False, ("start", "out_of_range")),
        ("apiary", date(2027, 1, 1), True, ("product", "not_applicable")),
        ("aviary\0", date(2027, 1, 1), False, ("product", "unknown")),
    ],
)
def test_a_product_that_cannot_be_quoted_says_why(apiary, code, day, closed, expected):
    Product.objects.update(closed=closed)
    with pytest.raises(Refused) as refusal:
        version_in_force(code, day)
    assert [(fault.field, fault.code) for fault in refusal.value.faults] == [expected]


def test_pricing_a_published_version_takes_one_query_whatever_its_tables_and_lines(samples, django_assert_num_queries):
    request = {
        "product": "passenger-accident",
        "start": "2027-01-01",
        "end": "2027-01-01",
        "lines": [{"risk": "death", "sum_insured": "1000000"}] * 500,
        "inputs": {"vehicle": "bus", "seats": "20", "route": "urban", "seat_belts": "yes", "trip_minutes": "30"},
    }
    read_dated_request(request)
    with django_assert_num_queries(1):
        version, read = read_dated_request(request)
        assert str(price(tariff_of(version), read).premium) == "11320.00"  # 500 × 22.64, which is 29 · 0.94⁴
