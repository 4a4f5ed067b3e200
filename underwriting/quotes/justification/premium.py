"""The final rates and premiums, each different rating worked once; and the premium's parts."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Block, Column, Content, Equation, Paragraph, Section, Strong, Table, TableRow, Total
from office.printing.notation import PLUS, Symbol, comes_to_money, expression, joined, row, symbol, symbols
from office.text import Listed, Message, Percent, currency_sign, share_of
from tariffs.documents.derivation import equals
from tariffs.documents.units import PREMIUM, premium_rounding, unit_sign, with_unit
from tariffs.rating.evidence import Structure
from tariffs.rating.trace import Action
from tariffs.rating.units import RateUnit
from underwriting.quotes.justification.outline import LISTED_VALUES, Outline, Rating, shown_rate
from underwriting.quotes.justification.result import premium_of
from underwriting.quotes.justification.steps import describe_facts, shown_value
from underwriting.quotes.justification.working import worked_premium, worked_rate

_RATINGS_IN_BODY = 40  # of one risk; a longer table goes to an appendix


def final_rates(outline: Outline) -> Iterator[Block]:
    yield from _general_formulas(outline)
    for ratings in outline.ratings_by_risk.values():
        blocks = _summarised(outline, ratings) if outline.is_long else _in_full(outline, ratings)
        yield Section(ratings[0].trace.risk_name, list(blocks))
    yield from _total(outline)


def ratings_appendix(outline: Outline) -> Iterator[Section]:
    """Yield the tables of ratings that are too long for the body."""
    blocks: list[Block] = []
    for ratings in outline.ratings_by_risk.values():
        if len(ratings) > _RATINGS_IN_BODY:
            blocks += [Paragraph(Strong(ratings[0].trace.risk_name), "lead"), *_ratings_table(outline, ratings)]
    if blocks:
        yield Section(Message("Appendix. The calculations of the rates"), blocks, appendix=True)


def _general_formulas(outline: Outline) -> Iterator[Block]:
    letters = symbols("T", "P", "C", "N")
    if RateUnit.PERCENT in outline.units:
        lead = Message(
            "The premium {P} of a risk follows from its sum insured {C}, the count {N} and the final rate {T}:",
            **letters,
        )
        yield Paragraph(lead, "lead")
        yield Equation(expression(f"P == {PREMIUM[RateUnit.PERCENT]}"))
    if RateUnit.MONEY in outline.units:
        lead = Message("For a price in money, the premium {P} is the count {N} times the final rate {T}:", **letters)
        yield Paragraph(lead, "lead")
        yield Equation(expression(f"P == {PREMIUM[RateUnit.MONEY]}"))
    sentences: list[Content] = [premium_rounding(outline.tariff.premium_decimals, [outline.currency])]
    roundings = [shared.first for shared, *_ in outline.steps_by_code.values() if shared.first.action is Action.ROUND]
    sentences += [sentence for step in roundings for sentence in step.details]
    sentences.append(Message("Nothing else is rounded."))
    if outline.is_long and any(len(ratings) > 1 for ratings in outline.ratings_by_risk.values()):
        sentences.append(Message("Entries of the list whose rate is found in the same way form a group."))
    yield Paragraph(Listed(sentences, " "))


def _in_full(outline: Outline, ratings: Sequence[Rating]) -> Iterator[Block]:
    for rating in ratings:
        if len(ratings) > 1 or (outline.has_packages and len(outline.evidence.objects) > 1):
            yield Paragraph(Listed((outline.name_objects(rating.covers), ":"), ""), "lead")
        yield from worked_rate(outline, rating.trace)
        for cover in rating.covers:
            index = str(outline.number_of(cover)) if len(outline.covers) > 1 else ""
            yield worked_premium(outline, cover, Symbol("P", index))


def _summarised(outline: Outline, ratings: Sequence[Rating]) -> Iterator[Block]:
    """Work one rating for each different formula, and give the figures of all in a table."""
    examples: dict[tuple[str, ...], Rating] = {}
    for rating in ratings:
        limits = (step.code for step in rating.trace.steps if step.action is Action.HOLD)
        examples.setdefault(tuple(limits), rating)
    for rating in examples.values():
        cover = rating.covers[0]
        lead = Message("The premium is worked for No. {number} in the appendix:", number=str(cover.object + 1))
        if len(ratings) > 1:
            lead = Message(
                "The rate of group {rating}, and the premium of No. {number} in the appendix:",
                rating=str(rating.number),
                number=str(cover.object + 1),
            )
        yield Paragraph(lead, "lead")
        yield from worked_rate(outline, rating.trace)
        yield worked_premium(outline, cover, symbol("P"))
    if len(ratings) > _RATINGS_IN_BODY:
        yield Paragraph(Message("The other rates are found alike, and their figures are in an appendix."))
    elif len(ratings) > 1:
        yield Paragraph(Message("The other rates are found alike, from these figures:"), "lead")
        yield from _ratings_table(outline, ratings)


def _ratings_table(outline: Outline, ratings: Sequence[Rating]) -> Iterator[Block]:
    """Yield a row for each rating, with a column for each value that is not the same in all of them."""
    values = []
    for rating in ratings:
        values.append({step.code: step.value for step in rating.trace.steps if step.action is not Action.ROUND})
    varying, constant = [], []
    for code in outline.steps_by_code:
        taken = {of_rating.get(code) for of_rating in values}
        if len(taken) > 1:
            varying.append(code)
        elif code in values[0]:
            constant.append(equals(outline.symbols[code], shown_value(values[0][code])))
    columns = [
        Column(Message("Group"), figures=True),
        Column(Message("For whom")),
        *(Column(outline.symbols[code], figures=True) for code in varying),
        Column(with_unit(symbol("T"), unit_sign(ratings[0].trace.unit, [outline.currency])), figures=True),
    ]
    rows = []
    for rating, of_rating in zip(ratings, values, strict=True):
        figures = [shown_value(of_rating[code]) if code in of_rating else "—" for code in varying]
        rows.append([str(rating.number), _for_whom(outline, rating), *figures, shown_rate(rating.trace)])
    yield Table(columns, rows)
    if constant:
        yield Paragraph(Message("In every group, {values}.", values=Listed(constant, "; ")), "note")


def _for_whom(outline: Outline, rating: Rating) -> Content:
    """Name a rating's objects, with the facts of the steps that were too many to be explained one by one."""
    untold = [step for step in rating.trace.steps if len(outline.steps_by_code[step.code]) > LISTED_VALUES]
    facts = describe_facts(outline, untold) if len(rating.covers) == 1 else []
    return Listed((outline.name_objects(rating.covers, limit=1), *facts), "; ")


def _total(outline: Outline) -> Iterator[Block]:
    evidence = outline.evidence
    parts = [cover.premium for cover in outline.covers]
    if outline.is_long:
        parts = [premium_of(covers) for covers in outline.covers_by_risk.values()]
    if evidence.minimum_top_up:
        lead = Message(
            "The premiums of the risks come to {amount}, which is less than the tariff's minimum premium. "
            "The difference is added:",
            amount=outline.money(premium_of(outline.covers)),
        )
        parts.append(evidence.minimum_top_up)
    else:
        lead = Message("The premium of the contract is the sum of the premiums of its risks:")
    if len(parts) > 1:
        yield Paragraph(lead, "lead")
        yield Equation(row(joined(PLUS, parts), comes_to_money(evidence.premium, outline.currency)))


def structure(outline: Outline, parts: Structure, commission: Decimal | None) -> Iterator[Block]:
    evidence = outline.evidence
    load = Fraction(evidence.load or 0)
    rows: list[TableRow] = [
        (Message("Net premium, for payouts"), 100 - load, parts.net),
        (Message("Load"), load, parts.load),
    ]
    if commission is not None:
        label = Listed(("\u00a0" * 4, Message("of which commission")), "")
        rows.append((label, commission, share_of(evidence.premium, commission)))
    columns = [
        Column(Message("Part of the premium")),
        Column(Message("Share, %"), figures=True),
        Column(with_unit(Message("Amount"), currency_sign(outline.currency)), figures=True),
    ]
    yield Table(columns, [*rows, Total((Message("Total"), 100, evidence.premium))])
    if evidence.commission is not None:
        ceiling = Message("The tariff allows a commission of up to {limit}.", limit=Percent(evidence.commission))
        yield Paragraph(ceiling, "note")
