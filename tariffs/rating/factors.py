"""How each kind of factor gets its value. Nothing that the underwriter typed is ignored."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial

from office.faults import Code
from office.intervals import Ranges
from office.text import Listed, Message
from tariffs.rating.calculation import Step
from tariffs.rating.formulas import Formula
from tariffs.rating.phrases import describe_cell, describe_formula
from tariffs.rating.review import Review, not_allowed
from tariffs.rating.tariff import Factor, FormulaFactor, RangeFactor, TableFactor, Tariff


def factor_steps(review: Review) -> list[Step]:
    """A step for each factor that applies. Faults go to the review."""
    coefficients, factors = review.request.coefficients, review.tariff.factors
    if not coefficients.keys() <= factors.keys():
        for code in (code for code in coefficients if code not in factors):
            review.refuse(f"coefficients.{code}", Code.UNKNOWN, Message("the product has no such coefficient."))
    steps = []
    for code, factor, risks, required_when, only_if_given, make_step in _plan(review.tariff):
        given = coefficients.get(code)
        if only_if_given and given is None:
            continue
        if risks and risks.isdisjoint(review.risks):
            _refuse_stray(review, factor, given)
            continue
        required = required_when is not None and _holds(review, factor, required_when) is True
        if (step := make_step(review, given, required)) is not None:
            steps.append(step)
    return steps


_StepMaker = Callable[[Review, Decimal | None, bool], Step | None]


@lru_cache(maxsize=64)
def _plan(tariff: Tariff) -> list[tuple[str, Factor, frozenset[str], Formula | None, bool, _StepMaker]]:
    """All that depends on the tariff alone is worked out once, and not for each of a million rows."""
    plan = []
    for code, factor in tariff.factors.items():
        only_if_given = isinstance(factor, RangeFactor) and factor.required_when is None
        plan.append((code, factor, factor.risks, factor.required_when, only_if_given, _step_maker(factor)))
    return plan


def _step_maker(factor: Factor) -> _StepMaker:
    if isinstance(factor, TableFactor):
        return _table_step_maker(factor)
    if isinstance(factor, FormulaFactor):
        return partial(_formula_step, factor)
    assert isinstance(factor, RangeFactor)
    return partial(_range_step, factor)


def _refuse(review: Review, factor: Factor, code: Code, why: Message) -> None:
    review.refuse(f"coefficients.{factor.code}", code, why)


def _was_typed(review: Review, factor: Factor, given: Decimal | None) -> bool:
    return given is not None or (bool(review.faults) and f"coefficients.{factor.code}" in review.faults)


def _refuse_stray(review: Review, factor: Factor, given: Decimal | None) -> None:
    if given is not None and given != 1 and not review.risks_in_doubt:
        names = Listed(risk.name for risk in review.tariff.risks.values() if risk.code in factor.risks)
        why = Message("{value} touches none of the lines. It applies only to: {risks}.", value=given, risks=names)
        _refuse(review, factor, Code.NOT_APPLICABLE, why)


def _range_step(factor: RangeFactor, review: Review, given: Decimal | None, required: bool) -> Step | None:
    if given is None:
        if required and factor.required_when:
            condition = describe_formula(review.tariff, factor.required_when)
            why = Message("required when {condition}. Allowed: {allowed}.", condition=condition, allowed=factor.allowed)
            _refuse(review, factor, Code.REQUIRED, why)
        return None
    if given != 1:
        if given not in factor.allowed:
            _refuse(review, factor, Code.OUT_OF_RANGE, not_allowed(given, factor.allowed))
        if not _is_allowed(review, factor, given):
            return None
    return Step(factor.code, given, factor, factor.allowed, required=required)


def _table_step_maker(factor: TableFactor) -> _StepMaker:
    row_input, find_row = factor.rows.input.code, factor.rows.find
    column_input, find_column = (factor.columns.input.code, factor.columns.find) if factor.columns else ("", None)
    cells = [[_cell_step(factor, row, at) for at in range(len(cells))] for row, cells in enumerate(factor.cells)]

    def table_step(review: Review, given: Decimal | None, required: bool) -> Step | None:
        fact = review.facts.get(row_input)
        if fact is None:
            if required or _was_typed(review, factor, given):
                _require(review, factor, (row_input,))
            return None
        if factor.allowed_when is not None and not _is_allowed(review, factor, given):
            return None
        row = find_row(fact)
        column = 0 if find_column is None else find_column(review.facts.get(column_input))
        if row is None or column is None:
            _refuse_facts(review, factor)
            return None
        fixed, allowed = cells[row][column]
        if fixed is not None and (given is None or given == fixed.value):
            return fixed
        if allowed is not None and given is not None and allowed.intervals[0].holds(given):
            return Step(factor.code, given, factor, allowed, row, column, True)
        _refuse_cell(review, factor, row, column, given)
        return None

    return table_step


def _cell_step(factor: TableFactor, row: int, column: int) -> tuple[Step | None, Ranges | None]:
    """The step of a fixed cell, which all calculations share; or else the range to choose in."""
    cell = factor.cells[row][column]
    if cell is None:
        return None, None
    if cell.point is None:
        return None, Ranges((cell,))
    return Step(factor.code, cell.point, factor, None, row, column), None


def _refuse_cell(review: Review, factor: TableFactor, row: int, column: int, given: Decimal | None) -> None:
    cell = factor.cells[row][column]
    if cell is None:
        why = Message(
            "the table has no coefficient for {cell}. Leave this empty.",
            cell=describe_cell(factor, row, column),
        )
        review.refuse(f"inputs.{factor.rows.input.code}", Code.NOT_APPLICABLE, why)
    elif given is None:
        _refuse(review, factor, Code.REQUIRED, Message("choose a coefficient in {allowed}.", allowed=cell))
    else:
        _refuse(review, factor, Code.OUT_OF_RANGE, not_allowed(given, cell))


def _refuse_facts(review: Review, factor: TableFactor) -> None:
    """Say which of the table's facts is missing, or lies in none of its rows or columns."""
    for axis in filter(None, (factor.rows, factor.columns)):
        fact = review.facts.get(axis.input.code)
        if fact is None:
            _require(review, factor, (axis.input.code,))
        elif axis.find(fact) is None:
            why = Message(
                "the table “{table}” does not hold {value}. It holds: {headings}.",
                table=factor.name,
                value=axis.input.describe(fact),
                headings=Listed(map(axis.input.describe_heading, axis.headings), "; "),
            )
            review.refuse(f"inputs.{axis.input.code}", Code.NO_BAND, why)


def _formula_step(factor: FormulaFactor, review: Review, given: Decimal | None, required: bool) -> Step | None:
    formula = factor.formula
    if not all(map(review.facts.__contains__, formula.names)):
        begun = any(name in review.request.inputs and name in review.facts for name in formula.inputs)
        if begun or required or _was_typed(review, factor, given):
            _require(review, factor, formula.inputs)
        return None
    if not _is_allowed(review, factor, given):
        return None
    value = _evaluate(review, factor, formula)
    if value is None:
        return None
    if value.numerator <= 0:
        why = Message("the formula gives {value}, and a coefficient must be above 0.", value=value)
        _refuse(review, factor, Code.OUT_OF_RANGE, why)
    elif given is not None and given != value:
        _refuse(review, factor, Code.OUT_OF_RANGE, not_allowed(given, value))
    return Step(factor.code, value, factor)


def _is_allowed(review: Review, factor: Factor, given: Decimal | None) -> bool:
    """A table or formula that is not allowed stays out; a coefficient given for it is refused."""
    if factor.allowed_when is None:
        return True
    _require(review, factor, factor.allowed_when.inputs)
    holds = _holds(review, factor, factor.allowed_when)
    if holds is False and given is not None and given != 1:
        condition = describe_formula(review.tariff, factor.allowed_when)
        why = Message("{value} is allowed only when {condition}.", value=given, condition=condition)
        _refuse(review, factor, Code.CONDITION, why)
    return holds is True


def _holds(review: Review, factor: Factor, condition: Formula) -> bool | None:
    """None where a fact that the condition reads is not known."""
    if not all(map(review.facts.__contains__, condition.names)):
        return None
    result = _evaluate(review, factor, condition)
    return None if result is None else bool(result)


def _evaluate(review: Review, factor: Factor, formula: Formula) -> Fraction | None:
    try:
        result: Fraction = formula.evaluate(review.facts)
    except ZeroDivisionError:
        why = Message("with these facts, {formula} divides by zero.", formula=describe_formula(review.tariff, formula))
        _refuse(review, factor, Code.OUT_OF_RANGE, why)
        return None
    return result


def _require(review: Review, factor: Factor, inputs: tuple[str, ...]) -> None:
    for code in inputs:
        if code not in review.facts:
            why = Message("the coefficient “{factor}” needs this fact.", factor=factor.name)
            review.refuse(f"inputs.{code}", Code.REQUIRED, why)
