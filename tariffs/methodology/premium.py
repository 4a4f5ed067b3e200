"""How the premium and each allowed change to it are computed, and what the gross rate is made of."""

from collections.abc import Iterator
from fractions import Fraction

from office.printing.blocks import Block, Column, Content, Paragraph, Section, Table, TableRow, Total
from office.printing.notation import symbol, symbols
from office.text import Listed, Message, Percent, round_half_up
from tariffs.documents.changes import LINE_CHANGE, UNEXPIRED_PART, refund, risk_increase
from tariffs.methodology.method import numbered
from tariffs.rating.tariff import ChangeRules, Tariff
from tariffs.rating.terms import TermRule

_LOAD_FACTOR_DECIMALS = 6
_LOADS_ACROSS = 8
_LINE_CHANGES = {
    "sum_change": Message("a change of the sum insured"),
    "count_change": Message("a change of the count"),
    "indexation": Message("indexation of the sums insured"),
}


def premium(tariff: Tariff) -> Iterator[Block]:
    changes = tariff.changes
    yield Section(Message("The final rate and the premium"), list(_final_rate(tariff)))
    yield Section(Message("Lowering the load"), list(_loads(tariff)))
    if "risk_increase" in changes.kinds:
        yield Section(Message("Increase of the insured risk"), list(_risk_increase(changes)))
    if any(kind in changes.kinds for kind in _LINE_CHANGES):
        yield Section(Message("Changes of sums and counts"), list(_line_changes(changes)))
    if not changes.kinds:
        words = Message("The tariff provides for no endorsements that change the premium.")
        yield Section(Message("Changes during the term"), [Paragraph(words)])
    if changes.allows_termination:
        yield Section(Message("Early termination of the contract"), list(_termination(changes)))


def _final_rate(tariff: Tariff) -> Iterator[Block]:
    multipliers = {
        "Tbase": Message("the base rate"),
        "Kload": tariff.allowed_loads and Message("the load factor, where the load is lowered"),
        "Kterm": tariff.term_rule is not TermRule.NONE and Message("the term factor"),
        "Ki": tariff.factors and Message("the coefficients that apply to the risk"),
    }
    legend: dict[str, Content] = {name: meaning for name, meaning in multipliers.items() if meaning}
    rate = " * ".join("prod(Ki)" if name == "Ki" else name for name in legend)
    if tariff.cap is not None:
        rate, legend["Tmax"] = f"min({rate}, Tmax)", Message("the cap on the rate, {cap}", cap=Percent(tariff.cap))
    yield Paragraph(Message("The final rate of a risk is:"), "lead")
    yield numbered(f"T == {rate}")
    yield _where(legend)
    yield Paragraph(Message("A contract has one or more lines, each for one risk. The premium of a line is:"), "lead")
    yield numbered("P == C * N * T / 100")
    count = Message("the line's count")
    yield _where(
        {
            "C": Message("the sum insured per person or object"),
            "N": Message("{count} (“{label}”)", count=count, label=tariff.count_label) if tariff.count_label else count,
        }
    )
    yield Paragraph(
        Message(
            "A line's premium is rounded half up to the kopeck, and the contract's premium is the sum of its lines' "
            "premiums. Neither the final rate nor the coefficients are rounded."
        )
    )


def _where(legend: dict[str, Content]) -> Paragraph:
    meanings = (Listed((symbol(name), meaning), "\u00a0— ") for name, meaning in legend.items())
    return Paragraph(Message("where {legend}.", legend=Listed(meanings, "; ")), "legend")


def loads_in_words(tariff: Tariff) -> Message:
    if not tariff.allowed_loads:
        return Message("The load of {load} is fixed, and no load factor is applied.", load=Percent(tariff.load))
    return Message(
        "The base rates include a load of {load}. A contract may use these loads, in per cent: {allowed}.",
        load=Percent(tariff.load),
        allowed=tariff.allowed_loads,
    )


def _loads(tariff: Tariff) -> Iterator[Block]:
    yield Paragraph(loads_in_words(tariff))
    if not tariff.allowed_loads:
        return
    words = Message("With a load of {f1}, the rate is multiplied by a factor that keeps its net part:", **symbols("f1"))
    yield Paragraph(words, "lead")
    yield numbered("Kload == (100 - f) / (100 - f1)")
    yield from _load_factors(tariff)
    yield Paragraph(Message("The factors are shown rounded; the premium uses the exact fraction."), "note")


def _load_factors(tariff: Tariff) -> Iterator[Table]:
    """Every allowed value, and the two ends of every allowed range."""
    ends = (edge for interval in tariff.allowed_loads for edge in (interval.low, interval.high))
    loads = sorted({edge for edge in ends if edge is not None})
    only_points = all(interval.point is not None for interval in tariff.allowed_loads)
    caption = Message("Load factors") if only_points else Message("Load factors at the ends of the allowed range")
    for first in range(0, len(loads), _LOADS_ACROSS):
        part = loads[first : first + _LOADS_ACROSS]
        columns = [Column(Listed((symbol("f1"), "%")), weight=0), *(Column(load, figures=True) for load in part)]
        factors = (round_half_up(tariff.load_factor(load), _LOAD_FACTOR_DECIMALS) for load in part)
        yield Table(columns, [(symbol("Kload"), *factors)], None if first else caption)


def _risk_increase(changes: ChangeRules) -> Iterator[Block]:
    yield Paragraph(Message("When the risk increases during the term, the surcharge is:"), "lead")
    yield numbered(f"dP == {risk_increase(changes.charge_excess_only)}")
    yield _where(
        {
            "P0": Message("the premium as first issued"),
            "K": Message("a coefficient chosen within {allowed}", allowed=changes.risk_increase_range),
            "d": Message("the days from the change to the end of the term, both included"),
            "D": Message("the days of the whole term"),
        }
    )
    yield Paragraph(Message("The surcharge is rounded half up to the kopeck."))


def _line_changes(changes: ChangeRules) -> Iterator[Block]:
    kinds = Listed(words for kind, words in _LINE_CHANGES.items() if kind in changes.kinds)
    yield Paragraph(Message("The tariff allows {kinds}. A line's premium then changes by:", kinds=kinds), "lead")
    yield numbered(f"dP == {LINE_CHANGE}")
    yield Paragraph(
        Message(
            "where {C0} and {N0} are the sum insured and the count before the change, {C1} and {N1} those after it, "
            "{Tyear} is the line's final rate without the term factor, and {m} the number of months from the change "
            "to the end of the term.",
            **symbols("C0", "N0", "C1", "N1", "Tyear", "m"),
        ),
        "legend",
    )
    sentences = [
        Message("A positive amount is a surcharge and a negative one a refund; each is rounded to the kopeck."),
        Message("A started month counts whole in a surcharge, and only whole months are refunded.")
        if changes.refund_whole_months
        else Message("A started month counts whole, in a surcharge and in a refund alike."),
    ]
    if "indexation" in changes.kinds:
        sentences.append(
            Message(
                "On indexation, every line's sum insured grows by the same percentage and is rounded to the kopeck, "
                "and each line is then computed by itself."
            )
        )
    yield Paragraph(Listed(sentences, " "))


def _termination(changes: ChangeRules) -> Iterator[Block]:
    yield Paragraph(Message("Each amount paid is refunded in proportion to its unexpired days:"), "lead")
    keeps_load = changes.termination_keeps_load
    yield numbered("V == " + refund(f"sum({UNEXPIRED_PART})", keeps_load))
    legend: dict[str, Content] = {
        "V": Message("the refund"),
        "P": Message("the premium, or the amount of an endorsement with its sign"),
        "D": Message("the days that this amount pays for"),
        "d": Message("those of them that have not expired"),
    }
    yield _where(legend | ({"f": Message("the contract's load, which is not refunded")} if keeps_load else {}))
    yield Paragraph(Message("The refund is rounded to the kopeck once, and is never below zero."))


def structure(tariff: Tariff) -> Iterator[Block]:
    load = Fraction(tariff.load)
    rows: list[TableRow] = [(Message("Net rate, for payouts"), 100 - load), (Message("Load"), load)]
    if tariff.commission is not None:
        commission = Fraction(tariff.commission)
        rows += [
            (Listed(("\u00a0" * 4, Message("of which commission")), ""), commission),
            (Listed(("\u00a0" * 4, Message("of which other expenses and profit")), ""), load - commission),
        ]
    columns = [Column(Message("Part of the gross rate")), Column(Message("Share, %"), figures=True)]
    yield Table(columns, [*rows, Total((Message("Gross rate"), 100))], Message("Structure of the gross rate"))
    if tariff.commission is None:
        yield Paragraph(Message("The tariff does not state the commission apart from the rest of the load."))
    elif tariff.allowed_loads:
        yield Paragraph(Message("When the load is lowered, the commission is lowered first."))
