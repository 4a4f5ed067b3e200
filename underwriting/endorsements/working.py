"""How an amount comes about: the formula, what its letters stand for, and its numbers.

The preview and the PDF show the same blocks, so what is confirmed is what is printed.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Block, Column, Content, Equation, Paragraph, Table, TableRow, Total
from office.printing.notation import (
    EQUALS,
    PLUS,
    TIMES,
    FormulaNode,
    Sign,
    Symbol,
    Value,
    comes_to,
    comes_to_money,
    expression,
    joined,
    row,
    symbol,
    worked,
)
from office.text import Listed, Message, Percent, as_decimal, currency_sign, round_half_up
from tariffs.documents.changes import LINE_CHANGE, UNEXPIRED_PART, amendment_part, refund, risk_increase
from tariffs.rating.endorsements import Contract, Kind, PricedChange
from tariffs.rating.endorsements.amendments import Amendment
from tariffs.rating.endorsements.amounts import LineChange, LineChanges, RiskIncrease, Termination
from tariffs.rating.evidence import TraceRecord
from tariffs.rating.operations import Role
from tariffs.rating.phrases import abridged, in_quotes
from tariffs.rating.trace import Action
from underwriting.endorsements.models import endorsement_title

_DECIMALS_SHOWN = 6
_SHARES_IN_A_FORMULA = 6

_Meaning = tuple[Symbol, Content, Content]  # a letter, what it stands for, and its value


def outcome_of(priced: PricedChange) -> tuple[Message, Decimal]:
    """Return the money that changes hands, and what it is called."""
    if isinstance(priced.working, Termination) and priced.working.owed:
        return Message("Still to be paid"), priced.working.owed
    if priced.amount < 0 or isinstance(priced.working, Termination):
        return Message("Refund"), priced.refund
    return Message("Surcharge"), priced.amount


def chosen_values(priced: PricedChange) -> Message | None:
    """Name the values that an amendment chooses, if it does."""
    factors = priced.before.tariff.factors
    pairs = dict.fromkeys(pair for alteration in priced.change.changes for pair in alteration.chosen_values())
    told = abridged((Listed((in_quotes(factors[code].name), value), " ") for code, value in pairs), "; ")
    return Message("Chosen values: {values}.", values=told) if pairs else None


def working_of(priced: PricedChange) -> Iterator[Block]:
    """Yield the working of an amount. Of several lines the first is worked; `changed_lines` has them all."""
    match priced.working:
        case RiskIncrease() as increase:
            yield from _risk_increase(priced, increase)
        case LineChanges(changes):
            yield from _line_changes(priced, changes)
        case Amendment() as amendment:
            yield from _amendment(priced, amendment)
        case Termination() as termination:
            yield from _termination(priced, termination)
    yield Paragraph(Message("An amount is rounded once, to the kopeck; half a kopeck rounds away from zero."), "note")


def payment_title(number: int) -> Message:
    return endorsement_title(number) if number else Message("Premium as first issued")


def _legend(meanings: Sequence[_Meaning]) -> Table:
    columns = [Column(Message("Quantity in the formula")), Column(Message("Its value"), figures=True)]
    return Table(columns, [(Listed((letter, meaning), " — "), value) for letter, meaning, value in meanings])


def _days_left(priced: PricedChange, days: int) -> _Meaning:
    period = {"start": priced.change.effective, "end": priced.before.end}
    return symbol("d"), Message("days left, from {start} to {end} inclusive", **period), days


def _risk_increase(priced: PricedChange, increase: RiskIncrease) -> Iterator[Block]:
    premium, coefficient, days_left, days = increase.premium, increase.coefficient, increase.days_left, increase.days
    template, result = risk_increase(increase.excess_only), comes_to_money(priced.amount, priced.before.currency)
    yield Equation(worked("dP", template, result, P0=premium, K=coefficient, d=days_left, D=days))
    yield _legend(
        [
            (symbol("P0"), Message("the premium as first issued"), priced.before.money(premium)),
            (symbol("K"), Message("the coefficient of the increase"), coefficient),
            _days_left(priced, days_left),
            (symbol("D"), Message("days of the period of insurance"), days),
        ]
    )
    if not increase.excess_only:
        remark = Message("The tariff charges the whole of {K}, not only its excess over 1.", K=symbol("K"))
        yield Paragraph(remark, "note")


def _line_changes(priced: PricedChange, changes: Sequence[LineChange]) -> Iterator[Block]:
    line, currency = changes[0], priced.before.currency
    meanings = _line_meanings(priced, line)
    if len(changes) > 1:
        lead = Message("Each line is worked out and rounded by itself. Line {number}:", number=line.position + 1)
        yield Paragraph(lead, "lead")
    if priced.change.kind is Kind.INDEXATION:
        old, percent = round_half_up(line.old.sum_insured or 0, 2), priced.change.percent
        new = comes_to_money(line.new.sum_insured or Decimal(), currency)
        yield Equation(worked("C1", "C0 * (1 + p / 100)", new, C0=old, p=percent))
        meanings.insert(0, (symbol("p"), Message("the indexation"), Percent(percent)))
    multipliers = _multipliers(priced.before.trace_of(line.old))
    product = joined(TIMES, [value for _, _, value in multipliers])
    forms: list[Value] = [symbol("Tyear"), joined(TIMES, [letter for letter, _, _ in multipliers])]
    if len(multipliers) > 1:
        forms.append(product)
    yield Equation(row(joined(EQUALS, forms), comes_to(line.annual_rate, percent=True)))
    yield Equation(expression(f"dP == {LINE_CHANGE}"))
    amount = comes_to_money(line.amount, currency)
    yield Equation(row(symbol("dP"), Sign(EQUALS), _line_in_numbers(line, product), amount))
    yield _legend([*meanings, *multipliers])


def _multipliers(trace: TraceRecord) -> list[tuple[Symbol, Content, Value]]:
    """Return what the annual rate is the product of. It starts after the last step that is no multiplication."""
    multipliers: list[tuple[Symbol, Content, Value]] = []
    term_factor, coefficients = Fraction(1), 0
    for step, _, after in trace.moves():
        if step.role is Role.TERM:
            term_factor = Fraction(step.value)
        elif step.action is Action.START:
            multipliers = [(symbol("Tbase"), Message("the base rate, in per cent"), step.value)]
        elif step.action is not Action.MULTIPLY:
            meaning = Message("the annual rate after “{name}”, in per cent", name=step.label)
            multipliers = [(symbol("T"), meaning, after / term_factor)]
        elif step.role is Role.COEFFICIENT:
            coefficients += 1
            multipliers.append((Symbol("K", str(coefficients)), in_quotes(step.label), step.value))
        else:
            multipliers.append((symbol(step.symbol), in_quotes(step.label), step.value))
    return multipliers


def _line_meanings(priced: PricedChange, line: LineChange) -> list[_Meaning]:
    period = {"start": priced.change.effective, "end": priced.before.end}
    whole = Message("whole months from {start} to {end}", **period)
    started = Message("months from {start} to {end}; a started month counts whole", **period)
    return [
        (symbol("C0"), Message("the sum insured before the change"), priced.before.money(line.old.sum_insured)),
        (symbol("C1"), Message("the sum insured after it"), priced.before.money(line.new.sum_insured)),
        (symbol("N0"), Message("the count before the change"), line.old.count),
        (symbol("N1"), Message("the count after it"), line.new.count),
        (symbol("m"), whole if line.whole_months else started, line.months),
        (symbol("Tyear"), Message("the line's rate without the term factor"), Percent(line.annual_rate)),
    ]


def _line_in_numbers(line: LineChange, multipliers: FormulaNode) -> FormulaNode:
    """Put the numbers in the formula. A long rate gives way to its multipliers: a rounded one could miss the kopeck."""
    is_short = as_decimal(line.annual_rate) == line.annual_rate
    return expression(
        LINE_CHANGE,
        C0=round_half_up(line.old.sum_insured or 0, 2),
        C1=round_half_up(line.new.sum_insured or 0, 2),
        N0=line.old.count,
        N1=line.new.count,
        Tyear=line.annual_rate if is_short else multipliers,
        m=line.months,
    )


def _amendment(priced: PricedChange, amendment: Amendment) -> Iterator[Block]:
    contract = priced.before
    in_days = contract.tariff.changes.amendments == "days"
    yield Equation(expression(f"dP == {amendment_part(in_days)}"))
    yield Paragraph(
        Message(
            "{P0} and {P1} are the premiums for the whole period on the terms before a date and from it on. "
            "Their difference is charged for the share of the period that is left.",
            P0=symbol("P0"),
            P1=symbol("P1"),
        ),
        "note",
    )
    share = Message("Days left") if in_days else Message("Months left")
    figures = (symbol("P0"), symbol("P1"), share, symbol("dP"))
    columns = [Column(Message("From the day")), *(Column(heading, figures=True) for heading in figures)]
    rows: list[TableRow] = []
    for part in amendment.parts:
        left = Listed((part.left, part.length), " / ")
        rows.append((part.effective, part.before, part.after, left, round_half_up(part.amount, 2)))
    charged = contract.total_premium - amendment.premium
    if amendment.earlier_parts:
        rows.append((Message("Less the earlier endorsements"), "", "", "", -charged))
    yield Table(columns, [*rows, Total((Message("This endorsement"), "", "", "", priced.amount))])


def _termination(priced: PricedChange, termination: Termination) -> Iterator[Block]:
    shares, contract = termination.shares, priced.before
    several = len(shares) > 1
    parts = [expression(UNEXPIRED_PART, P=_shown(share.amount), d=share.days_left, D=share.days) for share in shares]
    forms = [symbol("U"), expression(f"sum({UNEXPIRED_PART})" if several else UNEXPIRED_PART)]
    if len(shares) <= _SHARES_IN_A_FORMULA:
        forms.append(joined(PLUS, parts))
    if termination.unexpired < 0:
        yield Equation(row(joined(EQUALS, forms), Sign("<"), expression("0")))
        yield Paragraph(Message("Earlier refunds exceed what is left, so nothing is refunded or written off."))
    else:
        yield Equation(row(joined(EQUALS, forms), comes_to(termination.unexpired, _DECIMALS_SHOWN)))
        yield from _settlement(termination, contract)
    exact = [termination.unexpired, *(share.amount for share in shares)]
    if any(_shown(amount) != amount for amount in exact):
        yield Paragraph(Message("Amounts in the formulas are shown to six decimals, and worked out exactly."), "note")
    below = Message("in the table")
    meanings: list[_Meaning] = [
        (symbol("U"), Message("the unexpired premium"), contract.money(round_half_up(termination.unexpired, 2))),
        (symbol("P"), Message("an amount charged"), below if several else contract.money(contract.issued.premium)),
        (symbol("D"), Message("days that it was charged for"), below if several else shares[0].days),
        _days_left(priced, shares[0].days_left),
        *_settlement_meanings(termination, contract),
    ]
    yield _legend(meanings)
    if several:
        yield _shares(termination, contract.currency)


def _shown(amount: Decimal | Fraction) -> Decimal:
    """Shorten an amount that is not rounded yet. As a fraction, such as 41677659 / 7300, it would not read as money."""
    return amount if isinstance(amount, Decimal) else as_decimal(amount, _DECIMALS_SHOWN)


def _settlement(termination: Termination, contract: Contract) -> Iterator[Block]:
    """Yield what is written off, and what is refunded of the rest."""
    numbers: dict[str, Value] = {"U": _shown(termination.unexpired), "f": termination.load_kept or 0}
    paid_ahead = "U"
    if termination.unpaid:
        result = comes_to_money(termination.written_off, contract.currency)
        yield Equation(worked("W", "min(Q, U)", result, Q=termination.unpaid, U=numbers["U"]))
        numbers["W"], paid_ahead = _shown(termination.exact_written_off), "(U - W)"
    if termination.is_refunded:
        template = refund(paid_ahead, keeps_load=termination.load_kept is not None)
        yield Equation(worked("V", template, comes_to_money(termination.refund, contract.currency), **numbers))
    else:
        yield Paragraph(Message("On this ground the tariff refunds nothing."))


def _settlement_meanings(termination: Termination, contract: Contract) -> Iterator[_Meaning]:
    if termination.unpaid:
        sums = {"total": contract.money(termination.total_premium), "paid": contract.money(termination.paid)}
        yield symbol("Q"), Message("unpaid: {total} less {paid} paid", **sums), contract.money(termination.unpaid)
        yield symbol("W"), Message("written off"), contract.money(termination.written_off)
    if termination.is_refunded and termination.load_kept is not None:
        yield symbol("f"), Message("the load, which the insurer keeps"), Percent(termination.load_kept)
    yield symbol("V"), Message("the refund"), contract.money(termination.refund)


def _shares(termination: Termination, currency: str) -> Table:
    figures = (Listed((symbol("P"), currency_sign(currency))), symbol("D"))
    columns = [Column(Message("From the day")), *(Column(heading, figures=True) for heading in figures)]
    return Table(
        columns, [(share.effective, round_half_up(share.amount, 2), share.days) for share in termination.shares]
    )
