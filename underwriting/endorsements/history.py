"""Replaying a contract from the issued quote and its frozen endorsements. Its state is never stored."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.utils import timezone

from office.faults import Blocked
from office.text import Message
from tariffs.rating.endorsements import Change, Contract, Kind, PricedChange, price_change
from tariffs.rating.endorsements.changes import LINE_KINDS
from tariffs.rating.endorsements.contract import Part, Payment
from tariffs.rating.endorsements.objects import apply_change
from tariffs.rating.endorsements.pricing import amended_to
from tariffs.rating.evidence import Evidence, evidence_of
from tariffs.rating.request import QuoteRequest
from underwriting.endorsements.models import Endorsement
from underwriting.quotes.models import Quote


def contract_of(quote: Quote, before: int | None = None) -> Contract:
    """Return a contract as its endorsements have left it, or as the one numbered `before` found it.

    Nothing is priced: each amount counts as it was stored.
    """
    contract = _as_issued(quote, quote.stored_request, quote.stored_evidence)
    earlier = quote.endorsements.all() if before is None else quote.endorsements.filter(number__lt=before)
    for request, amount, parts in earlier.values_list("request", "amount", "evidence__working__parts"):
        change = Change.from_data(request, quote.tariff)
        if change.kind is Kind.AMENDMENT:
            contract = contract.with_amendment(change.changes, _read_parts(parts))
        contract = apply_change(contract, change).with_payment(Payment(change.effective, amount))
    return contract


def price_change_of(quote: Quote, contract: Contract, change: Change) -> PricedChange:
    """Price a change to a quote's contract. One of lines needs every digit of the rates, and may raise `Blocked`."""
    if change.kind in LINE_KINDS:
        contract = replace(contract, issued=quote.exact_evidence)
    return price_change(contract, change)


def priced_change_of(endorsement: Endorsement) -> PricedChange:
    """Work an endorsement out from what is stored, to show its formula. Raises `Blocked` unless the amount agrees."""
    quote, change = endorsement.quote, endorsement.change
    contract = contract_of(quote, endorsement.number)
    if change.kind is Kind.AMENDMENT:
        priced = amended_to(contract, change, _read_parts(endorsement.evidence["working"]["parts"]))
    else:
        priced = price_change_of(quote, contract, change)
    if priced.amount != endorsement.amount:
        why = Message(
            "This endorsement was made for {amount}, and working it out again does not give the same figures. "
            "Ask the administrator to run the command verify.",
            amount=priced.before.money(endorsement.amount),
        )
        raise Blocked("amounts_differ", why)
    return priced


def reprice(quote: Quote) -> Iterator[tuple[Endorsement, PricedChange]]:
    """Yield each endorsement beside what the stored requests alone come to. May raise `Refused`."""
    endorsements = list(quote.endorsements.all())
    if not endorsements:
        return
    calculation = quote.reprice()
    contract = _as_issued(quote, calculation.request, evidence_of(calculation))
    for endorsement in endorsements:
        priced = price_change(contract, endorsement.change)
        yield endorsement, priced
        contract = priced.after


def _as_issued(quote: Quote, request: QuoteRequest, evidence: Evidence) -> Contract:
    return Contract.as_issued(quote.tariff, request, evidence, timezone.localdate(quote.issued_at))


def _read_parts(stored: Sequence[Mapping[str, Any]]) -> list[Part]:
    return [Part.from_data(part) for part in stored]
