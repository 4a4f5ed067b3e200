"""What format 1 can hold: all that release 1.0.0 reads, and prices alike. These lists never grow."""

from collections.abc import Iterable, Mapping
from typing import Any

from tariffs.models import Factor, Version
from tariffs.rating.built_ins import PERIOD_FACTS
from tariffs.rating.formulas import RESERVED_WORDS, tokens_of
from tariffs.rating.tables import ANY
from tariffs.versions.compiling import compile_facts

_KEYS = {
    "top": "product name description count_label starts_on quantile_table guarantee contracts rate_decimals load "
    "commission allowed_loads cap term_rule term_table endorsements risks inputs factors document examples",
    "endorsements": "allows_risk_increase risk_increase_range charge_excess_only allows_sum_change "
    "allows_count_change allows_indexation refund_whole_months allows_termination termination_keeps_load",
    "document": "approved_by order_number order_date insurance_rules legal_basis provisions sources statistics_unit",
    "risk": "name covers contracts approved_rate reference_rate rate_note default_sum exclusive_group perils",
    "peril": "name probability claims exposure payout_ratio mean_payout mean_sum payout_deviation note",
    "input": "name type unit help bounds default none_value required shown_as_duration choices",
    "factor": "name description kind allowed formula derivation required_when allowed_when risks row_input "
    "column_input table",
    "request": "start end lines inputs coefficients load",
    "line": "risk sum_insured count name",
}


def fits_format_1(version: Version, written: Mapping[str, Any]) -> bool:
    """Tell whether format 1 can hold a version. `written` is its file, as keys and values."""
    if version.load is None or version.contracts is None or version.term_rule not in ("table", "months", "none"):
        return False
    if any(risk.approved_rate is not None and not risk.perils.all() for risk in version.risks.all()):
        return False
    if any(row.type not in ("choice", "whole", "decimal") for row in version.inputs.all()):
        return False
    inputs = {row.code for row in version.inputs.all()}
    new_words = {*compile_facts(version), "in"} - inputs - {*PERIOD_FACTS}
    return _has_only_old_keys(written) and all(_fits(factor, inputs, new_words) for factor in version.factors.all())


def _has_only_old_keys(written: Mapping[str, Any]) -> bool:
    risks = written.get("risks", {}).values()
    requests = [example.get("request", {}) for example in written.get("examples", ())]
    lines = [line for request in requests for line in request.get("lines", ())]
    found: dict[str, Iterable[Mapping[str, Any]]] = {
        "top": [written],
        "endorsements": [written.get("endorsements", {})],
        "document": [written.get("document", {})],
        "risk": risks,
        "peril": [peril for risk in risks for peril in risk.get("perils", ())],
        "input": written.get("inputs", {}).values(),
        "factor": written.get("factors", {}).values(),
        "request": requests,
        "line": lines,
    }
    for kind, items in found.items():
        known = set(_KEYS[kind].split())
        if not all(known.issuperset(item) for item in items):
            return False
    return all("sum_insured" in line for line in lines)


def _fits(factor: Factor, inputs: set[str], new_words: set[str]) -> bool:
    table_keys = filter(None, (*factor.row_keys, factor.column_key))
    if len(factor.row_keys) > 1 or not inputs.issuperset(table_keys):
        return False
    if any(ANY in line.headings for line in (*factor.rows.all(), *factor.columns.all())):
        return False
    for kind, text in tokens_of(f"{factor.formula} {factor.required_when} {factor.allowed_when}"):
        if (kind == "word" and text in new_words) or (kind == "function" and text not in RESERVED_WORDS):
            return False
    is_constant = factor.formula and all(kind != "word" for kind, _ in tokens_of(factor.formula))
    return not (factor.kind == Factor.Kind.FORMULA and is_constant and (factor.allowed_when or factor.risk_links.all()))
