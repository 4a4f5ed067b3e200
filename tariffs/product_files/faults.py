"""What is wrong with a product file, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

from office.text import Message, Wording

MAX_FAULTS = 500


@dataclass(frozen=True, slots=True)
class FileFault:
    """`path` leads through the keys, as `risks.fire.perils.1.probability`. Line 0 is the file as a whole."""

    line: int
    path: str
    message: Wording

    def in_language(self, language: str) -> str:
        if not self.line:
            return self.message.in_language(language)
        place = ", ".join(filter(None, (str(self.line), self.path)))
        return Message("Line {place}: {why}", place=place, why=self.message).in_language(language)


class FaultyFile(Exception):
    """Carries every fault, in the order of the file."""

    def __init__(self, faults: Iterable[FileFault]) -> None:
        self.faults = tuple(sorted(faults, key=lambda fault: fault.line))
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(fault.in_language("en") for fault in self.faults)


class Faults(list[FileFault]):
    """The faults met so far."""

    def add(self, line: int, path: str, why: Wording) -> None:
        self.append(FileFault(line, path, why))
        if len(self) == MAX_FAULTS:
            raise FaultyFile([*self, FileFault(0, "", Message("Reading stopped at {count} faults.", count=len(self)))])
