"""A long list of objects is edited a page at a time: a browser cannot keep up with thousands of fields."""

from dataclasses import dataclass

from office.parsing.choices import match_key
from office.text import Message
from underwriting.quotes.form.posting import pack_objects
from underwriting.quotes.form.raw_data import RawFormData, RawObject
from underwriting.quotes.results import PAGE_SIZE, page_around, page_caption


@dataclass(frozen=True, slots=True)
class ObjectPage:
    raw: RawFormData

    @property
    def positions(self) -> range:
        return page_around(self.raw.in_view, len(self.raw.objects))

    @property
    def is_one_of_several(self) -> bool:
        return len(self.raw.objects) > PAGE_SIZE

    @property
    def packed_before(self) -> str:
        return pack_objects(self.raw.objects[: self.positions.start])

    @property
    def packed_after(self) -> str:
        return pack_objects(self.raw.objects[self.positions.stop :])

    @property
    def caption(self) -> Message:
        return page_caption(self.positions, len(self.raw.objects))


def find_object(rows: list[RawObject], wanted: str, start: int) -> int | None:
    """Find the object with that number, or else the next one with that text in its name, going round past the end."""
    wanted = match_key(wanted)
    for position in range(len(rows)):
        if wanted == str(position + 1):
            return position
    for step in range(len(rows)):
        position = (start + step) % len(rows)
        if wanted in match_key(rows[position].fields.get("name", "")):
            return position
    return None
