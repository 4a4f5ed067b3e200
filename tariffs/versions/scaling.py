"""Multiplying many of a draft's figures by one factor."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from office.intervals import Interval, Ranges
from office.text import Listed, Message, Wording, as_decimal, round_half_up
from tariffs.actuarial.reconciliation import typed_decimals
from tariffs.models import Cell, Factor, Risk, Version
from tariffs.rating.operations import Role
from tariffs.versions.bulk import update_rows
from tariffs.versions.changes import rated_risks
from tariffs.versions.compiling import facts_of, with_parts
from tariffs.versions.differences import Difference
from tariffs.versions.titles import TableTitles, label_of, title_of

_SHOWN = 500


@dataclass(frozen=True, slots=True)
class Scale:
    factor: Decimal
    decimals: int | None = None  # None rounds nothing, and keeps at least the decimals that a figure has

    def of(self, number: Decimal) -> Decimal:
        exact = Fraction(number) * Fraction(self.factor)
        if self.decimals is not None:
            return round_half_up(exact, self.decimals)
        return round_half_up(exact, max(typed_decimals(number), typed_decimals(as_decimal(exact))))

    def of_interval(self, interval: Interval) -> Interval:
        return interval.with_edges(self.of)


@dataclass(slots=True)
class ScalingPlan:
    """What multiplying would change. With any `faults` it may not be applied."""

    differences: list[Difference] = field(default_factory=list)  # the first of them
    count: int = 0
    faults: list[Wording] = field(default_factory=list)
    risks: list[Risk] = field(default_factory=list)
    ranges: list[Factor] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)

    def note(self, section: Wording, label: object, before: object, after: object, is_lost: bool) -> None:
        self.count += 1
        if len(self.differences) < _SHOWN:
            self.differences.append(Difference(section, Listed([label]), Listed([before]), Listed([after])))
        if is_lost and not self.faults:
            place = Listed((section, label), ". ")
            self.faults.append(
                Message("{place}: {value} would round to zero. Keep more decimals.", place=place, value=before)
            )


def plan_scaling(
    draft: Version,
    scale: Scale,
    risks: Iterable[Risk],
    factors: Iterable[Factor],
    rows: Collection[int] | None = None,
    columns: Collection[int] | None = None,
) -> ScalingPlan:
    """Work out the new rates of these risks, and the new tables or ranges of these factors.

    The ids of `rows` and `columns` narrow a table. A computed rate, multiplied, becomes an approved one.
    """
    plan, rated, section = ScalingPlan(), rated_risks(with_parts(draft.pk)), Message("Base rates that are charged")
    for risk in risks:
        old = rated[risk.code].base_rate if risk.code in rated else None
        if old is not None:
            risk.approved_rate = scale.of(old)
            label = Message("{risk} (becomes an approved rate)", risk=risk.name)
            is_computed = rated[risk.code].approved_rate is None
            plan.note(section, label if is_computed else risk.name, old, risk.approved_rate, not risk.approved_rate)
            plan.risks.append(risk)
    for factor in factors:
        if factor.kind == Factor.Kind.RANGE and factor.allowed:
            before, factor.allowed = factor.allowed, Ranges(tuple(map(scale.of_interval, factor.allowed)))
            is_lost = any(_is_lost(factor, interval) for interval in factor.allowed)
            plan.note(title_of(factor), label_of(factor, "allowed"), before, factor.allowed, is_lost)
            plan.ranges.append(factor)
        elif factor.kind == Factor.Kind.TABLE:
            _plan_table(plan, scale, factor, TableTitles(factor, facts_of(draft)), _cells_of(factor, rows, columns))
    return plan


def _plan_table(plan: ScalingPlan, scale: Scale, factor: Factor, titles: TableTitles, cells: Iterable[Cell]) -> None:
    section = title_of(factor)
    for cell in cells:
        before, cell.value = cell.value, scale.of_interval(cell.value)
        is_lost = _is_lost(factor, cell.value)
        place = titles.cell(cell.row, cell.column) if is_lost or plan.count < _SHOWN else ""
        plan.note(section, place, before, cell.value, is_lost)
        plan.cells.append(cell)


def _cells_of(factor: Factor, rows: Collection[int] | None, columns: Collection[int] | None) -> Iterable[Cell]:
    cells = Cell.objects.filter(row__factor=factor).order_by("row__position", "column__position")
    if rows is not None:
        cells = cells.filter(row__in=rows)
    if columns is not None:
        cells = cells.filter(column__in=columns)
    return cells.prefetch_related("row", "column")


def _is_lost(factor: Factor, value: Interval) -> bool:
    return factor.role != Role.ADDITION and not value.low


def apply_scaling(plan: ScalingPlan) -> None:
    """Store a plan that has no faults. Call it inside `drafts.editing`."""
    update_rows(plan.risks, "approved_rate")
    update_rows(plan.ranges, "allowed")
    update_rows(plan.cells, "value")
