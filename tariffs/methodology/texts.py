"""A methodologist's texts as blocks. The two languages may have different numbers of lines."""

from itertools import zip_longest

from office.printing.blocks import Block, Bullets, Paragraph
from office.text import LANGUAGES, Text

BLANK = "_" * 10


def paragraphs(text: Text) -> list[Block]:
    return [Paragraph(line) for line in _lines(text)]


def bullets(text: Text) -> Bullets:
    """An empty text gives a line to be filled by hand."""
    return Bullets(_lines(text) or [BLANK * 6])


class _Line:
    """Unlike a `Text`, it stays empty in a language that has run out of lines, and is then not printed."""

    def __init__(self, *wordings: str) -> None:
        self.wordings = dict(zip(LANGUAGES, wordings, strict=True))

    def in_language(self, language: str) -> str:
        return self.wordings[language]


def _lines(text: Text) -> list[_Line]:
    split = (filter(None, map(str.strip, text.in_language(language).splitlines())) for language in LANGUAGES)
    return [_Line(*wordings) for wordings in zip_longest(*split, fillvalue="")]
