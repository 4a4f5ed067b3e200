"""A block's content as runs of plain text, each with its look. The look never travels inside the text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Flag, auto
from string import Formatter

from office.printing.blocks import Aside, Content, Strong
from office.printing.notation import Symbol
from office.text import Listed, Message, in_language

# XML cannot hold most of these, and the rest would reverse the figures that follow them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0d-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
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
    look: RunStyle = RunStyle.PLAIN

    def in_language(self, language: str) -> str:
        return self.text


PAGE_OF_PAGES = Message("page {page} of {pages}", page=TextRun("", RunStyle.PAGE), pages=TextRun("", RunStyle.PAGES))


def runs(content: Content, language: str, look: RunStyle = RunStyle.PLAIN) -> Iterator[TextRun]:
    match content:
        case TextRun():
            yield content
        case Strong(inner):
            yield from runs(inner, language, look | RunStyle.STRONG)
        case Aside(inner):
            yield from runs(inner, language, look | RunStyle.ASIDE)
        case Symbol(letter, index):
            yield from runs(letter, language, look | RunStyle.LETTER)
            yield from runs(index, language, look | RunStyle.INDEX)
        case Listed() | Message():
            yield from _joined(_parts(content, language), language, look)
        case _:
            if content is not None and (text := in_language(content, language)):
                yield TextRun(_UNPRINTABLE.sub("", text.translate(_SPACES)), look)


def plain_text(content: Content, language: str) -> str:
    return "".join(run.text for run in runs(content, language))


def _joined(parts: list[Content], language: str, look: RunStyle) -> Iterator[TextRun]:
    """A sentence that ends in an abbreviation or an initial gets no second full stop."""
    last = ""
    for part in parts:
        ends_sentence = isinstance(part, str) and part[:2] in (".", ". ")
        for run in runs(str(part)[1:] if ends_sentence and last.endswith(".") else part, language, look):
            last = run.text
            yield run


def _parts(content: Listed | Message, language: str) -> list[Content]:
    if isinstance(content, Listed):
        return [part for item in content.items for part in (content.separator, item)][1:]
    translated = Message(content.template, **{name: f"{{{name}}}" for name in content.values}).in_language(language)
    pieces = Formatter().parse(translated)
    return [part for text, name, *_ in pieces for part in (text, content.values[name] if name else None)]
