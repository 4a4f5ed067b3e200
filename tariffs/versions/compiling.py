"""From the rows of a version to the `Tariff` that prices."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.db.models import Prefetch

from office.intervals import Interval, Ranges
from office.text import round_half_up
from tariffs import models
from tariffs.actuarial.method import QUANTILE_TABLES, derive_rates
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.models.factors import Heading
from tariffs.rating.formulas import parse_condition, parse_formula
from tariffs.rating.inputs import Fact, Input, InputType
from tariffs.rating.tariff import Axis, ChangeRules, Factor, FormulaFactor, RangeFactor, Risk, TableFactor, Tariff
from tariffs.rating.terms import TermRule


def tariff_of(version: models.Version) -> Tariff:
    """A published version is frozen, so it is compiled once. A draft must be free of check errors."""
    if version.published_at is None:
        return compile_version(with_parts(version.pk))
    return published_tariff(version.pk, version.published_at)


@lru_cache(maxsize=256)
def published_tariff(version_id: int, published_at: datetime) -> Tariff:
    """`published_at` keeps apart two versions that had one id, as after a rollback or a restore."""
    return compile_version(with_parts(version_id))


def with_parts(version_id: int) -> models.Version:
    """The version with all its rows, in the same few queries whatever its size."""
    return (
        models.Version.objects.select_related("product")
        .prefetch_related(
            "risks__perils",
            "inputs__choices",
            "term_rows",
            Prefetch("factors", models.Factor.objects.select_related("row_input", "column_input")),
            Prefetch("factors__limits", models.FactorRisk.objects.select_related("risk")),
            Prefetch("factors__rows", models.TableRow.objects.select_related("choice")),
            Prefetch("factors__columns", models.TableColumn.objects.select_related("choice")),
            "factors__rows__cells",
        )
        .get(pk=version_id)
    )


def compile_version(version: models.Version) -> Tariff:
    inputs = {row.code: compile_input(row) for row in version.inputs.all()}
    return Tariff(
        product=version.product.code,
        version=version.number,
        starts_on=version.starts_on,
        name=version.name,
        description=version.description,
        count_label=version.count_label,
        guarantee=version.guarantee,
        load=version.load,
        commission=version.commission,
        allowed_loads=version.allowed_loads or Ranges(),
        term_rule=TermRule(version.term_rule),
        term_table={row.months: row.factor for row in version.term_rows.all()},
        cap=version.cap,
        risks={row.code: compile_risk(row, version) for row in version.risks.all()},
        inputs=inputs,
        factors={row.code: compile_factor(row, inputs) for row in version.factors.all()},
        changes=ChangeRules(
            kinds=version.endorsement_kinds,
            risk_increase_range=version.risk_increase_range or Ranges(),
            charge_excess_only=version.charge_excess_only,
            refund_whole_months=version.refund_whole_months,
            allows_termination=version.allows_termination,
            termination_keeps_load=version.termination_keeps_load,
        ),
    )


def compile_risk(row: models.Risk, version: models.Version) -> Risk:
    statistics = RiskStatistics(
        perils=tuple(peril.statistics for peril in row.perils.all()),
        contracts=row.contracts or version.contracts,
        quantile=QUANTILE_TABLES[version.quantile_table][version.guarantee],
        load=version.load,
    )
    rates = derive_rates(statistics)
    return Risk(
        code=row.code,
        name=row.name,
        covers=row.covers,
        statistics=statistics,
        rates=rates,
        computed_rate=round_half_up(rates.gross, version.rate_decimals),
        approved_rate=row.approved_rate,
        reference_rate=row.reference_rate,
        rate_note=row.rate_note,
        default_sum=row.default_sum,
        exclusive_group=row.exclusive_group,
    )


def compile_input(row: models.Input) -> Input:
    kind = InputType(row.type)

    def fact(stored: str) -> Fact | None:
        if not stored or kind is InputType.CHOICE:
            return stored or None
        return int(Decimal(stored)) if kind is InputType.WHOLE else Decimal(stored)

    return Input(
        code=row.code,
        label=row.name,
        type=kind,
        unit=row.unit,
        help=row.help,
        choices={choice.code: choice.name for choice in row.choices.all()} if kind is InputType.CHOICE else {},
        bounds=row.bounds,
        default=fact(row.default),
        none_value=fact(row.none_value),
        required=row.required,
        shown_as_duration=row.shown_as_duration,
    )


def compile_factor(row: models.Factor, inputs: dict[str, Input]) -> Factor:
    names = {code: tuple(spec.choices) if spec.type is InputType.CHOICE else None for code, spec in inputs.items()}
    shared: dict[str, Any] = {
        "code": row.code,
        "name": row.name,
        "description": row.description,
        "derivation": row.derivation,
        "risks": frozenset(limit.risk.code for limit in row.limits.all()),
        "required_when": parse_condition(row.required_when, names) if row.required_when else None,
        "allowed_when": parse_condition(row.allowed_when, names) if row.allowed_when else None,
    }
    if row.kind == models.Factor.Kind.RANGE:
        return RangeFactor(allowed=row.allowed or Ranges(), **shared)
    if row.kind == models.Factor.Kind.FORMULA:
        return FormulaFactor(formula=parse_formula(row.formula, names), **shared)
    assert row.row_input is not None
    column_ids = [column.pk for column in row.columns.all()] if row.column_input else [None]
    return TableFactor(
        rows=_axis(inputs[row.row_input.code], row.rows.all()),
        columns=_axis(inputs[row.column_input.code], row.columns.all()) if row.column_input else None,
        cells=tuple(_cells(table_row, column_ids) for table_row in row.rows.all()),
        **shared,
    )


def _axis(spec: Input, headings: Iterable[Heading]) -> Axis:
    return Axis(spec, tuple(row.choice.code if row.choice else row.band or Interval() for row in headings))


def _cells(row: models.TableRow, column_ids: Iterable[int | None]) -> tuple[Interval | None, ...]:
    values = {cell.column_id: cell.value for cell in row.cells.all()}
    return tuple(map(values.get, column_ids))
