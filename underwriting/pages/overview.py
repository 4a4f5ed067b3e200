"""What the underwriter entered, for the quote's page: the facts, and the choices with their reasons."""

from dataclasses import dataclass
from decimal import Decimal

from tariffs.rating.report import Summary

from office.text import Percent
from tariffs.rating.calculation import LOAD
from tariffs.rating.labels import field_label
from underwriting.quotes.models import Quote


@dataclass(frozen=True, slots=True)
class Choice:
    label: object
    value: object
    basis: str
    reason: str


def facts_of(quote: Quote) -> list[tuple[object, object]]:
    given = quote.request["inputs"]
    return [
        (spec.label, spec.describe(given[code] if spec.choices else Decimal(given[code])))
        for code, spec in quote.tariff.inputs.items()
        if code in given
    ]


def choices_of(quote: Quote, summary: Summary) -> list[Choice]:
    bases = {step["code"]: step["basis"] for rating in summary["risks"].values() for step in rating["steps"]}
    given = quote.request["coefficients"]
    chosen: list[tuple[str, object, object]] = [
        (code, factor.name, Decimal(given[code])) for code, factor in quote.tariff.factors.items() if code in given
    ]
    if LOAD in bases:
        chosen.append((LOAD, field_label(None, LOAD), Percent(Decimal(quote.request["load"]))))
    return [Choice(label, value, bases.get(code, ""), quote.reasons.get(code, "")) for code, label, value in chosen]
