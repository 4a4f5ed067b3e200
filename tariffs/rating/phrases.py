"""A tariff's rules and a calculation's steps, in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from office.text import Counted, Listed, Message, Percent, Wording, in_language
from tariffs.rating.calculation import CAP, LOAD, TERM, Calculation, Step
from tariffs.rating.formulas import Formula
from tariffs.rating.tariff import Axis, Factor, FormulaFactor, TableFactor, Tariff
from tariffs.rating.terms import DAYS_IN_YEAR, MONTHS_IN_YEAR, TermRule

_STEP_LABELS = {LOAD: Message("Load factor"), TERM: Message("Term factor"), CAP: Message("Cap on the rate")}
_SIGNS = {"*": "×", "-": "−", "==": "=", "!=": "≠", "<>": "≠", "<=": "≤", ">=": "≥", ",": ";"}
_WORDS = {
    "months": Message("the term in months"),
    "days": Message("the term in days"),
    "and": Message("and"),
    "or": Message("or"),
    "not": Message("not"),
}


def months_in_words(months: int) -> Counted:
    return Counted("{count} month", "{count} months", months)


def days_in_words(days: int) -> Counted:
    return Counted("{count} day", "{count} days", days)


def term_in_words(calculation: Calculation) -> Message:
    return Message(
        "{months} ({days})", months=months_in_words(calculation.months), days=days_in_words(calculation.days)
    )


@dataclass(frozen=True, slots=True)
class _ReadableFormula:
    formula: Formula
    tariff: Tariff
    values: dict[str, object]

    def in_language(self, language: str) -> str:
        inputs = [self.tariff.inputs[code] for code in self.formula.inputs]
        choices = {code: label for spec in inputs for code, label in spec.choices.items()}
        words = {
            **_WORDS,
            **{spec.code: Message("“{name}”", name=spec.label) for spec in inputs},
            **self.values,
        }

        def readable(kind: str, token: str) -> str:
            if kind == "number":
                return in_language(Decimal(token), language)
            if kind == "choice":
                return in_language(Message("“{name}”", name=choices[token.strip("\"'")]), language)
            return in_language(words.get(token, _SIGNS.get(token, token)), language)

        return self.formula.rewritten(readable)


def describe_formula(tariff: Tariff, formula: Formula) -> Wording:
    """A formula or condition with labels in place of codes."""
    return _ReadableFormula(formula, tariff, {})


def describe_conditions(tariff: Tariff, factor: Factor) -> Iterator[Message]:
    if factor.required_when:
        yield Message("Required when {condition}.", condition=describe_formula(tariff, factor.required_when))
    if factor.allowed_when:
        yield Message("Allowed only when {condition}.", condition=describe_formula(tariff, factor.allowed_when))


def describe_cell(factor: TableFactor, row: int, column: int) -> Wording:
    places = [(factor.rows, row), *([(factor.columns, column)] if factor.columns else [])]
    return Listed(Message("“{name}”", name=axis.describe(position)) for axis, position in places)


def step_label(step: Step) -> Wording:
    return _STEP_LABELS[step.code] if step.factor is None else step.factor.name


def step_basis(calculation: Calculation, step: Step) -> Wording:
    """Why a step has its value: the facts, the table's row, the allowed range."""
    tariff, factor = calculation.tariff, step.factor
    if step.code == LOAD:
        values = {"used": Percent(calculation.load), "own": Percent(tariff.load)}
        formula = Message("(100 − {own}) / (100 − {used})", own=tariff.load, used=calculation.load)
        return Message("a load of {used} in place of {own}: {formula}", formula=formula, **values)
    if step.code == TERM:
        return _term_basis(calculation)
    if step.code == CAP:
        return Message("the rate may not exceed {cap}", cap=Percent(step.value))
    if isinstance(factor, FormulaFactor):
        return _ReadableFormula(
            factor.formula, tariff, {name: calculation.facts[name] for name in factor.formula.names}
        )
    parts: list[object] = []
    if isinstance(factor, TableFactor) and step.row is not None and step.column is not None:
        parts.append(_axis_basis(calculation, factor.rows, step.row))
        if factor.columns:
            parts.append(_axis_basis(calculation, factor.columns, step.column))
    if step.allowed:
        parts.append(Message("allowed: {allowed}", allowed=step.allowed))
    return Listed(parts, "; ")


def _term_basis(calculation: Calculation) -> Wording:
    if calculation.tariff.term_rule is TermRule.TABLE and calculation.months > MONTHS_IN_YEAR:
        return Listed((days_in_words(calculation.days), DAYS_IN_YEAR), " / ")
    return months_in_words(calculation.months)


def _axis_basis(calculation: Calculation, axis: Axis, position: int) -> object:
    fact = calculation.facts[axis.input.code]
    if isinstance(fact, str):
        return axis.input.describe(fact)
    return Message("{fact} ({band})", fact=axis.input.describe(fact), band=axis.describe(position))
