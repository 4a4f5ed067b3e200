from decimal import Decimal

import pytest

from tariffs.models import Cell, TermRow
from tests.backups.filling import issued_quote, verify
from tests.conftest import thawed
from underwriting.endorsements.models import Endorsement
from underwriting.quotes.models import Document, NumberSeries, Quote


@pytest.fixture
def issued(filled):
    return Quote.objects.exclude(number=None)


def test_an_untouched_database_has_no_differences(issued):
    assert verify() == (True, "Checked quotes: 1, endorsements: 1, documents: 2.\nNo differences.\n")


def with_line_premium(quotes, amount):
    evidence = quotes.get().evidence
    evidence["objects"][0]["covers"][0]["premium"] = amount
    quotes.update(evidence=evidence)


TAMPERING = {
    "the premium is stored as 33163.21, and reprices to 33163.20": lambda quotes: quotes.update(
        premium=Decimal("33163.21")
    ),
    "the premium of line 1 in the evidence is stored as 1.00": lambda quotes: with_line_premium(quotes, "1.00"),
    # 33 163.20 / 0.70 * 0.35
    "reprices to 16581.60": lambda quotes: TermRow.objects.filter(months=6).update(factor="0.35"),
    "no longer prices": lambda quotes: Cell.objects.all().delete(),
    "cannot be read": lambda quotes: quotes.update(evidence=[]),
    "endorsement 1 is stored as 0.01": lambda quotes: Endorsement.objects.update(amount=Decimal("0.01")),
    "the PDF endorsement-1 (ru) does not match its hash": lambda quotes: Document.objects.update(content=b"%PDF-"),
    "2 numbers were given, and 1 numbered quotes are stored": lambda quotes: NumberSeries.objects.update(last=2),
}


@pytest.mark.parametrize("report", TAMPERING)
def test_a_change_made_behind_the_triggers_is_reported(issued, report):
    with thawed():
        TAMPERING[report](issued)
    clean, output = verify()
    assert not clean
    assert report in output


def test_a_quote_of_objects_in_dollars_verifies_until_its_evidence_is_changed(general_quote):
    assert (general_quote.premium, general_quote.converted_premium) == (Decimal("1055.83"), Decimal("84994.32"))
    assert verify()[0]
    evidence = general_quote.evidence
    (step,) = [step for step in evidence["steps"] if step["code"] == "service"]
    step["value"] = "1.4"
    with thawed():
        Quote.objects.filter(pk=general_quote.pk).update(evidence=evidence)
    assert "the step service of line 1 in the evidence is stored as 1.4, and reprices to 1.5" in verify()[1]


def test_a_pdf_that_is_still_to_be_printed_is_no_difference(issued, monkeypatch):
    monkeypatch.setattr("underwriting.quotes.issuing.keep_justification", lambda quote: None)
    issued_quote(issued.get().author)
    clean, output = verify()
    assert clean
    assert "first download: 1." in output
