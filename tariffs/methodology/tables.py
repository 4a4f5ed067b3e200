"""A tariff's tables and scales as tables of a document."""

from collections.abc import Iterable, Sequence

from office.printing.blocks import Column, Content, Table
from office.printing.listing import LONG_TABLE_ROWS
from office.text import Listed
from tariffs.rating import tables as rating
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Scale


def factor_table(table: rating.Table, caption: Content, value_heading: Content) -> Table:
    """Return a table with a column for each of its row keys, and a dash in each empty cell."""
    headings: Sequence[Content] = [value_heading]
    if table.column_key:
        headings = [table.column_key.describe_heading(heading) for heading in table.columns]
    is_long = len(table.rows) > LONG_TABLE_ROWS
    columns = [Column(label) for label in _merged(map(_key_label, table.row_keys), is_long)]
    columns += [Column(heading, figures=True) for heading in headings]
    rows = []
    for row, cells in zip(table.rows, table.cells, strict=True):
        keys = (key.describe_heading(heading) for key, heading in zip(table.row_keys, row, strict=True))
        rows.append([*_merged(keys, is_long), *(cell or "—" for cell in cells)])
    return Table(columns, rows, caption, across=table.column_key and _key_label(table.column_key))


def scale_table(scale: Scale) -> Table:
    columns = [Column(scale.argument, weight=0), *(Column(argument, figures=True) for argument, _ in scale.points)]
    row = [scale.value, *(value for _, value in scale.points)]
    return Table(columns, [row], scale.caption)


def _merged(keys: Iterable[Content], is_long: bool) -> list[Content]:
    """Put a long table's keys into one column, which lets it be printed many times faster."""
    return [Listed(keys, "; ")] if is_long else list(keys)


def _key_label(key: Input) -> Content:
    """Return a key's label with its unit, but for a duration, whose bands carry their own units."""
    return key.label if key.shown_as_duration else key.label_with_unit
