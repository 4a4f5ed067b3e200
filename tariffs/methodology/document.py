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
    Signature,
    Signatures,
    Strong,
    lines,
)
from office.text import Message, Text
from tariffs import models
from tariffs.documents.derivation import derived_risks
from tariffs.documents.frame import BLANK, letterhead
from tariffs.documents.trend import trend_derivation, trend_formulas, trend_method, trend_risks
from tariffs.methodology.base_rates import base_rates
from tariffs.methodology.editions import Edition, remarks
from tariffs.methodology.facts import facts
from tariffs.methodology.method import method
from tariffs.methodology.operations import OperationSections
from tariffs.methodology.own_text import own_blocks
from tariffs.methodology.premium import premium, structure
from tariffs.methodology.rates import calculation
from tariffs.methodology.risks import insured_risks
from tariffs.methodology.statistics import statistics
from tariffs.methodology.texts import bullets, paragraphs
from tariffs.models import Insurer, Version
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from tariffs.versions.published import order_of

Place = models.Section.Place


def methodology_document(version: Version, language: str, edition: Edition = Edition.FILING) -> Document:
    """Build a version's methodology for printing in a language. A draft must be free of `checks.pricing_errors`."""
    tariff, insurer, own = tariff_of(version), Insurer.current(), _OwnSections(version, language)
    return Document(
        title=Message("Rating methodology: {name}, version {number}", name=tariff.name, number=str(version.number)),
        author=insurer.name,
        mark=_mark(version),
        blocks=[
            *_title_page(version, tariff, insurer, edition),
            *_sections(version, tariff, own, edition is Edition.REVIEW),
            Signatures([Signature(Message("Actuary"), version.actuary)]),
            *own.appendices(),
            *([remarks(version, tariff)] if edition is Edition.REVIEW else []),
        ],
    )


def _mark(version: Version) -> Content:
    if version.is_withdrawn:
        return Message("Withdrawn")
    return "" if version.is_published else Message("Unapproved draft")


class _OwnSections:
    """The methodologist's own texts. Each language may lay its text out otherwise, so the language is known here."""

    def __init__(self, version: Version, language: str) -> None:
        self.rows, self.language = list(version.sections.all()), language

    def blocks(self, text: Text) -> list[Block]:
        return list(own_blocks(text, self.language))

    def at(self, place: Place) -> list[Section]:
        return [Section(row.name, self.blocks(row.text)) for row in self.rows if row.place == place]

    def appendices(self) -> Iterator[Section]:
        for number, section in enumerate(self.at(Place.APPENDIX), 1):
            title = Message("Appendix {number}. {title}", number=number, title=section.title)
            yield Section(title, section.blocks, appendix=True)


def _sections(version: Version, tariff: Tariff, own: _OwnSections, with_verdicts: bool) -> Iterator[Section]:
    """Yield the numbered sections. Those on the method are left out where no risk has statistics."""
    is_derived = bool(derived_risks(tariff))
    yield Section(Message("General provisions"), [*_general_provisions(version, tariff, own), *own.at(Place.GENERAL)])
    yield from own.at(Place.AFTER_GENERAL)
    if is_derived:
        yield Section(Message("Notation and formulas"), list(method(version, tariff)))
        yield Section(Message("Statistics and their sources"), list(statistics(version, tariff)))
    yield from own.at(Place.AFTER_STATISTICS)
    if is_derived:
        yield Section(Message("Calculation of the rates"), list(calculation(version, tariff, with_verdicts)))
    if trend_risks(tariff):
        yield Section(Message("Rates from the trend of loss ratios"), list(_trends(version, tariff, with_verdicts)))
    yield Section(Message("Base insurance rates"), list(base_rates(tariff, with_verdicts)))
    yield from own.at(Place.AFTER_BASE_RATES)
    yield Section(Message("Adjustment coefficients"), list(_coefficients(tariff)))
    yield from own.at(Place.AFTER_COEFFICIENTS)
    yield Section(Message("The premium and changes to it"), list(premium(tariff)))
    if version.load is not None:
        yield Section(Message("Structure of the gross rate"), list(structure(version, version.load)))
    yield from own.at(Place.LAST)


def _trends(version: Version, tariff: Tariff, with_verdicts: bool) -> Iterator[Block]:
    yield Section(Message("Notation and formulas"), [*trend_method(), *trend_formulas()])
    for risk in trend_risks(tariff):
        yield Section(risk.name, list(trend_derivation(risk, with_verdicts)))


def _coefficients(tariff: Tariff) -> Iterator[Block]:
    operations = OperationSections(tariff)
    coefficients = list(operations.coefficients())
    yield from coefficients
    if not coefficients:
        yield Paragraph(Message("The tariff has no adjustment coefficients."))
    yield operations.term()
    yield operations.limits()


def _title_page(version: Version, tariff: Tariff, insurer: Insurer, edition: Edition) -> Iterator[Block]:
    yield from letterhead(insurer)
    # What is not yet known is left to be filled by hand.
    number, day = order_of(version)
    order = Message("Order No. {number} of {day}", number=number or BLANK, day=day or BLANK)
    approval = lines(Strong(Message("APPROVED")), version.approved_by or BLANK * 3, order)
    yield Paragraph(approval, "approval")
    title = Message("Insurance rates, and how the premium is calculated")
    if derived_risks(tariff) or trend_risks(tariff):
        title = Message("Methodology for calculating insurance rates, and their economic justification")
    yield Paragraph(title, "title")
    yield Paragraph(Strong(version.name), "subtitle")
    yield Paragraph(_validity(version), "subtitle")
    if edition is Edition.REVIEW:
        yield Paragraph(Message("Edition for review, with remarks: not for filing"), "subtitle")
    yield Contents()


def _validity(version: Version) -> Content:
    number = str(version.number)
    if version.is_published:
        return Message("Version {number}, applied from {day}", number=number, day=version.starts_on)
    return Message("Draft of version {number}: not in force", number=number)


def _general_provisions(version: Version, tariff: Tariff, own: _OwnSections) -> Iterator[Block]:
    derived, name = derived_risks(tariff), in_quotes(tariff.name)
    purpose = Message(
        "This document states the base rates of the product {name}, which coefficients adjust them, and how the "
        "premium follows. It does not derive the base rates from statistics.",
        name=name,
    )
    if derived or trend_risks(tariff):
        purpose = Message(
            "This document sets out how the base rates of the product {name} are calculated, which coefficients "
            "adjust them, and how the premium follows.",
            name=name,
        )
    yield Section(Message("Purpose"), [Paragraph(purpose), *paragraphs(tariff.description), *_rules(version)])
    if version.legal_basis or not version.is_published:
        lead = Paragraph(Message("The calculation relies on the following:"), "lead")
        yield Section(Message("Acts and standards"), [lead, bullets(version.legal_basis)])
    if version.definitions:
        yield Section(Message("Definitions"), own.blocks(version.definitions))
    if derived:
        yield Section(Message("Assumptions of the method"), list(_assumptions()))
    elif version.sources:
        yield Section(Message("Sources of the rates"), paragraphs(version.sources))
    if version.insured_event:
        yield Section(Message("The insured event"), own.blocks(version.insured_event))
    yield Section(Message("Insured risks"), list(insured_risks(tariff)))
    operations = OperationSections(tariff)
    yield from facts(tariff)
    yield from operations.how_tables_are_read()
    yield from operations.rules()
    if version.provisions:
        yield Section(Message("Further provisions"), own.blocks(version.provisions))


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
