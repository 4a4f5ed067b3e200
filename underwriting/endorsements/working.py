"""How an amount comes about: the formula, what its letters stand for, and its numbers.

The preview and the PDF show the same blocks, so what is confirmed is what is printed.
"""

from collections.abc import Iterator, Sequence

from tariffs.language import Listed, Message, Money, Percent, as_decimal, round_half_up
from tariffs.printing.blocks import Aside, Block, Column, Content, Equation, Facts, Paragraph, Table, Total, lines
from tariffs.printing.notation import (
    EQUALS,
    PLUS,
    TIMES,
    Brackets,
    Node,
    Sign,
    Value,
    comes_to,
    comes_to_money,
    expression,
    joined,
    row,
    symbol,
    worked,
)
from tariffs.rating.calculation import TERM, Step
from tariffs.rating.endorsements import Contract, Kind, PricedChange
from tariffs.rating.endorsements.amounts import LineChange, LineChanges, RiskIncrease, Termination
from tariffs.rating.endorsements.changes import change_label
from tariffs.rating.phrases import step_label
from underwriting.endorsements.models import endorsement_title
from underwriting.quotes.justification.coefficients import step_symbols

_LINE = "(C1 * N1 - C0 * N0) * (Tyear / 100) * (m / 12)"


def summary(priced: PricedChange) -> Message:
    """What changes, in a sentence."""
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
    (line,) = working.lines
    values = {"day": day, "line": line.position + 1, "name": line_title(priced.before, line.position)}
    if change.kind is Kind.SUM_CHANGE:
        sums = {"old": Money(line.old.sum_insured), "new": Money(line.new.sum_insured)}
        return Message(
            "From {day} the sum insured of line {line} ({name}) is {new} in place of {old}.", **values, **sums
        )
    counts = {"old": line.old.count, "new": line.new.count}
    return Message("From {day} the count of line {line} ({name}) is {new} in place of {old}.", **values, **counts)


def line_title(contract: Contract, position: int) -> Listed:
    line = contract.lines[position]
    return Listed(filter(None, (line.name, contract.tariff.risks[line.risk].name)), "; ")


def working_of(priced: PricedChange) -> Iterator[Block]:
    """Of an indexation, the first line is worked; `changed_lines` has them all."""
    match priced.working:
        case RiskIncrease() as increase:
            yield from _risk_increase(priced, increase)
        case LineChanges(changes):
            yield from _line_changes(priced, changes)
        case Termination() as termination:
            yield from _termination(priced, termination)
    yield Paragraph(Message("An amount is rounded once, to the kopeck; half a kopeck rounds away from zero."), "note")


def changed_lines(priced: PricedChange, limit: int | None = None) -> Table | None:
    """The lines of an indexation, or the first `limit` of them. One line needs no table."""
    changes = priced.working.lines if isinstance(priced.working, LineChanges) else ()
    if len(changes) < 2:
        return None
    tariff = priced.before.tariff
    figures = (
        Message("Old sum, ₽"),
        Message("New sum, ₽"),
        change_label(tariff, "count"),
        Message("Annual rate, %"),
        Message("Surcharge, ₽"),
    )
    columns = [
        Column(Message("No."), figures=True),
        Column(Message("Risk")),
        *(Column(name, figures=True) for name in figures),
    ]
    rows = [
        (
            str(line.position + 1),
            lines(tariff.risks[line.new.risk].name, Aside(line.new.name)),
            round_half_up(line.old.sum_insured, 2),
            line.new.sum_insured,
            line.new.count,
            as_decimal(line.annual_rate),
            line.amount,
        )
        for line in changes[:limit]
    ]
    whole = len(rows) == len(changes)
    total = Message("Total") if whole else Message("Total of all {count} lines", count=len(changes))
    return Table(columns, [*rows, Total(("", total, "", "", "", "", priced.amount))])


def _legend(*entries: tuple[str, Content, Content]) -> Facts:
    return Facts([(Listed((symbol(name), meaning), " — "), value) for name, meaning, value in entries])


def _days_left(priced: PricedChange, days: int) -> tuple[str, Content, Content]:
    period = {"start": priced.change.effective, "end": priced.before.end}
    return "d", Message("days left, from {start} to {end} inclusive", **period), days


def _risk_increase(priced: PricedChange, increase: RiskIncrease) -> Iterator[Block]:
    template = "P0 * (K - 1) * (d / D)" if increase.excess_only else "P0 * K * (d / D)"
    values: dict[str, Value] = {
        "P0": increase.premium,
        "K": increase.coefficient,
        "d": increase.days_left,
        "D": increase.days,
    }
    yield Equation(worked("dP", template, comes_to_money(priced.amount), **values))
    yield _legend(
        ("P0", Message("the premium as first issued"), Money(increase.premium)),
        ("K", Message("the coefficient of the increase"), increase.coefficient),
        _days_left(priced, increase.days_left),
        ("D", Message("days of the period of insurance"), increase.days),
    )
    if not increase.excess_only:
        yield Paragraph(
            Message("The tariff charges the whole of {K}, not only its excess over 1.", K=symbol("K")), "note"
        )


def _line_changes(priced: PricedChange, changes: Sequence[LineChange]) -> Iterator[Block]:
    first, contract = changes[0], priced.before
    steps = _annual_steps(contract, first.old.risk)
    if len(changes) > 1:
        yield Paragraph(Message("Each line is worked out and rounded by itself. Line 1:"), "lead")
    if priced.change.kind is Kind.INDEXATION:
        numbers = {"C0": round_half_up(first.old.sum_insured, 2), "p": priced.change.percent}
        yield Equation(worked("C1", "C0 * (1 + p / 100)", comes_to_money(first.new.sum_insured), **numbers))
    names = step_symbols(contract.issued)
    multipliers: list[Value] = [contract.tariff.risks[first.old.risk].base_rate, *(step.value for step in steps)]
    forms: list[Value] = [symbol("Tyear"), joined(TIMES, [symbol("Tbase"), *(names[step.code] for step in steps)])]
    forms += [joined(TIMES, multipliers)] if steps else []
    yield Equation(row(joined(EQUALS, forms), comes_to(first.annual_rate, percent=True)))
    yield Equation(expression(f"dP == {_LINE}"))
    yield Equation(row(symbol("dP"), Sign(EQUALS), _line_in_numbers(first, multipliers), comes_to_money(first.amount)))
    period = {"start": priced.change.effective, "end": contract.end}
    whole = Message("whole months from {start} to {end}", **period)
    started = Message("months from {start} to {end}; a started month counts whole", **period)
    legend = _legend(
        ("C0", Message("the sum insured before the change"), Money(first.old.sum_insured)),
        ("C1", Message("the sum insured after it"), Money(first.new.sum_insured)),
        ("N0", Message("the count before the change"), first.old.count),
        ("N1", Message("the count after it"), first.new.count),
        ("Tyear", Message("the line's rate without the term factor"), Percent(first.annual_rate)),
        ("m", whole if first.whole_months else started, first.months),
    )
    factors = [(Listed((names[step.code], step_label(step)), " — "), step.value) for step in steps]
    yield Facts([*legend.pairs, *factors])


def _annual_steps(contract: Contract, risk: str) -> list[Step]:
    return [step for step in contract.issued.steps if step.code != TERM and step.applies_to(risk)]


def _line_in_numbers(line: LineChange, multipliers: Sequence[Value]) -> Node:
    """A rate whose digits are not all shown gives way to its multipliers: a rounded one could miss the kopeck."""
    is_short = as_decimal(line.annual_rate) == line.annual_rate
    return expression(
        _LINE,
        C0=round_half_up(line.old.sum_insured, 2),
        C1=round_half_up(line.new.sum_insured, 2),
        N0=line.old.count,
        N1=line.new.count,
        Tyear=line.annual_rate if is_short else joined(TIMES, multipliers),
        m=line.months,
    )


def _termination(priced: PricedChange, termination: Termination) -> Iterator[Block]:
    shares, load = termination.shares, termination.load_kept
    template = "U" if load is None else "U * ((100 - f) / 100)"
    in_symbols = expression("sum(A * (d / D))" if len(shares) > 1 else "A * (d / D)")
    terms = joined(
        PLUS, [expression("A * (d / D)", A=share.payment.amount, d=share.days_left, D=share.days) for share in shares]
    )
    in_numbers = Brackets(terms) if len(shares) > 1 and load is not None else terms
    forms = [symbol("V"), expression(template, U=in_symbols), expression(template, U=in_numbers, f=load or 0)]
    outweighed = termination.unexpired < 0
    yield Equation(
        row(joined(EQUALS, forms), row(Sign("<"), expression("0")) if outweighed else comes_to_money(-priced.amount))
    )
    if outweighed:
        yield Paragraph(Message("Earlier refunds exceed what is left, so nothing is refunded and nothing is charged."))
    only = shares[0] if len(shares) == 1 else None
    below = Message("in the table")
    yield _legend(
        ("V", Message("the refund"), Money(-priced.amount)),
        ("A", Message("an amount paid"), Money(only.payment.amount) if only else below),
        ("D", Message("days that it paid for"), only.days if only else below),
        _days_left(priced, shares[0].days_left),
        *([] if load is None else [("f", Message("the load, which the insurer keeps"), Percent(load))]),
    )
    if only is None:
        yield _shares(termination)


def _shares(termination: Termination) -> Table:
    figures = (Message("From the day"), Listed((symbol("A"), "₽")), symbol("D"))
    columns = [Column(Message("Payment")), *(Column(heading, figures=True) for heading in figures)]
    rows = [
        (payment_title(number), share.payment.effective, share.payment.amount, share.days)
        for number, share in enumerate(termination.shares)
    ]
    return Table(columns, rows)


def payment_title(number: int) -> Message:
    return endorsement_title(number) if number else Message("Premium as first issued")
