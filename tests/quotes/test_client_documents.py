"""Nothing that a client is handed holds the load, the commission, a coefficient or a reason."""

import re

import pytest

from office.printing.pdf import html_of
from tariffs.rating.endorsements import Kind
from tariffs.rating.endorsements.checks import offered_kinds
from tariffs.versions.in_force import current_versions
from tests.conftest import cases
from tests.endorsements.conftest import unprinted  # noqa: F401
from tests.endorsements.contracts import endorse, terminate
from underwriting.endorsements.agreement import agreement_document
from underwriting.endorsements.history import contract_of, priced_change_of
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.offer_document import offer_document
from underwriting.quotes.validation import validate_quote

SECRET = "Zugzwang"
FORBIDDEN = re.compile(rf"{SECRET}|1[.,]0931|нагрузк|комисси|коэффициент|\bload\b|commission|coefficient|×", re.I)


def richest_request(product):
    """Return the known sound request to a sample that chooses the most values."""
    known = [case["request"] for case in cases("quotes") + cases("general") if "premium" in case["expect"]]
    own = [request for request in known if request["product"] == product]
    return max(own, key=lambda request: len(request.get("coefficients") or ()))


def endorsements_of(quote, user):
    day = quote.end.isoformat()
    free = next((code for code in ("underwriter", "other", "adjustment") if code in quote.tariff.factors), "")
    chosen = {"coefficients": {**quote.request["coefficients"], free: "1.0931"}}
    changes = {
        Kind.RISK_INCREASE: {"effective": day, "coefficient": "1.0931"},
        Kind.INDEXATION: {"effective": day, "percent": "10"},
        Kind.AMENDMENT: {"changes": [{"effective": day, "set": chosen}]},
    }
    kinds = offered_kinds(contract_of(quote))
    for kind in kinds:
        if kind in changes:
            yield endorse(quote, user, {"kind": kind, "reason": SECRET, **changes[kind]})
    if Kind.TERMINATION in kinds:
        ground = next((ground for ground, refund in quote.tariff.changes.refunds.items() if refund != "none"), None)
        yield terminate(quote, user, day, reason=SECRET, ground=ground, paid=str(quote.premium // 2))


@pytest.mark.usefixtures("samples", "general_samples", "unprinted")
def test_on_every_sample(senior):
    versions, agreements = current_versions(), 0
    assert len(versions) == 9
    for version in versions:
        request = richest_request(version.product.code)
        details = {"policyholder": "ООО «Клиент»", "intermediary": SECRET, "commission": "0"}
        details["reasons"] = dict.fromkeys(["load", *version.factors.values_list("code", flat=True)], SECRET)
        if request.get("currency", (version.currencies or ["RUB"])[0]) != "RUB":
            details["exchange_rate"] = "100"
        quote = create_quote(validate_quote(request | details), senior)
        documents = [offer_document([quote]), offer_document([quote, quote])]
        issued = issue_quote(quote, senior)
        documents += [agreement_document(made, priced_change_of(made)) for made in endorsements_of(issued, senior)]
        agreements += len(documents) - 2
        for document in documents:
            for language in ("ru", "en"):
                text = re.sub("<[^>]*>", " ", html_of(document, language).partition("<body")[2])
                assert FORBIDDEN.findall(text) == [], version
                assert "ООО «Клиент»" in text
    assert agreements >= 9
