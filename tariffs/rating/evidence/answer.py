"""Evidence as the API answers it."""

from typing import Any

from office.text import plain
from tariffs.rating.evidence.records import Evidence, TraceRecord


def report(evidence: Evidence, language: str) -> dict[str, Any]:
    """Return a calculation's answer: its totals, its objects, and a line for each cover."""
    ratings = {trace: _rating(trace, language) for trace in evidence.traces}
    objects, lines = [], []
    for insured in evidence.objects:
        name = {"name": insured.name} if insured.name else {}
        amount = None if insured.sum_insured is None else plain(insured.sum_insured)
        objects.append({**name, "sum_insured": amount, "count": insured.count, "premium": plain(insured.premium)})
        for cover in insured.covers:
            line = {
                "risk": cover.risk,
                "sum_insured": None if cover.sum_insured is None else plain(cover.sum_insured),
                "count": cover.count,
                **name,
                "object": cover.object,
                "premium": plain(cover.premium),
            }
            lines.append({**line, **ratings[cover.trace]})
    return {
        "product": evidence.product,
        "version": evidence.version,
        "currency": evidence.currency,
        "premium": plain(evidence.premium),
        "minimum_top_up": plain(evidence.minimum_top_up),
        "total_sum": plain(evidence.total_sum),
        "average_rate": None if evidence.average_rate is None else plain(evidence.average_rate),
        "warnings": [{"code": item.code, "message": item.message.in_language(language)} for item in evidence.warnings],
        "payments": report_payments(evidence),
        "objects": objects,
        "lines": lines,
    }


def report_payments(evidence: Evidence) -> list[dict[str, str]]:
    return [{"due": payment.due.isoformat(), "amount": plain(payment.amount)} for payment in evidence.payments]


def _rating(trace: TraceRecord, language: str) -> dict[str, Any]:
    steps = [
        {
            "code": step.code,
            "label": step.label.in_language(language),
            "action": step.action.value,
            "value": plain(step.value),
            "basis": step.basis.in_language(language),
            "rate": plain(after),
        }
        for step, _, after in trace.moves()
    ]
    return {
        "rate_unit": trace.unit.value,
        "base_rate": plain(trace.base_rate),
        "rate": plain(trace.rate),
        "steps": steps[1:] if trace.has_own_rate else steps,  # a risk's own rate is `base_rate`, and no step
    }
