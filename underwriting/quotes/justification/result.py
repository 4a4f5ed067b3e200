"""The covers of a quote with their premiums: in full, or by risk with the covers in an appendix."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from office.printing.amounts import AmountInWords
from office.printing.blocks import (
    Aside,
    Block,
    Column,
    Content,
    Paragraph,
    Section,
    Strong,
    Subheading,
    Table,
    TableRow,
    Total,
    lines,
)
from office.text import Listed, Message, Percent, as_decimal, currency_sign, round_half_up
from tariffs.documents.units import unit_sign, with_unit
from tariffs.rating.evidence import CoverRecord, TraceRecord
from tariffs.rating.labels import field_label
from tariffs.rating.units import RateUnit
from underwriting.quotes.justification.outline import Outline, shown_rate

_NUMBER = Column(Message("No."), figures=True)


def premium_of(covers: Iterable[CoverRecord]) -> Decimal:
    return sum((cover.premium for cover in covers), Decimal())


def premium_table(outline: Outline) -> Table:
    return _without_blank_columns(_summary(outline) if outline.is_long else _covers_table(outline))


def premium_in_words(outline: Outline) -> Paragraph:
    premium = outline.evidence.premium
    amount, words = Strong(outline.money(premium)), AmountInWords(premium, outline.currency)
    return Paragraph(Message("The premium is {amount} ({words}).", amount=amount, words=words))


def result(outline: Outline) -> Iterator[Block]:
    evidence = outline.evidence
    yield premium_table(outline)
    yield premium_in_words(outline)
    if len(outline.covers) > 1 and evidence.total_sum:
        yield Paragraph(Listed(_total_sum(outline), " "))
    if outline.is_long:
        yield Paragraph(Message("The full list is in the appendix."))
    if any(as_decimal(trace.rate) != trace.rate for trace in evidence.traces):
        yield Paragraph(Message("Rates are shown to ten decimals. The exact figures are in section 5."), "note")
    for warning in evidence.warnings:
        yield Paragraph(Message("Note. {warning}", warning=warning.message), "note")


def covers_appendix(outline: Outline, with_groups: bool = True) -> Iterator[Section]:
    """Yield the covers of a long quote by risk, each with the number of the group whose rate it has."""
    if not outline.is_long:
        return
    rows: list[TableRow] = []
    for risk, ratings in outline.ratings_by_risk.items():
        covers, trace = outline.covers_by_risk[risk], ratings[0].trace
        rating_of = {id(cover): rating for rating in ratings for cover in rating.covers}
        heading: Content = trace.risk_name
        if len(ratings) == 1:
            rate = trace.unit.describe(trace.rate, outline.currency)
            heading = Message("{risk}: a rate of {rate}", risk=trace.risk_name, rate=rate)
        rows.append(Subheading(heading))
        for cover in covers:
            name = outline.evidence.objects[cover.object].name
            group = str(rating_of[id(cover)].number) if with_groups else ""
            rated = (group, shown_rate(cover.trace)) if len(ratings) > 1 else ("", "")
            rows.append((str(cover.object + 1), name, _sum(cover), cover.count, *rated, cover.premium))
        rows.append(Total(("", Message("Subtotal"), "", _count(covers), "", "", premium_of(covers))))
    rows += _totals(outline, before=1, between=4)
    columns = [
        _NUMBER,
        Column(outline.tariff.object_label or Message("Insured person or object")),
        _amount_column(outline, Message("Sum insured")),
        _count_column(outline),
        Column(Message("Group"), figures=True),
        _rate_column(outline),
        _amount_column(outline, Message("Premium")),
    ]
    table = _without_blank_columns(Table(columns, rows))
    yield Section(Message("Appendix. The premium of each insured person or object"), [table], appendix=True)


def _total_sum(outline: Outline) -> Iterator[Message]:
    evidence = outline.evidence
    total = outline.money(evidence.total_sum)
    if evidence.average_rate is None or RateUnit.MONEY in outline.units:
        yield Message("The total sum insured is {total}.", total=total)
    else:
        rate = Percent(evidence.average_rate)
        yield Message("The total sum insured is {total}, and the weighted average rate {rate}.", total=total, rate=rate)
    if _sum_of(outline.covers) != evidence.total_sum:
        yield Message("An object's sum insured counts once, however many risks share it.")


def _covers_table(outline: Outline) -> Table:
    rows = list(_rows_by_object(outline) if outline.has_packages else _rows_by_risk(outline))
    if len(outline.covers) > 1 or outline.evidence.minimum_top_up:
        rows += _totals(outline, before=1, between=3)
    columns = [
        _NUMBER,
        Column(Message("Risk")),
        _amount_column(outline, Message("Sum insured")),
        _count_column(outline),
        _rate_column(outline),
        _amount_column(outline, Message("Premium")),
    ]
    return Table(columns, rows)


def _rows_by_risk(outline: Outline) -> Iterator[TableRow]:
    """Yield the rows of a quote whose objects have one cover each."""
    groups = outline.covers_by_risk.values()
    for covers in groups:
        for cover in covers:
            name = outline.evidence.objects[cover.object].name
            yield _cover_row(outline, cover, lines(cover.trace.risk_name, Aside(name)))
        if len(covers) > 1 and len(groups) > 1:
            total = _sum_of(covers)
            label = lines(Message("Subtotal"), Aside(total and Message("{sum} insured", sum=outline.money(total))))
            yield Total(("", label, "", _count(covers), "", premium_of(covers)))


def _rows_by_object(outline: Outline) -> Iterator[TableRow]:
    objects = outline.evidence.objects
    for position, insured in enumerate(objects):
        if len(objects) > 1 or insured.name:
            yield Subheading(outline.title_of(position))
        for cover in insured.covers:
            yield _cover_row(outline, cover, cover.trace.risk_name)
        if len(objects) > 1 and len(insured.covers) > 1:
            amount = "" if insured.sum_insured is None else round_half_up(insured.sum_insured, 2)
            yield Total(("", Message("In all"), amount, insured.count, "", insured.premium))


def _cover_row(outline: Outline, cover: CoverRecord, title: Content) -> TableRow:
    return str(outline.number_of(cover)), title, _sum(cover), cover.count, _rate(outline, cover.trace), cover.premium


def _summary(outline: Outline) -> Table:
    columns = [
        Column(Message("Risk")),
        _count_column(outline),
        _amount_column(outline, Message("Total sum insured")),
        _rate_column(outline),
        _amount_column(outline, Message("Premium")),
    ]
    rows: list[TableRow] = []
    for risk, covers in outline.covers_by_risk.items():
        traces = sorted((rating.trace for rating in outline.ratings_by_risk[risk]), key=lambda trace: trace.rate)
        rate = _rate(outline, traces[0])
        if traces[0].rate != traces[-1].rate:
            rate = lines(Message("from {low}", low=rate), Message("to {high}", high=_rate(outline, traces[-1])))
        rows.append((traces[0].risk_name, _count(covers), _sum_of(covers) or "", rate, premium_of(covers)))
    return Table(columns, [*rows, *_totals(outline, before=0, between=3)])


def _totals(outline: Outline, before: int, between: int) -> Iterator[TableRow]:
    """Yield a table's last rows, with so many blank cells before their label, and between it and the amount."""
    evidence = outline.evidence
    if evidence.minimum_top_up:
        yield (*[""] * before, Message("Top-up to the minimum premium"), *[""] * between, evidence.minimum_top_up)
    yield Total((*[""] * before, Message("Total"), *[""] * between, evidence.premium))


def _without_blank_columns(table: Table) -> Table:
    """Drop the columns of figures that no row fills, such as the sums of a product that has none."""
    filled = [row for row in table.rows if not isinstance(row, Subheading | Total)]
    kept = [at for at, column in enumerate(table.columns) if not column.figures or any(row[at] != "" for row in filled)]
    return table.with_columns(kept)


def _amount_column(outline: Outline, heading: Content) -> Column:
    return Column(with_unit(heading, currency_sign(outline.currency)), figures=True)


def _count_column(outline: Outline) -> Column:
    return Column(field_label(outline.tariff, "count"), figures=True)


def _rate_column(outline: Outline) -> Column:
    """Head the rates with their unit, if they all have the same."""
    if len(outline.units) > 1:
        return Column(Message("Rate"), figures=True)
    (unit,) = outline.units
    return Column(with_unit(Message("Rate"), unit_sign(unit, [outline.currency])), figures=True)


def _rate(outline: Outline, trace: TraceRecord) -> Content:
    if len(outline.units) > 1:
        return trace.unit.describe(trace.rate, outline.currency)
    return shown_rate(trace)


def _sum(cover: CoverRecord) -> Content:
    return "" if cover.sum_insured is None else round_half_up(cover.sum_insured, 2)


def _count(covers: Sequence[CoverRecord]) -> int:
    return sum(cover.count for cover in covers)


def _sum_of(covers: Sequence[CoverRecord]) -> Decimal:
    return round_half_up(sum(Fraction(cover.sum_insured or 0) * cover.count for cover in covers), 2)
