"""The small blocks that the methodology's sections share: a methodologist's texts, formulas and legends."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

from office.printing.blocks import Block, Bullets, Column, Content, Equation, Paragraph, Subheading, Table
from office.printing.notation import expression, symbol
from office.text import LANGUAGES, Listed, Message, Text
from tariffs.documents.frame import BLANK


def paragraphs(text: Text) -> list[Block]:
    return [Paragraph(line) for line in _lines(text)]


def bullets(text: Text) -> Bullets:
    """Make a bullet of each line. An empty text gives a line to be filled by hand."""
    return Bullets(_lines(text) or [BLANK * 6])


def numbered(template: str) -> Equation:
    return Equation(expression(template), numbered=True)


def where(entries: Iterable[Content]) -> Paragraph:
    return Paragraph(Message("where {legend}.", legend=Listed(entries, "; ")), "legend")


def legend(meanings: Mapping[str, Content]) -> Paragraph:
    """Explain a formula's symbols, which are given by their names."""
    return where(Listed((symbol(name), meaning), "\u00a0— ") for name, meaning in meanings.items())


def without_empty_columns(
    columns: Sequence[Column], rows: Sequence[Subheading | Sequence[Content]], caption: Content
) -> Table:
    """Make a table in which None is a dash, and a column that holds nothing else is left out."""
    full = [row for row in rows if not isinstance(row, Subheading)]
    kept = [position for position in range(len(columns)) if any(row[position] is not None for row in full)]
    dashed = [row if isinstance(row, Subheading) else ["—" if cell is None else cell for cell in row] for row in rows]
    return Table(columns, dashed, caption).with_columns(kept)


class _Line:
    """One line of a text. Unlike a `Text`, it stays empty, and unprinted, in a language that has fewer lines."""

    def __init__(self, *wordings: str) -> None:
        self.wordings = dict(zip(LANGUAGES, wordings, strict=True))

    def in_language(self, language: str) -> str:
        return self.wordings[language]


def _lines(text: Text) -> list[_Line]:
    split = (filter(None, map(str.strip, text.in_language(language).splitlines())) for language in LANGUAGES)
    return [_Line(*wordings) for wordings in zip_longest(*split, fillvalue="")]
