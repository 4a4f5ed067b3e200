"""From the rows of a version to the `Tariff` that prices."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar, assert_never

from django.db.models import Prefetch

from office.intervals import Interval, Ranges
from office.text import round_half_up
from tariffs import models
from tariffs.actuarial.method import QUANTILE_TABLES, derive_rates
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.rating.built_ins import built_in_facts
from tariffs.rating.formulas import Formula, FormulaError, parse_condition, parse_formula
from tariffs.rating.inputs import NUMBER_TYPES, Fact, Input, InputList, InputType
from tariffs.rating.limits import MAX_MEMBERS
from tariffs.rating.operations import (
    Factor,
    FormulaSource,
    RangeSource,
    Role,
    Rule,
    RuleAction,
    Source,
    SourceKind,
    TableSource,
)
from tariffs.rating.tables import Table, TableHeading, load_heading
from tariffs.rating.tariff import ChangeRules, PaymentPlan, Risk, Tariff
from tariffs.rating.terms import TermBeyondYear, TermRule
from tariffs.rating.units import BeyondBounds, RateUnit

Cells = Mapping[int, Mapping[int | None, Interval]]  # by the ids of the row and the column

INPUTS_IN_FULL = ("inputs__member_of", "inputs__choices")  # what `compile_facts` reads, to prefetch

_Compiled = TypeVar("_Compiled")


def tariff_of(version: models.Version) -> Tariff:
    """Return the compiled version. A published one is compiled only once; a draft must have no pricing errors."""
    if version.published_at is None:
        return compile_version(with_parts(version.pk))
    return published_tariff(version.pk, version.published_at)


@lru_cache(maxsize=256)
def published_tariff(version_id: int, published_at: datetime) -> Tariff:
    """Compile a published version. `published_at` tells apart two that had one id, as after a restore."""
    return compile_version(with_parts(version_id))


def with_parts(version_id: int) -> models.Version:
    """Load a version with its rows, in the same few queries whatever its size. `load_cells` loads the cells."""
    return (
        models.Version.objects.select_related("product")
        .prefetch_related(
            "risks__perils",
            "lists",
            Prefetch("inputs", models.Input.objects.select_related("member_of")),
            "inputs__choices",
            "term_rows",
            "payment_plans",
            "sections",
            "factors",
            Prefetch("factors__risk_links", models.FactorRisk.objects.select_related("risk")),
            "factors__rows",
            "factors__columns",
            "rules",
            Prefetch("rules__risk_links", models.RuleRisk.objects.select_related("risk")),
        )
        .get(pk=version_id)
    )


def compile_version(version: models.Version) -> Tariff:
    facts = compile_facts(version)
    cells = load_cells(row__factor__version=version)
    return _from_row(
        Tariff,
        version,
        product=version.product.code,
        version=version.number,
        currencies=version.quoted_currencies,
        allowed_loads=version.allowed_loads or Ranges(),
        term_rule=TermRule(version.term_rule),
        term_beyond_year=TermBeyondYear(version.term_beyond_year),
        term_table={row.months: row.factor for row in version.term_rows.all()},
        beyond_bounds=BeyondBounds(version.beyond_bounds),
        risks={row.code: compile_risk(row, version) for row in version.risks.all()},
        lists={row.code: _compile_list(row) for row in version.lists.all()},
        inputs={row.code: facts[row.code] for row in version.inputs.all()},
        factors={row.code: _compile_factor(row, facts, cells) for row in version.factors.all()},
        rules={row.code: _compile_rule(row, facts) for row in version.rules.all()},
        payment_plans={row.code: _compile_plan(row, facts) for row in version.payment_plans.all()},
        changes=_from_row(
            ChangeRules,
            version,
            kinds=version.endorsement_kinds,
            risk_increase_range=version.risk_increase_range or Ranges(),
        ),
    )


def _from_row(compiled: type[_Compiled], row: object, **converted: object) -> _Compiled:
    """Make a dataclass of the `converted` values, and of the row's attributes that are named as its other fields.

    So a setting that needs no conversion is compiled just by having the same name on both sides.
    """
    names = [field.name for field in fields(compiled) if field.name not in converted]  # type: ignore[arg-type]
    return compiled(**{name: getattr(row, name) for name in names if hasattr(row, name)}, **converted)


def compile_risk(row: models.Risk, version: models.Version) -> Risk:
    """Compile a risk. If its rate is derived, it and the version must have all that the method needs."""
    risk = _from_row(Risk, row, rate_unit=RateUnit(row.rate_unit), sums=row.sums or None)
    perils = tuple(peril.statistics for peril in row.perils.all())
    if history := row.history_in(version):
        computed_rate = round_half_up(history.rates.gross, version.rate_decimals)
        return replace(risk, loss_history=history, rates=history.rates, computed_rate=computed_rate)
    if not perils:
        return risk
    contracts = row.contracts or version.contracts
    assert contracts is not None
    assert version.load is not None
    quantile = QUANTILE_TABLES[version.quantile_table][version.guarantee]
    statistics = RiskStatistics(perils=perils, contracts=contracts, quantile=quantile, load=version.load)
    rates = derive_rates(statistics)
    computed_rate = round_half_up(rates.gross, version.rate_decimals)
    return replace(risk, statistics=statistics, rates=rates, computed_rate=computed_rate)


def facts_of(version: models.Version) -> dict[str, Input]:
    """Load and compile the facts of a version, without the rest of it."""
    return compile_facts(models.Version.objects.prefetch_related(*INPUTS_IN_FULL).get(pk=version.pk))


def compile_facts(version: models.Version) -> dict[str, Input]:
    """Compile all that a version's tables and formulas may read: the built-in facts, then its inputs.

    It works on any draft: a default or a formula that cannot be read is left out, and is for the checks to report.
    """
    risks = {row.code: row.name for row in version.risks.all()}
    plans = {row.code: row.name for row in version.payment_plans.all()}
    facts = built_in_facts(risks, version.currencies, map(_compile_list, version.lists.all()), plans)
    rows = version.inputs.all()
    for row in rows:
        facts.pop(row.code, None)  # a built-in fact yields to it, also for the inputs above
    for row in rows:
        spec = compile_input(row)
        if row.formula:
            with suppress(FormulaError):
                formula = parse_formula(row.formula, facts)
                spec = replace(spec, formula=formula, member_of=next(iter(formula.lists), ""))
        facts[row.code] = spec
    return facts


def compile_input(row: models.Input) -> Input:
    """Compile an input by itself, without its formula."""
    kind = InputType(row.type)
    return _from_row(
        Input,
        row,
        label=row.name,
        type=kind,
        choices={choice.code: choice.name for choice in row.choices.all()} if kind is InputType.CHOICE else {},
        bounds=row.bounds if kind in NUMBER_TYPES else None,
        default=_load_fact(kind, row.default),
        none_value=_load_fact(kind, row.none_value),
        formula=None,
        member_of=row.member_of.code if row.member_of else "",
    )


def _load_fact(kind: InputType, stored: str) -> Fact | None:
    if not stored or kind is InputType.CHOICE:
        return stored or None
    try:
        if kind is InputType.DATE:
            return date.fromisoformat(stored)
        return int(Decimal(stored)) if kind is InputType.WHOLE else Decimal(stored)
    except (ArithmeticError, ValueError):
        return None


def _compile_list(row: models.InputList) -> InputList:
    return InputList(row.code, row.name, row.size or Interval(Decimal(0), Decimal(MAX_MEMBERS)))


def _compile_factor(row: models.Factor, facts: Mapping[str, Input], cells: Cells) -> Factor:
    return _from_row(
        Factor,
        row,
        role=Role(row.role),
        source=_compile_source(row, facts, cells),
        risks=frozenset(link.risk.code for link in row.risk_links.all()),
        required_when=_condition(row.required_when, facts),
        allowed_when=_condition(row.allowed_when, facts),
    )


def _compile_source(row: models.Factor, facts: Mapping[str, Input], cells: Cells) -> Source:
    kind = SourceKind(row.kind)
    match kind:
        case SourceKind.RANGE:
            return RangeSource(row.allowed or Ranges())
        case SourceKind.FORMULA:
            return FormulaSource(parse_formula(row.formula, facts))
        case SourceKind.TABLE:
            return TableSource(compile_table(row, facts, cells))
    assert_never(kind)


def load_cells(**lookup: object) -> Cells:
    """Load the values of the cells that a lookup selects, without making a model of each."""
    cells: dict[int, dict[int | None, Interval]] = defaultdict(dict)
    for row, column, value in models.Cell.objects.filter(**lookup).order_by().values_list("row", "column", "value"):
        cells[row][column] = value
    return cells


def compile_table(factor: models.Factor, facts: Mapping[str, Input], cells: Cells) -> Table:
    """Compile a factor's table. Raises KeyError for a key that is no fact, and ValueError for a misfit heading."""
    row_keys = tuple(facts[code] for code in factor.row_keys)
    column_key = facts[factor.column_key] if factor.column_key else None
    columns: dict[int | None, TableHeading] = {None: None}
    if column_key:
        columns = {column.pk: _headings((column_key,), column)[0] for column in factor.columns.all()}
    rows = factor.rows.all()
    return Table(
        row_keys=row_keys,
        column_key=column_key,
        rows=tuple(_headings(row_keys, row) for row in rows),
        columns=tuple(columns.values()),
        cells=tuple(tuple(map(cells.get(row.pk, {}).get, columns)) for row in rows),
        interpolate=factor.interpolate,
    )


def _headings(keys: tuple[Input, ...], line: models.TableRow | models.TableColumn) -> tuple[TableHeading, ...]:
    return tuple(load_heading(key, stored) for key, stored in zip(keys, line.headings, strict=True))


def _compile_rule(row: models.Rule, facts: Mapping[str, Input]) -> Rule:
    risks = frozenset(link.risk.code for link in row.risk_links.all())
    return _from_row(Rule, row, when=parse_condition(row.when, facts), action=RuleAction(row.action), risks=risks)


def _compile_plan(row: models.PaymentPlan, facts: Mapping[str, Input]) -> PaymentPlan:
    return _from_row(
        PaymentPlan,
        row,
        shares=tuple(map(Decimal, row.shares)),
        due_months=tuple(row.due_months),
        allowed_when=_condition(row.allowed_when, facts),
    )


def _condition(source: str, facts: Mapping[str, Input]) -> Formula | None:
    return parse_condition(source, facts) if source else None
