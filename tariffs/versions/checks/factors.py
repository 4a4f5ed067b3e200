"""Checks of the factors: their codes, roles, ranges, formulas and conditions."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from office.text import Listed, Message, Percent
from tariffs.models import Factor
from tariffs.rating.formulas import Formula, FormulaError, parse_formula
from tariffs.rating.operations import Role
from tariffs.rating.operations.order import RESERVED_CODES
from tariffs.rating.phrases import in_quotes
from tariffs.rating.units import RateUnit
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    check_coefficients,
    check_condition,
    check_names,
    check_one_list,
    idle_setting,
    reserved_code,
    unused_setting,
)
from tariffs.versions.checks.tables import check_table
from tariffs.versions.titles import label_of

_OWN_FIELDS = {
    Factor.Kind.RANGE: ("allowed",),
    Factor.Kind.FORMULA: ("formula",),
    Factor.Kind.TABLE: ("row_keys", "interpolate"),
}
_CONDITIONS = ("required_when", "allowed_when")


def check_factors(draft: Draft) -> Iterator[Finding]:
    factors = draft.version.factors.all()
    for factor in factors:
        if factor.code in RESERVED_CODES:
            yield reserved_code(factor, RESERVED_CODES)
        if factor.kind == Factor.Kind.RANGE:
            yield from _check_range(factor)
        elif factor.kind == Factor.Kind.FORMULA:
            yield from _check_formula(factor, draft)
        else:
            yield from check_table(factor, draft)
        for field in _CONDITIONS:
            yield from check_condition(factor, field, draft.facts)
        yield from _check_members(factor, draft)
        yield from _check_unused(factor)
        if factor.role in (Role.BASE, Role.ADDITION):
            yield from _check_rate(factor, draft)
    yield from _check_passed_over(draft)
    yield from check_names(factors)


def _check_range(factor: Factor) -> Iterator[Finding]:
    if not factor.allowed:
        yield Finding(ErrorCode.NO_RANGE, Message("It is chosen within a range, but no range is given."), factor)
    yield from check_coefficients(factor.allowed or (), label_of(factor, "allowed"), factor, Role(factor.role))


def _check_formula(factor: Factor, draft: Draft) -> Iterator[Finding]:
    if not factor.formula.strip():
        yield Finding(ErrorCode.BAD_FORMULA, Message("It is computed by a formula, but no formula is given."), factor)
        return
    try:
        formula = parse_formula(factor.formula, draft.facts)
    except FormulaError as error:
        yield Finding(ErrorCode.BAD_FORMULA, error.message, factor)
        return
    if not formula.needs:
        yield from _check_constant(factor, formula)


def _check_constant(factor: Factor, formula: Formula) -> Iterator[Finding]:
    try:
        value = formula.evaluate({})
    except ZeroDivisionError:
        yield Finding(ErrorCode.BAD_FORMULA, Message("The formula divides by zero."), factor)
        return
    if value <= 0 and factor.role != Role.ADDITION:
        why = Message("The formula gives {value}, and its value must be above 0.", value=value)
        yield Finding(ErrorCode.NOT_POSITIVE, why, factor)
    elif factor.role == Role.COEFFICIENT and not (factor.allowed_when or factor.risk_links.all()):
        why = Message("The formula names no input, so it would change the rate of every quote alike.")
        yield Finding(ErrorCode.CONSTANT_FORMULA, why, factor)


def _source_facts(factor: Factor, draft: Draft) -> list[str]:
    """Return the facts that a factor's table or formula reads, as far as they exist."""
    if factor.kind == Factor.Kind.TABLE:
        return [code for code in (*factor.row_keys, factor.column_key) if code in draft.facts]
    try:
        return list(parse_formula(factor.formula, draft.facts).names) if factor.kind == Factor.Kind.FORMULA else []
    except FormulaError:
        return []


def _table_edges(factor: Factor, draft: Draft) -> Iterator[tuple[Decimal | None, Decimal | None]]:
    for row in factor.rows.all():
        for cell in draft.cells.get(row.pk, {}).values():
            yield cell.low, cell.high


def _check_members(factor: Factor, draft: Draft) -> Iterator[Finding]:
    """Check a factor that reads a list's inputs, and so is worked out for each member."""
    read = _source_facts(factor, draft)
    for field in _CONDITIONS:
        condition = draft.condition(getattr(factor, field))
        read += condition.names if condition else ()
    lists = list(dict.fromkeys(draft.facts[code].member_of for code in read if draft.facts[code].member_of))
    if not lists:
        return
    yield from check_one_list(lists, factor)
    has_ranges = factor.kind == Factor.Kind.TABLE and any(low != high for low, high in _table_edges(factor, draft))
    if factor.kind == Factor.Kind.RANGE or has_ranges:
        why = Message(
            "It reads a fact of each member of a list, so nobody can choose its value: "
            "make it a formula, or a table of fixed values."
        )
        yield Finding(ErrorCode.BAD_LIST, why, factor)


def _check_unused(factor: Factor) -> Iterator[Finding]:
    for kind, fields in _OWN_FIELDS.items():
        for field in fields:
            if factor.kind != kind and getattr(factor, field):
                yield unused_setting(factor, label_of(factor, field))
    if factor.required_when and (factor.required or factor.role == Role.BASE):
        yield idle_setting(factor, "required_when", Message("it is required wherever it is allowed"))


def _check_rate(factor: Factor, draft: Draft) -> Iterator[Finding]:
    """Check a base rate or an addition against what its risks' rates are measured in."""
    units = {risk.rate_unit for risk in draft.risks_of(factor)}
    if len(units) > 1 and not factor.allowed_when and "risk" not in _source_facts(factor, draft):
        why = Message(
            "It gives the same figure to risks rated in per cent and to risks priced in money. "
            "Limit it to risks of one kind."
        )
        yield Finding(WarningCode.MIXED_UNITS, why, factor)
    if units != {RateUnit.PERCENT}:
        return
    edges = [interval.high for interval in factor.allowed or ()] if factor.kind == Factor.Kind.RANGE else []
    if factor.kind == Factor.Kind.TABLE:
        edges = [high for _, high in _table_edges(factor, draft)]
    highest = max(filter(None, edges), default=0)
    if highest > 100:
        why = Message(
            "At a rate of {rate} the premium exceeds the sum insured. If it is a price in money, say so on its risks.",
            rate=Percent(highest),
        )
        yield Finding(WarningCode.RATE_ABOVE_100, why, factor)


def _check_passed_over(draft: Draft) -> Iterator[Finding]:
    """Find the base rates and term factors that never apply, because earlier ones always do."""
    taken: dict[str, dict[str, Factor]] = defaultdict(dict)  # by the role and the risk
    for factor in draft.version.factors.all():
        if factor.role not in (Role.BASE, Role.TERM):
            continue
        risks, earlier = [risk.code for risk in draft.risks_of(factor)], taken[factor.role]
        if risks and all(code in earlier for code in risks):
            names = dict.fromkeys(earlier[code].name for code in risks)
            why = Message(
                "It is never applied: {earlier} comes before it and always applies. "
                "Move it up, or give that one a condition.",
                earlier=Listed(map(in_quotes, names)),
            )
            yield Finding(WarningCode.NEVER_APPLIED, why, factor)
        elif _always_applies(factor, draft):
            for code in risks:
                earlier.setdefault(code, factor)


def _always_applies(factor: Factor, draft: Draft) -> bool:
    read = [draft.facts[code] for code in _source_facts(factor, draft)]
    if factor.allowed_when or any(fact.member_of for fact in read):
        return False
    if factor.role == Role.BASE or factor.required:
        return True
    return factor.kind != Factor.Kind.RANGE and all(fact.built_in or fact.required for fact in read)
