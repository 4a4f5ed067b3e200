"""Requests whose figures can be followed by hand, and the ways to issue and endorse them."""

import pytest

from office.faults import Refused
from tariffs.rating.endorsements import Kind, price_change
from underwriting.endorsements.endorsing import endorse_quote
from underwriting.endorsements.parsing import read_change
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.validation import validate_quote

YEAR = {"start": "2027-01-01", "end": "2027-12-31"}
# 10 000 000 × 0.48 % = 48 000.00, at a load of 55 that termination keeps.
AUDIT = {"product": "auditor-liability", **YEAR, "lines": [{"risk": "harm", "sum_insured": "10000000"}]}
# 100 × 2 000 000 × 0.53974 % = 1 079 480.00, and 50 × 1 000 000 × 0.33571 % = 167 855.00.
STAFF = {
    "product": "state-service",
    **YEAR,
    "lines": [
        {"risk": "group_1", "sum_insured": "2000000", "count": 100, "name": "Штаб"},
        {"risk": "group_2", "sum_insured": "1000000", "count": 50},
    ],
}
# 48 000 × 1.2 × 73 / 365 = 11 520.00
INCREASE = {"kind": "risk_increase", "effective": "2027-10-20", "coefficient": "1.2"}
# 20 × 2 000 000 × 0.53974 % × 6 / 12 = 107 948.00
HIRING = {"kind": "count_change", "effective": "2027-07-01", "line": 0, "count": 120}


def priced(contract, change):
    if change.get("kind") == "termination":
        data = {key: value for key, value in change.items() if key != "kind"}
        return price_change(contract, read_change(contract.tariff, data, Kind.TERMINATION).change)
    return price_change(contract, read_change(contract.tariff, change).change)


def amounts(contract, *changes):
    found = []
    for change in changes:
        step = priced(contract, change)
        found.append(str(step.amount))
        contract = step.after
    return found


def faults(contract, change):
    with pytest.raises(Refused) as refusal:
        priced(contract, change)
    return {fault.field: fault.code for fault in refusal.value.faults}


def drafted(user, request):
    reasons = dict.fromkeys(["load", *request.get("coefficients", {})], "Agreed")
    return create_quote(validate_quote({"policyholder": "ООО «Ромашка»", "reasons": reasons, **request}), user)


def issued(user, request):
    return issue_quote(drafted(user, request), user)


def endorse(quote, user, change, key=""):
    return endorse_quote(quote, read_change(quote.tariff, change), user, key)


def terminate(quote, user, effective, **more):
    return endorse_quote(quote, read_change(quote.tariff, {"effective": effective, **more}, Kind.TERMINATION), user)
