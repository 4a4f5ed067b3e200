"""A risk's own base rate, and the check that additions leave something to charge."""

from typing import TYPE_CHECKING

from office.faults import Code
from office.text import Message
from tariffs.rating.covers import PricedCover
from tariffs.rating.operations.operation import Description, Explanation, Operation, Role
from tariffs.rating.trace import Operand, Step

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff

BASE_LEGEND = {"Tbase": Message("the base rate")}


class OwnRate(Operation):
    """Starts a cover at its risk's own rate, unless a factor has given it a base rate."""

    code = "own-rate"
    role = Role.BASE

    def __init__(self, tariff: "Tariff") -> None:
        self.rates = {
            code: Operand(risk.base_rate) for code, risk in tariff.risks.items() if risk.base_rate is not None
        }

    def apply(self, cover: PricedCover) -> None:
        if self.role in cover.filled_roles:
            return
        if rate := self.rates.get(cover.risk_code):
            cover.trace.start(self, rate)
        elif cover.is_sound:
            why = Message("the tariff has no base rate for “{risk}” with these facts.", risk=cover.risk.name)
            cover.refuse_fact("risk", Code.NOT_APPLICABLE, why)

    def describe(self, tariff: "Tariff") -> Description:
        sentences = []
        factors = [factor for factor in tariff.factors.values() if factor.role is self.role]
        if any(sum(factor.applies_to(risk) for factor in factors) + (risk in self.rates) > 1 for risk in tariff.risks):
            sentences.append(
                Message("Where a table, a formula or a range gives the base rate, the first that applies is taken.")
            )
            if self.rates:
                sentences.append(Message("Where none applies, the risk's own rate is taken."))
        return Description(
            code=self.code,
            role=self.role,
            name=Message("Base rate"),
            sentences=sentences,
            in_rate="Tbase",
            legend=BASE_LEGEND,
        )

    def explain(self, step: Step, cover: PricedCover) -> Explanation:
        if cover.risk.basis is None:
            return Explanation(basis=Message("stated in the tariff"), symbol="Tbase")
        if cover.risk.approved_rate is None:
            return Explanation(basis=Message("derived from the statistics"), symbol="Tbase")
        return Explanation(basis=Message("the approved rate"), symbol="Tbase")


class PositiveBase(Operation):
    """Refuses a cover whose additions take its base rate to zero or below."""

    code = "positive-base"
    role = Role.BOUND

    def apply(self, cover: PricedCover) -> None:
        if cover.trace.dividend <= 0 and cover.is_sound:
            why = Message(
                "with its additions, the base rate of {cover} comes to {rate}, and it must be above 0.",
                cover=cover.title,
                rate=cover.risk.rate_unit.describe(cover.rate, cover.context.currency),
            )
            cover.context.refuse(cover.rate_field, Code.OUT_OF_RANGE, why)

    def describe(self, tariff: "Tariff") -> Description:
        sentence = Message("The base rate with its additions must be above 0.")
        return Description(code=self.code, role=self.role, name=Message("Limit on the additions"), sentences=[sentence])
