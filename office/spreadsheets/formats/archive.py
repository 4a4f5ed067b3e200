"""The zipped XML of xlsx and ods, read as a stream so that memory does not grow with the file."""

import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO
from zipfile import BadZipFile, ZipFile

from lxml import etree

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import damaged, encrypted

Element = Any  # lxml has no types

BLOCK = 64 * 1024
LARGEST_ELEMENT = 4 * limits.MEGABYTE
_MAX_PARTS = 20_000
_UNPACKING_ERRORS = (BadZipFile, zlib.error, EOFError, OSError, NotImplementedError)
_PARSING_ERRORS = (etree.LxmlError, ValueError, LookupError, ArithmeticError, struct.error)


@contextmanager
def refusing_damage() -> Iterator[None]:
    """Turn any failure of unpacking or parsing into one refusal: to the user, the workbook is damaged."""
    try:
        yield
    except Unreadable:
        raise
    except (*_UNPACKING_ERRORS, *_PARSING_ERRORS) as error:
        raise damaged() from error


class Archive:
    """A zip file whose parts are found in any letter case.

    1C writes `SharedStrings.xml` and refers to `sharedStrings.xml`.
    """

    def __init__(self, file: BinaryIO) -> None:
        _check_directory(file)
        self.zip = ZipFile(file)
        self.parts = {part.filename.lower().replace("\\", "/"): part for part in self.zip.infolist()}
        if any(part.flag_bits & 1 for part in self.parts.values()):
            raise encrypted()
        # ZipFile never unpacks more than a part declares, so the declared sizes can be trusted.
        if sum(part.file_size for part in self.parts.values()) > limits.MAX_UNPACKED_SIZE:
            raise limits.too_large_unpacked(limits.MAX_UNPACKED_SIZE)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.parts

    def size(self, name: str) -> int:
        return self.parts[name.lower()].file_size

    def blocks(self, name: str) -> Iterator[bytes]:
        with refusing_damage(), self.zip.open(self.parts[name.lower()]) as part:
            while block := part.read(BLOCK):
                yield block

    def elements(self, name: str, *tags: str, skipping: tuple[str, ...] = ()) -> Iterator[Element]:
        """Yield a part's elements, as `ElementStream` does."""
        return ElementStream(*tags, skipping=skipping).read(self.blocks(name))


class ElementStream:
    """Gives the elements with these names, in any namespace. Each is emptied once the next is asked for.

    `skipping` names elements that are of no use but may come in great numbers.
    """

    def __init__(self, *tags: str, skipping: tuple[str, ...] = (), encoding: str | None = None) -> None:
        self.skipping = skipping
        names = [f"{{*}}{tag}" for tag in tags + skipping]
        self.parser = etree.XMLPullParser(tag=names, resolve_entities=False, encoding=encoding)
        self.waiting = 0  # bytes since the last element

    def read(self, blocks: Iterable[bytes]) -> Iterator[Element]:
        with refusing_damage():
            for block in blocks:
                yield from self.feed(block)
            self.close()

    def feed(self, block: bytes) -> Iterator[Element]:
        self.parser.feed(block)
        self.waiting += len(block)
        for _, element in self.parser.read_events():
            self.waiting = 0
            if not self.skipping or local_name(element) not in self.skipping:
                yield element
            _release(element)
        if self.waiting > LARGEST_ELEMENT:
            raise limits.too_large_element(LARGEST_ELEMENT)

    def close(self) -> None:
        self.parser.close()


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _release(element: Element) -> None:
    element.clear()
    parent = element.getparent()
    while parent is not None and element.getprevious() is not None:
        del parent[0]


def _check_directory(file: BinaryIO) -> None:
    """Refuse an archive of too many parts before ZipFile loads their list, which could fill the memory."""
    file.seek(0)
    parts = 0
    while block := file.read(BLOCK):
        parts += block.count(b"PK\x01\x02")
    if parts > _MAX_PARTS:
        raise damaged()
