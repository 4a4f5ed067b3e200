"""Free text, such as a name or a reason."""

import re

from office.faults import Code
from office.parsing.cells import Cell, cell_text, is_placeholder, refuse_broken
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


def read_cell_text(cell: Cell, limit: int) -> str:
    """Read any cell as one line of text, such as a name or a contract's number. A dash is empty."""
    refuse_broken(cell)
    return "" if is_placeholder(cell) else read_text(cell_text(cell), limit)


def replace_unprintable(text: str) -> str:
    """Put the replacement character in place of each one that `read_text` would refuse."""
    return _UNPRINTABLE.sub("\ufffd", text)
