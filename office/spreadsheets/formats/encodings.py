"""The encoding of a text file: what it marks, or else strict UTF-8, or else the Cyrillic one that makes words of it."""

import codecs
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from typing import BinaryIO

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import not_a_table
from office.text import Message

CYRILLIC_ENCODINGS = {"cp1251": "Windows-1251", "cp866": "DOS (cp866)", "koi8-r": "KOI8-R"}

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_BYTES_PER_ZERO = 100  # at most, in UTF-16: each digit, space and separator has one; fewer zeros are damage
_RUSSIAN_WORD_IN_UTF8 = re.compile(rb"(?:\xd0[\x90-\xbf]|\xd1[\x80-\x8f]){4}")
_EIGHT_BIT_WORD = re.compile(rb"[\x80-\xff]{1,40}")
_SAMPLED_WORDS = 2_000
# Points for a sign, by how common it is in Russian. Any other sign of the upper half costs points.
_POINTS = {**dict.fromkeys("оеаинтсрвл", 2), **dict.fromkeys("кмдпуяыьгзб", 1), **dict.fromkeys("чйхжшюцщэфъё", -1)}
_POINTS |= dict.fromkeys("«»№–—“”„’…°\u00a0", 0)
_STRANGE_SIGN, _STRANGE_LETTERS = -5, -6
_UNLIKE_RUSSIAN = re.compile(
    r"[а-я][А-Я]|(?i:\b[ыьъ]|[аеиоуыэюя][ыьъ]|([бвгджзклмнпрстфхцчшщ])\1\1|[бвгджзклмнпрфхцчшщ]{3})"
)
_HEAD_START = 8  # of Windows-1251, which nearly all such files are in


def find_encoding(file: BinaryIO) -> str:
    file.seek(0)
    start = file.read(limits.MEGABYTE)
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if start.startswith(mark)), None)
    zeros = start.count(0)
    if marked:
        encoding = marked
    elif zeros * _BYTES_PER_ZERO > len(start):
        encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    elif decodes(file, "utf-8"):
        return "utf-8"
    else:
        is_mixed = not start.isascii() and _RUSSIAN_WORD_IN_UTF8.search(start)
        encoding = "utf-8" if is_mixed else _likeliest_cyrillic(file)
    if decodes(file, encoding):
        return encoding
    if not marked and zeros > 1 + start.count(b"\n"):
        raise not_a_table()
    raise Unreadable(Message("The file is damaged or mixes encodings. Save it again as CSV in UTF-8 or Windows-1251."))


def blocks_of(file: BinaryIO, size: int = limits.MEGABYTE) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, size), b"")


def decodes(file: BinaryIO, encoding: str) -> bool:
    try:
        return not any("\0" in text for text in codecs.iterdecode(blocks_of(file), encoding))
    except UnicodeError:
        return False


def _likeliest_cyrillic(file: BinaryIO) -> str:
    found = chain.from_iterable(map(_EIGHT_BIT_WORD.findall, blocks_of(file)))
    sample = b" ".join(islice(found, _SAMPLED_WORDS))
    points = {encoding: _points_for(sample.decode(encoding, errors="replace")) for encoding in CYRILLIC_ENCODINGS}
    points["cp1251"] += _HEAD_START
    return max(points, key=points.__getitem__)


def _points_for(text: str) -> int:
    points = sum(_POINTS.get(sign, _STRANGE_SIGN) for sign in text.lower() if sign != " ")
    return points + _STRANGE_LETTERS * len(_UNLIKE_RUSSIAN.findall(text))
