"""A calculation as plain data: the API's answer, and the evidence that an issued quote keeps."""

from typing import Any

from tariffs.language import plain
from tariffs.rating.calculation import Calculation, PricedLine
from tariffs.rating.findings import warnings_of
from tariffs.rating.phrases import step_basis, step_label


def report(calculation: Calculation, language: str) -> dict[str, Any]:
    steps = {risk: _steps(calculation, lines[0], language) for risk, lines in calculation.by_risk().items()}
    return {
        "product": calculation.tariff.product,
        "version": calculation.tariff.version,
        "premium": plain(calculation.premium),
        "average_rate": plain(calculation.average_rate),
        "warnings": [
            {"code": warning.code, "message": warning.message.in_language(language)}
            for warning in warnings_of(calculation)
        ],
        "lines": [
            {
                **priced.line.as_data(),
                "base_rate": plain(priced.risk.base_rate),
                "rate": plain(priced.rate),
                "premium": plain(priced.premium),
                "steps": steps[priced.risk.code],
            }
            for priced in calculation.lines
        ],
    }


def _steps(calculation: Calculation, priced: PricedLine, language: str) -> list[dict[str, str]]:
    return [
        {
            "code": step.code,
            "label": step_label(step).in_language(language),
            "value": plain(step.value),
            "basis": step_basis(calculation, step).in_language(language),
            "rate": plain(rate),
        }
        for step, rate in calculation.trace(priced)
    ]
