"""How an amount comes about: the formula, what its letters stand for, and its numbers.

The preview and the PDF show the same blocks, so what is confirmed is what is printed.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Block, Column, Content, Equation, Paragraph, Table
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
from tariffs.documents.changes import LINE_CHANGE, UNEXPIRED_PART, refund, risk_increase
from tariffs.rating.endorsements import Change, Contract, Kind, PricedChange
from tariffs.rating.endorsements.amounts import LineChange, LineChanges, RiskIncrease, Termination
from tariffs.rating.evidence import TraceRecord
from tariffs.rating.labels import object_title
from tariffs.rating.operations import Role
from tariffs.rating.phrases import in_quotes
from tariffs.rating.trace import Action
from underwriting.endorsements.models import endorsement_title

_Meaning = tuple[Symbol, Content, Content]  # a letter, what it stands for, and its value


def summary(priced: PricedChange) -> Message:
    """Say in a sentence what changes."""
    change, working = priced.change, priced.working
    day = change.effective
    if isinstance(working, RiskIncrease):
        return Message(
            "From {day} the risk is increased, with a coefficient of {value}.", day=day, value=change.coefficient
        )
    if isinstance(working, Termination):
        return Message("The contract is terminated early: from {day} there is no cover.", day=day)
    if change.kind is Kind.INDEXATION:
        return Message("From {day} every sum insured grows by {share}.", day=day, share=Percent(change.percent))
    line, contract = working.lines[0], priced.before
    if len(working.lines) > 1:
        return _object_summary(contract, change, line)
    values = {"day": day, "line": line.position + 1, "name": line_title(contract, line.position)}
    if change.kind is Kind.SUM_CHANGE:
        sums = {"old": contract.money(line.old.sum_insured), "new": contract.money(line.new.sum_insured)}
        return Message(
            "From {day} the sum insured of line {line} ({name}) is {new} in place of {old}.", **values, **sums
        )
    counts = {"old": line.old.count, "new": line.new.count}
    return Message("From {day} the count of line {line} ({name}) is {new} in place of {old}.", **values, **counts)


def _object_summary(contract: Contract, change: Change, line: LineChange) -> Message:
    values = {"day": change.effective, "name": object_title(contract.tariff, line.old.object, line.old.name)}
    if change.kind is Kind.SUM_CHANGE:
        sums = {"old": contract.money(line.old.sum_insured), "new": contract.money(line.new.sum_insured)}
        return Message("From {day} the sum insured of “{name}” is {new} in place of {old}.", **values, **sums)
    counts = {"old": line.old.count, "new": line.new.count}
    return Message("From {day} the count of “{name}” is {new} in place of {old}.", **values, **counts)


def line_title(contract: Contract, position: int) -> Listed:
    line = contract.lines[position]
    return Listed(filter(None, (line.name, contract.tariff.risks[line.risk].name)), "; ")


def working_of(priced: PricedChange) -> Iterator[Block]:
    """Yield the working of an amount. Of several lines the first is worked; `changed_lines` has them all."""
    match priced.working:
        case RiskIncrease() as increase:
            yield from _risk_increase(priced, increase)
        case LineChanges(changes):
            yield from _line_changes(priced, changes)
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


def _termination(priced: PricedChange, termination: Termination) -> Iterator[Block]:
    shares, load, contract = termination.shares, termination.load_kept, priced.before
    several, keeps_load = len(shares) > 1, load is not None
    parts = [expression(UNEXPIRED_PART, P=share.payment.amount, d=share.days_left, D=share.days) for share in shares]
    forms = [
        symbol("V"),
        expression(refund(f"sum({UNEXPIRED_PART})" if several else UNEXPIRED_PART, keeps_load)),
        expression(refund("parts", keeps_load), parts=joined(PLUS, parts), f=load or 0),
    ]
    if termination.unexpired < 0:
        yield Equation(row(joined(EQUALS, forms), Sign("<"), expression("0")))
        yield Paragraph(Message("Earlier refunds exceed what is left, so nothing is refunded and nothing is charged."))
    else:
        yield Equation(row(joined(EQUALS, forms), comes_to_money(-priced.amount, contract.currency)))
    below = Message("in the table")
    yield _legend(
        [
            (symbol("V"), Message("the refund"), contract.money(-priced.amount)),
            (symbol("P"), Message("an amount paid"), below if several else contract.money(shares[0].payment.amount)),
            (symbol("D"), Message("days that it paid for"), below if several else shares[0].days),
            _days_left(priced, shares[0].days_left),
            *([] if load is None else [(symbol("f"), Message("the load, which the insurer keeps"), Percent(load))]),
        ]
    )
    if several:
        yield _shares(termination, contract.currency)


def _shares(termination: Termination, currency: str) -> Table:
    figures = (Message("From the day"), Listed((symbol("P"), currency_sign(currency))), symbol("D"))
    columns = [Column(Message("Payment")), *(Column(heading, figures=True) for heading in figures)]
    rows = [
        (payment_title(number), share.payment.effective, share.payment.amount, share.days)
        for number, share in enumerate(termination.shares)
    ]
    return Table(columns, rows)
