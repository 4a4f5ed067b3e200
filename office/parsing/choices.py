"""One of a list of choices, by its code or its label, however it is spelled."""

import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal

from office.faults import Code
from office.parsing.cells import decimal_of_float, refuse_broken
from office.parsing.errors import Unreadable, quoted
from office.text import Listed, Message

_LISTED_CHOICES = 12
_YES_OR_NO = {
    **dict.fromkeys(("yes", "да", "true", "истина", "1"), "yes"),
    **dict.fromkeys(("no", "нет", "false", "ложь", "0"), "no"),
}
_LOOKALIKES = str.maketrans({"ё": "е", "–": "-", "—": "-", "\ufeff": None, "\u200b": None, "\u00ad": None})


def normalize(text: str) -> str:
    """The form in which spellings are compared: no case, no ё, one kind of dash, no stray spaces."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().translate(_LOOKALIKES).split())


def read_choice(value: object, spellings: Mapping[str, str], shown: Sequence[object] = ()) -> str:
    """`spellings` maps each folded code and label to the code. `да`, `TRUE` and `1` all mean `yes`.

    A refusal lists the choices as `shown`, or else by their codes.
    """
    if isinstance(value, str) and value in spellings:
        return spellings[value]
    refuse_broken(value)
    if isinstance(value, float):
        value = decimal_of_float(value)
    if not isinstance(value, str | int | Decimal) or (isinstance(value, int) and value.bit_length() > 128):
        raise Unreadable(Message("{value} is not text.", value=quoted(value)))
    folded = normalize(str(value))
    if folded in spellings:
        return spellings[folded]
    codes = list(dict.fromkeys(spellings.values()))
    if _YES_OR_NO.get(folded) in codes:
        return _YES_OR_NO[folded]
    names = shown or codes
    choices = Listed(names if len(names) <= _LISTED_CHOICES else [*names[:_LISTED_CHOICES], "…"])
    raise Unreadable(
        Message("{value} is not one of the choices: {choices}.", value=quoted(value), choices=choices),
        Code.UNKNOWN,
    )
