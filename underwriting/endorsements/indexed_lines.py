"""The table of an indexation: each line's old and new sum, and its share of the surcharge."""

from office.printing.blocks import Column, Subheading, Table, TableRow, Total
from office.text import Message, Percent, round_half_up
from tariffs.rating.endorsements import PricedChange
from tariffs.rating.endorsements.amounts import LineChange, LineChanges
from tariffs.rating.endorsements.changes import change_label


def indexed_lines(priced: PricedChange, limit: int | None = None) -> Table | None:
    """By risk, whose lines share their rate. With a `limit`, only the first lines. One line needs no table."""
    changes = priced.working.lines if isinstance(priced.working, LineChanges) else ()
    if len(changes) < 2:
        return None
    tariff, shown = priced.before.tariff, changes[:limit]
    by_risk: dict[str, list[LineChange]] = {}
    for line in shown:
        by_risk.setdefault(line.new.risk, []).append(line)
    rows: list[TableRow] = []
    for risk, group in by_risk.items():
        values = {"risk": tariff.risks[risk].name, "rate": Percent(group[0].annual_rate)}
        rows += [Subheading(Message("{risk}: an annual rate of {rate}", **values)), *map(_row, group)]
    total = (
        Message("Total") if len(shown) == len(changes) else Message("Total of all {count} lines", count=len(changes))
    )
    figures = (Message("Old sum, ₽"), Message("New sum, ₽"), change_label(tariff, "count"), Message("Surcharge, ₽"))
    columns = [
        Column(Message("No."), figures=True),
        Column(Message("Line name")),
        *(Column(heading, figures=True) for heading in figures),
    ]
    return Table(columns, [*rows, Total(("", total, "", "", "", priced.amount))])


def _row(line: LineChange) -> TableRow:
    old, new = line.old, line.new
    return (
        str(line.position + 1),
        new.name or "—",
        round_half_up(old.sum_insured, 2),
        new.sum_insured,
        new.count,
        line.amount,
    )
