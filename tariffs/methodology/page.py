"""The tariff page: the document's own sections, with only the words that an underwriter needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from office.i18n import current_language
from office.printing.blocks import Aside, Block, Column, Content, Paragraph, Section, Subheading, Table, Total, lines
from office.printing.pdf import inline_html
from office.text import Message
from tariffs.methodology.base_rates import base_rate_cell, base_rate_column, rate_basis
from tariffs.methodology.facts import facts
from tariffs.methodology.operations import OperationSections
from tariffs.methodology.premium import minimum_premium, payment_plans
from tariffs.methodology.risks import allowed_sums, risk_rules, sums_column
from tariffs.methodology.texts import without_empty_columns
from tariffs.rating.tariff import Risk, Tariff

_SHOWN_CELLS = 5000  # of one table; the methodology has the rest


@dataclass(frozen=True, slots=True)
class Cell:
    html: SafeString
    is_figure: bool = False
    span: int = 1


@dataclass(frozen=True, slots=True)
class Part:
    """A paragraph, or a table whose text says what its columns of figures are the values of."""

    text: SafeString
    is_note: bool = False
    heading: Sequence[Cell] = ()
    rows: Sequence[Sequence[Cell]] = ()


@dataclass(frozen=True, slots=True)
class Panel:
    anchor: str
    title: Content
    parts: Sequence[Part]


def panels(tariff: Tariff) -> list[Panel]:
    found = []
    for number, section in enumerate(_sections(tariff), 1):
        parts = [part for block in section.blocks for part in _parts(block)]
        found.append(Panel(f"section-{number}", section.title, parts))
    return found


def _sections(tariff: Tariff) -> Iterator[Section]:
    operations = OperationSections(tariff, brief=True)
    rates = [Paragraph(rate_basis(tariff), "lead"), _risks(tariff), *operations.base_rate_rules(), *risk_rules(tariff)]
    yield Section(Message("Base rates"), rates)
    yield from operations.base_rates()
    yield from operations.coefficients()
    yield operations.term()
    limits = operations.limits()
    yield Section(limits.title, [*limits.blocks, *minimum_premium(tariff)])
    yield from operations.load()
    yield from operations.rules()
    yield from payment_plans(tariff)
    yield from facts(tariff)
    yield from operations.how_tables_are_read()


def _risks(tariff: Tariff) -> Table:
    columns = [
        Column(Message("Insured risk")),
        Column(Message("What is covered")),
        sums_column(tariff),
        base_rate_column(tariff),
    ]
    rows = [
        (risk.name, risk.covers or None, allowed_sums(risk), lines(base_rate_cell(tariff, risk), _approval(risk)))
        for risk in tariff.risks.values()
    ]
    return without_empty_columns(columns, rows, None)


def _approval(risk: Risk) -> Content:
    if risk.approved_rate is None or risk.computed_rate is None:
        return ""
    return Aside(Message("approved; computed: {rate}", rate=risk.computed_rate))


def _parts(block: Block) -> Iterator[Part]:
    if isinstance(block, Paragraph):
        yield Part(_html(block.text), is_note=block.style == "note")
        return
    assert isinstance(block, Table), "A brief section holds only paragraphs and tables."
    columns = block.columns
    shown = block.rows[: max(1, _SHOWN_CELLS // len(columns))]
    rows = []
    for row in shown:
        if isinstance(row, Subheading):
            rows.append([Cell(_html(row.text), span=len(columns))])
        else:
            rows.append(_cells(columns, row.cells if isinstance(row, Total) else row))
    yield Part(_html(block.across), heading=_cells(columns, [column.heading for column in columns]), rows=rows)
    if len(shown) < len(block.rows):
        values = {"shown": len(shown), "count": len(block.rows)}
        yield Part(_html(Message("Rows shown: {shown} of {count}. The methodology has them all.", **values)), True)


def _cells(columns: Sequence[Column], contents: Sequence[Content]) -> list[Cell]:
    return [Cell(_html(content), column.figures) for column, content in zip(columns, contents, strict=True)]


def _html(content: Content) -> SafeString:
    return mark_safe(inline_html(content, current_language()))
