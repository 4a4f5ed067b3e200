"""A long list of lines is edited a page at a time: a browser cannot keep up with thousands of boxes."""

from dataclasses import dataclass

from office.parsing.choices import normalize
from office.text import Message
from underwriting.quotes.form.raw_data import RawLine, pack_rows

PAGE_SIZE = 20


@dataclass(frozen=True, slots=True)
class LinePage:
    rows: list[RawLine]
    at: int  # the position of a row that must be in view

    @property
    def shown(self) -> range:
        first = max(0, min(self.at, len(self.rows) - 1)) // PAGE_SIZE * PAGE_SIZE
        return range(first, min(first + PAGE_SIZE, len(self.rows)))

    @property
    def is_one_of_several(self) -> bool:
        return len(self.rows) > PAGE_SIZE

    @property
    def before(self) -> str:
        return pack_rows(self.rows[: self.shown.start])

    @property
    def after(self) -> str:
        return pack_rows(self.rows[self.shown.stop :])

    @property
    def caption(self) -> Message:
        shown = self.shown
        return Message("Lines {first}–{last} of {total}", first=shown.start + 1, last=shown.stop, total=len(self.rows))


def find_row(rows: list[RawLine], wanted: str, start: int) -> int | None:
    """The row with that number, or else the next one with that text in its name, going round past the end."""
    wanted = normalize(wanted)
    positions = [(start + step) % len(rows) for step in range(len(rows))]
    numbered = (at for at in positions if wanted == str(at + 1))
    return next(numbered, next((at for at in positions if wanted in normalize(rows[at].name)), None))
