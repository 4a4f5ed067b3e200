"""A calculation as plain data: the evidence that a quote keeps, and the API's answer made from it."""

from collections.abc import Iterable, Mapping
from typing import Any

from office.text import plain
from tariffs.rating.calculation import Calculation, PricedLine
from tariffs.rating.findings import warnings_of
from tariffs.rating.phrases import step_basis, step_label

Summary = dict[str, Any]


def summarise(calculation: Calculation, language: str) -> Summary:
    """Lines of one risk share their steps, so these are kept once. Issued quotes store this shape."""
    return {
        "product": calculation.tariff.product,
        "version": calculation.tariff.version,
        "premium": plain(calculation.premium),
        "average_rate": plain(calculation.average_rate),
        "warnings": [
            {"code": warning.code, "message": warning.message.in_language(language)}
            for warning in warnings_of(calculation)
        ],
        "risks": {risk: _rating(calculation, lines[0], language) for risk, lines in calculation.by_risk().items()},
        "premiums": [plain(priced.premium) for priced in calculation.lines],
    }


def spell_out(summary: Summary, lines: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """A summary with each of the request's `lines` carrying its own rates, premium and steps."""
    return {
        **{key: summary[key] for key in ("product", "version", "premium", "average_rate", "warnings")},
        "lines": [
            {**line, "premium": premium, **summary["risks"][line["risk"]]}
            for line, premium in zip(lines, summary["premiums"], strict=True)
        ],
    }


def report(calculation: Calculation, language: str) -> dict[str, Any]:
    return spell_out(summarise(calculation, language), (priced.line.as_data() for priced in calculation.lines))


def _rating(calculation: Calculation, priced: PricedLine, language: str) -> dict[str, Any]:
    steps = [
        {
            "code": step.code,
            "label": step_label(step).in_language(language),
            "value": plain(step.value),
            "basis": step_basis(calculation, step).in_language(language),
            "rate": plain(rate),
        }
        for step, rate in calculation.trace(priced)
    ]
    return {"base_rate": plain(priced.risk.base_rate), "rate": plain(priced.rate), "steps": steps}
