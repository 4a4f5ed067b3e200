"""An endorsement's PDF: what changes, what it costs, and how that follows from the tariff."""

from collections.abc import Iterator

from django.http import HttpResponse
from django.utils import timezone
from django_tasks import task

from office.downloads import document_response
from office.printing.amounts import AmountInWords
from office.printing.blocks import (
    Block,
    Column,
    Document,
    LabelledValues,
    Paragraph,
    Section,
    Signatures,
    Strong,
    Table,
    Total,
)
from office.printing.pdf import pdf_of
from office.text import Listed, Message, Money, currency_sign
from tariffs.documents.frame import letterhead, signature
from tariffs.models import Insurer
from tariffs.rating.endorsements import Contract, PricedChange
from underwriting.endorsements.changed_lines import changed_lines
from underwriting.endorsements.history import priced_change_of
from underwriting.endorsements.models import Endorsement
from underwriting.endorsements.working import payment_title, summary, working_of
from underwriting.quotes.documents import kept_document, render_or_enqueue
from underwriting.quotes.justification.document import particulars

_LISTED_LINES = 25  # more go to an appendix


def endorsement_pdf(endorsement: Endorsement, language: str) -> bytes:
    """Return the stored PDF, printing it if there is none. May raise `PrintingUnavailable` or `Blocked`."""
    subject = f"endorsement-{endorsement.number}"
    return kept_document(endorsement.quote, subject, language, lambda: pdf_of(_document(endorsement), language))


@task
def print_endorsement(pk: int, language: str) -> None:
    endorsement_pdf(Endorsement.objects.get(pk=pk), language)


def keep_endorsement(endorsement: Endorsement) -> None:
    render_or_enqueue(endorsement.quote, print_endorsement, endorsement.pk)


def pdf_response(endorsement: Endorsement, language: str) -> HttpResponse:
    name = f"{endorsement.quote.number}-endorsement-{endorsement.number}-{language}.pdf"
    return document_response(endorsement_pdf(endorsement, language), name)


def _document(endorsement: Endorsement) -> Document:
    quote, priced = endorsement.quote, priced_change_of(endorsement)
    insurer = Insurer(**endorsement.parties["insurer"])
    subject = Message(
        "of {day} to the contract under quote No. {number}",
        day=timezone.localdate(endorsement.created_at),
        number=quote.number,
    )
    calculation, appendix = list(working_of(priced)), []
    if table := changed_lines(priced):
        if len(table.rows) > _LISTED_LINES:
            calculation.append(Paragraph(Message("The lines are listed in the appendix.")))
            appendix.append(Section(Message("Appendix. The lines that change"), [table], appendix=True))
        else:
            calculation.append(table)
    signatures = [
        signature(Message("For the insurer"), endorsement.parties["prepared_by"]),
        signature(Message("For the policyholder"), None),
    ]
    return Document(
        title=Listed((endorsement.title, subject), " "),
        author=insurer.name,
        blocks=[
            *letterhead(insurer),
            Paragraph(endorsement.title, "title"),
            Paragraph(subject, "subtitle"),
            Section(
                Message("General information"),
                [LabelledValues(list(particulars(quote, insurer)))],
            ),
            Section(endorsement.kind_label, list(_result(endorsement, priced))),
            Section(Message("Calculation"), calculation),
            Section(Message("Total premium to date"), [_payments(priced.after)]),
            Section(Message("Signatures"), [Signatures(signatures)]),
            *appendix,
        ],
    )


def _result(endorsement: Endorsement, priced: PricedChange) -> Iterator[Block]:
    yield Paragraph(summary(priced))
    if endorsement.reason:
        yield Paragraph(Message("Grounds: {reason}", reason=endorsement.reason))
    size, currency = abs(priced.amount), priced.before.currency
    values = {"amount": Strong(Money(size, currency)), "words": AmountInWords(size, currency)}
    yield Paragraph(Message("{direction}: {amount} ({words}).", direction=endorsement.direction, **values))


def _payments(contract: Contract) -> Table:
    columns = [
        Column(Message("Payment")),
        Column(Message("From the day"), figures=True),
        Column(Listed((Message("Amount"), currency_sign(contract.currency))), figures=True),
    ]
    rows = [(payment_title(number), paid.effective, paid.amount) for number, paid in enumerate(contract.payments)]
    return Table(columns, [*rows, Total((Message("Total"), "", contract.total_premium))])
