"""The table of a change to several lines: each one's old and new figures, and its share of the amount."""

from fractions import Fraction

from office.printing.blocks import Column, Subheading, Table, TableRow, Total
from office.text import Listed, Message, Percent, currency_sign, round_half_up
from tariffs.rating.endorsements import PricedChange
from tariffs.rating.endorsements.amounts import LineChange, LineChanges
from tariffs.rating.endorsements.changes import change_label


def changed_lines(priced: PricedChange, limit: int | None = None, with_rates: bool = True) -> Table | None:
    """Tabulate the lines by risk and rate. With a `limit`, only the first lines. One line needs no table."""
    if not isinstance(priced.working, LineChanges) or len(priced.working.lines) < 2:
        return None
    tariff, changes = priced.before.tariff, priced.working.lines
    groups: dict[tuple[str, Fraction], list[LineChange]] = {}
    for line in changes[:limit]:
        groups.setdefault((line.new.risk, line.annual_rate), []).append(line)
    rows: list[TableRow] = []
    for (risk, rate), group in groups.items():
        heading = Message("{risk}: an annual rate of {rate}", risk=tariff.risks[risk].name, rate=Percent(rate))
        rows += [Subheading(heading if with_rates else tariff.risks[risk].name), *map(_row, group)]

    total = Message("Total")
    if limit is not None and len(changes) > limit:
        total = Message("Total of all {count} lines", count=len(changes))
    sign = currency_sign(priced.before.currency)
    figures = (
        Listed((Message("Old sum"), sign)),
        Listed((Message("New sum"), sign)),
        change_label(tariff, "count"),
        Listed((Message("Surcharge or refund"), sign)),
    )
    columns = [
        Column(Message("No."), figures=True),
        Column(tariff.object_label or Message("Person or object")),
        *(Column(heading, figures=True) for heading in figures),
    ]
    return Table(columns, [*rows, Total(("", total, "", "", "", priced.amount))])


def _row(line: LineChange) -> TableRow:
    old, new = line.old, line.new
    count = new.count if new.count == old.count else Listed((old.count, new.count), " → ")
    sums = (round_half_up(old.sum_insured or 0, 2), round_half_up(new.sum_insured or 0, 2))
    return (str(line.position + 1), new.name or "—", *sums, count, line.amount)
