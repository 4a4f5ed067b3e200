"""Checks of the rules that decline, refer or warn."""

from collections.abc import Iterator

from office.text import Listed, Message
from tariffs.models import Rule
from tariffs.rating.built_ins import SUM_FACTS
from tariffs.rating.formulas import FormulaError, parse_condition
from tariffs.rating.operations import RuleAction
from tariffs.rating.phrases import in_quotes
from tariffs.rating.units import RateUnit
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import ErrorCode, Finding, WarningCode, check_one_list


def check_rules(draft: Draft) -> Iterator[Finding]:
    for rule in draft.version.rules.all():
        try:
            when = parse_condition(rule.when, draft.facts)
        except FormulaError as error:
            yield Finding(ErrorCode.BAD_FORMULA, error.message, rule)
            continue
        yield from check_one_list(when.lists, rule)
        optional = dict.fromkeys(code for name in when.names for code in _optional_facts(name, rule, draft))
        if optional and rule.action != RuleAction.WARN:
            why = Message(
                "A quote escapes it by leaving out {facts}. Make that required, or give it a default.",
                facts=Listed(in_quotes(draft.facts[code].label) for code in optional),
            )
            yield Finding(WarningCode.OPTIONAL_FACT, why, rule)


def _optional_facts(code: str, rule: Rule, draft: Draft) -> Iterator[str]:
    """Yield the facts that a quote may leave out, and so leave this one unknown."""
    fact = draft.facts[code]
    if fact.required:
        return
    if fact.formula:
        for name in fact.formula.names:
            yield from _optional_facts(name, rule, draft)
    elif not fact.built_in:
        if fact.default is None or fact.default == fact.none_value:
            yield code
    elif code in SUM_FACTS:
        needs_no_sum = [risk.rate_unit == RateUnit.MONEY and not risk.sums for risk in draft.risks_of(rule)]
        if all(needs_no_sum) or (code == "sum_insured" and any(needs_no_sum)):
            yield code
