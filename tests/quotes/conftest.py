import pytest


@pytest.fixture
def unprinted(monkeypatch):
    """For tests that issue quotes and never open their PDFs, which take most of an issue's time."""
    monkeypatch.setattr("underwriting.quotes.issuing.keep_justification", lambda quote: None)
