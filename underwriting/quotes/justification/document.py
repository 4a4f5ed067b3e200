"""The order of the sections, and those that are about the quote rather than its arithmetic."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils import timezone

from office.printing.blocks import Block, Content, Document, LabelledValues, Paragraph, Section, Signatures, lines
from office.printing.pdf import pdf_of
from office.text import Listed, Message, Money, Percent, Price, Text
from tariffs.documents.frame import DRAFT, letterhead, signature, with_inn
from tariffs.models import Insurer, Version
from tariffs.rating.phrases import term_in_words
from underwriting.quotes.justification.base_rates import base_rates
from underwriting.quotes.justification.facts import stated_facts
from underwriting.quotes.justification.outline import Outline
from underwriting.quotes.justification.premium import final_rates, ratings_appendix, structure
from underwriting.quotes.justification.result import covers_appendix, result
from underwriting.quotes.justification.steps import coefficients
from underwriting.quotes.models import Quote, QuoteEvent, Status


def justification_pdf(quote: Quote, language: str) -> bytes:
    """Print a quote's justification. May raise `PrintingUnavailable`, or `Blocked` as `Quote.exact_evidence` does."""
    return pdf_of(justification_document(quote), language)


def justification_document(quote: Quote) -> Document:
    outline = Outline(quote.tariff, quote.exact_evidence)
    parties = quote.parties or quote.present_parties()
    insurer = Insurer(**parties["insurer"])
    title, subject = Message("Tariff justification"), _subject(quote)
    general = [LabelledValues(list(particulars(quote, insurer))), *stated_facts(outline, quote.stored_request)]
    return Document(
        title=Listed((title, subject), " "),
        author=insurer.name,
        mark="" if quote.number else DRAFT,
        blocks=[
            *letterhead(insurer),
            Paragraph(title, "title"),
            Paragraph(subject, "subtitle"),
            Section(Message("General information"), general),
            *price_sections(outline, quote.reasons, quote.version.statistics_unit, quote.commission),
            Section(Message("Signatures"), list(_signatures(quote, parties))),
            *ratings_appendix(outline),
            *covers_appendix(outline),
        ],
    )


def price_sections(
    outline: Outline, reasons: Mapping[str, str], statistics_unit: Text, commission: Decimal | None = None
) -> Iterator[Section]:
    """Yield the sections that account for the price. They need no database."""
    yield Section(Message("Result of the calculation"), list(result(outline)))
    yield Section(Message("Base rates"), list(base_rates(outline, reasons, statistics_unit)))
    yield Section(Message("Coefficients applied"), list(coefficients(outline, reasons)))
    yield Section(Message("Final rate and premium"), list(final_rates(outline)))
    if parts := outline.evidence.structure:
        yield Section(Message("Structure of the premium"), list(structure(outline, parts, commission)))


def _day(quote: Quote) -> date:
    """Return the day of issue, or today for a draft."""
    return timezone.localdate(quote.issued_at)


def _subject(quote: Quote) -> Message:
    if quote.number:
        return Message("for quote No. {number} of {day}", number=quote.number, day=_day(quote))
    return Message("for calculation No. {id}, as of {day}", id=str(quote.pk), day=_day(quote))


def particulars(quote: Quote, insurer: Insurer) -> Iterator[tuple[Content, Content]]:
    """Yield the labels and values that head each document of a quote."""
    if insurer.name:
        yield Message("Insurer"), insurer.name
    yield Message("Policyholder"), with_inn(quote.policyholder, quote.inn)
    yield Message("Product"), quote.tariff.name
    yield Message("Tariff version"), Listed(_version_details(quote.version), "; ")
    length = term_in_words(quote.stored_evidence.months, quote.stored_evidence.days)
    yield (
        Message("Period of insurance"),
        Message("from {start} to {end} inclusive: {length}", start=quote.start, end=quote.end, length=length),
    )
    if quote.in_other_currency:
        rate = Message("{currency}, at {rate} for one unit", currency=quote.currency, rate=Price(quote.exchange_rate))
        yield Message("Currency"), rate
    if plan := quote.tariff.payment_plans.get(quote.request.get("payment_plan", "")):
        payments = [
            Message("{amount} by {day}", amount=Money(item.amount, quote.currency), day=item.due)
            for item in quote.stored_evidence.payments
        ]
        yield Message("Payment plan"), lines(plan.name, *payments)
    if quote.intermediary:
        yield Message("Intermediary"), quote.intermediary
    if quote.commission is not None:
        yield Message("Commission"), Percent(quote.commission)


def _version_details(version: Version) -> Iterator[Message]:
    yield Message("No. {number}, in force from {day}", number=str(version.number), day=version.starts_on)
    if version.order_number and version.order_date:
        yield Message("approved by order No. {number} of {day}", number=version.order_number, day=version.order_date)


def _signatures(quote: Quote, parties: Mapping[str, Any]) -> Iterator[Block]:
    approval = quote.events.filter(kind=QuoteEvent.Kind.APPROVED).last()
    if approval and approval.user_id == quote.approved_by_id:  # an edit since then would have voided it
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
