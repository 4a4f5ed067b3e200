import pytest


@pytest.fixture
def unprinted(monkeypatch):
    """Steps leave their PDFs to the first download, which spares a test that wants none."""
    monkeypatch.setattr("underwriting.quotes.issuing.keep_justification", lambda quote: None)
    monkeypatch.setattr("underwriting.endorsements.endorsing.keep_endorsement", lambda endorsement: None)
