"""A tariff's tables and scales as tables of a document."""

from collections.abc import Sequence

from office.printing.blocks import Column, Content, Table
from tariffs.rating import tables as rating
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Scale


def factor_table(table: rating.Table, caption: Content, value_heading: Content) -> Table:
    """Return a table with a column for each of its row keys, and a dash in each empty cell."""
    headings: Sequence[Content] = [value_heading]
    if table.column_key:
        headings = [table.column_key.describe_heading(heading) for heading in table.columns]
    columns = [
        *(Column(_key_label(key)) for key in table.row_keys),
        *(Column(heading, figures=True) for heading in headings),
    ]
    rows = []
    for row, cells in zip(table.rows, table.cells, strict=True):
        keys = [key.describe_heading(heading) for key, heading in zip(table.row_keys, row, strict=True)]
        rows.append([*keys, *(cell or "—" for cell in cells)])
    return Table(columns, rows, caption, across=table.column_key and _key_label(table.column_key))


def scale_table(scale: Scale) -> Table:
    columns = [Column(scale.argument, weight=0), *(Column(argument, figures=True) for argument, _ in scale.points)]
    row = [scale.value, *(value for _, value in scale.points)]
    return Table(columns, [row], scale.caption)


def _key_label(key: Input) -> Content:
    """Return a key's label with its unit, but for a duration, whose bands carry their own units."""
    return key.label if key.shown_as_duration else key.label_with_unit
