"""A table factor's rows, columns and cells, drawn as the grid that they are on paper.

| vehicle | seats     | city | intercity  |
| bus     | [10, 50]  | 0.94 | 0.90..0.95 |
| *       | (50, ∞)   | 0.88 | -          |
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import zip_longest
from typing import TypeVar

from office.intervals import Interval
from office.parsing.choices import ChoiceReader
from office.parsing.errors import Unreadable, quoted
from office.parsing.intervals import read_band, read_cell
from office.text import Listed, Message
from tariffs.models import Cell, Factor, Part, TableColumn, TableRow
from tariffs.product_files.outline import Node
from tariffs.product_files.values import refuse_ambiguous, write_band
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.limits import MAX_CELLS
from tariffs.rating.operations import Role
from tariffs.rating.tables import ANY, store_heading
from tariffs.versions.compiling import Cells

_Value = TypeVar("_Value")

_EMPTY = ("", "-", "–", "—", "−")
_COMMENT = re.compile(r"^\s*#.*|(?<=\|)\s+#[^|]*$")  # YAML leaves these in a block of text
_RULE = re.compile(r"[|\s:+]*---[-|\s:+]*")  # as under the header of a table in Markdown


def write_grid(factor: Factor, cells: Cells) -> str:
    column_ids: list[int | None] = [column.pk for column in factor.columns.all()] if factor.column_key else [None]
    lines = []
    for row in factor.rows.all():
        values = cells.get(row.pk, {})
        lines.append([*map(write_band, row.headings), *(str(values.get(column, "-")) for column in column_ids)])
    if factor.column_key and (lines or column_ids):
        headings = [write_band(column.headings[0]) for column in factor.columns.all()]
        lines.insert(0, [*(factor.row_keys or [""]), *headings])
    widths = [max(map(len, column)) for column in zip_longest(*lines, fillvalue="")]
    return "".join(f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines)


def read_grid(
    factor: Factor, node: Node, row_keys: Sequence[Input], column_key: Input | None, is_money: bool
) -> Iterator[Part]:
    """Yield the columns, rows and cells of a table. Its first line heads the columns if a fact picks those."""
    lines, count = _split(node), len(row_keys)
    columns: list[TableColumn | None] = [None]
    if column_key and lines:
        header = lines.pop(0)
        if not header.is_header(row_keys):
            header.refuse(_header_is_due(row_keys))
            return
        read_heading = _heading_reader(column_key)
        columns = []
        for position, place in enumerate(range(count, len(header.texts)), 1):
            column = TableColumn(factor=factor, position=position, headings=[header.read(place, read_heading)])
            columns.append(column)
            yield column
    elif lines and lines[0].is_caption(row_keys):
        lines.pop(0)
    if len(lines) * max(len(columns), 1) > MAX_CELLS:
        node.refuse(Message("a table has at most {limit} cells.", limit=MAX_CELLS))
        return
    heading_readers = [_heading_reader(key) for key in row_keys]
    read_value = cache(partial(_read_value, factor.role, is_money))  # a large table repeats a few
    for position, line in enumerate(lines, 1):
        if len(line.texts) != count + len(columns):
            line.refuse(_misfit(len(line.texts), row_keys, len(columns)))
            continue
        headings = [line.read(place, reader) for place, reader in enumerate(heading_readers)]
        row = TableRow(factor=factor, position=position, headings=headings)
        yield row
        for place, of_column in enumerate(columns, count):
            value = line.read(place, read_value)
            if value is not None:
                yield Cell(row=row, column=of_column, value=value)


class _Line:
    """The texts between the bars of one line."""

    def __init__(self, table: Node, number: int, text: str) -> None:
        self.table = table
        self.number = number
        self.texts = [cell.strip() for cell in text.strip().removeprefix("|").removesuffix("|").split("|")]

    def read(self, place: int, reader: Callable[[str], _Value]) -> _Value | None:
        try:
            return reader(self.texts[place])
        except Unreadable as error:
            self._node(place).refuse(error.message)
            return None

    def refuse(self, why: Message) -> None:
        self._node(0).refuse(why)

    def is_header(self, row_keys: Sequence[Input]) -> bool:
        corners = zip(self.texts, row_keys, strict=False)
        return len(self.texts) >= len(row_keys) and all(text in ("", key.code) for text, key in corners)

    def is_caption(self, row_keys: Sequence[Input]) -> bool:
        """Tell whether it only names the keys of a table that has one column: `| age | coefficient |`."""
        if self.texts[:-1] != [key.code for key in row_keys]:
            return False
        return not all(key.code in key.choices for key in row_keys)

    def _node(self, place: int) -> Node:
        return replace(self.table, line=self.number, path=f"{self.table.path}.{place + 1}")


def _split(node: Node) -> list[_Line]:
    lines = []
    for offset, line in enumerate(node.read(lambda _: str(node.content).split("\n")) or ()):
        text = _COMMENT.sub("", line) if "#" in line else line
        if text.strip() and not ("---" in text and _RULE.fullmatch(text)):
            lines.append(_Line(node, node.text_line + offset, text))
    return lines


def _heading_reader(key: Input) -> Callable[[str], str]:
    """Return the function from a heading in the file to the one that is stored."""
    read_choice = ChoiceReader(key.choices)

    @cache
    def read(text: str) -> str:
        if not text:
            raise Unreadable(Message("a row or a column needs its heading."))
        if text == ANY:
            return ANY
        if key.type is InputType.DATE:
            raise Unreadable(Message("a date picks no row. Pick it by an input with the formula years(…)."))
        return read_choice(text) if key.type is InputType.CHOICE else store_heading(read_band(text))

    return read


def _read_value(role: str, is_money: bool, text: str) -> Interval | None:
    if text in _EMPTY:
        return None
    if is_money:
        return read_cell(refuse_ambiguous(text))
    return read_cell(text.replace("%", "") if role in (Role.BASE, Role.ADDITION) else text)


def _header_is_due(row_keys: Sequence[Input]) -> Message:
    if len(row_keys) == 1:
        return Message(
            "the first line must head the columns, and begin with an empty cell or {code}.",
            code=quoted(row_keys[0].code),
        )
    return Message(
        "the first line must head the columns, and begin with a cell for each row input: {codes}.",
        codes=Listed(key.code for key in row_keys),
    )


def _misfit(found: int, row_keys: Sequence[Input], columns: int) -> Message:
    if len(row_keys) == 1:
        return Message(
            "cells after the heading: {found}, where {due} are due. Write - in an empty cell, and each row on a line "
            "of its own under “table: |”.",
            found=found - 1,
            due=columns,
        )
    return Message(
        "cells in the line: {found}, where {due} are due. Begin it with a heading or * for each of {codes}, "
        "and write - in an empty cell.",
        found=found,
        due=len(row_keys) + columns,
        codes=Listed(key.code for key in row_keys),
    )
