"""What a document is made of.

Wherever a block takes `Content`, that is a wording, a number, a date or a string. It is always printed as
text. A `Symbol`, `Strong` or `Aside` keeps its look, also as a value of a `Message` or an item of `Listed`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Literal

from office.printing.notation import FormulaNode
from office.text import Listed, Message, in_language

Content = object


@dataclass(frozen=True, slots=True)
class Strong:
    content: Content

    def in_language(self, language: str) -> str:
        return in_language(self.content, language)


@dataclass(frozen=True, slots=True)
class Aside:
    """A remark in smaller, paler type."""

    content: Content

    def in_language(self, language: str) -> str:
        return in_language(self.content, language)


def lines(*contents: Content) -> Listed:
    """Put contents one under another, leaving out the empty ones."""
    shown = []
    for item in contents:
        words = item.content if isinstance(item, Aside | Strong) else item
        if words:
            shown.append(item)
    return Listed(shown, "\n")


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A paragraph of text. A `lead` stays on the page of what follows it, and a `legend` on that of its formula."""

    text: Content
    style: Literal["body", "lead", "legend", "note", "title", "subtitle", "letterhead", "approval"] = "body"


@dataclass(frozen=True, slots=True)
class Bullets:
    items: Sequence[Content]


@dataclass(frozen=True, slots=True)
class Equation:
    formula: FormulaNode
    numbered: bool = False
    number: int = 0  # set by `outline`


@dataclass(frozen=True, slots=True)
class LabelledValues:
    """Labels beside their values."""

    pairs: Sequence[tuple[Content, Content]]


@dataclass(frozen=True, slots=True)
class Column:
    """A column of figures is as wide as they need; columns of text share the rest by `weight`."""

    heading: Content
    figures: bool = False
    weight: int = 1


@dataclass(frozen=True, slots=True)
class Subheading:
    """A row that spans its table."""

    text: Content


@dataclass(frozen=True, slots=True)
class Total:
    """A row in bold type that stays on the page of the row above it."""

    cells: Sequence[Content]


TableRow = Sequence[Content] | Subheading | Total


@dataclass(frozen=True, slots=True)
class Table:
    """A table, whose heading is repeated on every page. One with a caption is numbered.

    Where the columns of figures are the values of one thing, `across` names it.
    """

    columns: Sequence[Column]
    rows: Sequence[TableRow]
    caption: Content = None
    across: Content = None

    def with_columns(self, positions: Sequence[int]) -> "Table":
        """Return the same table with only these columns."""
        rows: list[TableRow] = []
        for row in self.rows:
            if isinstance(row, Subheading):
                rows.append(row)
            elif isinstance(row, Total):
                rows.append(Total([row.cells[at] for at in positions]))
            else:
                rows.append([row[at] for at in positions])
        return replace(self, columns=[self.columns[at] for at in positions], rows=rows)


@dataclass(frozen=True, slots=True)
class Signature:
    role: Content
    name: Content = ""
    remark: Content = ""


@dataclass(frozen=True, slots=True)
class Signatures:
    signatures: Sequence[Signature]


@dataclass(frozen=True, slots=True)
class SectionHeading:
    """The numbered title of a section, made by `outline`. Level 1 is the highest."""

    text: Content
    level: int
    anchor: str
    new_page: bool = False


@dataclass(frozen=True, slots=True)
class Contents:
    """The list of sections. It ends the title page, so the first of them starts a new one."""

    headings: Sequence[SectionHeading] = ()  # set by `outline`


@dataclass(frozen=True, slots=True)
class Section:
    """A section, numbered in the order of the document. An appendix has no number, and starts a page."""

    title: Content
    blocks: Sequence["Block"]
    appendix: bool = False


Leaf = Paragraph | Bullets | Equation | LabelledValues | Table | Signatures | SectionHeading | Contents
Block = Leaf | Section


@dataclass(frozen=True, slots=True, kw_only=True)
class Document:
    title: Content  # also stands at the foot of every page
    blocks: Sequence[Block]
    author: Content = ""
    mark: Content = ""  # such as "Draft": written across every page


def outline(document: Document) -> list[Leaf]:
    """Return the blocks in reading order, with sections, tables and formulas numbered alike for every format."""
    leaves = list(_Numbering().walk(document.blocks, ()))
    sections = [leaf for leaf in leaves if isinstance(leaf, SectionHeading) and leaf.level == 1]
    if any(isinstance(leaf, Contents) for leaf in leaves):
        leaves[leaves.index(sections[0])] = replace(sections[0], new_page=True)
    return [Contents(sections) if isinstance(leaf, Contents) else leaf for leaf in leaves]


@dataclass(slots=True)
class _Numbering:
    tables: Iterator[int] = field(default_factory=lambda: count(1))
    equations: Iterator[int] = field(default_factory=lambda: count(1))

    def walk(self, blocks: Sequence[Block], parents: tuple[int, ...]) -> Iterator[Leaf]:
        sections = count(1)
        for block in blocks:
            if isinstance(block, Section):
                path = (*parents, next(sections))
                number = ".".join(map(str, path))
                title = block.title if block.appendix else Listed((f"{number}.", block.title), " ")
                yield SectionHeading(title, len(path), f"section_{number.replace('.', '_')}", block.appendix)
                yield from self.walk(block.blocks, path)
            elif isinstance(block, Table) and block.caption:
                caption = Message("Table {number}. {caption}", number=next(self.tables), caption=block.caption)
                if block.across:
                    caption = Message("{table}; columns: “{fact}”", table=caption, fact=block.across)
                yield replace(block, caption=caption)
            elif isinstance(block, Equation) and block.numbered:
                yield replace(block, number=next(self.equations))
            else:
                yield block
