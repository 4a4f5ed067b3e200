"""How each change that a tariff allows during the term is charged or refunded."""

from collections.abc import Iterator

from office.printing.blocks import Block, Column, Content, Paragraph, Section, Table
from office.printing.notation import symbols
from office.text import Listed, Message
from tariffs.documents.changes import LINE_CHANGE, UNEXPIRED_PART, amendment_part, refund, risk_increase
from tariffs.methodology.texts import legend, numbered
from tariffs.rating.endorsements.changes import GROUNDS
from tariffs.rating.phrases import days_in_words
from tariffs.rating.tariff import ChangeRules

_REFUNDS = {
    "pro_rata": Message("the unexpired premium"),
    "less_load": Message("the unexpired premium, less the load"),
    "none": Message("nothing"),
}
_DAYS = {
    "d": Message("the days from the change to the end of the term, both included"),
    "D": Message("the days of the whole term"),
}
_LINE_CHANGES = {
    "sum_change": Message("a change of the sum insured"),
    "count_change": Message("a change of the count"),
    "indexation": Message("indexation of the sums insured"),
}


def changes_during_term(changes: ChangeRules) -> Iterator[Section]:
    if "risk_increase" in changes.kinds:
        yield Section(Message("Increase of the insured risk"), list(_risk_increase(changes)))
    if any(kind in changes.kinds for kind in _LINE_CHANGES):
        yield Section(Message("Changes of sums and counts"), list(_line_changes(changes)))
    if changes.amendments:
        yield Section(Message("Changes during the term"), list(_amendments(changes)))
    elif not changes.kinds:
        words = Message("The tariff provides for no endorsements that change the premium.")
        yield Section(Message("Changes during the term"), [Paragraph(words)])
    if changes.allows_termination:
        yield Section(Message("Early termination of the contract"), list(_termination(changes)))


def _amendments(changes: ChangeRules) -> Iterator[Block]:
    yield Paragraph(Message("When the objects, their sums or the facts change, the premium changes by:"), "lead")
    meanings: dict[str, Content] = {
        "P0": Message("the premium for the whole term before the change"),
        "P1": Message("the same after the change"),
    }
    in_days = changes.amendments == "days"
    yield numbered(f"dP == {amendment_part(in_days)}")
    if in_days:
        yield legend({**meanings, **_DAYS})
        return
    meanings["m"] = Message("the months from the change to the end of the term")
    meanings["M"] = Message("the months of the whole term")
    yield legend(meanings)
    yield Paragraph(_started_months(changes))


def _started_months(changes: ChangeRules) -> Message:
    if changes.refund_whole_months:
        return Message("A started month counts whole in a surcharge, and only whole months are refunded.")
    return Message("A started month counts whole, in a surcharge and in a refund alike.")


def _risk_increase(changes: ChangeRules) -> Iterator[Block]:
    yield Paragraph(Message("When the risk increases during the term, the surcharge is:"), "lead")
    yield numbered(f"dP == {risk_increase(changes.charge_excess_only)}")
    yield legend(
        {
            "P0": Message("the premium as first issued"),
            "K": Message("a coefficient chosen within {allowed}", allowed=changes.risk_increase_range),
            **_DAYS,
        }
    )
    yield Paragraph(Message("The surcharge is rounded half up to two decimal places."))


def _line_changes(changes: ChangeRules) -> Iterator[Block]:
    kinds = Listed(words for kind, words in _LINE_CHANGES.items() if kind in changes.kinds)
    yield Paragraph(Message("The tariff allows {kinds}. The premium of a risk then changes by:", kinds=kinds), "lead")
    yield numbered(f"dP == {LINE_CHANGE}")
    yield Paragraph(
        Message(
            "where {C0} and {N0} are the sum insured and the count before the change, {C1} and {N1} those after it, "
            "{Tyear} is the final rate without the term factor, and {m} the number of months from the change "
            "to the end of the term.",
            **symbols("C0", "N0", "C1", "N1", "Tyear", "m"),
        ),
        "legend",
    )
    sentences = [
        Message("A positive amount is a surcharge and a negative one a refund; each is rounded to two decimal places."),
        _started_months(changes),
    ]
    if "indexation" in changes.kinds:
        sentences.append(
            Message(
                "On indexation, every sum insured grows by the same percentage and is rounded to two decimal places, "
                "and each surcharge is then computed by itself."
            )
        )
    yield Paragraph(Listed(sentences, " "))


def _termination(changes: ChangeRules) -> Iterator[Block]:
    yield Paragraph(Message("Each amount charged is refunded in proportion to its unexpired days:"), "lead")
    keeps_load = changes.termination_keeps_load and not changes.refunds
    yield numbered("V == " + refund(f"sum({UNEXPIRED_PART})", keeps_load))
    meanings: dict[str, Content] = {
        "V": Message("the refund"),
        "P": Message("the premium, or the amount of an endorsement with its sign"),
        "D": Message("the days that this amount pays for"),
        "d": Message("those of them that have not expired"),
    }
    if keeps_load:
        meanings["f"] = Message("the contract's load, which is not refunded")
    yield legend(meanings)
    if changes.refunds:
        yield Paragraph(Message("How much of it is refunded depends on the ground:"), "lead")
        columns = [Column(Message("Ground of termination")), Column(Message("What is refunded"))]
        rows = [(words, _REFUNDS[changes.refunds[code]]) for code, words in GROUNDS.items() if code in changes.refunds]
        yield Table(columns, rows, Message("Refunds on early termination"))
    if changes.cooling_off_days and "cooling_off" in changes.refunds:
        days = days_in_words(changes.cooling_off_days)
        yield Paragraph(Message("The cooling-off period is {days} from the day of the contract.", days=days))
    yield Paragraph(Message("Premium that is still unpaid is set off against the unexpired premium first."))
    yield Paragraph(Message("The refund is rounded to two decimal places once, and is never below zero."))
