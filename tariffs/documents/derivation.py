"""A base rate derived step by step, as the justification and the methodology both print it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Block, Column, Content, Equation, Paragraph, Strong, Table, TableRow, Total
from office.printing.notation import (
    EQUALS,
    Figure,
    FormulaNode,
    Ratio,
    Sign,
    Symbol,
    Value,
    comes_to,
    expression,
    row,
    symbol,
    symbols,
    worked,
)
from office.text import Listed, Message, Percent, Text, as_decimal, round_half_up
from office.text.figures import Number
from tariffs.actuarial.method import Rates, variance
from tariffs.actuarial.reconciliation import reconcile, typed_decimals
from tariffs.actuarial.statistics import PerilStatistics, RiskStatistics
from tariffs.actuarial.working import SHOWN_DIGITS, significant
from tariffs.rating.tariff import Risk, Tariff

BASIC = "100 * {r} * q"
LOADING = "1.2 * To * alpha * sqrt((1 - q) / (n * q))"
LOADING_WITH_SPREAD = "To * alpha * sqrt((1 - q + (R / {payout}) ** 2) / (n * q))"
POOLED_BASIC = "100 * sum(r * q)"
POOLED_VARIATION = "sqrt(sum(v)) / (n * sum(r * q))"
POOLED_LOADING = "To * alpha * mu"
VARIANCE = "1.44 * n * r**2 * q * (1 - q)"
VARIANCE_WITH_SPREAD = "n * q * (r**2 * (1 - q) + (R / S) ** 2)"
NET = "To + Tr"
GROSS = "Tn * 100 / (100 - f)"

_HIGH_LOAD = 80  # it multiplies the rounding of a shown net rate many times over


@dataclass(frozen=True, slots=True)
class DerivedRisk:
    """A risk that has the statistics of Methodology No. 1, with all that follows from them."""

    code: str
    name: Text
    statistics: RiskStatistics
    rates: Rates
    computed_rate: Decimal


def derived_risks(tariff: Tariff) -> dict[str, DerivedRisk]:
    """Return the risks that have statistics, by code. Only of these may a document print a derivation."""
    derived = {}
    for code, risk in tariff.risks.items():
        if risk.statistics is not None and risk.rates is not None and risk.computed_rate is not None:
            derived[code] = DerivedRisk(code, risk.name, risk.statistics, risk.rates, risk.computed_rate)
    return derived


def _places(value: Number, digits: int) -> int:
    """Return the fewest decimals that show `digits` significant digits of a value above 0."""
    places = 0
    while value * 10**places < 10 ** (digits - 1):
        places += 1
    return places


def working_decimals(tariff: Tariff) -> int:
    """Return how many decimals To, Tr, Tn and Tb are shown to: enough to follow the working to the base rate."""
    risks = derived_risks(tariff).values()
    smallest = min(risk.rates.basic for risk in risks)
    spare = 4 if any(risk.statistics.load > _HIGH_LOAD for risk in risks) else 2
    return max(_places(smallest, 4), *(typed_decimals(risk.computed_rate) + spare for risk in risks))


def is_pooled(risk: DerivedRisk) -> bool:
    return len(risk.statistics.perils) > 1


def shown_q(peril: PerilStatistics) -> Decimal:
    return significant(peril.q) if peril.probability is None else peril.probability


def shown_r(peril: PerilStatistics) -> Decimal:
    return significant(peril.r) if peril.payout_ratio is None else peril.payout_ratio


def peril_name(risk: DerivedRisk, position: int) -> Content:
    name = risk.statistics.perils[position].name
    if name:
        return name
    return Message("Peril {number}", number=position + 1) if is_pooled(risk) else Message("All perils")


def equals(name: str | Symbol, value: Content) -> Listed:
    return Listed((symbol(name) if isinstance(name, str) else name, value), "\u00a0=\u00a0")


def derivation(tariff: Tariff, risk: DerivedRisk, unit: Text) -> Iterator[Block]:
    """Yield the statistics, then To, Tr, Tn and Tb with the numbers put in. `unit` is that of the mean sums."""
    decimals = working_decimals(tariff)
    rates, statistics = risk.rates, risk.statistics
    exact = {"To": rates.basic, "Tr": rates.risk_loading, "Tn": rates.net, "Tb": rates.gross}
    results = {name: comes_to(rate, decimals, percent=True) for name, rate in exact.items()}
    values: dict[str, Value] = {name: _shown(rate, decimals) for name, rate in exact.items()}
    values |= {"n": statistics.contracts, "alpha": statistics.quantile, "f": statistics.load}

    yield Paragraph(Message("Inputs: {figures}.", figures=Listed(_inputs(tariff, risk, unit), "; ")), "lead")
    if is_pooled(risk):
        yield from _pooled(risk, values, results)
    else:
        yield from _single(risk, values, results)
    yield Equation(worked("Tn", NET, results["Tn"], **values))
    yield Equation(worked("Tb", GROSS, results["Tb"], **values))


def conclusion(risk: Risk, with_verdict: bool = True) -> Iterator[Block]:
    """Say which rate is charged, and how an approved one stands to the calculation."""
    assert risk.basis is not None
    assert risk.computed_rate is not None
    if risk.approved_rate is None:
        rate = Strong(Percent(risk.computed_rate))
        yield Paragraph(Message("Rounded, the gross rate gives a base rate of {rate}.", rate=rate))
        return
    rates = {"rate": Strong(Percent(risk.approved_rate)), "computed": Percent(risk.computed_rate)}
    words = Message("The approved rate of {rate} is used as the base rate. The computed rate is {computed}.", **rates)
    if with_verdict:
        words = Message(
            "The approved rate of {rate} is used as the base rate. The computed rate is {computed}: "
            "the approved one {verdict}.",
            verdict=reconcile(risk.basis, risk.approved_rate),
            **rates,
        )
    yield Paragraph(words)
    if risk.rate_note:
        yield Paragraph(risk.rate_note, "note")


def _shown(rate: Fraction, decimals: int) -> Decimal:
    short = as_decimal(rate, decimals)
    return short if short == rate else round_half_up(rate, decimals)


def _inputs(tariff: Tariff, risk: DerivedRisk, unit: Text) -> Iterator[Content]:
    statistics = risk.statistics
    if not is_pooled(risk):
        (peril,) = statistics.perils
        from_claims = Listed((peril.claims, peril.exposure), "\u00a0/\u00a0")
        yield equals("q", from_claims if peril.probability is None else peril.probability)
        if peril.payout_ratio is not None:
            yield equals("r", peril.payout_ratio)
        for name, amount in (("Sb", peril.mean_payout), ("S", peril.mean_sum), ("R", peril.payout_deviation)):
            if amount is not None:
                yield equals(name, Listed((amount, unit or "₽"), "\u00a0"))
    yield equals("n", statistics.contracts)
    yield equals("gamma", tariff.guarantee)
    yield equals("alpha", statistics.quantile)
    yield equals("f", Percent(statistics.load))


def _single(risk: DerivedRisk, values: dict[str, Value], results: dict[str, FormulaNode]) -> Iterator[Block]:
    (peril,) = risk.statistics.perils
    typed = {
        "q": peril.probability or Ratio(Figure(peril.claims or 0), Figure(peril.exposure or 0)),
        "r": peril.payout_ratio,
        "Sb": peril.mean_payout,
        "S": peril.mean_sum,
        "R": peril.payout_deviation,
    }
    values = values | {name: figure for name, figure in typed.items() if figure is not None}
    ratio, payout = ("(Sb / S)", "Sb") if peril.payout_ratio is None else ("r", "(r * S)")
    loading = LOADING if peril.spread is None else LOADING_WITH_SPREAD.format(payout=payout)
    yield Equation(worked("To", BASIC.format(r=ratio), results["To"], **values))
    yield Equation(worked("Tr", loading, results["Tr"], **values))


def _pooled(risk: DerivedRisk, values: dict[str, Value], results: dict[str, FormulaNode]) -> Iterator[Block]:
    perils, n = risk.statistics.perils, risk.statistics.contracts
    payouts = significant(sum(peril.r * peril.q for peril in perils), SHOWN_DIGITS + 2)
    variances = significant(sum(variance(peril, n) for peril in perils), SHOWN_DIGITS + 2)
    yield _perils_table(risk, payouts, variances)
    words = Message(
        "Here {v} is the variance of a peril's payouts, and {mu} the coefficient of variation of their total.",
        **symbols("v", "mu"),
    )
    yield Paragraph(words, "note")
    for known, template in ((False, VARIANCE), (True, VARIANCE_WITH_SPREAD)):
        if any((peril.spread is not None) == known for peril in perils):
            yield Equation(expression(f"v == {template}"))

    def with_totals(name: str, template: str, result: FormulaNode) -> Equation:
        numbers = template.replace("sum(r * q)", "payouts").replace("sum(v)", "variances")
        filled = expression(numbers, payouts=payouts, variances=variances, **values)
        return Equation(row(expression(f"{name} == {template}"), Sign(EQUALS), filled, result))

    variation = risk.rates.variation
    decimals = _places(variation, SHOWN_DIGITS)
    yield with_totals("To", POOLED_BASIC, results["To"])
    yield with_totals("mu", POOLED_VARIATION, comes_to(variation, decimals))
    yield Equation(worked("Tr", POOLED_LOADING, results["Tr"], mu=_shown(variation, decimals), **values))


def _perils_table(risk: DerivedRisk, payouts: Decimal, variances: Decimal) -> Table:
    perils, n = risk.statistics.perils, risk.statistics.contracts
    with_spread = any(peril.spread is not None for peril in perils)
    headings: list[Content] = [symbol("q"), symbol("r")]
    if with_spread:
        headings.append(Listed((symbol("R"), symbol("S")), " / "))
    headings += [Listed((symbol("r"), symbol("q")), " × "), symbol("v")]

    rows: list[TableRow] = []
    for position, peril in enumerate(perils):
        cells = [peril_name(risk, position), shown_q(peril), shown_r(peril)]
        if with_spread:
            cells.append(_shown_spread(peril))
        cells.append(round_half_up(peril.r * peril.q, typed_decimals(payouts)))
        cells.append(round_half_up(variance(peril, n), typed_decimals(variances)))
        rows.append(cells)
    blanks = [""] * (len(headings) - 2)
    rows.append(Total((Message("Total"), *blanks, payouts, variances)))
    return Table([Column(Message("Peril")), *(Column(heading, figures=True) for heading in headings)], rows)


def _shown_spread(peril: PerilStatistics) -> Content:
    if peril.spread is None:
        return "—"
    return significant(peril.spread) if peril.spread else 0
