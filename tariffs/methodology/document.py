"""The methodology of a version: its title page, its general provisions, and the order of the rest."""

from collections.abc import Iterator

from office.printing.blocks import (
    Block,
    Bullets,
    Content,
    Contents,
    Document,
    Paragraph,
    Section,
    Signatures,
    Strong,
    lines,
)
from office.text import Message
from tariffs.documents.derivation import derived_risks
from tariffs.documents.frame import BLANK, letterhead, signature
from tariffs.methodology.base_rates import base_rates
from tariffs.methodology.facts import facts
from tariffs.methodology.method import method
from tariffs.methodology.operations import OperationSections
from tariffs.methodology.premium import premium, structure
from tariffs.methodology.rates import calculation
from tariffs.methodology.risks import insured_risks
from tariffs.methodology.statistics import statistics
from tariffs.methodology.texts import bullets, paragraphs
from tariffs.models import Insurer, Version
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of


def methodology_document(version: Version) -> Document:
    """Build a version's methodology. A draft must be free of `checks.pricing_errors`."""
    tariff, insurer = tariff_of(version), Insurer.current()
    return Document(
        title=Message("Rating methodology: {name}, version {number}", name=tariff.name, number=str(version.number)),
        author=insurer.name,
        mark="" if version.is_published else Message("Unapproved draft"),
        blocks=[
            *_title_page(version, tariff, insurer),
            *_sections(version, tariff),
            Signatures([signature(Message("Calculated by"), None)]),
        ],
    )


def _sections(version: Version, tariff: Tariff) -> Iterator[Section]:
    """Yield the numbered sections. Those on the method are left out where no risk has statistics."""
    yield Section(Message("General provisions"), list(_general_provisions(version, tariff)))
    if derived_risks(tariff):
        yield Section(Message("Notation and formulas"), list(method(version, tariff)))
        yield Section(Message("Statistics and their sources"), list(statistics(version, tariff)))
        yield Section(Message("Calculation of the rates"), list(calculation(version, tariff)))
    yield Section(Message("Base insurance rates"), list(base_rates(tariff)))
    yield Section(Message("Adjustment coefficients"), list(_coefficients(tariff)))
    yield Section(Message("The premium and changes to it"), list(premium(tariff)))
    if tariff.load is not None:
        yield Section(Message("Structure of the gross rate"), list(structure(tariff, tariff.load)))


def _coefficients(tariff: Tariff) -> Iterator[Block]:
    operations = OperationSections(tariff)
    coefficients = list(operations.coefficients())
    yield from coefficients
    if not coefficients:
        yield Paragraph(Message("The tariff has no adjustment coefficients."))
    yield operations.term()
    yield operations.limits()


def _title_page(version: Version, tariff: Tariff, insurer: Insurer) -> Iterator[Block]:
    yield from letterhead(insurer)
    # What is not yet known is left to be filled by hand.
    order = Message(
        "Order No. {number} of {day}", number=version.order_number or BLANK, day=version.order_date or BLANK
    )
    approval = lines(Strong(Message("APPROVED")), version.approved_by or BLANK * 3, order)
    yield Paragraph(approval, "approval")
    title = Message("Insurance rates, and how the premium is calculated")
    if derived_risks(tariff):
        title = Message("Methodology for calculating insurance rates, and their economic justification")
    yield Paragraph(title, "title")
    yield Paragraph(Strong(version.name), "subtitle")
    yield Paragraph(_edition(version), "subtitle")
    yield Contents()


def _edition(version: Version) -> Content:
    number = str(version.number)
    if version.is_published:
        return Message("Version {number}, applied from {day}", number=number, day=version.starts_on)
    return Message("Draft of version {number}: not in force", number=number)


def _general_provisions(version: Version, tariff: Tariff) -> Iterator[Block]:
    derived, name = derived_risks(tariff), in_quotes(tariff.name)
    purpose = Message(
        "This document states the base rates of the product {name}, which coefficients adjust them, and how the "
        "premium follows. It does not derive the base rates from statistics.",
        name=name,
    )
    if derived:
        purpose = Message(
            "This document sets out how the base rates of the product {name} are calculated, which coefficients "
            "adjust them, and how the premium follows.",
            name=name,
        )
    yield Section(Message("Purpose"), [Paragraph(purpose), *paragraphs(tariff.description), *_rules(version)])
    if version.legal_basis or not version.is_published:
        lead = Paragraph(Message("The calculation relies on the following:"), "lead")
        yield Section(Message("Acts and standards"), [lead, bullets(version.legal_basis)])
    if derived:
        yield Section(Message("Assumptions of the method"), list(_assumptions()))
    elif version.sources:
        yield Section(Message("Sources of the rates"), paragraphs(version.sources))
    yield Section(Message("Insured risks"), list(insured_risks(tariff)))
    operations = OperationSections(tariff)
    yield from facts(tariff)
    yield from operations.how_tables_are_read()
    yield from operations.rules()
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
