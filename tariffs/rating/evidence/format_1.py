"""Evidence as release 1.0.0 stored it: a summary for each language, with the steps of each risk once."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from office.faults import Caution
from office.text import Message, Text, round_half_up
from tariffs.rating.built_ins import DEFAULT_CURRENCY
from tariffs.rating.evidence.records import CoverRecord, Evidence, ObjectRecord, StepRecord, TraceRecord
from tariffs.rating.operations import Role
from tariffs.rating.operations.base_rate import OwnRate
from tariffs.rating.payment_plans import Instalment
from tariffs.rating.tariff import Tariff
from tariffs.rating.terms import count_days, count_months
from tariffs.rating.trace import Action
from tariffs.rating.units import ZERO_AMOUNT, RateUnit

Data = Mapping[str, Any]

_ROLES = {"load": Role.LOAD, "term": Role.TERM, "cap": Role.BOUND}  # any other step is a coefficient


def load_format_1(stored: Data, tariff: Tariff, request: Data) -> Evidence:
    """Read the two summaries, and take from the stored request what they do not repeat."""
    russian, english = stored["ru"], stored["en"]
    traces = {
        code: _trace(tariff, code, rating, english["risks"][code]["steps"]) for code, rating in russian["risks"].items()
    }
    objects = []
    for position, (line, premium) in enumerate(zip(request["lines"], russian["premiums"], strict=True)):
        amount, count = Decimal(line["sum_insured"]), line["count"]
        cover = CoverRecord(position, amount, count, Decimal(premium), traces[line["risk"]])
        objects.append(ObjectRecord(line.get("name", ""), count, amount, [cover]))
    start, end = date.fromisoformat(request["start"]), date.fromisoformat(request["end"])
    load = Decimal(request["load"]) if request.get("load") else tariff.load
    warnings = zip(russian["warnings"], english["warnings"], strict=True)
    return Evidence(
        format=1,
        product=russian["product"],
        version=russian["version"],
        currency=DEFAULT_CURRENCY,
        months=count_months(start, end),
        days=count_days(start, end),
        premium=Decimal(russian["premium"]),
        minimum_top_up=ZERO_AMOUNT,
        total_sum=round_half_up(sum(Fraction(item.sum_insured or 0) * item.count for item in objects), 2),
        average_rate=Fraction(russian["average_rate"]),
        load=load,
        commission=None if load is None else tariff.commission_within(load),
        warnings=[Caution(ru["code"], Text(ru["message"], en["message"])) for ru, en in warnings],
        objects=objects,
        payments=[Instalment(start, Decimal(russian["premium"]))],
    )


def _trace(tariff: Tariff, risk: str, rating: Data, in_english: Sequence[Data]) -> TraceRecord:
    base_rate = Decimal(rating["base_rate"])
    steps = [
        StepRecord(
            code=OwnRate.code,
            role=Role.BASE,
            action=Action.START,
            value=base_rate,
            label=Message("Base rate"),
            basis=Text(),
        )
    ]
    results = [Fraction(base_rate)]
    for ru, en in zip(rating["steps"], in_english, strict=True):
        role = _ROLES.get(ru["code"], Role.COEFFICIENT)
        steps.append(
            StepRecord(
                code=ru["code"],
                role=role,
                action=Action.HOLD if role is Role.BOUND else Action.MULTIPLY,
                value=Decimal(ru["value"]),
                label=Text(ru["label"], en["label"]),
                basis=Text(ru["basis"], en["basis"]),
            )
        )
        results.append(Fraction(ru["rate"]))
    results[-1] = Fraction(rating["rate"])
    return TraceRecord(
        risk=risk, risk_name=tariff.risks[risk].name, unit=RateUnit.PERCENT, steps=steps, results=results
    )
