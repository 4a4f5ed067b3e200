"""The factor for a quote that uses a lower load than the base rates include."""

from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from office.intervals import Ranges
from office.printing.notation import symbol, symbols
from office.text import Listed, Message, Percent, round_half_up
from tariffs.rating.covers import PricedCover
from tariffs.rating.operations.operation import Description, Equation, Explanation, Operation, Role, Scale
from tariffs.rating.phrases import DECIMALS_IN_TEXT
from tariffs.rating.trace import Operand, Step

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff


class LoadFactor(Operation):
    """Multiplies by (100 − f) / (100 − f′), which keeps the net part of the rate."""

    code = "load"
    role = Role.LOAD

    def __init__(self, load: Decimal, allowed: Ranges) -> None:
        self.load = load
        self.allowed = allowed

    def factor(self, load: Decimal) -> Fraction:
        return (100 - Fraction(self.load)) / (100 - Fraction(load))

    def apply(self, cover: PricedCover) -> None:
        load = cover.context.request.load
        if load is not None and load != self.load and "load" not in cover.context.faults:
            cover.trace.multiply(self, Operand(self.factor(load)))

    def describe(self, tariff: "Tariff") -> Description:
        name = Message("Load factor")
        if not self.allowed:
            fixed = Message("The load of {load} is fixed, and no load factor is applied.", load=Percent(self.load))
            return Description(code=self.code, role=self.role, name=name, sentences=[fixed])
        sentence = Message(
            "The base rates include a load of {load}. A contract may use these loads, in per cent: {allowed}.",
            load=Percent(self.load),
            allowed=self.allowed,
        )
        lead = Message(
            "With a load of {f1}, the rate is multiplied by a factor that keeps its net part:", **symbols("f1")
        )
        return Description(
            code=self.code,
            role=self.role,
            name=name,
            sentences=[sentence],
            equations=[Equation(lead, "Kload == (100 - f) / (100 - f1)")],
            scale=self._scale(),
            in_rate="{rate} * Kload",
            legend={"Kload": Message("the load factor, where the load is lowered")},
        )

    def _scale(self) -> Scale:
        """Return the factor for every allowed value, and for the two ends of every allowed range."""
        edges = {edge for interval in self.allowed for edge in interval.edges}
        caption = Message("Load factors at the ends of the allowed range")
        if all(interval.point is not None for interval in self.allowed):
            caption = Message("Load factors")
        return Scale(
            caption=caption,
            argument=Listed((symbol("f1"), "%")),
            value=symbol("Kload"),
            points=[(load, round_half_up(self.factor(load), DECIMALS_IN_TEXT)) for load in sorted(edges)],
            note=Message("The factors are shown rounded; the premium uses the exact fraction."),
        )

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        used = cover.context.request.load
        assert used is not None
        loads = {"used": Percent(used), "own": Percent(self.load)}
        formula = Message("(100 − {own}) / (100 − {used})", own=self.load, used=used)
        return Explanation(
            basis=Message("a load of {used} in place of {own}: {formula}", formula=formula, **loads),
            details=[
                Message("The load is {used} in place of {own}:", **loads),
                formula,
                Message("Allowed loads, %: {allowed}.", allowed=self.allowed),
            ],
            symbol="Kload",
            needs_reason=True,
            neutral=Fraction(1),
        )
