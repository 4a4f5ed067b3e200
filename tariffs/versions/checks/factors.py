"""Checks of the factors: their codes, ranges, formulas and conditions."""

from collections.abc import Iterator, Mapping

from office.text import Message
from tariffs.models import Factor, Version
from tariffs.rating.calculation import CAP, LOAD, TERM
from tariffs.rating.formulas import FormulaError, parse_condition, parse_formula
from tariffs.rating.inputs import InputType
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    at,
    check_coefficients,
    check_names,
    reserved_code,
    unused_setting,
)
from tariffs.versions.checks.tables import check_table
from tariffs.versions.titles import label_of

_Names = Mapping[str, tuple[str, ...] | None]

RESERVED_CODES = (LOAD, TERM, CAP)
_OWN_FIELD = {Factor.Kind.RANGE: "allowed", Factor.Kind.FORMULA: "formula", Factor.Kind.TABLE: "row_input"}


def check_factors(version: Version) -> Iterator[Finding]:
    inputs = {row.pk: row for row in version.inputs.all()}
    names = {
        row.code: tuple(choice.code for choice in row.choices.all()) if row.type == InputType.CHOICE else None
        for row in inputs.values()
    }
    for factor in version.factors.all():
        if factor.code in RESERVED_CODES:
            yield reserved_code(factor, RESERVED_CODES)
        if factor.kind == Factor.Kind.RANGE:
            yield from _check_range(factor)
        elif factor.kind == Factor.Kind.FORMULA:
            yield from _check_formula(factor, names)
        else:
            yield from check_table(factor, inputs)
        yield from _check_conditions(factor, names)
        for kind, field in _OWN_FIELD.items():
            if factor.kind != kind and getattr(factor, field):
                yield unused_setting(factor, label_of(factor, field))
    yield from check_names(version.factors.all())


def _check_range(factor: Factor) -> Iterator[Finding]:
    if not factor.allowed:
        yield Finding(ErrorCode.NO_RANGE, Message("It is chosen within a range, but no range is given."), factor)
    yield from check_coefficients(factor.allowed or (), label_of(factor, "allowed"), factor)


def _check_formula(factor: Factor, names: _Names) -> Iterator[Finding]:
    if not factor.formula.strip():
        yield Finding(ErrorCode.BAD_FORMULA, Message("It is computed by a formula, but no formula is given."), factor)
        return
    try:
        formula = parse_formula(factor.formula, names)
    except FormulaError as error:
        yield Finding(ErrorCode.BAD_FORMULA, error.message, factor)
        return
    if not formula.names:
        why = Message("The formula names no input, so it would change the rate of every quote alike.")
        yield Finding(ErrorCode.CONSTANT_FORMULA, why, factor)


def _check_conditions(factor: Factor, names: _Names) -> Iterator[Finding]:
    for field in ("required_when", "allowed_when"):
        if condition := getattr(factor, field):
            try:
                parse_condition(condition, names)
            except FormulaError as error:
                place = Message("Condition “{field}”", field=label_of(factor, field))
                yield Finding(ErrorCode.BAD_FORMULA, at(place, error.message), factor)
