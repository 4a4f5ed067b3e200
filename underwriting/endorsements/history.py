"""A quote's stored endorsements, priced again one after another. The present state is never stored."""

from collections.abc import Iterator

from tariffs.rating.endorsements import Change, Contract, Kind, PricedChange, price_change
from underwriting.endorsements.entries import read_change
from underwriting.endorsements.models import Endorsement
from underwriting.quotes.models import Quote


def stored_change(endorsement: Endorsement) -> Change:
    values = {key: value for key, value in endorsement.request.items() if key != "kind"}
    return read_change(endorsement.quote.tariff, values, Kind(endorsement.kind)).change


def reprice(quote: Quote) -> Iterator[tuple[Endorsement, PricedChange]]:
    """Each endorsement beside what its stored request comes to. Raises `Refused` at one that no longer prices."""
    contract = None
    for endorsement in quote.endorsements.defer("evidence", "parties"):
        priced = price_change(contract or Contract.as_issued(quote.calculation()), stored_change(endorsement))
        yield endorsement, priced
        contract = priced.after


def contract_of(quote: Quote) -> Contract:
    """As its endorsements have left it."""
    contract = None
    for _, priced in reprice(quote):
        contract = priced.after
    return contract or Contract.as_issued(quote.calculation())


def priced_change_of(endorsement: Endorsement) -> PricedChange:
    return next(priced for stored, priced in reprice(endorsement.quote) if stored.number == endorsement.number)
