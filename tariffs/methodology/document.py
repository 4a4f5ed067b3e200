"""The methodology of a version: its title page, its general provisions, and the order of the rest."""

from collections.abc import Iterator

from office.printing.blocks import (
    Block,
    Bullets,
    Column,
    Content,
    Contents,
    Document,
    Paragraph,
    Section,
    Signatures,
    Strong,
    Table,
    lines,
)
from office.text import Listed, Message, Text
from tariffs.documents.factors import in_quotes
from tariffs.documents.frame import letterhead, signature
from tariffs.methodology.coefficients import coefficients
from tariffs.methodology.method import method
from tariffs.methodology.premium import premium, structure
from tariffs.methodology.rates import base_rates, calculation
from tariffs.methodology.statistics import statistics
from tariffs.methodology.texts import BLANK, bullets, paragraphs
from tariffs.models import Insurer, Version
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of


def methodology_document(version: Version) -> Document:
    """A draft must be free of `checks.pricing_errors`."""
    tariff, insurer = tariff_of(version), Insurer.current()
    return Document(
        title=Message("Rating methodology: {name}, version {number}", name=tariff.name, number=str(version.number)),
        author=insurer.name,
        mark="" if version.is_published else Message("Unapproved draft"),
        blocks=[
            *_title_page(version, insurer),
            Section(Message("General provisions"), list(_general_provisions(version, tariff))),
            Section(Message("Notation and formulas"), list(method(version, tariff))),
            Section(Message("Statistics and their sources"), list(statistics(version, tariff))),
            Section(Message("Calculation of the rates"), list(calculation(version, tariff))),
            Section(Message("Base insurance rates"), list(base_rates(tariff))),
            Section(Message("Adjustment coefficients"), list(coefficients(tariff))),
            Section(Message("The premium and changes to it"), list(premium(tariff))),
            Section(Message("Structure of the gross rate"), list(structure(tariff))),
            Signatures([signature(Message("Calculated by"), None)]),
        ],
    )


def _title_page(version: Version, insurer: Insurer) -> Iterator[Block]:
    yield from letterhead(insurer)
    # What is not yet known is left to be filled by hand.
    order = Message(
        "Order No. {number} of {day}", number=version.order_number or BLANK, day=version.order_date or BLANK
    )
    approval = lines(Strong(Message("APPROVED")), version.approved_by or BLANK * 3, order)
    yield Paragraph(approval, "approval")
    yield Paragraph(Message("Methodology for calculating insurance rates, and their economic justification"), "title")
    yield Paragraph(Strong(version.name), "subtitle")
    yield Paragraph(_edition(version), "subtitle")
    yield Contents()


def _edition(version: Version) -> Content:
    number = str(version.number)
    if version.is_published:
        return Message("Version {number}, applied from {day}", number=number, day=version.starts_on)
    return Message("Draft of version {number}: not in force", number=number)


def _general_provisions(version: Version, tariff: Tariff) -> Iterator[Block]:
    purpose = Message(
        "This document sets out how the base rates of the product {name} are calculated, which coefficients "
        "adjust them, and how the premium follows.",
        name=in_quotes(tariff.name),
    )
    yield Section(Message("Purpose"), [Paragraph(purpose), *paragraphs(tariff.description), *_rules(version)])
    if version.legal_basis or not version.is_published:
        lead = Paragraph(Message("The calculation relies on the following:"), "lead")
        yield Section(Message("Acts and standards"), [lead, bullets(version.legal_basis)])
    yield Section(Message("Assumptions of the method"), list(_assumptions()))
    yield Section(Message("Insured risks"), list(_risks(tariff)))
    if version.provisions:
        yield Section(Message("Further provisions"), paragraphs(version.provisions))


def _rules(version: Version) -> Iterator[Block]:
    if version.insurance_rules or not version.is_published:
        yield Paragraph(Message("The rates apply to contracts made under these rules of insurance:"), "lead")
        yield bullets(version.insurance_rules)


def _assumptions() -> Iterator[Block]:
    yield Paragraph(Message("The method is meant for mass non-life risks, and assumes that:"), "lead")
    yield Bullets(
        [
            Message("the probability of a claim, the mean sum insured and the mean payout can be estimated;"),
            Message("no single event causes many claims;"),
            Message("the number of contracts is known beforehand."),
        ]
    )


def _risks(tariff: Tariff) -> Iterator[Block]:
    risks = tariff.risks.values()
    columns = [Column(Message("Insured risk"), weight=2), Column(Message("What is covered"), weight=5)]
    yield Table(columns, [(risk.name, risk.covers or "—") for risk in risks], Message("Insured risks"))
    alternatives: dict[str, list[Text]] = {}
    for risk in risks:
        alternatives.setdefault(risk.exclusive_group, []).append(risk.name)
    for group, names in alternatives.items():
        if group and len(names) > 1:
            yield Paragraph(Message("A contract includes only one of: {risks}.", risks=Listed(map(in_quotes, names))))
