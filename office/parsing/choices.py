"""One of a list of choices, by its code or its label, however it is spelled."""

import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from itertools import islice

from office.faults import Code
from office.parsing.cells import decimal_of_float, refuse_broken
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.text import LANGUAGES, Listed, Message, Wording

_LISTED_CHOICES = 12
_SAME_SIGNS = str.maketrans({"ё": "е", "–": "-", "—": "-", "\ufeff": None, "\u200b": None, "\u00ad": None})
_TO_CYRILLIC = str.maketrans("abcehkmoptxyë", "авсенкмортхуе")
_YES_OR_NO = {
    **dict.fromkeys("yes да true истина 1".translate(_TO_CYRILLIC).split(), "yes"),
    **dict.fromkeys("no нет false ложь 0".translate(_TO_CYRILLIC).split(), "no"),
}


def normalize(text: str) -> str:
    """Put text into the form in which spellings are compared: no case, no ё, one kind of dash, no stray spaces."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().translate(_SAME_SIGNS).split())


def in_one_alphabet(normalized: str) -> str:
    """Replace each Latin letter that looks like a Cyrillic one, in either case, by that letter."""
    return normalized.translate(_TO_CYRILLIC)


def match_key(text: str) -> str:
    """Normalize a text so that it also matches one typed with look-alike letters of the other alphabet."""
    return in_one_alphabet(normalize(text))


def searchable(text: str) -> str:
    """Write a text to be sorted by its start, and searched for a `match_key`."""
    normalized = normalize(text)
    key = in_one_alphabet(normalized)
    return normalized if key == normalized else f"{normalized} {key}"


class ChoiceReader:
    """Reads one of the choices, by its code or by its label in either language.

    It costs nothing to make: the labels are indexed only when a value first turns out not to be a code.
    """

    def __init__(self, labels: Mapping[str, Wording]) -> None:
        self.labels = labels

    def __call__(self, value: object, conventions: Conventions = UNSETTLED) -> str:
        if isinstance(value, str) and value in self.labels:
            return value
        return read_choice(value, self.spellings, self._shown)

    def text_for(self, code: str, language: str) -> str:
        """Write a choice so that it is read back: as its label, or as its code where the label would not be."""
        label = self.labels[code].in_language(language)
        return label if self.spellings.get(normalize(label)) == code else code

    @cached_property
    def spellings(self) -> dict[str, str]:
        return spellings_of(self.labels)

    @cached_property
    def _shown(self) -> list[Message]:
        first = islice(self.labels.items(), _LISTED_CHOICES + 1)
        return [Message("“{label}” ({code})", label=label, code=code) for code, label in first]


def spellings_of(labels: Mapping[str, Wording]) -> dict[str, str]:
    """Map each code, and each normalized label, to the code. A label that two codes share names neither.

    Each is there in one alphabet too, unless that would make it look like another choice.
    """
    spellings: dict[str, str] = {}
    shared = set()
    for code, label in labels.items():
        for text in {label.in_language(language) for language in LANGUAGES}:
            spelling = normalize(text)
            if spellings.setdefault(spelling, code) != code:
                shared.add(spelling)
    for spelling in shared:
        del spellings[spelling]
    for code in labels:
        spellings[code.lower()] = code
    for code in labels:
        spellings[code] = code
    lookalikes: dict[str, set[str]] = {}
    for spelling, code in spellings.items():
        lookalikes.setdefault(in_one_alphabet(spelling.lower()), set()).add(code)
    for spelling, codes in lookalikes.items():
        if len(codes) == 1 and spelling not in shared:
            spellings.setdefault(spelling, *codes)
    return spellings


def read_choice(value: object, spellings: Mapping[str, str], shown: Iterable[object] = ()) -> str:
    """Read a choice's code. `spellings` is as `spellings_of` makes it. `да`, `TRUE` and `1` all mean `yes`.

    A refusal lists the first few choices, as `shown` or else by their codes.
    """
    if isinstance(value, str) and value in spellings:
        return spellings[value]
    refuse_broken(value)
    if isinstance(value, float):
        value = decimal_of_float(value)
    if not isinstance(value, str | int | Decimal) or (isinstance(value, int) and value.bit_length() > 128):
        raise Unreadable(Message("{value} is not text.", value=quoted(value)))
    spelling = normalize(str(value))
    if spelling in spellings:
        return spellings[spelling]
    spelling = in_one_alphabet(spelling)
    if spelling in spellings:
        return spellings[spelling]
    yes_or_no = _YES_OR_NO.get(spelling)
    if yes_or_no and spellings.get(yes_or_no) == yes_or_no:
        return yes_or_no
    choices = _first_few(shown or spellings.values())
    raise Unreadable(
        Message("{value} is not one of the choices: {choices}.", value=quoted(value), choices=choices),
        Code.UNKNOWN,
    )


def _first_few(names: Iterable[object]) -> Listed:
    """List the first different names, with an ellipsis if there are more."""
    listed: list[object] = []
    for name in names:
        if name in listed:
            continue
        if len(listed) == _LISTED_CHOICES:
            return Listed([*listed, "…"])
        listed.append(name)
    return Listed(listed)
