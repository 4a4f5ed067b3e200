"""The register, comparison and renewal for quotes with objects, lists and currencies."""

from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest

from office.text import in_language
from tests.conftest import client_for
from tests.general import BUILDING, EQUIPMENT, MOTOR, NEW_DRIVER, PROPERTY, TRAVEL, YOUNG_DRIVER, insured
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.models import Quote
from underwriting.quotes.validation import validate_quote
from underwriting.register.comparison import compare_quotes
from underwriting.register.export import export_quotes
from underwriting.register.renewals import Priced, explain_change
from underwriting.register.totals import totals_of

pytestmark = pytest.mark.usefixtures("general_samples")


def validated(request, **changes):
    return validate_quote({"policyholder": "ООО «Ромашка»", **request, **changes})


@pytest.fixture
def quote(underwriter):
    return lambda request, **changes: create_quote(validated(request, **changes), underwriter)


def explained(old, new):
    old, new = (Priced(item.calculation.tariff, item.evidence) for item in (old, new))
    return [(part.change, in_language(part.detail, "en")) for part in explain_change(old, new)]


def test_totals_and_the_export_are_in_roubles(quote):
    quote(PROPERTY)
    quote(TRAVEL, exchange_rate="100.5")
    assert totals_of(Quote.objects.all()).everything.premium == Decimal("74283.90")  # 73 500 + 7.80 × 100.5
    with export_quotes(Quote.objects.all()) as file:
        _, travel, building = openpyxl.load_workbook(BytesIO(file.read())).worksheets[0].values
    assert travel[8:10] == (3_015_000, 783.9)
    assert travel[-5:-1] == ("EUR", 100.5, 30_000, 7.8)
    assert building[8:10] == (50_000_000, 73_500)


def test_a_comparison_shows_every_drivers_facts_and_a_price_in_money(quote):
    variants = [quote(MOTOR), quote(MOTOR, lists={"drivers": [YOUNG_DRIVER, NEW_DRIVER]})]
    differing = [
        [in_language(cell.shown, "en") for cell in row.cells]
        for section in compare_quotes(variants)
        for row in section.rows
        if row.differs
    ]
    assert ["4\u00a0years", "4\u00a0years; 0\u00a0years"] in differing
    assert ["1.13", "1.50"] in differing
    assert differing[-2:] == [["11,187.00\u00a0₽", "14,850.00\u00a0₽"]] * 2  # the rate and the premium


def test_premiums_in_two_currencies_are_not_subtracted(quote, underwriter):
    ids = [quote(PROPERTY).pk, quote(TRAVEL, exchange_rate="100").pk]
    page = client_for(underwriter).get("/quotes/compare/", {"quote": ids}).text
    assert "7.80\u00a0€" in page
    assert "−73," not in page


def test_a_renewal_follows_each_object_by_its_name():
    flooded = {**BUILDING, "inputs": {"kind": "building", "flood_zone": "yes"}}
    old, new = validated(PROPERTY, objects=[BUILDING, EQUIPMENT]), validated(PROPERTY, objects=[EQUIPMENT, flooded])
    ((change, detail),) = explained(old, new)
    assert change == 25_000  # 50 000 000 × 0.05 %
    assert detail.endswith("not applied → 0.05%")


def test_the_minimum_premium_swallows_a_part_of_a_renewals_change():
    old, new = (validated(PROPERTY, objects=[insured("building", amount, "fire")]) for amount in ("1000000", "5000000"))
    assert [change for change, _ in explained(old, new)] == [1800]  # from the minimum of 3 000 to 4 800
