"""What xlsx and xlsb share: how their parts refer to each other, their shared texts and their built-in formats."""

import posixpath
from array import array
from collections.abc import Iterable
from itertools import islice

from office.spreadsheets import limits
from office.spreadsheets.formats.archive import Archive
from office.spreadsheets.formats.styles import DATE, PERCENT, Style

Links = dict[str, tuple[str, str]]  # by a link's id, the kind and the place of the part that it leads to

MAX_STYLES = 70_000  # Excel itself stops at 65 490
# Formats that a workbook uses by number, without spelling them out (ECMA-376, part 1, 18.8.30).
BUILT_IN_STYLES: dict[int, Style] = dict.fromkeys((9, 10), PERCENT) | dict.fromkeys(
    (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)), DATE
)


def workbook_part(archive: Archive) -> str:
    return part_of_kind(links_of(archive, ""), "officeDocument") or "xl/workbook.xml"


def links_of(archive: Archive, part: str) -> Links:
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    if listing not in archive:
        return {}
    links = {}
    for link in islice(archive.elements(listing, "Relationship"), 10 * limits.MAX_SHEETS):
        place = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        links[link.get("Id", "")] = (posixpath.basename(link.get("Type", "")), place)
    return links


def part_of_kind(links: Links, wanted: str) -> str:
    return next((part for kind, part in links.values() if kind == wanted), "")


def shared_texts_part(archive: Archive, links: Links) -> str:
    """Return the place of the shared texts, which is empty where there are none."""
    part = part_of_kind(links, "sharedStrings")
    if part not in archive:
        return ""
    if archive.size(part) > limits.MAX_SHARED_TEXT_SIZE:
        raise limits.too_large_unpacked(limits.MAX_SHARED_TEXT_SIZE)
    return part


class SharedTexts:
    """The texts that cells refer to by number. They lie end to end, since millions of strings would fill the memory."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._bytes = bytearray()
        self._ends = array("I", [0])
        for text in texts:
            self._bytes += text.encode(errors="replace")
            self._ends.append(len(self._bytes))

    def __getitem__(self, number: int) -> str:
        if number < 0:
            raise IndexError(number)
        return self._bytes[self._ends[number] : self._ends[number + 1]].decode()
