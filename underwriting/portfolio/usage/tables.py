"""The use of a tariff as tables and charts. The page and the workbook show the same ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from office.charts import BarChart
from office.text import Message, Money, Wording, round_half_up
from office.text.figures import in_per_cent
from underwriting.portfolio.usage.summary import Group, Usage

_PREMIUMS = (Message("Premium charged"), Message("With no choices made"))
_COUNTS = {
    "at_bound": Message("With a value at a bound"),
    "left_out": Message("With a table left out"),
    "referred": Message("Referred"),
    "approved": Message("Of them approved"),
    "declined": Message("Of them declined"),
    "offered": Message("Offers made"),
    "won": Message("Offers won"),
    "lost": Message("Offers lost"),
}


@dataclass(frozen=True, slots=True)
class UsageTable:
    title: Wording
    header: Sequence[Wording]
    rows: Sequence[Sequence[object]]
    chart: BarChart


def usage_tables(usage: Usage) -> Iterator[UsageTable]:
    yield _groups(Message("By period"), Message("Period"), usage.periods, usage.total)
    yield _groups(Message("By underwriter"), Message("Underwriter"), usage.authors, usage.total)
    if usage.choices:
        yield _choices(usage)
    if usage.tables:
        header = [
            Message("Table or formula"),
            Message("Quotes where applied"),
            Message("Left out"),
            Message("Left out, %"),
        ]
        rows = [(each.name, each.applied, each.left_out, in_per_cent(each.share)) for each in usage.tables]
        chart = BarChart(Message("Share of quotes, %"), [Message("Left out")], [(row[0], row[-1:]) for row in rows])
        yield UsageTable(Message("Tables that were left out"), header, rows, chart)


def _groups(title: Wording, first: Wording, groups: Sequence[Group], total: Group) -> UsageTable:
    header = [first, Message("Issued quotes"), *_PREMIUMS, Message("Effect of the choices, %"), *_COUNTS.values()]
    rows = []
    for group in (*groups, total):
        premiums = (Money(group.charged), Money(group.neutral), in_per_cent(group.change))
        rows.append(
            (
                group.name or Message("Total"),
                group.counts["issued"],
                *premiums,
                *(group.counts[mark] for mark in _COUNTS),
            )
        )
    bars = [(group.name, [round_half_up(group.charged, 0), round_half_up(group.neutral, 0)]) for group in groups]
    return UsageTable(title, header, rows, BarChart(Message("Premium, ₽"), _PREMIUMS, bars))


def _choices(usage: Usage) -> UsageTable:
    spread = (
        Message("Lowest"),
        Message("Lower quartile"),
        Message("Median"),
        Message("Upper quartile"),
        Message("Highest"),
    )
    bounds = (Message("At the lower bound, %"), Message("At the upper bound, %"))
    rows, bars = [], []
    for each in usage.choices:
        shares = [in_per_cent(each.at_lower), in_per_cent(each.at_upper)]
        values: Sequence[object] = each.spread or [None for _ in spread]
        rows.append((each.name, each.quotes, *values, *shares))
        if each.quotes:
            bars.append((each.name, shares))
    header = [Message("Coefficient"), Message("Quotes where chosen"), *spread, *bounds]
    return UsageTable(Message("Chosen values"), header, rows, BarChart(Message("Share of the choices"), bounds, bars))
