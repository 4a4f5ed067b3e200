"""An operation of a new kind is defined here alone, and every reader of a tariff tells of it."""

from decimal import Decimal

import pytest

from office.printing.pdf import html_of
from office.text import Text
from tariffs.methodology.document import methodology_document
from tariffs.rating import tariff as tariff_module
from tariffs.rating.operations import Description, Operation, Role, build_operations
from tariffs.rating.trace import Action, Operand
from tariffs.versions.compiling import published_tariff
from tests.api.conftest import API
from tests.conftest import api_for, client_for
from tests.printing.calculator import printed_formulas
from tests.quotes.making import draft
from underwriting.quotes.justification import justification_document

NAME, SENTENCE = "Floor of the rate", "No rate is lower than 20 per cent."


class Floor(Operation):
    code = "rate-floor"
    role = Role.BOUND
    lowest = Decimal(20)

    def apply(self, cover):
        if not cover.trace.exceeds(self.lowest):
            cover.trace.replace(self, Action.HOLD, Operand(self.lowest), self.lowest)

    def describe(self, tariff):
        return Description(code=self.code, role=self.role, name=Text(NAME), sentences=[Text(SENTENCE)])


@pytest.fixture
def quote(apiary, underwriter, monkeypatch):
    """Frost is rated 14.93 %, so the floor holds it: 10 hives × 1 000 × 20 %."""
    monkeypatch.setattr(tariff_module, "build_operations", lambda tariff: (*build_operations(tariff), Floor()))
    published_tariff.cache_clear()
    return draft(underwriter)


def test_it_is_a_step_of_the_trace_in_the_api_and_on_the_page(quote, underwriter):
    answer = api_for(underwriter).get(f"{API}quotes/{quote.pk}/").json()
    last = answer["lines"][0]["steps"][-1]
    assert answer["premium"] == "2000.00"
    assert (last["code"], last["label"], last["basis"], last["rate"]) == ("rate-floor", NAME, SENTENCE, "20")
    assert NAME in client_for(underwriter).get(quote.get_absolute_url()).text


def test_the_justification_explains_it_and_reaches_the_premium(quote):
    document = justification_document(quote)
    assert NAME in html_of(document, "en")
    assert SENTENCE in html_of(document, "en")
    assert "P = 1,000.00 × 10 × 20 / 100 = 2,000.00\xa0₽" in printed_formulas(document)


def test_the_methodology_the_tariff_page_and_the_api_describe_it(quote, underwriter):
    assert SENTENCE in html_of(methodology_document(quote.version, "en"), "en")
    assert SENTENCE in client_for(underwriter).get(f"/tariffs/{quote.version_id}/").text
    assert SENTENCE in api_for(underwriter).get(f"{API}products/apiary/").text
