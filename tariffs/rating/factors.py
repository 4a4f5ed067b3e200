"""How each kind of factor gets its value. Nothing that the underwriter typed is ignored."""

from decimal import Decimal
from fractions import Fraction

from tariffs.language import Listed, Message
from tariffs.rating.bands import Interval, Ranges
from tariffs.rating.calculation import Step
from tariffs.rating.faults import Code
from tariffs.rating.formulas import Formula
from tariffs.rating.phrases import describe_cell, describe_formula
from tariffs.rating.review import Review, not_allowed
from tariffs.rating.tariff import Axis, Factor, FormulaFactor, RangeFactor, TableFactor


def factor_steps(review: Review) -> list[Step]:
    """A step for each factor that applies. Faults go to the review."""
    coefficients, factors = review.request.coefficients, review.tariff.factors
    for code in coefficients:
        if code not in factors:
            review.refuse(f"coefficients.{code}", Code.UNKNOWN, Message("the product has no such coefficient."))
    steps = []
    for code, factor in factors.items():
        given = coefficients.get(code)
        if factor.risks and factor.risks.isdisjoint(review.risks):
            _refuse_stray(review, factor, given)
            continue
        required = factor.required_when is not None and _holds(review, factor, factor.required_when) is True
        if isinstance(factor, RangeFactor):
            step = _range_step(review, factor, given, required)
        elif isinstance(factor, TableFactor):
            step = _table_step(review, factor, given, required)
        else:
            assert isinstance(factor, FormulaFactor)
            step = _formula_step(review, factor, given, required)
        if step is not None:
            steps.append(step)
    return steps


def _refuse(review: Review, factor: Factor, code: Code, why: Message) -> None:
    review.refuse(f"coefficients.{factor.code}", code, why)


def _refuse_stray(review: Review, factor: Factor, given: Decimal | None) -> None:
    if given is not None and given != 1 and not review.risks_in_doubt:
        names = Listed(risk.name for risk in review.tariff.risks.values() if risk.code in factor.risks)
        why = Message("{value} touches none of the lines. It applies only to: {risks}.", value=given, risks=names)
        _refuse(review, factor, Code.NOT_APPLICABLE, why)


def _range_step(review: Review, factor: RangeFactor, given: Decimal | None, required: bool) -> Step | None:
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


def _table_step(review: Review, factor: TableFactor, given: Decimal | None, required: bool) -> Step | None:
    row_input = factor.rows.input.code
    if row_input not in review.facts:
        if given is not None or required:
            _require(review, factor, (row_input,))
        return None
    if not _is_allowed(review, factor, given):
        return None
    row = _position(review, factor, factor.rows)
    column = 0 if factor.columns is None else _position(review, factor, factor.columns)
    if row is None or column is None:
        return None
    cell = factor.cells[row][column]
    if cell is None:
        why = Message(
            "the table has no coefficient for {cell}. Leave this empty.",
            cell=describe_cell(factor, row, column),
        )
        review.refuse(f"inputs.{row_input}", Code.NOT_APPLICABLE, why)
        return None
    fixed = cell.point
    if fixed is not None and (given is None or given == fixed):
        return Step(factor.code, fixed, factor, None, row, column)
    if given is not None and given in cell:
        return Step(factor.code, given, factor, Ranges((cell,)), row, column, required=True)
    _refuse_cell(review, factor, cell, given)
    return None


def _refuse_cell(review: Review, factor: TableFactor, cell: Interval, given: Decimal | None) -> None:
    if given is None:
        _refuse(review, factor, Code.REQUIRED, Message("choose a coefficient in {allowed}.", allowed=cell))
    else:
        _refuse(review, factor, Code.OUT_OF_RANGE, not_allowed(given, cell))


def _position(review: Review, factor: TableFactor, axis: Axis) -> int | None:
    fact = review.facts.get(axis.input.code)
    if fact is None:
        _require(review, factor, (axis.input.code,))
        return None
    position = axis.find(fact)
    if position is None:
        why = Message(
            "the table “{table}” does not hold {value}. It holds: {headings}.",
            table=factor.name,
            value=axis.input.describe(fact),
            headings=Listed(map(axis.input.describe_heading, axis.headings), "; "),
        )
        review.refuse(f"inputs.{axis.input.code}", Code.NO_BAND, why)
    return position


def _formula_step(review: Review, factor: FormulaFactor, given: Decimal | None, required: bool) -> Step | None:
    formula = factor.formula
    if any(name not in review.facts for name in formula.names):
        begun = any(name in review.request.inputs and name in review.facts for name in formula.inputs)
        if begun or required or given is not None:
            _require(review, factor, formula.inputs)
        return None
    if not _is_allowed(review, factor, given):
        return None
    value = _evaluate(review, factor, formula)
    if value is None:
        return None
    if value <= 0:
        why = Message("the formula gives {value}, and a coefficient must be above 0.", value=value)
        _refuse(review, factor, Code.OUT_OF_RANGE, why)
    elif given is not None and given != value:
        _refuse(review, factor, Code.OUT_OF_RANGE, not_allowed(given, value))
    return Step(factor.code, Fraction(value), factor)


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
    if any(name not in review.facts for name in condition.names):
        return None
    result = _evaluate(review, factor, condition)
    return None if result is None else bool(result)


def _evaluate(review: Review, factor: Factor, formula: Formula) -> Fraction | bool | None:
    try:
        result: Fraction | bool = formula.evaluate(review.facts)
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
