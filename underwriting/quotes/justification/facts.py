"""The facts as they were entered, where the steps alone would not show whose they are or what they came from."""

from collections.abc import Iterator, Mapping

from office.printing.blocks import Block, Column, Content, Table
from office.text import Listed, Message
from tariffs.rating.inputs import Fact
from tariffs.rating.request import QuoteRequest
from underwriting.quotes.justification.outline import Outline


def stated_facts(outline: Outline, request: QuoteRequest) -> Iterator[Block]:
    """Yield a table of the facts of the contract, of each member of a list, and of each object of a short quote."""
    tariff = outline.tariff
    owners: list[tuple[Content, Mapping[str, Fact]]] = []
    if not outline.is_long:
        owners += [(outline.title_of(at), insured.inputs) for at, insured in enumerate(request.objects)]
    for code, members in request.lists.items():
        owners += [(tariff.lists[code].describe_member(at), facts) for at, facts in enumerate(members)]
    is_computed_from = any(spec.formula and request.inputs.keys() & spec.sources for spec in tariff.inputs.values())
    if not is_computed_from and not any(facts for _, facts in owners):
        return
    rows = []
    for owner, facts in [(Message("The whole contract"), request.inputs), *owners]:
        told = [spec.describe_with_label(facts[code]) for code, spec in tariff.inputs.items() if code in facts]
        if told:
            rows.append((owner, Listed(told, "; ")))
    yield Table([Column(Message("For whom")), Column(Message("Stated facts"), weight=20)], rows)
