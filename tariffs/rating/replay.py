"""Recorded steps, played again under a tariff's bounds and rounding. It answers "what if this one step differed?"."""

from collections.abc import Iterable

from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.evidence import StepRecord
from tariffs.rating.operations import Description, Operation, Role
from tariffs.rating.request import UNREAD_DATE, InsuredObject, QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Action, Operand, Trace

LIMITING_ROLES = (Role.BOUND, Role.ROUNDING)

_RECORDERS = {Action.START: Trace.start, Action.ADD: Trace.add, Action.MULTIPLY: Trace.multiply}


class _RecordedStep(Operation):
    def __init__(self, step: StepRecord) -> None:
        self.code, self.role, self.step = step.code, step.role, step

    def apply(self, cover: PricedCover) -> None:
        _RECORDERS[self.step.action](cover.trace, self, Operand(self.step.value))

    def describe(self, tariff: Tariff) -> Description:
        return Description(code=self.code, role=self.role, name=self.step.label)


def replay(tariff: Tariff, risk: str, steps: Iterable[StepRecord]) -> Trace:
    """Apply steps that start, add and multiply, in any order given. A bound holds the rate, and never refuses it."""
    context = PricingContext(tariff, QuoteRequest(UNREAD_DATE, UNREAD_DATE, ()), holds_at_bounds=True)
    cover = PricedCover(context, InsuredObject(covers=()), 0, 0, risk, None, {}, {})
    recorded = [_RecordedStep(step) for step in sorted(steps, key=lambda step: list(Action).index(step.action))]
    terms = [operation for operation in recorded if operation.role is Role.TERM]
    for operation in recorded:
        if operation.role is not Role.TERM:
            operation.apply(cover)
    for own in tariff.operations_by_risk[risk]:
        if own.role is Role.TERM and terms:
            terms.pop().apply(cover)
        elif own.role in LIMITING_ROLES:
            own.apply(cover)
    return cover.trace
