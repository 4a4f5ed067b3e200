import pytest

from tests.conftest import api_for
from underwriting.quotes import documents
from underwriting.quotes.models import AuthorityLimit

API = "/api/v1/"
# 10 000 000 × 0.48 % × 0.70 for six months × 1.05 for instalments × 0.94 for the franchise
PREMIUM = "33163.20"
REQUEST = {
    "product": "auditor-liability",
    "start": "2027-01-01",
    "end": "2027-06-30",
    "lines": [{"risk": "harm", "sum_insured": "10000000", "count": 1}],
    "inputs": {"franchise_kind": "unconditional", "franchise_size": "2.5"},
    "coefficients": {"instalments": "1.05"},
    "load": "55",
}
ENTRY = {**REQUEST, "policyholder": "ООО «Ромашка»", "reasons": {"instalments": "Paid quarterly"}}


def faults(response, status=400):
    """The fields and codes of an error, which must have the API's one shape."""
    assert response.status_code == status, response.content[:500]
    assert response["Content-Type"] == "application/json"
    assert set(response.json()) == {"errors"}
    errors = response.json()["errors"]
    assert all(set(error) == {"field", "code", "message"} and error["message"] for error in errors)
    return [(error["field"], error["code"]) for error in errors]


def message(response):
    return response.json()["errors"][0]["message"]


def draft(api, **changes):
    """The address of a new draft."""
    response = api.post(f"{API}quotes/", ENTRY | changes)
    assert response.status_code == 201, response.json()
    return f"{API}quotes/{response.json()['id']}/"


@pytest.fixture
def api(samples, underwriter):
    return api_for(underwriter)


@pytest.fixture
def quick_printing(monkeypatch):
    """Issuing prints a PDF, which takes most of a second."""
    monkeypatch.setattr(documents, "justification_pdf", lambda quote, language: b"%PDF-1.7 " + language.encode())


@pytest.fixture
def low_authority(db):
    AuthorityLimit.objects.create(role="underwriter", total_sum=1_000_000)
