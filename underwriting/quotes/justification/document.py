"""The order of the sections, and those that are about the quote rather than its arithmetic."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.utils import timezone

from office.printing.blocks import Block, Content, Document, LabelledValues, Paragraph, Section, Signatures
from office.printing.notation import symbols
from office.printing.pdf import pdf_of
from office.text import Listed, Message, Text
from tariffs.documents.derivation import conclusion, derivation
from tariffs.documents.frame import DRAFT, letterhead, signature
from tariffs.models import Insurer, Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.phrases import term_in_words
from underwriting.quotes.justification.coefficients import coefficients
from underwriting.quotes.justification.premium import final_rates, structure
from underwriting.quotes.justification.result import appendix, result
from underwriting.quotes.models import Quote, QuoteEvent, Status


def justification_pdf(quote: Quote, language: str) -> bytes:
    """May raise `PrintingUnavailable`."""
    return pdf_of(justification_document(quote), language)


def justification_document(quote: Quote) -> Document:
    calculation = quote.calculation()
    parties = quote.parties or quote.present_parties()
    insurer = Insurer(**parties["insurer"])
    title, subject = Message("Tariff justification"), _subject(quote)
    return Document(
        title=Listed((title, subject), " "),
        author=insurer.name,
        mark="" if quote.number else DRAFT,
        blocks=[
            *letterhead(insurer),
            Paragraph(title, "title"),
            Paragraph(subject, "subtitle"),
            Section(Message("General information"), [LabelledValues(list(particulars(quote, calculation, insurer)))]),
            Section(Message("Result of the calculation"), list(result(calculation))),
            Section(Message("Base rates"), list(_base_rates(calculation, quote.version.statistics_unit))),
            Section(Message("Coefficients applied"), list(coefficients(calculation, quote.reasons))),
            Section(Message("Final rate and premium"), list(final_rates(calculation))),
            Section(Message("Structure of the premium"), list(structure(calculation))),
            Section(Message("Signatures"), list(_signatures(quote, parties))),
            *appendix(calculation),
        ],
    )


def _day(quote: Quote) -> date:
    """A draft is dated by the day that it is printed."""
    return timezone.localdate(quote.issued_at)


def _subject(quote: Quote) -> Message:
    if quote.number:
        return Message("for quote No. {number} of {day}", number=quote.number, day=_day(quote))
    return Message("for draft quote {id}, as of {day}", id=str(quote.pk), day=_day(quote))


def particulars(quote: Quote, calculation: Calculation, insurer: Insurer) -> Iterator[tuple[Content, Content]]:
    if insurer.name:
        yield Message("Insurer"), insurer.name
    inn = quote.inn and Message("INN {number}", number=quote.inn)
    yield Message("Policyholder"), Listed(filter(None, (quote.policyholder, inn)))
    yield Message("Product"), calculation.tariff.name
    yield Message("Tariff version"), Listed(_version_details(quote.version), "; ")
    length = term_in_words(calculation)
    yield (
        Message("Period of insurance"),
        Message("from {start} to {end} inclusive: {length}", start=quote.start, end=quote.end, length=length),
    )


def _version_details(version: Version) -> Iterator[Message]:
    yield Message("No. {number}, in force from {day}", number=str(version.number), day=version.starts_on)
    if version.order_number and version.order_date:
        yield Message("approved by order No. {number} of {day}", number=version.order_number, day=version.order_date)


def _base_rates(calculation: Calculation, unit: Text) -> Iterator[Block]:
    yield Paragraph(
        Message(
            "Rates are in per cent of the sum insured. The basic part {To} and the risk loading {Tr} make the net "
            "rate {Tn}; with the load {f} it gives the gross rate {Tb}. Here {q} is the probability of a claim, "
            "{Sb} the mean payout, {S} the mean sum insured, {r} their ratio, {n} the expected number of contracts, "
            "and {alpha} the quantile for the safety guarantee {gamma}. Intermediate values are shown rounded, "
            "and are used unrounded.",
            **symbols("To", "Tr", "Tn", "Tb", "f", "q", "Sb", "S", "r", "n", "alpha", "gamma"),
        ),
        "note",
    )
    for priced, *_ in calculation.by_risk().values():
        risk = priced.risk
        yield Section(risk.name, [*derivation(calculation.tariff, risk, unit), *conclusion(risk)])


def _signatures(quote: Quote, parties: Mapping[str, Any]) -> Iterator[Block]:
    approval = quote.events.filter(kind=QuoteEvent.Kind.APPROVED).last()
    if approval:
        yield Paragraph(_approval(approval, parties["approved_by"]["name"]), "lead")
    elif quote.status == Status.REFERRED:
        yield Paragraph(Message("The quote awaits the decision of a senior underwriter."), "lead")
    elif quote.status == Status.DECLINED:
        yield Paragraph(Message("A senior underwriter has declined the quote."), "lead")
    elif quote.number and not parties["approved_by"]:
        yield Paragraph(Message("The quote was issued within the underwriter's authority."), "lead")
    yield Signatures(
        [
            signature(Message("Prepared by"), parties["prepared_by"]),
            signature(Message("Approved by"), parties["approved_by"]),
        ]
    )


def _approval(event: QuoteEvent, approver: str) -> Content:
    decision = Message(
        "The quote went beyond the underwriter's authority, and was approved on {day} by {name}.",
        day=timezone.localdate(event.at),
        name=approver,
    )
    comment = event.comment and Message("Comment: {comment}", comment=event.comment)
    return Listed(filter(None, (decision, comment)), " ")
