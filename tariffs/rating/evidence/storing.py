"""Evidence to and from the JSON that a quote stores. Words are kept in every language, and figures exactly."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from office.faults import Blocked, Caution, Refused
from office.intervals import Ranges
from office.text import LANGUAGES, Message, Money, Text, Wording, plain
from tariffs.rating.evidence.answer import report_payments
from tariffs.rating.evidence.format_1 import load_format_1
from tariffs.rating.evidence.recording import evidence_of
from tariffs.rating.evidence.records import (
    FORMAT,
    CoverRecord,
    Evidence,
    LeftOut,
    ObjectRecord,
    StepRecord,
    TraceRecord,
)
from tariffs.rating.inputs import Fact
from tariffs.rating.operations import Role
from tariffs.rating.parsing import read_request
from tariffs.rating.payment_plans import Instalment
from tariffs.rating.pricing import price
from tariffs.rating.tariff import Tariff
from tariffs.rating.trace import Action
from tariffs.rating.units import RateUnit

Data = Mapping[str, Any]

_AMOUNTS = ("premium", "minimum_top_up", "total_sum", "average_rate", "load", "commission")
_AS_THEY_ARE = ("product", "version", "currency", "months", "days")


def store_evidence(evidence: Evidence) -> dict[str, Any]:
    """Return evidence as JSON. A cover names its trace, and a trace its steps, by their positions."""
    traces = {trace: at for at, trace in enumerate(evidence.traces)}
    steps = {step: at for at, step in enumerate(evidence.steps)}
    every_left_out = dict.fromkeys(item for trace in traces for item in trace.left_out)
    left_out = {item: at for at, item in enumerate(every_left_out)}
    return {
        "format": FORMAT,
        **{name: getattr(evidence, name) for name in _AS_THEY_ARE},
        **{name: _store_number(getattr(evidence, name)) for name in _AMOUNTS},
        "warnings": [{"code": item.code, "message": _store_words(item.message)} for item in evidence.warnings],
        "objects": [_store_object(insured, traces) for insured in evidence.objects],
        "payments": report_payments(evidence),
        "traces": [
            {
                "risk": trace.risk,
                "risk_name": _store_words(trace.risk_name),
                "unit": trace.unit.value,
                "steps": [steps[step] for step in trace.steps],
                "results": [_store_number(result) for result in trace.results],
                "left_out": [left_out[item] for item in trace.left_out],
            }
            for trace in traces
        ],
        "steps": [_store_step(step) for step in steps],
        "left_out": [
            {
                "code": item.code,
                "role": item.role.value,
                "label": _store_words(item.label),
                "why": _store_words(item.why),
            }
            for item in left_out
        ],
    }


def load_evidence(stored: Data, tariff: Tariff, request: Data) -> Evidence:
    """Read a quote's evidence, in any released format. Nothing is priced; only format 1 needs the other arguments."""
    if "format" not in stored:
        return load_format_1(stored, tariff, request)
    steps = [_load_step(step) for step in stored["steps"]]
    left_out = [
        LeftOut(item["code"], Role(item["role"]), Text(**item["label"]), Text(**item["why"]))
        for item in stored["left_out"]
    ]
    traces = [
        TraceRecord(
            risk=trace["risk"],
            risk_name=Text(**trace["risk_name"]),
            unit=RateUnit(trace["unit"]),
            steps=[steps[at] for at in trace["steps"]],
            results=[Fraction(result) for result in trace["results"]],
            left_out=[left_out[at] for at in trace["left_out"]],
        )
        for trace in stored["traces"]
    ]
    return Evidence(
        **{name: stored[name] for name in _AS_THEY_ARE},
        **{name: _load_number(stored[name]) for name in _AMOUNTS},
        warnings=[Caution(item["code"], Text(**item["message"])) for item in stored["warnings"]],
        objects=[_load_object(insured, position, traces) for position, insured in enumerate(stored["objects"])],
        payments=[Instalment(date.fromisoformat(item["due"]), Decimal(item["amount"])) for item in stored["payments"]],
    )


def exact_evidence(stored: Data, tariff: Tariff, request: Data) -> Evidence:
    """Read a quote's evidence whole, as a document or an endorsement needs it.

    Format 1 holds too little, so its request is priced again. Raises `Blocked` unless that gives the stored figures.
    """
    evidence = load_evidence(stored, tariff, request)
    if evidence.format == FORMAT:
        return evidence
    try:
        recomputed = evidence_of(price(tariff, read_request(tariff, request)))
    except Refused:
        recomputed = None
    if recomputed is None or any(differences(evidence, recomputed)):
        why = Message(
            "This quote was priced at {premium} by an earlier release, which stored too little for this, and "
            "pricing it again does not give the same figures. Ask the administrator to run the command verify.",
            premium=Money(evidence.premium),
        )
        raise Blocked("amounts_differ", why)
    return recomputed


def differences(stored: Evidence, repriced: Evidence) -> Iterator[tuple[str, str | None, str | None]]:
    """Yield the name and both values of each figure that differs. Words may improve, and are not compared."""
    first, second = _figures(stored), _figures(repriced)
    for name in first | second:
        if first.get(name) != second.get(name):
            yield name, first.get(name), second.get(name)


def _figures(evidence: Evidence) -> dict[str, str]:
    figures = {"the premium": plain(evidence.premium), "the total sum insured": plain(evidence.total_sum)}
    figures["the currency"] = evidence.currency
    for number, payment in enumerate(evidence.payments, 1):
        figures[f"payment {number}"] = f"{plain(payment.amount)} on {payment.due}"
    of_traces = {}
    for trace in evidence.traces:
        steps = {f"the step {step.code}": plain(step.value) for step in trace.steps[1:]}
        of_traces[trace] = {"the base rate": plain(trace.base_rate), **steps, "the rate": plain(trace.rate)}
    for number, cover in enumerate(evidence.covers, 1):
        figures[f"the premium of line {number}"] = plain(cover.premium)
        for name, figure in of_traces[cover.trace].items():
            figures[f"{name} of line {number}"] = figure
    return figures


def _store_object(insured: ObjectRecord, traces: Mapping[TraceRecord, int]) -> dict[str, Any]:
    covers = [
        {"sum_insured": _store_number(cover.sum_insured), "premium": plain(cover.premium), "trace": traces[cover.trace]}
        for cover in insured.covers
    ]
    amount = _store_number(insured.sum_insured)
    return {"name": insured.name, "count": insured.count, "sum_insured": amount, "covers": covers}


def _load_object(stored: Data, position: int, traces: list[TraceRecord]) -> ObjectRecord:
    count, covers = stored["count"], []
    for cover in stored["covers"]:
        amount = _load_number(cover["sum_insured"])
        covers.append(CoverRecord(position, amount, count, Decimal(cover["premium"]), traces[cover["trace"]]))
    return ObjectRecord(stored["name"], count, _load_number(stored["sum_insured"]), covers)


def _store_step(step: StepRecord) -> dict[str, Any]:
    return {
        "code": step.code,
        "role": step.role.value,
        "action": step.action.value,
        "value": _store_number(step.value),
        "label": _store_words(step.label),
        "basis": _store_words(step.basis),
        "details": [_store_words(sentence) for sentence in step.details],
        "symbol": step.symbol,
        "facts": [[code, *_store_fact(fact)] for code, fact in step.facts.items()],  # PostgreSQL reorders keys
        "member": None if step.member is None else _store_words(step.member),
        "cell": None if step.cell is None else list(step.cell),
        "allowed": None if step.allowed is None else str(step.allowed),
        "needs_reason": step.needs_reason,
        "neutral": _store_number(step.neutral),
        "stands_for": None if step.stands_for is None else step.stands_for.value,
    }


def _load_step(stored: Data) -> StepRecord:
    return StepRecord(
        code=stored["code"],
        role=Role(stored["role"]),
        action=Action(stored["action"]),
        value=_load_number(stored["value"]),
        label=Text(**stored["label"]),
        basis=Text(**stored["basis"]),
        details=[Text(**sentence) for sentence in stored["details"]],
        symbol=stored["symbol"],
        facts={code: _FACT_READERS[kind](text) for code, kind, text in stored["facts"]},
        member=None if stored["member"] is None else Text(**stored["member"]),
        cell=None if stored["cell"] is None else tuple(stored["cell"]),
        allowed=None if stored["allowed"] is None else Ranges.parse(stored["allowed"]),
        needs_reason=stored["needs_reason"],
        neutral=_load_number(stored["neutral"]),
        stands_for=Role(stored["stands_for"]) if stored.get("stands_for") else None,
    )


def _store_words(words: Wording) -> dict[str, str]:
    return {language: words.in_language(language) for language in LANGUAGES}


def _store_number(number: Decimal | Fraction | None) -> str | None:
    """Write a decimal with its digits, and a fraction as `7/12`."""
    if isinstance(number, Fraction):
        return f"{number.numerator}/{number.denominator}"
    return None if number is None else plain(number)


def _load_number(text: str | None) -> Any:
    if text is None:
        return None
    return Fraction(text) if "/" in text else Decimal(text)


def _store_fact(fact: Fact) -> tuple[str, str | None]:
    if isinstance(fact, str):
        return "choice", fact
    if isinstance(fact, date):
        return "date", fact.isoformat()
    if isinstance(fact, int):
        return "whole", str(fact)
    return "number", _store_number(fact)


_FACT_READERS: dict[str, Any] = {"choice": str, "date": date.fromisoformat, "whole": int, "number": _load_number}
