"""A contract's state is never stored: it follows from the issued quote and its frozen endorsements."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from tariffs.rating.endorsements import Contract, PricedChange, price_change
from tariffs.rating.endorsements.contract import Payment
from underwriting.endorsements.models import Endorsement
from underwriting.quotes.models import Quote


def contract_of(quote: Quote, before: int | None = None) -> Contract:
    """As its endorsements have left it, or as the one numbered `before` found it.

    It is read from their evidence, so what was paid counts as it was paid, and a long history costs no pricing.
    """
    issued = Contract.as_issued(quote.calculation())
    payments, changed = list(issued.payments), {}
    earlier = quote.endorsements.all() if before is None else quote.endorsements.filter(number__lt=before)
    for effective, amount, evidence in earlier.values_list("effective", "amount", "evidence"):
        payments.append(Payment(effective, amount))
        changed.update({line["line"]: line for line in evidence["working"].get("lines", ())})
    lines = list(issued.lines)
    for position, line in changed.items():
        lines[position] = replace(lines[position], sum_insured=Decimal(line["sum_insured"]), count=line["count"])
    return Contract(issued.issued, tuple(lines), tuple(payments))


def priced_change_of(endorsement: Endorsement) -> PricedChange:
    return price_change(contract_of(endorsement.quote, endorsement.number), endorsement.change)


def reprice(quote: Quote) -> Iterator[tuple[Endorsement, PricedChange]]:
    """Each endorsement beside what the stored requests alone come to. Raises `Refused` at one that no longer prices."""
    contract = None
    for endorsement in quote.endorsements.all():
        priced = price_change(contract or Contract.as_issued(quote.calculation()), endorsement.change)
        yield endorsement, priced
        contract = priced.after
