"""The facts as they were entered, where the steps alone would not show whose they are or what they came from."""

from collections.abc import Iterator, Mapping

from office.printing.blocks import Block, Column, Content, Table
from office.text import Listed, Message
from tariffs.rating.inputs import Fact
from tariffs.rating.request import QuoteRequest
from underwriting.quotes.justification.outline import Outline


def stated_facts(outline: Outline, request: QuoteRequest) -> Iterator[Block]:
    """Yield the table of facts, unless it would only repeat what the steps say."""
    inputs = outline.tariff.inputs.values()
    is_computed_from = any(spec.formula and request.inputs.keys() & spec.sources for spec in inputs)
    of_objects = not outline.is_long and any(insured.inputs for insured in request.objects)
    table = facts_table(outline, request, with_objects=not outline.is_long)
    if table and (is_computed_from or of_objects or request.lists):
        yield table


def facts_table(outline: Outline, request: QuoteRequest, with_objects: bool) -> Table | None:
    """Tabulate the facts of the contract, of each member of a list, and perhaps of each object."""
    tariff = outline.tariff
    owners: list[tuple[Content, Mapping[str, Fact]]] = [(Message("The whole contract"), request.inputs)]
    if with_objects:
        owners += [(outline.title_of(at), insured.inputs) for at, insured in enumerate(request.objects)]
    for code, members in request.lists.items():
        owners += [(tariff.lists[code].describe_member(at), facts) for at, facts in enumerate(members)]
    rows = []
    for owner, facts in owners:
        told = [spec.describe_with_label(facts[code]) for code, spec in tariff.inputs.items() if code in facts]
        if told:
            rows.append((owner, Listed(told, "; ")))
    return Table([Column(Message("For whom")), Column(Message("Stated facts"), weight=20)], rows) if rows else None
