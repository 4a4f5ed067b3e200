"""The lines of a quote with their premiums: in full, or by risk with the lines in an appendix."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from tariffs.rating.findings import warnings_of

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
from office.text import Message, Money, Percent, as_decimal, round_half_up
from tariffs.rating.calculation import Calculation, PricedLine, total_sum
from tariffs.rating.labels import field_label

LISTED_LINES = 20  # a quote with more is summarised by risk

NumberedLines = list[tuple[int, PricedLine]]

_NUMBER = Column(Message("No."), figures=True)
_SUM = Column(Message("Sum insured, ₽"), figures=True)
_RATE = Column(Message("Rate, %"), figures=True)
_PREMIUM = Column(Message("Premium, ₽"), figures=True)


def is_long(calculation: Calculation) -> bool:
    return len(calculation.lines) > LISTED_LINES


def numbered_by_risk(calculation: Calculation) -> list[NumberedLines]:
    """Each line keeps the number that it has in the quote."""
    groups: dict[str, NumberedLines] = {}
    for number, priced in enumerate(calculation.lines, 1):
        groups.setdefault(priced.risk.code, []).append((number, priced))
    return list(groups.values())


def premium_of(priced_lines: Sequence[PricedLine]) -> Decimal:
    return sum((priced.premium for priced in priced_lines), Decimal())


def result(calculation: Calculation) -> Iterator[Block]:
    yield _summary(calculation) if is_long(calculation) else _lines_table(calculation)
    premium = calculation.premium
    yield Paragraph(
        Message("The premium is {amount} ({words}).", amount=Strong(Money(premium)), words=AmountInWords(premium))
    )
    if len(calculation.lines) > 1:
        values = {"total": Money(calculation.total_sum), "rate": Percent(calculation.average_rate)}
        yield Paragraph(Message("The total sum insured is {total}, and the weighted average rate {rate}.", **values))
    if is_long(calculation):
        yield Paragraph(Message("The lines are listed in the appendix."))
    if any(as_decimal(priced.rate) != priced.rate for priced, *_ in calculation.by_risk().values()):
        yield Paragraph(Message("Rates are shown to ten decimals. The exact figures are in section 5."), "note")
    for warning in warnings_of(calculation):
        yield Paragraph(Message("Note. {warning}", warning=warning.message), "note")


def appendix(calculation: Calculation) -> Iterator[Section]:
    if not is_long(calculation):
        return
    rows: list[TableRow] = []
    for group in numbered_by_risk(calculation):
        first, priced_lines = group[0][1], [priced for _, priced in group]
        rows.append(Subheading(Message("{risk}: a rate of {rate}", risk=first.risk.name, rate=Percent(first.rate))))
        rows += [(str(number), priced.line.name, *_amounts(priced), priced.premium) for number, priced in group]
        rows.append(Total(("", Message("Subtotal"), "", _count(priced_lines), premium_of(priced_lines))))
    rows.append(Total(("", Message("Total"), "", "", calculation.premium)))
    columns = [_NUMBER, Column(Message("Line name")), _SUM, _count_column(calculation), _PREMIUM]
    yield Section(Message("Appendix. The lines of the quote"), [Table(columns, rows)], appendix=True)


def _lines_table(calculation: Calculation) -> Table:
    groups = numbered_by_risk(calculation)
    rows: list[TableRow] = []
    for group in groups:
        rows += [
            (
                str(number),
                lines(priced.risk.name, Aside(priced.line.name)),
                *_amounts(priced),
                as_decimal(priced.rate),
                priced.premium,
            )
            for number, priced in group
        ]
        if len(group) > 1 and len(groups) > 1:
            priced_lines = [priced for _, priced in group]
            label = lines(Message("Subtotal"), Aside(Message("{sum} insured", sum=Money(total_sum(priced_lines)))))
            rows.append(Total(("", label, "", _count(priced_lines), "", premium_of(priced_lines))))
    if len(calculation.lines) > 1:
        rows.append(Total(("", Message("Total"), "", "", "", calculation.premium)))
    return Table([_NUMBER, Column(Message("Risk")), _SUM, _count_column(calculation), _RATE, _PREMIUM], rows)


def _summary(calculation: Calculation) -> Table:
    columns = [
        Column(Message("Risk")),
        Column(Message("Lines"), figures=True),
        _count_column(calculation),
        Column(Message("Total sum insured, ₽"), figures=True),
        _RATE,
        _PREMIUM,
    ]
    rows: list[TableRow] = [
        (group[0].risk.name, len(group), _count(group), _sum(group), as_decimal(group[0].rate), premium_of(group))
        for group in calculation.by_risk().values()
    ]
    every = calculation.lines
    return Table(columns, [*rows, Total((Message("Total"), len(every), "", _sum(every), "", calculation.premium))])


def _count_column(calculation: Calculation) -> Column:
    return Column(field_label(calculation.tariff, "lines.0.count"), figures=True)


def _amounts(priced: PricedLine) -> tuple[Content, Content]:
    return round_half_up(priced.line.sum_insured, 2), priced.line.count


def _count(priced_lines: Sequence[PricedLine]) -> int:
    return sum(priced.line.count for priced in priced_lines)


def _sum(priced_lines: Sequence[PricedLine]) -> Decimal:
    return round_half_up(total_sum(priced_lines), 2)
