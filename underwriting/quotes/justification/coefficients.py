"""Every step between the base rates and the final ones, with what it rests on."""

from collections.abc import Iterator, Mapping

from tariffs.rating.findings import factors_left_out, inputs_read_by

from office.printing.blocks import Aside, Block, Bullets, Column, Content, Equation, Paragraph, Table, TableRow, lines
from office.printing.notation import EQUALS, Symbol, as_node, joined, symbol
from office.text import Listed, Message, Percent
from tariffs.documents.factors import factor_rules, in_quotes, typeset, variable_label, variables
from tariffs.rating.calculation import CAP, LOAD, TERM, Calculation, Step
from tariffs.rating.inputs import Fact, Input
from tariffs.rating.phrases import days_in_words, months_in_words, step_label
from tariffs.rating.tariff import Factor, FormulaFactor, TableFactor
from tariffs.rating.terms import DAYS_IN_YEAR, MONTHS_IN_YEAR, TermRule

_COLUMNS = [
    Column("", figures=True),
    Column(Message("Coefficient"), weight=4),
    Column(Message("Basis"), weight=5),
    Column(Message("Value"), figures=True),
]


def step_symbols(calculation: Calculation) -> dict[str, Symbol]:
    """What the formulas call each step."""
    factors = (step.code for step in calculation.steps if step.factor)
    return {
        LOAD: symbol("Kload"),
        TERM: symbol("Kterm"),
        CAP: symbol("Tmax"),
        **{code: Symbol("K", str(number)) for number, code in enumerate(factors, 1)},
    }


def coefficients(calculation: Calculation, reasons: Mapping[str, str]) -> Iterator[Block]:
    symbols, cap = step_symbols(calculation), calculation.tariff.cap
    rows: list[TableRow] = [
        (
            symbols[step.code],
            lines(step_label(step), Aside(step.factor and step.factor.description)),
            lines(*_basis(calculation, step), _reason(reasons.get(step.code))),
            step.value,
        )
        for step in calculation.steps
    ]
    if cap is not None and (capped := [group[0] for group in calculation.by_risk().values() if group[0].capped]):
        names = Listed(in_quotes(priced.risk.name) for priced in capped)
        why = Message("The rate may not exceed the cap, and is lowered to it for: {risks}.", risks=names)
        rows.append((symbols[CAP], step_label(Step(CAP, cap)), why, Percent(cap)))
    yield Table(_COLUMNS, rows) if rows else Paragraph(Message("No coefficient is applied to the base rates."))
    for step in calculation.steps:
        if isinstance(step.factor, FormulaFactor):
            yield from _worked_formula(calculation, step, step.factor, symbols[step.code])
    if left_out := factors_left_out(calculation):
        yield Paragraph(Message("These tables and formulas of the tariff were not applied:"), "lead")
        yield Bullets([Listed((in_quotes(item.name), _why_left_out(calculation, item)), " — ") for item in left_out])


def _reason(reason: str | None) -> Content:
    return reason and Message("Underwriter's reason: {reason}", reason=reason)


def _basis(calculation: Calculation, step: Step) -> Iterator[Content]:
    factor = step.factor
    if factor is None:
        yield _term_basis(calculation) if step.code == TERM else _load_basis(calculation)
        return
    inputs, facts = calculation.tariff.inputs, calculation.facts
    yield from (Listed((_fact(inputs[code], facts[code]), "."), "") for code in inputs_read_by(factor) if code in facts)
    if isinstance(factor, TableFactor):
        assert step.row is not None
        assert step.column is not None
        # A choice is its own row or column, and has been named as a fact.
        if not isinstance(factor.rows.headings[step.row], str):
            yield Message("Table row: {row}.", row=in_quotes(factor.rows.describe(step.row)))
        if factor.columns and not isinstance(factor.columns.headings[step.column], str):
            yield Message("Table column: {column}.", column=in_quotes(factor.columns.describe(step.column)))
    elif isinstance(factor, FormulaFactor):
        yield Message("Computed by the formula below.")
    if step.allowed:
        yield Message("Allowed values: {allowed}.", allowed=step.allowed)
        if step.value == 1 and not step.required:
            yield Message("A value of 1 leaves the rate as it is.")
    yield from map(Aside, factor_rules(calculation.tariff, factor))


def _fact(spec: Input, fact: Fact) -> Content:
    """The unit goes with the label, where it need not agree with the number."""
    if isinstance(fact, str) or spec.shown_as_duration:
        return Listed((spec.label, spec.describe(fact)), ": ")
    return Listed((spec.label_with_unit, fact), ": ")


def _load_basis(calculation: Calculation) -> Content:
    own, used = calculation.tariff.load, calculation.load
    change = Message("The load is {used} in place of {own}:", used=Percent(used), own=Percent(own))
    formula = Message("(100 − {own}) / (100 − {used})", own=own, used=used)
    return lines(change, formula, Message("Allowed loads, %: {allowed}.", allowed=calculation.tariff.allowed_loads))


def _term_basis(calculation: Calculation) -> Content:
    months, days = calculation.months, calculation.days
    if calculation.tariff.term_rule is TermRule.MONTHS:
        term, share = months_in_words(months), f"{months}/{MONTHS_IN_YEAR}"
    elif months > MONTHS_IN_YEAR:
        term, share = days_in_words(days), f"{days}/{DAYS_IN_YEAR}"
    else:
        return Message("The term is {term}: the value is from the term table.", term=months_in_words(months))
    return Message("The term is {term}: {share} of a year.", term=term, share=share)


def _worked_formula(calculation: Calculation, step: Step, factor: FormulaFactor, name: Symbol) -> Iterator[Block]:
    letters = variables(factor.formula)
    facts = {code: fact for code in letters if not isinstance(fact := calculation.facts[code], str)}
    legend = [Listed((letter, variable_label(calculation.tariff, code)), " — ") for code, letter in letters.items()]
    forms = (name, typeset(factor.formula, letters), typeset(factor.formula, facts), as_node(step.value))
    yield Equation(joined(EQUALS, forms))
    if legend:
        yield Paragraph(Message("Here {legend}.", legend=Listed(legend, "; ")), "note")


def _why_left_out(calculation: Calculation, factor: Factor) -> Content:
    tariff = calculation.tariff
    needed = [factor.rows.input.code] if isinstance(factor, TableFactor) else inputs_read_by(factor)
    absent = [tariff.inputs[code] for code in needed if code not in calculation.facts]
    if not absent:
        return Message("its condition is not met.")
    if stated := [spec for spec in absent if spec.code in calculation.request.inputs]:
        facts = (_fact(spec, calculation.request.inputs[spec.code]) for spec in stated)
        return Message("there is none ({facts}).", facts=Listed(facts, "; "))
    if [spec.label for spec in absent] == [factor.name]:
        return Message("the fact is not stated.")
    return Message("not stated: {facts}.", facts=Listed(in_quotes(spec.label) for spec in absent))
