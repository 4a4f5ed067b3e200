"""The zipped XML of xlsx and ods, read as a stream so that memory does not grow with the file."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO
from zipfile import BadZipFile, ZipFile

from lxml import etree

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import damaged, encrypted

Element = Any  # lxml has no types

_BLOCK = 64 * 1024
_LARGEST_ELEMENT = 4 * limits.MEGABYTE
_MAX_PARTS = 20_000
_UNPACKING_ERRORS = (BadZipFile, zlib.error, EOFError, OSError, NotImplementedError)
_PARSING_ERRORS = (etree.LxmlError, ValueError, LookupError, OverflowError)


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
            while block := part.read(_BLOCK):
                yield block

    def elements(self, name: str, *tags: str, skipping: tuple[str, ...] = ()) -> Iterator[Element]:
        """Yield the elements with these names, in any namespace. Each is emptied once the next is asked for.

        `skipping` names elements that are of no use but may come in great numbers.
        """
        parser = etree.XMLPullParser(tag=[f"{{*}}{tag}" for tag in tags + skipping], resolve_entities=False)
        waiting = 0
        with refusing_damage():
            for block in self.blocks(name):
                parser.feed(block)
                waiting += len(block)
                for _, element in parser.read_events():
                    waiting = 0
                    if not skipping or local_name(element) in tags:
                        yield element
                    _release(element)
                if waiting > _LARGEST_ELEMENT:
                    raise limits.too_large_element(_LARGEST_ELEMENT)
            parser.close()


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
    while block := file.read(_BLOCK):
        parts += block.count(b"PK\x01\x02")
    if parts > _MAX_PARTS:
        raise damaged()
