"""A block's content as runs of plain text, each with its style. The style never travels inside the text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Flag, auto
from string import Formatter

from office.printing.blocks import Aside, Content, Strong
from office.printing.notation import Symbol
from office.text import Listed, Message, in_language

# XML cannot hold most of these, and the rest would reverse the figures that follow them.
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0d-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SPACES = str.maketrans("\t\x0b\x0c\u2028\u2029", " \n\n\n\n")


class RunStyle(Flag):
    PLAIN = 0
    STRONG = auto()
    ASIDE = auto()
    LETTER = auto()
    INDEX = auto()
    PAGE = auto()
    PAGES = auto()


@dataclass(frozen=True, slots=True)
class TextRun:
    text: str
    style: RunStyle = RunStyle.PLAIN

    def in_language(self, language: str) -> str:
        return self.text


PAGE_OF_PAGES = Message("page {page} of {pages}", page=TextRun("", RunStyle.PAGE), pages=TextRun("", RunStyle.PAGES))


def runs(content: Content, language: str, style: RunStyle = RunStyle.PLAIN) -> Iterator[TextRun]:
    """Split content into runs of text that have one style each."""
    match content:
        case TextRun():
            yield content
        case Strong(inner):
            yield from runs(inner, language, style | RunStyle.STRONG)
        case Aside(inner):
            yield from runs(inner, language, style | RunStyle.ASIDE)
        case Symbol(letter, index):
            yield from runs(letter, language, style | RunStyle.LETTER)
            yield from runs(index, language, style | RunStyle.INDEX)
        case Listed() | Message():
            yield from _joined(_parts(content, language), language, style)
        case _:
            text = "" if content is None else in_language(content, language)
            if text:
                yield TextRun(_CONTROL_CHARACTERS.sub("", text.translate(_SPACES).replace("№ ", "№\u00a0")), style)


def plain_text(content: Content, language: str) -> str:
    return "".join(run.text for run in runs(content, language))


def _joined(parts: list[Content], language: str, style: RunStyle) -> Iterator[TextRun]:
    """Yield the runs of each part. A sentence that ends in an abbreviation or an initial gets no second full stop."""
    last_text = ""
    for part in parts:
        shown = part
        if isinstance(part, str) and part[:2] in (".", ". ") and last_text.endswith("."):
            shown = part[1:]
        for run in runs(shown, language, style):
            last_text = run.text
            yield run


def _parts(content: Listed | Message, language: str) -> list[Content]:
    """Split a list into its items and separators, or a message into its translated words and its values."""
    parts: list[Content] = []
    if isinstance(content, Listed):
        for item in content.items:
            parts += [content.separator, item]
        return parts[1:]
    for words, name, _, _ in Formatter().parse(content.translated_template(language)):
        parts.append(words)
        if name:
            parts.append(content.values[name])
    return parts
