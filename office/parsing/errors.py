"""Why a value or a file cannot be read."""

from office.faults import Code
from office.text import Message, Wording

_SHOWN_CHARACTERS = 40


class Unreadable(ValueError):
    """A value or a file cannot be read. The message names the value and the cause, but not the field."""

    def __init__(self, message: Wording, code: Code = Code.INVALID) -> None:
        super().__init__(message)
        self.message = message
        self.code = code

    def __str__(self) -> str:
        return self.message.in_language("en")


def quoted(value: object) -> Message:
    """Quote a user's value for a message: on one line, shortened, in the reader's quotation marks."""
    try:
        text = str(value)
    except (ValueError, RecursionError):  # an integer of thousands of digits, or a list nested as deep
        text = "…"
    text = " ".join(text[: 5 * _SHOWN_CHARACTERS].split())
    if len(text) > _SHOWN_CHARACTERS:
        text = text[:_SHOWN_CHARACTERS] + "…"
    return Message("“{text}”", text="".join(sign if sign.isprintable() else "\ufffd" for sign in text))
