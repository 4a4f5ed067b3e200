"""A base rate derived by Methodology No. 2, as the justification and the methodology both print it."""

from collections.abc import Iterator
from decimal import Decimal

from office.printing.blocks import Block, Column, Equation, Paragraph, Table, TableRow, Total
from office.printing.notation import Brackets, Figure, Value, comes_to, expression, symbol, symbols, worked
from office.text import Listed, Message, Percent, as_decimal
from tariffs.actuarial.reconciliation import typed_decimals
from tariffs.actuarial.trend import LossHistory
from tariffs.actuarial.working import significant
from tariffs.documents.derivation import GROSS, NET, conclusion, equals
from tariffs.rating.tariff import Risk, Tariff

_FORMULAS = {"To": "a + b * (n + 1)", "sigma": "sqrt(Q / (n - 1))", "Tr": "beta * sigma", "Tn": NET, "Tb": GROSS}


def trend_risks(tariff: Tariff) -> list[Risk]:
    return [risk for risk in tariff.risks.values() if risk.loss_history]


def trend_method() -> Iterator[Block]:
    """Say what the method does, and what its letters stand for."""
    words = Message(
        "A year's loss ratio {y} is its payouts per 100 roubles insured. A straight line with the intercept {a} and "
        "the slope {b} is fitted to the ratios of {n} years by least squares. Its value for the next year is the "
        "basic part {To} of the net rate. The risk loading {Tr} comes from the sum {Q} of the squared deviations from "
        "the line, and from the coefficient {beta} that Methodology No. 2 gives for {n} years and the safety "
        "guarantee {gamma}. The net rate {Tn} with the load {f} gives the gross rate {Tb}.",
        **symbols("y", "a", "b", "n", "To", "Tr", "Q", "beta", "gamma", "Tn", "f", "Tb"),
    )
    yield Paragraph(words)


def trend_formulas() -> Iterator[Block]:
    for name, template in _FORMULAS.items():
        yield Equation(expression(f"{name} == {template}"), numbered=True)


def trend_derivation(risk: Risk, with_verdict: bool = True) -> Iterator[Block]:
    """Yield the years, then each step with the numbers put in, and the rate that is charged."""
    history = risk.loss_history
    assert history is not None
    assert risk.computed_rate is not None
    rates = history.rates
    decimals = max(typed_decimals(risk.computed_rate) + 3, typed_decimals(significant(rates.gross, 5)))
    exact = {
        "To": rates.basic,
        "sigma": history.deviation,
        "Tr": rates.risk_loading,
        "Tn": rates.net,
        "Tb": rates.gross,
    }
    line = {"a": significant(history.intercept), "b": significant(history.slope)}
    given = {"n": history.n, "gamma": history.guarantee, "beta": history.beta}
    values: dict[str, Value] = {name: as_decimal(figure, decimals) for name, figure in exact.items()}
    values |= {"n": history.n, "beta": history.beta, "f": history.load, "Q": significant(history.squares)}
    values |= {"a": line["a"], "b": _in_brackets_if_negative(line["b"])}

    yield _years(history)
    figures = [equals(name, value) for name, value in {**line, **given, "f": Percent(history.load)}.items()]
    yield Paragraph(Message("Inputs: {figures}.", figures=Listed(figures, "; ")), "lead")
    for name, template in _FORMULAS.items():
        yield Equation(worked(name, template, comes_to(exact[name], decimals, percent=True), **values))
    yield from conclusion(risk, with_verdict)


def _in_brackets_if_negative(figure: Decimal) -> Value:
    return Brackets(Figure(figure)) if figure < 0 else figure


def _years(history: LossHistory) -> Table:
    amounts = [Message("Sum insured"), Message("Total paid")] if history.yearly_sums else []
    headings = [*amounts, Listed((symbol("y"), "%")), Message("On the line, %"), Message("Squared deviation")]
    rows: list[TableRow] = []
    for at, (y, shown) in enumerate(zip(history.y, history.shown_y, strict=True)):
        given = [history.yearly_sums[at], history.yearly_payouts[at]] if amounts else []
        fitted = history.fitted(at + 1)
        rows.append([history.year(at + 1), *given, shown, significant(fitted), significant((fitted - y) ** 2)])
    rows.append(Total((Message("Total"), *[""] * (len(headings) - 1), significant(history.squares))))
    return Table([Column(Message("Year")), *(Column(heading, figures=True) for heading in headings)], rows)
