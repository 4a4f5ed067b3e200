"""Free text, such as a name or a reason."""

import re

from office.faults import Code
from office.parsing.errors import Unreadable, quoted
from office.text import Message

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def read_text(value: object, limit: int) -> str:
    """Read text of at most `limit` characters, refusing what a database or a document cannot hold."""
    if not isinstance(value, str):
        raise Unreadable(Message("{value} is not text.", value=quoted(value)))
    text = value.strip().replace("\r\n", "\n")
    if len(text) > limit:
        why = Message("the text has {length} characters, and the limit is {limit}.", length=len(text), limit=limit)
        raise Unreadable(why, Code.OUT_OF_RANGE)
    if _UNPRINTABLE.search(text):
        raise Unreadable(Message("{value} holds a character that cannot be printed.", value=quoted(value)))
    return text


def replace_unprintable(text: str) -> str:
    """Put the replacement character in place of each one that `read_text` would refuse."""
    return _UNPRINTABLE.sub("\ufffd", text)
