"""The operations that hold a rate within limits, and its rounding."""

from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from office.faults import Code
from office.intervals import Interval
from office.text import Counted, Message, Percent, Wording, as_decimal, round_half_up
from tariffs.rating.covers import PricedCover
from tariffs.rating.operations.operation import Description, Explanation, Operation, Role
from tariffs.rating.phrases import DECIMALS_IN_TEXT
from tariffs.rating.trace import Action, Operand, Step
from tariffs.rating.units import BeyondBounds, RateUnit

if TYPE_CHECKING:
    from tariffs.rating.tariff import Risk, Tariff


class CoefficientBounds(Operation):
    """Keeps the product of a cover's coefficients within an interval."""

    code = "coefficient-bounds"
    role = Role.BOUND

    def __init__(self, bounds: Interval) -> None:
        self.bounds = bounds

    def apply(self, cover: PricedCover) -> None:
        product = cover.trace.product_of(Role.COEFFICIENT)
        edge = _edge_passed(self.bounds, product)
        if edge is None or not product:
            return
        if _holds_at_bounds(cover):
            cover.trace.replace(self, Action.HOLD, Operand(edge), cover.rate / product * Fraction(edge))
        elif cover.is_sound:
            why = Message(
                "for {cover} they multiply to {value}. Allowed: {allowed}.",
                cover=cover.title,
                value=_shown_beyond(product, edge),
                allowed=self.bounds,
            )
            cover.context.refuse_result(cover.coefficients_field, Code.OUT_OF_RANGE, why)

    def describe(self, tariff: "Tariff") -> Description:
        sentence = Message("The product of the coefficients must lie within {allowed}.", allowed=self.bounds)
        return Description(
            code=self.code,
            role=self.role,
            name=Message("Bounds on the product of the coefficients"),
            sentences=[sentence, _beyond_in_words(tariff)],
        )

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        edge = step.operand.value
        values = {"value": _shown_beyond(cover.trace.product_of(Role.COEFFICIENT), edge), "edge": edge}
        return Explanation(
            basis=Message("the coefficients multiply to {value}, and {edge} is taken in its place", **values),
            details=[
                Message("The coefficients multiply to {value}, and {edge} is taken in its place.", **values),
                Message("Allowed values: {allowed}.", allowed=self.bounds),
            ],
            symbol="Kbound",
            stands_for=Role.COEFFICIENT,
        )


class RateBounds(Operation):
    """Keeps the annual rate of a risk within its interval."""

    code = "rate-bounds"
    role = Role.BOUND

    def __init__(self, tariff: "Tariff") -> None:
        self.bounds = {code: risk.rate_bounds for code, risk in tariff.risks.items() if risk.rate_bounds}
        self.risks = frozenset(self.bounds)

    def apply(self, cover: PricedCover) -> None:
        edge = _edge_passed(self.bounds[cover.risk_code], cover.rate)
        if edge is None:
            return
        if _holds_at_bounds(cover):
            cover.trace.replace(self, Action.HOLD, Operand(edge), edge)
        elif cover.is_sound:
            currency = cover.context.currency
            why = Message(
                "the annual rate of {cover} comes to {value}. Allowed: {allowed}.",
                cover=cover.title,
                value=cover.risk.rate_unit.describe(_shown_beyond(cover.rate, edge), currency),
                allowed=self._allowed(cover.risk, currency),
            )
            cover.context.refuse_result(cover.rate_field, Code.OUT_OF_RANGE, why)

    def _allowed(self, risk: "Risk", currency: str | None) -> Wording:
        """Word a risk's bounds. With no one currency to name, money is left as bare numbers."""
        bounds = self.bounds[risk.code]
        if bounds.low is None or bounds.high is None or (currency is None and risk.rate_unit is RateUnit.MONEY):
            return bounds.in_words()
        low, high = (risk.rate_unit.describe(edge, currency or "") for edge in (bounds.low, bounds.high))
        return bounds.in_words(low, high)

    def describe(self, tariff: "Tariff") -> Description:
        currency = tariff.currencies[0] if len(tariff.currencies) == 1 else None
        sentences = []
        for code in self.bounds:
            risk = tariff.risks[code]
            values = {"risk": risk.name, "allowed": self._allowed(risk, currency)}
            sentences.append(Message("Before the term factor, the rate of “{risk}” must be {allowed}.", **values))
        return Description(
            code=self.code,
            role=self.role,
            name=Message("Bounds on the annual rate"),
            sentences=[*sentences, _beyond_in_words(tariff)],
            risks=self.risks,
        )

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        allowed = self._allowed(cover.risk, cover.context.currency)
        return Explanation(
            basis=Message("the annual rate must be {allowed}", allowed=allowed),
            details=[Message("The annual rate must be {allowed}, and is held at its bound.", allowed=allowed)],
            symbol="Tbound",
        )


class Cap(Operation):
    """Lowers a final rate in per cent to the cap. It never refuses, and does not touch a price in money."""

    code = "cap"
    role = Role.BOUND
    keeps_proportion = False

    def __init__(self, cap: Decimal) -> None:
        self.cap = cap

    def apply(self, cover: PricedCover) -> None:
        if cover.trace.exceeds(self.cap) and cover.risk_code and cover.risk.rate_unit is RateUnit.PERCENT:
            cover.trace.replace(self, Action.HOLD, Operand(self.cap), self.cap)

    def describe(self, tariff: "Tariff") -> Description:
        cap = Percent(self.cap)
        sentences = [
            Message("The final rate may not exceed {cap} of the sum insured. A higher one is lowered to that.", cap=cap)
        ]
        if any(risk.rate_unit is RateUnit.MONEY for risk in tariff.risks.values()):
            sentences.append(Message("This does not apply to a price in money."))
        return Description(
            code=self.code,
            role=self.role,
            name=Message("Cap on the rate"),
            sentences=sentences,
            in_rate="min({rate}, Tmax)",
            legend={"Tmax": Message("the cap on the rate, {cap}", cap=cap)},
        )

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        cap = Percent(self.cap)
        return Explanation(
            basis=Message("the rate may not exceed {cap}", cap=cap),
            details=[Message("The rate may not exceed {cap}, and is lowered to it.", cap=cap)],
            symbol="Tmax",
        )


class Rounding(Operation):
    """Rounds the final rate half up."""

    code = "rate-rounding"
    role = Role.ROUNDING
    keeps_proportion = False

    def __init__(self, decimals: int) -> None:
        self.decimals = decimals
        self.places = Counted("{count} decimal place", "{count} decimal places", decimals)

    def apply(self, cover: PricedCover) -> None:
        rate = cover.rate
        rounded = round_half_up(rate, self.decimals)
        if rounded != rate:
            cover.trace.replace(self, Action.ROUND, Operand(rounded), rounded)

    def describe(self, tariff: "Tariff") -> Description:
        sentence = Message("The final rate is rounded half up to {places}.", places=self.places)
        return Description(code=self.code, role=self.role, name=Message("Rounding of the rate"), sentences=[sentence])

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        basis = Message("half up, to {places}", places=self.places)
        return Explanation(basis=basis, details=self.describe(cover.context.tariff).sentences, symbol="T")


def _edge_passed(bounds: Interval, value: Fraction) -> Decimal | None:
    if bounds.low is not None and value < bounds.low:
        return bounds.low
    if bounds.high is not None and value > bounds.high:
        return bounds.high
    return None


def _holds_at_bounds(cover: PricedCover) -> bool:
    return cover.context.tariff.beyond_bounds is BeyondBounds.HOLD or cover.context.holds_at_bounds


def _beyond_in_words(tariff: "Tariff") -> Message:
    if tariff.beyond_bounds is BeyondBounds.HOLD:
        return Message("A value beyond a bound is replaced by that bound.")
    return Message("A quote that goes beyond a bound is not accepted.")


def _shown_beyond(value: Fraction, edge: Decimal | Fraction) -> Decimal:
    """Shorten a value, but not so far that it reads as the edge that it passed."""
    decimals = DECIMALS_IN_TEXT
    while as_decimal(value, decimals) == edge:
        decimals += 1
    return as_decimal(value, decimals)
