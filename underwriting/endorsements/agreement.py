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
    if isinstance(priced.working, Termination):
        yield from _settlement(priced, priced.working)
    elif priced.amount > 0:
        surcharge = _in_full(priced, priced.amount)
        yield Message("The policyholder pays an additional premium of {amount} ({words}) by {day}.", **surcharge)
    elif priced.refund and priced.before.is_paid_by_plan:  # nobody has said how many of the instalments are paid
        yield Message(
            "The premium is reduced by {amount} ({words}). The insurer refunds any overpayment by {day}.",
            **_in_full(priced, priced.refund),
        )
    else:
        yield _refund(priced)


def _settlement(priced: PricedChange, termination: Termination) -> Iterator[Wording]:
    money = priced.before.money
    if priced.change.paid is not None:
        sums = {"total": money(termination.total_premium), "paid": money(termination.paid)}
        yield Message("Of the premium of {total}, the policyholder has paid {paid}.", **sums)
    if termination.written_off:
        amount = money(termination.written_off)
        yield Message("Unpaid premium of {amount}, for the time after termination, is not due.", amount=amount)
    if termination.owed:
        owed = _in_full(priced, termination.owed)
        yield Message("For the time of cover, the policyholder pays {amount} ({words}) by {day}.", **owed)
    else:
        yield _refund(priced)


def _refund(priced: PricedChange) -> Message:
    if not priced.refund:
        return Message("Nothing is paid or refunded under this endorsement.")
    return Message("The insurer refunds {amount} ({words}) by {day}.", **_in_full(priced, priced.refund))


def _in_full(priced: PricedChange, amount: Decimal) -> dict[str, object]:
    """Return an amount in figures and in words, with the day that it is due or a blank for one."""
    currency, day = priced.before.currency, priced.change.due or BLANK * 2
    return {"amount": Strong(Money(amount, currency)), "words": AmountInWords(amount, currency), "day": day}


def _closing(priced: PricedChange) -> Iterator[Wording]:
    if not isinstance(priced.working, Termination):
        total = priced.after.money(priced.after.total_premium)
        yield Message("The total premium under the contract is now {total}.", total=total)
        yield Message("All other terms of the contract remain unchanged.")
    yield Message("This endorsement is an integral part of the contract.")
