"""The tariff page: the document's own tables, with only the words that an underwriter needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from office.i18n import current_language
from office.printing.blocks import Aside, Column, Content, Strong, Subheading, Table, Total, lines
from office.printing.pdf import inline_html
from office.text import Message
from tariffs.documents.factors import factor_rules
from tariffs.methodology.coefficients import (
    cap_in_words,
    factor_tables,
    ranges_table,
    table_rules,
    term_in_words,
    term_table,
)
from tariffs.methodology.premium import loads_in_words
from tariffs.methodology.rates import rate_basis
from tariffs.rating.phrases import describe_formula
from tariffs.rating.tariff import FormulaFactor, RangeFactor, TableFactor, Tariff
from tariffs.rating.terms import TermRule

_Cells = list[tuple[SafeString, bool]]  # each with whether it is a figure


@dataclass(frozen=True, slots=True)
class Panel:
    anchor: str
    title: Content
    remarks: Sequence[Content] = ()
    tables: Sequence[Table] = ()

    def grids(self) -> Iterator[list[_Cells]]:
        """Each table as rows of HTML, the heading first."""
        for table in self.tables:
            rows = [row for row in table.rows if not isinstance(row, Subheading | Total)]
            yield [_cells(table.columns, row) for row in ([column.heading for column in table.columns], *rows)]


def panels(tariff: Tariff) -> Iterator[Panel]:
    yield Panel("rates", Message("Base rates"), [rate_basis(tariff)], [_base_rates(tariff)])
    factors = tariff.factors.values()
    if any(isinstance(factor, RangeFactor) for factor in factors):
        yield Panel("ranges", Message("Coefficients chosen within a range"), (), [ranges_table(tariff)])
    for factor in factors:
        remarks = [words for words in (factor.description, *factor_rules(tariff, factor)) if words]
        if isinstance(factor, TableFactor):
            yield Panel(f"factor-{factor.code}", factor.name, remarks, list(factor_tables(factor)))
        elif isinstance(factor, FormulaFactor):
            formula = Message("Formula: {formula}", formula=describe_formula(tariff, factor.formula))
            yield Panel(f"factor-{factor.code}", factor.name, [*remarks, formula])
    tables = [term_table(tariff)] if tariff.term_rule is TermRule.TABLE else []
    yield Panel("term", Message("Term of insurance"), [term_in_words(tariff)], tables)
    rules = [loads_in_words(tariff), cap_in_words(tariff)]
    rules += [table_rules()] if any(isinstance(factor, TableFactor) for factor in factors) else []
    yield Panel("rules", Message("Load, cap and other rules"), rules)


def _base_rates(tariff: Tariff) -> Table:
    columns = [
        Column(Message("Insured risk")),
        Column(Message("What is covered")),
        Column(Message("Base rate, %"), figures=True),
    ]
    rows = [
        (
            risk.name,
            risk.covers,
            lines(
                Strong(risk.base_rate),
                Aside(risk.approved_rate and Message("approved; computed: {rate}", rate=risk.computed_rate)),
            ),
        )
        for risk in tariff.risks.values()
    ]
    return Table(columns, rows)


def _cells(columns: Sequence[Column], contents: Sequence[Content]) -> _Cells:
    pairs = zip(columns, contents, strict=True)
    return [(mark_safe(inline_html(content, current_language())), column.figures) for column, content in pairs]
