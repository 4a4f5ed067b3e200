"""The final rates and premiums as formulas that give the same kopeck on a calculator, and the premium's parts."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod

from tariffs.rating.findings import structure_of

from office.printing.blocks import Block, Column, Equation, Paragraph, Section, Table, TableRow, Total
from office.printing.notation import (
    EQUALS,
    PLUS,
    TIMES,
    Figure,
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
    symbols,
)
from office.text import Listed, Message, as_decimal, round_half_up
from tariffs.rating.calculation import Calculation, PricedLine, Step
from underwriting.quotes.justification.coefficients import step_symbols
from underwriting.quotes.justification.result import NumberedLines, is_long, numbered_by_risk, premium_of

_LINE_PREMIUM = "C * N * T / 100"


def final_rates(calculation: Calculation) -> Iterator[Block]:
    yield Paragraph(
        Message(
            "The final rate {T} is the base rate times the coefficients that apply to the risk. A line's premium "
            "{P} follows from its sum insured {C} and its count {N}, and is rounded half up to the kopeck. "
            "Nothing else is rounded.",
            **symbols("T", "P", "C", "N"),
        ),
        "lead",
    )
    yield Equation(expression(f"P == {_LINE_PREMIUM}"))
    groups = numbered_by_risk(calculation)
    for group in groups:
        yield Section(group[0][1].risk.name, [*_rate(calculation, group[0][1]), *_premiums(calculation, group)])
    parts = calculation.by_risk().values() if is_long(calculation) else [[priced] for priced in calculation.lines]
    if len(parts) > 1:
        yield Paragraph(Message("The premium of the quote is the sum of its lines' premiums:"), "lead")
        yield Equation(row(joined(PLUS, map(premium_of, parts)), comes_to_money(calculation.premium)))


def _steps(calculation: Calculation, priced: PricedLine) -> list[Step]:
    return [step for step in calculation.steps if step.applies_to(priced.risk.code)]


def _multipliers(calculation: Calculation, priced: PricedLine) -> list[Value]:
    return [priced.risk.base_rate, *(step.value for step in _steps(calculation, priced))]


def _rate(calculation: Calculation, priced: PricedLine) -> Iterator[Block]:
    steps, names = _steps(calculation, priced), step_symbols(calculation)
    uncapped = Fraction(priced.risk.base_rate) * prod(Fraction(step.value) for step in steps)
    forms = [joined(TIMES, [symbol("Tbase"), *(names[step.code] for step in steps)])]
    if steps:
        forms.append(joined(TIMES, _multipliers(calculation, priced)))
    product = row(joined(EQUALS, forms), comes_to(uncapped, percent=True))
    if not priced.capped:
        yield Equation(row(symbol("T"), Sign(EQUALS), product))
        return
    yield Equation(product)
    yield Paragraph(Message("That is above the cap, so the cap is the final rate:"), "lead")
    yield Equation(row(expression("T == Tmax"), comes_to(priced.rate, percent=True)))


def _premiums(calculation: Calculation, group: NumberedLines) -> Iterator[Block]:
    long = is_long(calculation)
    if long:
        yield Paragraph(Message("The first line of this risk is worked here; the others are found alike."), "lead")
    for number, priced in group[:1] if long else group:
        name = Symbol("P", str(number) if len(calculation.lines) > 1 else "")
        yield Equation(row(name, Sign(EQUALS), _line_premium(calculation, priced), comes_to_money(priced.premium)))


def _line_premium(calculation: Calculation, priced: PricedLine) -> FormulaNode:
    """A rate whose digits are not all shown gives way to its multipliers: a rounded one could miss the kopeck."""
    is_short = priced.capped or as_decimal(priced.rate) == priced.rate
    rate: list[Value] = [priced.rate] if is_short else _multipliers(calculation, priced)
    amounts: list[Value] = [round_half_up(priced.line.sum_insured, 2), priced.line.count]
    return row(joined(TIMES, [*amounts, *rate]), Sign("/"), Figure(100))


def structure(calculation: Calculation) -> Iterator[Block]:
    parts, load = structure_of(calculation), Fraction(calculation.load)
    rows: list[TableRow] = [
        (Message("Net premium, for payouts"), 100 - load, parts.net),
        (Message("Load"), load, parts.load),
    ]
    commission = calculation.tariff.commission_within(calculation.load)
    if commission is not None:
        rows.append((Listed(("\u00a0" * 4, Message("of which commission")), ""), commission, parts.commission))
    columns = [
        Column(Message("Part of the premium")),
        Column(Message("Share, %"), figures=True),
        Column(Message("Amount, ₽"), figures=True),
    ]
    yield Table(columns, [*rows, Total((Message("Total"), 100, calculation.premium))])
    if commission is None:
        yield Paragraph(Message("The tariff does not state the commission apart from the rest of the load."), "note")
