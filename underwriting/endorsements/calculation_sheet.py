"""The insurer's own sheet on an endorsement: how its amount follows from the tariff."""

from collections.abc import Iterator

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
from office.text import Listed, Message, Money, currency_sign
from tariffs.documents.frame import letterhead, signature
from tariffs.models import Insurer
from tariffs.rating.endorsements import Contract, PricedChange
from underwriting.endorsements.agreement import place_table, subject_of
from underwriting.endorsements.changed_lines import changed_lines
from underwriting.endorsements.models import Endorsement
from underwriting.endorsements.wording import alterations_table, summary
from underwriting.endorsements.working import chosen_values, outcome_of, payment_title, working_of
from underwriting.quotes.justification.document import particulars


def calculation_document(endorsement: Endorsement, priced: PricedChange) -> Document:
    insurer = Insurer(**endorsement.parties["insurer"])
    title = Message("Calculation of endorsement No. {number}", number=str(endorsement.number))
    table, appendix = place_table(alterations_table(priced) or changed_lines(priced))
    return Document(
        title=Listed((title, subject_of(endorsement)), " "),
        author=insurer.name,
        blocks=[
            *letterhead(insurer),
            Paragraph(title, "title"),
            Paragraph(subject_of(endorsement), "subtitle"),
            Paragraph(Message("For the insurer's own use. It is not handed to the client."), "note"),
            Section(Message("General information"), [LabelledValues(list(particulars(endorsement.quote, insurer)))]),
            Section(endorsement.kind_label, list(_result(endorsement, priced))),
            Section(Message("Calculation"), [*working_of(priced), *table]),
            Section(Message("Total premium to date"), [_payments(priced.after)]),
            Signatures([signature(Message("Prepared by"), endorsement.parties["prepared_by"])]),
            *appendix,
        ],
    )


def _result(endorsement: Endorsement, priced: PricedChange) -> Iterator[Block]:
    yield Paragraph(summary(priced))
    if chosen := chosen_values(priced):
        yield Paragraph(chosen)
    if endorsement.reason:
        yield Paragraph(Message("Grounds: {reason}", reason=endorsement.reason))
    (direction, size), currency = outcome_of(priced), priced.before.currency
    values = {"amount": Strong(Money(size, currency)), "words": AmountInWords(size, currency)}
    yield Paragraph(Message("{direction}: {amount} ({words}).", direction=direction, **values))


def _payments(contract: Contract) -> Table:
    columns = [
        Column(Message("Payment")),
        Column(Message("From the day"), figures=True),
        Column(Listed((Message("Amount"), currency_sign(contract.currency))), figures=True),
    ]
    rows = [(payment_title(number), paid.effective, paid.amount) for number, paid in enumerate(contract.payments)]
    return Table(columns, [*rows, Total((Message("Total"), "", contract.total_premium))])
