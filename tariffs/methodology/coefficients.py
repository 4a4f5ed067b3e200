"""Every factor of a tariff, its term rule and its cap. The document and the tariff page share these tables."""

from collections.abc import Iterator

from office.printing.blocks import (
    Aside,
    Block,
    Bullets,
    Column,
    Content,
    Equation,
    Paragraph,
    Section,
    Strong,
    Table,
    lines,
)
from office.printing.notation import EQUALS, joined, symbol, symbols
from office.text import Listed, Message, Percent
from tariffs.documents.factors import factor_rules, in_quotes, typeset, variable_label, variables
from tariffs.methodology.method import numbered
from tariffs.methodology.texts import paragraphs
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.tariff import Axis, Factor, FormulaFactor, RangeFactor, TableFactor, Tariff
from tariffs.rating.terms import DAYS_IN_YEAR, MONTHS_IN_YEAR, TermRule

_COLUMNS_ACROSS = 4  # a wider table is printed in parts


def coefficients(tariff: Tariff) -> Iterator[Block]:
    factors = tariff.factors.values()
    if not factors:
        yield Paragraph(Message("The tariff has no adjustment coefficients."))
    if any(isinstance(factor, TableFactor) for factor in factors):
        yield Paragraph(table_rules())
    if any(isinstance(factor, RangeFactor) for factor in factors):
        yield Section(Message("Coefficients chosen within a range"), list(_ranges(tariff)))
    if tariff.inputs:
        yield Section(Message("Facts that the coefficients depend on"), list(_facts(tariff)))
    for factor in factors:
        if isinstance(factor, TableFactor):
            yield Section(factor.name, list(_table_factor(tariff, factor)))
        elif isinstance(factor, FormulaFactor):
            yield Section(factor.name, list(_formula_factor(tariff, factor)))
    yield Section(Message("Term of insurance"), list(_term(tariff)))
    yield Section(Message("Limit on the final rate"), [Paragraph(cap_in_words(tariff))])


def ranges_table(tariff: Tariff) -> Table:
    columns = [
        Column(Message("Coefficient"), weight=2),
        Column(Message("What it depends on; conditions"), weight=5),
        Column(Message("Allowed values"), figures=True),
    ]
    rows = [
        (
            factor.name,
            lines(factor.description, *map(Aside, factor_rules(tariff, factor))),
            Listed(factor.allowed, ";\n"),
        )
        for factor in tariff.factors.values()
        if isinstance(factor, RangeFactor)
    ]
    return Table(columns, rows, Message("Ranges of the coefficients"))


def _ranges(tariff: Tariff) -> Iterator[Block]:
    yield Paragraph(
        Message(
            "The underwriter chooses each of these within its range, both ends included, and records the reason. "
            "A coefficient that is left out, or is exactly 1, leaves the rate as it is."
        ),
        "lead",
    )
    yield ranges_table(tariff)
    for factor in tariff.factors.values():
        if isinstance(factor, RangeFactor) and factor.derivation:
            title = Message("How the range of {name} was derived", name=in_quotes(factor.name))
            yield Paragraph(Strong(title), "lead")
            yield from paragraphs(factor.derivation)


def _facts(tariff: Tariff) -> Iterator[Block]:
    columns = [Column(Message("Fact about the contract")), Column(Message("Allowed values"))]
    rows = [(spec.label_with_unit, lines(*_values_of(spec))) for spec in tariff.inputs.values()]
    yield Table(columns, rows, Message("Facts about the contract"))


def table_rules() -> Message:
    return Message(
        "A table of coefficients is applied when the fact that picks its row is stated. Where its cell is a range, "
        "the underwriter chooses a value within it, both ends included. A dash means that the table has no "
        "coefficient for the case. A fact that falls in no row is not accepted."
    )


def _values_of(spec: Input) -> Iterator[Content]:
    if spec.type is InputType.CHOICE:
        yield Listed(spec.choices.values(), "; ")
    else:
        kind = Message("a whole number") if spec.type is InputType.WHOLE else Message("a number")
        yield Listed((kind, spec.describe_heading(spec.bounds))) if spec.bounds else kind
    if spec.required:
        yield Aside(Message("Must be stated."))
    if spec.default is not None:
        yield Aside(Message("By default: {value}.", value=spec.describe(spec.default)))
    if spec.none_value is not None:
        yield Aside(Message("{value} counts as not stated.", value=in_quotes(spec.describe(spec.none_value))))


def factor_tables(factor: TableFactor) -> Iterator[Table]:
    """One table, or several where its columns would not fit across a page."""
    across = factor.columns
    headings = [Message("Coefficient")] if across is None else _headings(across)
    for first in range(0, len(headings), _COLUMNS_ACROSS):
        part = slice(first, first + _COLUMNS_ACROSS)
        columns = [Column(_axis_label(factor.rows)), *(Column(heading, figures=True) for heading in headings[part])]
        rows = [
            (heading, *(cell or "—" for cell in cells[part]))
            for heading, cells in zip(_headings(factor.rows), factor.cells, strict=True)
        ]
        caption = Message("Coefficient {name}", name=in_quotes(factor.name))
        by_columns = across and Message("{table}; columns: {fact}", table=caption, fact=in_quotes(_axis_label(across)))
        yield Table(columns, rows, by_columns or caption)


def _headings(axis: Axis) -> list[Content]:
    return [axis.describe(position) for position in range(len(axis.headings))]


def _axis_label(axis: Axis) -> Content:
    """The bands of a duration carry their own units."""
    return axis.input.label if axis.input.shown_as_duration else axis.input.label_with_unit


def _about(tariff: Tariff, factor: Factor) -> Iterator[Block]:
    if sentences := [words for words in (factor.description, *factor_rules(tariff, factor)) if words]:
        yield Paragraph(Listed(sentences, " "), "lead")


def _table_factor(tariff: Tariff, factor: TableFactor) -> Iterator[Block]:
    yield from _about(tariff, factor)
    yield from factor_tables(factor)
    yield from paragraphs(factor.derivation)


def _formula_factor(tariff: Tariff, factor: FormulaFactor) -> Iterator[Block]:
    letters = variables(factor.formula)
    yield from _about(tariff, factor)
    yield Equation(joined(EQUALS, (symbol("K"), typeset(factor.formula, letters))), numbered=True)
    if letters:
        yield Paragraph(Message("where:"), "lead")
        yield Bullets([Listed((letter, variable_label(tariff, name)), " — ") for name, letter in letters.items()])
    yield Paragraph(Message("The coefficient is not rounded, and must come out above 0."))
    yield from paragraphs(factor.derivation)


def term_table(tariff: Tariff) -> Table:
    months = sorted(tariff.term_table)
    columns = [Column(Message("Term, months")), *(Column(month, figures=True) for month in months)]
    row = (Message("Coefficient"), *(tariff.term_table[month] for month in months))
    return Table(columns, [row], Message("Term factor"))


def term_in_words(tariff: Tariff) -> Content:
    counting = Message("Both the first and the last day belong to the term, and a started month counts whole.")
    match tariff.term_rule:
        case TermRule.NONE:
            return Message("The tariff has no automatic term factor.")
        case TermRule.MONTHS:
            rule = Message("The term factor is the number of months divided by 12, for a term of any length.")
        case TermRule.TABLE:
            rule = Message(
                "Up to 12 months, the term factor is taken from the table. For a longer term it is the number of "
                "days divided by 365."
            )
    return Listed((rule, counting), " ")


def _term(tariff: Tariff) -> Iterator[Block]:
    if tariff.term_rule is TermRule.NONE:
        yield Paragraph(term_in_words(tariff))
        return
    yield Paragraph(term_in_words(tariff), "lead")
    if tariff.term_rule is TermRule.TABLE:
        yield term_table(tariff)
        yield Paragraph(Message("For a term of {D} days that is longer than 12 months:", **symbols("D")), "lead")
        yield numbered(f"Kterm == D / {DAYS_IN_YEAR}")
    else:
        yield Paragraph(Message("For a term of {M} months:", **symbols("M")), "lead")
        yield numbered(f"Kterm == M / {MONTHS_IN_YEAR}")


def cap_in_words(tariff: Tariff) -> Message:
    if tariff.cap is None:
        return Message("The tariff sets no upper limit on the final rate.")
    return Message(
        "The final rate may not exceed {cap} of the sum insured. A higher one is lowered to that.",
        cap=Strong(Percent(tariff.cap)),
    )
