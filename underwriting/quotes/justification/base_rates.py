"""Where each base rate comes from: statistics, the tariff's own statement, or a factor; and what is added to it."""

from collections.abc import Iterator, Mapping

from office.printing.blocks import Block, Paragraph, Section, Strong
from office.printing.notation import symbols
from office.text import Listed, Message, Text
from tariffs.documents.derivation import conclusion, derivation, derived_risks
from tariffs.documents.trend import trend_derivation, trend_method
from tariffs.documents.units import rate_units
from tariffs.rating.evidence import TraceRecord
from tariffs.rating.phrases import in_quotes
from underwriting.quotes.justification.outline import Outline
from underwriting.quotes.justification.steps import BASE_ROLES, explained_steps, not_applied

_NOTATION = Message(
    "The basic part {To} and the risk loading {Tr} make the net "
    "rate {Tn}; with the load {f} it gives the gross rate {Tb}. Here {q} is the probability of a claim, "
    "{Sb} the mean payout, {S} the mean sum insured, {r} their ratio, {n} the expected number of contracts, "
    "and {alpha} the quantile for the safety guarantee {gamma}. Intermediate values are shown rounded, "
    "and are used unrounded.",
    **symbols("To", "Tr", "Tn", "Tb", "f", "q", "Sb", "S", "r", "n", "alpha", "gamma"),
)


def base_rates(outline: Outline, reasons: Mapping[str, str], statistics_unit: Text) -> Iterator[Block]:
    traces = outline.evidence.traces
    own = {trace.risk: trace for trace in traces if trace.has_own_rate}
    derived = [trace for trace in own.values() if _is_derived(outline, trace)]
    yield Paragraph(Listed(rate_units(outline.units, [outline.currency]), " "), "lead")
    for trace in own.values():
        if trace not in derived:
            yield from _stated(outline, trace)
    own_codes = {trace.steps[0].code for trace in own.values()}
    codes = []
    for code, (shared, *_) in outline.steps_by_code.items():
        if shared.first.role in BASE_ROLES and code not in own_codes:
            codes.append(code)
    if codes:
        yield from explained_steps(outline, codes, reasons, Message("Base rate or addition"))
    yield from not_applied(outline, BASE_ROLES)
    risks = [outline.tariff.risks[trace.risk] for trace in derived]
    if any(risk.statistics for risk in risks):
        yield Paragraph(_NOTATION, "note")
    for risk in risks:
        if risk.statistics:
            steps = derivation(outline.tariff, derived_risks(outline.tariff)[risk.code], statistics_unit)
            yield Section(risk.name, [*steps, *conclusion(risk)])
        else:
            yield Section(risk.name, [*trend_method(), *trend_derivation(risk)])


def _is_derived(outline: Outline, trace: TraceRecord) -> bool:
    """Tell whether the risk has statistics, and they still lead to the rate that was stored."""
    risk = outline.tariff.risks[trace.risk]
    return risk.basis is not None and risk.base_rate == trace.base_rate


def _stated(outline: Outline, trace: TraceRecord) -> Iterator[Block]:
    yield Paragraph(
        Message(
            "The base rate of {risk} is {rate} ({basis}).",
            risk=in_quotes(trace.risk_name),
            rate=Strong(trace.unit.describe(trace.base_rate, outline.currency)),
            basis=trace.steps[0].basis,
        )
    )
    if note := outline.tariff.risks[trace.risk].rate_note:
        yield Paragraph(note, "note")
