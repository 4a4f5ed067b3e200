"""A table factor's rows, columns and cells, drawn as the grid that they are on paper.

| seats     | bus  | rail       |
| [10, 50]  | 0.94 | 0.90..0.95 |
| (50, ∞)   | 0.88 | -          |
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from office.parsing.choices import read_choice
from office.parsing.errors import quoted
from office.parsing.intervals import read_band, read_cell
from office.text import Message
from tariffs.models import Cell, Choice, Factor, Input, Part, TableColumn, TableRow
from tariffs.models.factors import Heading
from tariffs.product_files.keys import write_band
from tariffs.product_files.outline import Node
from tariffs.rating.inputs import InputType

Choices = Mapping[str, Mapping[str, Choice]]  # by the input's code, then by their own

_EMPTY = ("", "-", "–", "—")
_RULE = re.compile(r"[|\s:+]*---[-|\s:+]*")  # as under the header of a table in Markdown


def write_grid(factor: Factor) -> str:
    column_ids = [column.pk for column in factor.columns.all()] if factor.column_input else [None]
    lines = []
    for row in factor.rows.all():
        values = {cell.column_id: str(cell.value) for cell in row.cells.all()}
        lines.append([_write_heading(row), *(values.get(column, "-") for column in column_ids)])
    if factor.column_input and (lines or column_ids):
        corner = factor.row_input.code if factor.row_input else ""
        lines.insert(0, [corner, *map(_write_heading, factor.columns.all())])
    widths = [max(map(len, column)) for column in zip_longest(*lines, fillvalue="")]
    return "".join(f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines)


def _write_heading(heading: Heading) -> str:
    return str(heading.choice and heading.choice.code) if heading.band is None else write_band(heading.band)


def read_grid(factor: Factor, node: Node, choices: Choices) -> Iterator[Part]:
    """The first line is the header where the factor has an input for its columns."""
    assert factor.row_input is not None
    lines = list(_split(node))
    columns: list[TableColumn | None] = [None]
    if factor.column_input and lines:
        corner, *header = lines.pop(0)
        if corner.content not in ("", factor.row_input.code):
            why = Message(
                "the first line must head the columns, and begin with an empty cell or {code}.",
                code=quoted(factor.row_input.code),
            )
            corner.refuse(why)
            return
        columns = []
        for position, cell in enumerate(header, 1):
            columns.append(column := TableColumn(factor=factor, position=position))
            _read_heading(column, cell, factor.column_input, choices)
            yield column
    for position, (heading, *cells) in enumerate(lines, 1):
        row = TableRow(factor=factor, position=position)
        _read_heading(row, heading, factor.row_input, choices)
        yield row
        yield from _read_cells(row, heading, cells, columns)


def _split(node: Node) -> Iterator[list[Node]]:
    for offset, line in enumerate(node.read(lambda _: str(node.content).split("\n")) or ()):
        if line.strip() and not _RULE.fullmatch(line):
            cells = line.strip().removeprefix("|").removesuffix("|").split("|")
            yield [
                replace(node, content=cell.strip(), line=node.text_line + offset, path=f"{node.path}.{number}")
                for number, cell in enumerate(cells, 1)
            ]


def _read_heading(heading: Heading, node: Node, picked_by: Input, choices: Choices) -> None:
    if not node:
        node.refuse(Message("a row or a column needs its heading."))
    elif picked_by.type == InputType.CHOICE:
        known = choices[picked_by.code]
        heading.choice = known.get(node.read(partial(read_choice, spellings={code: code for code in known})) or "")
    elif picked_by.type:  # with its type at fault, nothing can be said of the input's headings
        heading.band = node.read(read_band)


def _read_cells(row: TableRow, heading: Node, cells: list[Node], columns: list[TableColumn | None]) -> Iterator[Cell]:
    if len(cells) != len(columns):
        why = Message(
            "cells after the heading: {found}, where {due} are due. Write - in an empty cell, and each row on a line "
            "of its own under “table: |”.",
            found=len(cells),
            due=len(columns),
        )
        heading.refuse(why)
        return
    for column, cell in zip(columns, cells, strict=True):
        if cell.content not in _EMPTY and (value := cell.read(read_cell)):
            yield Cell(row=row, column=column, value=value)
