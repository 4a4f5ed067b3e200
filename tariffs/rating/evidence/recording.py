"""From a calculation to its evidence. What is the same for many covers is recorded once."""

from collections.abc import Hashable, Iterable

from office.text import Wording
from tariffs.rating.calculation import Calculation
from tariffs.rating.covers import PricedCover
from tariffs.rating.evidence.records import CoverRecord, Evidence, LeftOut, ObjectRecord, StepRecord, TraceRecord
from tariffs.rating.objects import object_sum
from tariffs.rating.operations import Operation
from tariffs.rating.payment_plans import schedule
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Action, Step
from tariffs.rating.warnings import warnings_of


def evidence_of(calculation: Calculation) -> Evidence:
    """Record a calculation that has no faults. Its words wait for their reader's language."""
    tariff, load = calculation.tariff, calculation.load
    plan = tariff.payment_plans.get(calculation.request.payment_plan or "")
    recorder = TraceRecorder(tariff)
    objects = []
    for covers in calculation.objects:
        insured = covers[0].insured
        records = [
            CoverRecord(cover.position, cover.sum_insured, insured.count, cover.premium, recorder.trace(cover))
            for cover in covers
        ]
        objects.append(ObjectRecord(insured.name, insured.count, object_sum(covers), records))
    return Evidence(
        product=tariff.product,
        version=tariff.version,
        currency=calculation.currency,
        months=calculation.months,
        days=calculation.days,
        premium=calculation.premium,
        minimum_top_up=calculation.minimum_top_up,
        total_sum=calculation.total_sum,
        average_rate=calculation.average_rate,
        load=load,
        commission=None if load is None else tariff.commission_within(load),
        warnings=warnings_of(calculation),
        objects=objects,
        payments=schedule(plan, calculation.request.start, calculation.premium),
    )


class TraceRecorder:
    """Makes the records of traces, and hands out the same record for what is the same."""

    def __init__(self, tariff: Tariff) -> None:
        pairs = zip(tariff.operations, tariff.descriptions, strict=True)
        self.labels: dict[Operation, Wording] = {operation: description.name for operation, description in pairs}
        self.tariff = tariff
        self.steps: dict[Hashable, StepRecord] = {}
        self.left_out: dict[Hashable, LeftOut] = {}
        self.traces: dict[Hashable, TraceRecord] = {}

    def trace(self, cover: PricedCover) -> TraceRecord:
        steps = cover.trace.steps
        records = tuple(self._step(step, cover) for step in steps)
        applied = {step.operation for step in steps}
        idle = (operation for operation in self.tariff.operations_by_risk[cover.risk_code] if operation not in applied)
        left_out = tuple(filter(None, (self._left_out(operation, cover) for operation in idle)))
        key = (cover.risk_code, records, left_out)
        if key not in self.traces:
            self.traces[key] = TraceRecord(
                risk=cover.risk_code,
                risk_name=cover.risk.name,
                unit=cover.risk.rate_unit,
                steps=records,
                results=[step.result for step in steps],
                left_out=left_out,
            )
        return self.traces[key]

    def _step(self, step: Step, cover: PricedCover) -> StepRecord:
        operation, operand = step.operation, step.operand
        view = operation.seen_by(cover, step)
        facts = {code: view.facts[code] for code in operation.reads if code in view.facts}
        # As text, since 0.90 equals 0.9 and is printed otherwise.
        key: Hashable = (operation, str(operand.value), operand.member, operand.required, _as_text(facts.items()))
        if step.action is Action.START:
            key = (key, cover.risk_code)
        elif step.action is Action.HOLD:
            key = (key, cover.risk_code, tuple(earlier.result for earlier in cover.trace.steps))
        if key not in self.steps:
            explanation = operation.explain(step, cover)
            member = None if view.member is None else self.tariff.lists[view.list_code].describe_member(view.member)
            self.steps[key] = StepRecord(
                code=operation.code,
                role=operation.role,
                action=step.action,
                value=operand.value,
                label=self.labels[operation],
                basis=explanation.basis,
                details=explanation.details,
                symbol=explanation.symbol,
                facts=facts,
                member=member,
                cell=operand.cell,
                allowed=operand.allowed,
                needs_reason=explanation.needs_reason,
                neutral=explanation.neutral,
                stands_for=explanation.stands_for,
            )
        return self.steps[key]

    def _left_out(self, operation: Operation, cover: PricedCover) -> LeftOut | None:
        """Record why an operation made no step. The reasons are few, and are told apart by their words."""
        why = operation.why_left_out(cover)
        if why is None:
            return None
        key = (operation, why.in_language("ru"))
        if key not in self.left_out:
            self.left_out[key] = LeftOut(operation.code, operation.role, self.labels[operation], why)
        return self.left_out[key]


def _as_text(facts: Iterable[tuple[str, object]]) -> tuple[tuple[str, str], ...]:
    return tuple((code, str(fact)) for code, fact in facts)
