"""What stands beside each coefficient before and while it is typed: its range, or the table's row."""

from dataclasses import dataclass
from fractions import Fraction

from tariffs.rating.review import Review

from office.intervals import Interval
from office.text import Listed, Message, Percent, as_decimal
from tariffs.rating.calculation import LOAD
from tariffs.rating.formulas import Facts
from tariffs.rating.phrases import describe_formula, step_basis
from tariffs.rating.tariff import Factor, FormulaFactor, RangeFactor, TableFactor, Tariff
from underwriting.quotes.form.assessment import Assessment

_FORMULA_DECIMALS = 6


@dataclass(frozen=True, slots=True)
class Guide:
    code: str
    box: str
    label: object
    description: object = ""
    allowed: object = ""
    note: object = ""
    asks: bool = True  # whether the underwriter chooses the value
    settled: object = ""  # the value that the tariff gives, where it does not ask


def guides_for(assessment: Assessment) -> list[Guide]:
    tariff = assessment.tariff
    facts = Review(tariff, assessment.request).facts
    guides = [_guide(assessment, factor, facts) for factor in tariff.factors.values()]
    if tariff.allowed_loads or assessment.typed.has(LOAD):
        note = Message("Empty: the tariff's own, {load}.", load=Percent(tariff.load))
        guides.append(Guide(LOAD, LOAD, Message("Load, %"), allowed=tariff.allowed_loads or tariff.load, note=note))
    return guides


def _guide(assessment: Assessment, factor: Factor, facts: Facts) -> Guide:
    def guide(allowed: object, note: object = "", asks: bool = False, settled: object = "") -> Guide:
        notes = Listed(filter(None, (note or factor.description, *_conditions(assessment.tariff, factor))), " ")
        box = f"coefficients.{factor.code}"
        return Guide(factor.code, box, factor.name, factor.description, allowed, notes, asks, settled)

    if isinstance(factor, RangeFactor):
        return guide(factor.allowed, asks=True)
    calculation = assessment.calculation
    step = next((step for step in calculation.steps if step.factor is factor), None) if calculation else None
    if isinstance(factor, FormulaFactor):
        if calculation and step:
            value = as_decimal(Fraction(step.value), _FORMULA_DECIMALS)
            return guide(Message("by formula"), Message("{text}.", text=step_basis(calculation, step)), settled=value)
        return guide(
            Message("by formula"), Message("{text}.", text=describe_formula(assessment.tariff, factor.formula))
        )
    assert isinstance(factor, TableFactor)
    cell, note = _selected_cell(factor, facts)
    if cell is None:
        return guide(_span(factor), note)
    if calculation and step is None:  # its risks are not in the quote, or its condition is false
        return guide(cell, Message("Not applied."))
    return guide(cell, note, asks=True) if cell.point is None else guide(Message("by table"), note, settled=cell.point)


def _selected_cell(factor: TableFactor, facts: Facts) -> tuple[Interval | None, Message]:
    axes = [axis for axis in (factor.rows, factor.columns) if axis]
    if missing := [Message("“{name}”", name=axis.input.label) for axis in axes if axis.input.code not in facts]:
        return None, Message("Taken from the table once you fill in {facts}.", facts=Listed(missing, Message(" and ")))
    found = [(axis, position) for axis in axes if (position := axis.find(facts[axis.input.code])) is not None]
    if len(found) < len(axes):
        return None, Message("The table has no such row.")
    row, column, *_ = (*(position for _, position in found), 0)
    headings = Listed((axis.describe(position) for axis, position in found), "; ")
    return factor.cells[row][column], Message("Table row: {headings}.", headings=headings)


def _span(factor: TableFactor) -> object:
    """From the lowest to the highest coefficient in the table."""
    edges = [edge for row in factor.cells for cell in row if cell for edge in (cell.low, cell.high) if edge is not None]
    return Interval(min(edges), max(edges)) if edges else ""


def _conditions(tariff: Tariff, factor: Factor) -> list[Message]:
    conditions = []
    if factor.risks:
        names = Listed((risk.name for risk in tariff.risks.values() if risk.code in factor.risks), "; ")
        conditions.append(Message("Only for: {risks}.", risks=names))
    if factor.required_when:
        conditions.append(
            Message("Required when {condition}.", condition=describe_formula(tariff, factor.required_when))
        )
    if factor.allowed_when:
        conditions.append(Message("Allowed when {condition}.", condition=describe_formula(tariff, factor.allowed_when)))
    return conditions
