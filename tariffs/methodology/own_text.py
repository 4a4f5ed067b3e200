"""A methodologist's own text as paragraphs, lists and tables. It stays text: no other markup is read.

A line is a paragraph.
- A line that begins with a dash is an item of a list.
| Lines with bars | or with tabs, as Excel copies them, | are the rows of a table. |
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from office.printing.blocks import Block, Bullets, Column, Paragraph, Table
from office.text import Text

_BULLETS = "-–—•*"
LINE_MARKS = (*_BULLETS, "|")  # what begins an item of a list, or a row of a table

_BULLET = re.compile(rf"[{_BULLETS}]\s+")
_RULE = re.compile(r"[|\s:-]*-{3}[|\s:-]*")  # as Markdown draws under a table's heading
_FIGURES = re.compile(r"[0-9\s.,;%+−–—-]*")
_MOST_COLUMNS = 20  # what a page can hold


def own_blocks(text: Text, language: str) -> Iterator[Block]:
    lines = [line for line in text.in_language(language).splitlines() if not ("|" in line and _RULE.fullmatch(line))]
    for kind, group in groupby(lines, key=_kind_of):
        if kind == "item":
            yield Bullets([_BULLET.sub("", line.strip(), count=1) for line in group])
        elif kind == "row":
            yield from _table(list(group))
        elif kind == "paragraph":
            for line in map(str.strip, group):
                yield Paragraph(line, "lead" if line.endswith(":") else "body")


def _kind_of(line: str) -> str:
    if not line.strip():
        return "gap"
    if _BULLET.match(line.strip()):
        return "item"
    return "row" if 1 < len(_cells(line)) <= _MOST_COLUMNS else "paragraph"


def _cells(line: str) -> list[str]:
    text = line.strip()
    cells = text[1:].removesuffix("|").split("|") if text.startswith("|") else line.split("\t")
    return [cell.strip() for cell in cells]


def _table(lines: Sequence[str]) -> Iterator[Block]:
    """Make a table whose first line heads it. A lone line is a paragraph that happens to have a tab."""
    if len(lines) == 1:
        yield Paragraph(" ".join(lines[0].split()))
        return
    cells = list(map(_cells, lines))
    width = max(map(len, cells))
    header, *rows = ([*line, *[""] * (width - len(line))] for line in cells)
    columns = []
    for place, heading in enumerate(header):
        columns.append(Column(heading, figures=place > 0 and all(_FIGURES.fullmatch(row[place]) for row in rows)))
    yield Table(columns, rows)
