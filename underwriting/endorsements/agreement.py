"""An endorsement as the agreement that a client signs. Its calculation is a sheet of its own, for the insurer."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils import timezone

from office.printing.amounts import AmountInWords
from office.printing.blocks import (
    Block,
    Content,
    Document,
    LabelledValues,
    Paragraph,
    Section,
    Signatures,
    Strong,
    Table,
)
from office.text import Listed, Message, Money, Wording
from tariffs.documents.frame import BLANK, letterhead, signature, with_inn
from tariffs.models import Insurer
from tariffs.rating.endorsements import PricedChange
from tariffs.rating.endorsements.amounts import Termination
from tariffs.rating.endorsements.changes import GROUNDS
from underwriting.endorsements.changed_lines import changed_lines
from underwriting.endorsements.models import Endorsement
from underwriting.endorsements.wording import alterations_table, summary

_ROWS_IN_THE_TEXT = 25  # more go to an appendix


def agreement_document(endorsement: Endorsement, priced: PricedChange) -> Document:
    insurer, subject = Insurer(**endorsement.parties["insurer"]), subject_of(endorsement)
    table, appendix = place_table(alterations_table(priced) or changed_lines(priced, with_rates=False))
    clauses = [*_what_changes(priced), *_amounts(priced), *_closing(priced)]
    blocks: list[Block] = []
    for number, clause in enumerate(clauses, 1):
        blocks.append(Paragraph(Listed((f"{number}.", clause), " ")))
        if number == 1:
            blocks += table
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
            LabelledValues(list(_parties(endorsement, insurer))),
            Paragraph(Message("The parties have agreed as follows."), "lead"),
            *blocks,
            Signatures(signatures),
            *appendix,
        ],
    )


def subject_of(endorsement: Endorsement) -> Message:
    """Name the day and the contract: by the insurer's own number of it, if that was known by then."""
    day = timezone.localdate(endorsement.created_at)
    if number := endorsement.parties.get("policy_number"):
        return Message("of {day} to insurance contract No. {number}", day=day, number=number)
    return Message("of {day} to the contract under quote No. {number}", day=day, number=endorsement.quote.number)


def place_table(table: Table | None) -> tuple[list[Block], list[Block]]:
    """Return the blocks for the text and for the appendix. A long table goes to the second."""
    if table is None:
        return [], []
    if len(table.rows) <= _ROWS_IN_THE_TEXT:
        return [table], []
    appendix = Section(Message("Appendix. The list of changes"), [table], appendix=True)
    return [Paragraph(Message("The changes are listed in the appendix."))], [appendix]


def _parties(endorsement: Endorsement, insurer: Insurer) -> Iterator[tuple[Content, Content]]:
    quote = endorsement.quote
    yield Message("Insurer"), with_inn(insurer.name, insurer.inn) if insurer.name else BLANK * 3
    yield Message("Policyholder"), with_inn(quote.policyholder, quote.inn)
    yield Message("Insurance"), quote.tariff.name
    yield Message("Period of insurance"), Message("from {start} to {end} inclusive", start=quote.start, end=quote.end)


def _what_changes(priced: PricedChange) -> Iterator[Wording]:
    if priced.change.changes:
        yield Listed((Message("The contract is changed from the dates given below."), summary(priced)), " ")
    else:
        yield summary(priced)
    if priced.change.ground:
        yield Message("The ground of termination: {ground}.", ground=GROUNDS[priced.change.ground])


def _amounts(priced: PricedChange) -> Iterator[Wording]:
    def in_full(amount: Decimal) -> dict[str, object]:
        currency = priced.before.currency
        return {"amount": Strong(Money(amount, currency)), "words": AmountInWords(amount, currency), "day": day}

    day, working = priced.change.due or BLANK * 2, priced.working
    owed = max(priced.amount, Decimal())
    if isinstance(working, Termination):
        owed = working.owed
        if priced.change.paid is not None:
            sums = {"total": priced.before.money(working.total_premium), "paid": priced.before.money(working.paid)}
            yield Message("Of the premium of {total}, the policyholder has paid {paid}.", **sums)
        if working.written_off:
            amount = priced.before.money(working.written_off)
            yield Message("Unpaid premium of {amount}, for the time after termination, is not due.", amount=amount)
    if owed and isinstance(working, Termination):
        yield Message("For the time of cover, the policyholder pays {amount} ({words}) by {day}.", **in_full(owed))
    elif owed:
        yield Message("The policyholder pays an additional premium of {amount} ({words}) by {day}.", **in_full(owed))
    elif priced.refund and not isinstance(working, Termination) and priced.before.is_paid_by_plan:
        yield Message(  # nobody has said how many of the instalments are paid
            "The premium is reduced by {amount} ({words}). The insurer refunds any overpayment by {day}.",
            **in_full(priced.refund),
        )
    elif priced.refund:
        yield Message("The insurer refunds {amount} ({words}) by {day}.", **in_full(priced.refund))
    else:
        yield Message("Nothing is paid or refunded under this endorsement.")


def _closing(priced: PricedChange) -> Iterator[Wording]:
    if not isinstance(priced.working, Termination):
        total = priced.after.money(priced.after.total_premium)
        yield Message("The total premium under the contract is now {total}.", total=total)
        yield Message("All other terms of the contract remain unchanged.")
    yield Message("This endorsement is an integral part of the contract.")
