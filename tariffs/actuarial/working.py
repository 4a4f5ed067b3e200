"""The method's formulas as lines of text, with the numbers put in."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from office.text import Percent, Text, as_decimal, in_language
from office.text.figures import Number
from tariffs.actuarial.method import UNKNOWN_SPREAD, Rates, variance
from tariffs.actuarial.statistics import PerilStatistics, RiskStatistics

SHOWN_DIGITS = 6
SYMBOLS = {
    "To": Text("Tо", "To"),
    "Tr": Text("Tр", "Tr"),
    "Tn": Text("Tн", "Tn"),
    "Tb": Text("Tб", "Tb"),
    "Sb": Text("Sв", "Sb"),
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True, slots=True)
class Equation:
    """A formula that shows its working.

    `Equation("K = {a} / {b}", {"a": 3, "b": 4}, 0.75)` reads `K = a / b = 3 / 4 = 0.75`.
    """

    formula: str
    values: dict[str, object]
    result: object

    def in_language(self, language: str) -> str:
        name, _, expression = self.formula.partition(" = ")
        symbols = {key: in_language(SYMBOLS.get(key, key), language) for key in (name, *self.values)}
        numbers = {key: in_language(value, language) for key, value in self.values.items()}
        # A constant of the formula is written with a dot, and read with the reader's own mark.
        if language == "ru":
            expression = expression.replace(".", ",")
        sides = (symbols[name], expression.format_map(symbols), expression.format_map(numbers))
        return " = ".join((*sides, in_language(self.result, language)))


def significant(value: Number, digits: int = SHOWN_DIGITS) -> Decimal:
    """Round a computed value to so many significant digits, with its whole part intact and no trailing zeros."""
    numerator, denominator = value.as_integer_ratio()
    leading = (Decimal(numerator) / Decimal(denominator)).adjusted()
    return as_decimal(value, max(0, digits - 1 - leading))


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def show_working(risk: RiskStatistics, rates: Rates) -> list[Equation]:
    """List every step from the statistics to Tb. The figures are rounded for show: the rates were not."""
    basic, loading, net = significant(rates.basic), significant(rates.risk_loading), significant(rates.net)
    if len(risk.perils) == 1 and risk.perils[0].spread is None:
        steps = _single_peril_steps(risk, basic, loading)
    else:
        steps = _general_steps(risk, basic, loading, rates)
    return [
        *steps,
        Equation("Tn = {To} + {Tr}", {"To": basic, "Tr": loading}, Percent(net)),
        Equation("Tb = {Tn} · 100 / (100 − {f})", {"Tn": net, "f": risk.load}, Percent(significant(rates.gross))),
    ]


def _single_peril_steps(risk: RiskStatistics, basic: Decimal, loading: Decimal) -> Iterator[Equation]:
    """Work To and Tr in their textbook form, for one peril whose spread of payouts is unknown."""
    peril = risk.perils[0]
    q, r = shown_q_and_r(peril)
    yield from _input_steps(peril, "")
    yield Equation("To = 100 · {r} · {q}", {"r": r, "q": q}, Percent(basic))
    yield Equation(
        f"Tr = {as_decimal(UNKNOWN_SPREAD)} · {{To}} · {{α}} · √((1 − {{q}}) / ({{n}} · {{q}}))",
        {"To": basic, "α": risk.quantile, "q": q, "n": risk.contracts},
        Percent(loading),
    )


def _general_steps(risk: RiskStatistics, basic: Decimal, loading: Decimal, rates: Rates) -> Iterator[Equation]:
    """Work To and Tr through each peril's variance."""
    n = risk.contracts
    marks = [""]
    if len(risk.perils) > 1:
        marks = [subscript(number) for number in range(1, len(risk.perils) + 1)]
    values: dict[str, object] = {"n": n}
    variances = []
    for mark, peril in zip(marks, risk.perils, strict=True):
        yield from _input_steps(peril, mark)
        q, r = f"{{q{mark}}}", f"{{r{mark}}}"
        values[f"q{mark}"], values[f"r{mark}"] = shown_q_and_r(peril)
        v = significant(variance(peril, n))
        values[f"v{mark}"] = v
        if peril.spread is None:
            formula = f"v{mark} = {as_decimal(UNKNOWN_SPREAD**2)} · {{n}} · {r}² · {q} · (1 − {q})"
        else:
            formula = f"v{mark} = {{n}} · {q} · ({r}² · (1 − {q}) + ({{R}} / {{S}})²)"
        variances.append(Equation(formula, values | {"R": peril.payout_deviation, "S": peril.mean_sum}, v))
    payouts = " + ".join(f"{{r{mark}}} · {{q{mark}}}" for mark in marks)
    yield Equation(f"To = 100 · ({payouts})", values, Percent(basic))
    yield from variances
    variation = significant(rates.variation)
    total = " + ".join(f"{{v{mark}}}" for mark in marks)
    yield Equation(f"μ = √({total}) / ({{n}} · {{To}} / 100)", values | {"To": basic}, variation)
    yield Equation("Tr = {To} · {α} · {μ}", {"To": basic, "α": risk.quantile, "μ": variation}, Percent(loading))


def _input_steps(peril: PerilStatistics, mark: str) -> Iterator[Equation]:
    """Work q and r where they were not typed."""
    q, r = shown_q_and_r(peril)
    if peril.probability is None:
        yield Equation(f"q{mark} = {{M}} / {{N}}", {"M": peril.claims, "N": peril.exposure}, q)
    if peril.payout_ratio is None:
        yield Equation(f"r{mark} = {{Sb}} / {{S}}", {"Sb": peril.mean_payout, "S": peril.mean_sum}, r)


def shown_q_and_r(peril: PerilStatistics) -> tuple[Decimal, Decimal]:
    """Return q and r as typed, or else to a few digits."""
    return peril.probability or significant(peril.q), peril.payout_ratio or significant(peril.r)
