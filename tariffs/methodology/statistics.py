"""The figures that the rates are derived from, as they were typed, and where they come from."""

from collections.abc import Iterator, Sequence

from office.printing.blocks import Block, Column, Content, Paragraph, Section, Strong, Subheading, Table
from office.printing.notation import symbol, symbols
from office.text import Listed, Message
from tariffs.documents.derivation import derived_risks, is_pooled, peril_name, shown_q, shown_r
from tariffs.methodology.texts import bullets, paragraphs, without_empty_columns
from tariffs.models import Version
from tariffs.rating.tariff import Tariff


def statistics(version: Version, tariff: Tariff) -> Iterator[Block]:
    if version.sources or not version.is_published:
        yield Paragraph(Message("The estimates rest on these sources:"), "lead")
        yield bullets(version.sources)
    yield _statistics_table(version, tariff)
    perils = [peril for risk in derived_risks(tariff).values() for peril in risk.statistics.perils]
    if any(peril.probability is None for peril in perils):
        words = Message("Where {q} is not stated, it is the number of claims divided by the exposure.", **symbols("q"))
        yield Paragraph(words, "note")
    if any(None not in (peril.probability, peril.claims) for peril in perils):
        words = Message("Where both {q} and the claims are stated, the calculation uses the former.", **symbols("q"))
        yield Paragraph(words, "note")
    if derivations := list(_derivations(tariff)):
        yield Section(Message("How the estimates were obtained"), derivations)


def _derivations(tariff: Tariff) -> Iterator[Block]:
    for risk in derived_risks(tariff).values():
        for position, peril in enumerate(risk.statistics.perils):
            if peril.note:
                subject = Listed((risk.name, peril_name(risk, position)), ": ") if is_pooled(risk) else risk.name
                yield Paragraph(Strong(subject), "lead")
                yield from paragraphs(peril.note)


def amount_heading(version: Version, name: str) -> Content:
    return Listed((symbol(name), version.statistics_unit or "₽"))


def _statistics_table(version: Version, tariff: Tariff) -> Table:
    headings = (
        Message("Number of claims"),
        Message("Exposure, contract-years"),
        symbol("q"),
        *(amount_heading(version, name) for name in ("Sb", "S", "R")),
        symbol("r"),
    )
    rows: list[Subheading | Sequence[Content]] = []
    pools = any(map(is_pooled, derived_risks(tariff).values()))
    for risk in derived_risks(tariff).values():
        rows += [Subheading(risk.name)] if pools else []
        for position, peril in enumerate(risk.statistics.perils):
            amounts = (peril.mean_payout, peril.mean_sum, peril.payout_deviation)
            name = peril_name(risk, position) if pools else risk.name
            rows.append((name, peril.claims, peril.exposure, shown_q(peril), *amounts, shown_r(peril)))
    first = Column(Message("Peril") if pools else Message("Insured risk"))
    columns = [first, *(Column(heading, figures=True) for heading in headings)]
    return without_empty_columns(columns, rows, Message("Source statistics"))
