"""A file as a tree of texts that know their place. YAML gives only the structure: it never guesses a type."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from io import BytesIO
from typing import Any, NoReturn, TypeVar

import yaml

from office.parsing.errors import Unreadable, quoted
from office.spreadsheets.formats.encodings import find_encoding
from office.spreadsheets.limits import MEGABYTE
from office.text import Message, Wording
from tariffs.product_files.faults import Faults, FaultyFile, FileFault

MAX_BYTES = 30 * MEGABYTE  # room for a table of 200 000 rows with four keys
_MAX_EVENTS = 2_000_000  # keys and values: each takes far more memory than its text
_MAX_DEPTH = 12
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_FORBIDDEN = yaml.reader.Reader.NON_PRINTABLE
_INDENT = re.compile(r"^[ \t\u00a0]*?[\t\u00a0]", re.MULTILINE)
_GLUED_VALUE = re.compile(r"[ -]*\w+:[^ ]")
_SEPARATOR = re.compile(r";|,\s|(?<![0-9]),")
_BARE_INTERVAL = re.compile(r":\s+\[[^\]]*\)")

_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True)
class Node:
    """A text, a list or keys of the file. Asked for the wrong shape, it notes the fault and answers as if empty."""

    content: "str | list[Node] | dict[str, Node]"
    line: int  # of its key, where it has one
    path: str
    faults: Faults
    text_line: int = 0  # where the text of a block begins

    def __bool__(self) -> bool:
        return bool(self.content.strip() if isinstance(self.content, str) else self.content)

    def refuse(self, why: Wording) -> None:
        self.faults.add(self.line, self.path, why)

    def read(self, reader: Callable[[str], _Value]) -> _Value | None:
        """Return what the reader makes of the value. None where it is left out or faulty."""
        if not isinstance(self.content, str):
            self.refuse(Message("one value is due here. If it begins with a bracket, put it in quotes."))
        elif self:
            try:
                return reader(self.content.strip())
            except Unreadable as error:
                self.refuse(error.message)
        return None

    def key(self, key: str) -> "Node":
        """Return the key that this node stands under, to be read as a value."""
        if not key:
            self.refuse(Message("a key must be one word."))
        return replace(self, content=key)

    def as_band(self) -> "Node":
        """Return it as one text, where YAML has taken the closed band `[0, 10]` for a list."""
        if isinstance(self.content, list) and len(self.content) == 2:
            low, high = (item.content for item in self.content)
            if isinstance(low, str) and isinstance(high, str):
                return replace(self, content=f"[{low}; {high}]")
        return self

    def child(self, key: str) -> "Node | None":
        """Look at what stands under a key, without noting any fault."""
        return self.content.get(key) if isinstance(self.content, dict) else None

    def items(self) -> list["Node"]:
        if self and not isinstance(self.content, list):
            self.refuse(Message("a list is due here: begin each item with a hyphen and a space."))
        return self.content if isinstance(self.content, list) else []

    def values(self) -> list["Node"]:
        """Return the items of a list, which may also be one value, or several with semicolons between them."""
        if not isinstance(self.content, str):
            return self.items()
        return [replace(self, content=part) for part in _SEPARATOR.split(self.content) if part.strip()]

    def entries(self) -> dict[str, "Node"]:
        if self and not isinstance(self.content, dict):
            self.refuse(Message("keys are due here, each on an indented line of its own as “key: value”."))
        return self.content if isinstance(self.content, dict) else {}

    def keys(self, known: Collection[str], required: Collection[str] = ()) -> dict[str, "Node"]:
        """Return a node for each known key: an empty one where the key is left out."""
        given = self.entries()
        misspelt = {self._refuse_key(key, node, known) for key, node in given.items() if key not in known}
        nodes = {key: given.get(key, replace(self, content="", path=_join(self.path, key))) for key in known}
        if given or not self:
            for key in required:
                if not nodes[key] and key not in misspelt:
                    nodes[key].refuse(Message("this key is required."))
        return nodes

    @staticmethod
    def _refuse_key(key: str, node: "Node", known: Collection[str]) -> str | None:
        meant = next(iter(get_close_matches(key[:100].lower(), known, n=1, cutoff=0.75)), None)
        if meant:
            node.refuse(Message("there is no such key. Did you mean {key}?", key=quoted(meant)))
        else:
            node.refuse(Message("there is no such key. Known here: {known}.", known=", ".join(known)))
        return meant


def read_outline(content: bytes | str) -> Node:
    """Read a file into its tree. Raises `FaultyFile` where even the structure cannot be read."""
    text = re.sub(r"\r+\n|\r", "\n", _decode(content)).lstrip("\ufeff")
    if sign := _FORBIDDEN.search(text):
        why = Message("the file holds the control character {code}. Remove it.", code=f"U+{ord(sign[0]):04X}")
        _stop(text.count("\n", 0, sign.start()) + 1, why)
    try:
        return _read_document(_limited(yaml.parse(text, _LOADER)))
    except yaml.MarkedYAMLError as error:
        _refuse_syntax(error, text.split("\n"))


def _decode(content: bytes | str) -> str:
    if len(content) > MAX_BYTES:
        _stop(0, Message("A product file has at most {limit} MB.", limit=MAX_BYTES // MEGABYTE))
    if isinstance(content, str):
        return content
    try:
        return content.decode(find_encoding(BytesIO(content)))
    except Unreadable:
        _stop(0, Message("The file is not text, or mixes encodings. Save the product file as text in UTF-8."))


def _limited(events: Iterator[Any]) -> Iterator[Any]:
    for count, event in enumerate(events):
        if count == _MAX_EVENTS:
            _stop(_line_of(event), Message("the file has more keys and values than a tariff may have."))
        yield event


def _read_document(events: Iterator[Any]) -> Node:
    starts = (next(events) for event in events if isinstance(event, yaml.DocumentStartEvent))
    first = next(starts, None)
    if first is None:
        _stop(0, Message("The file is empty."))
    root = _read_node(first, events, _line_of(first), "", Faults(), depth=0)
    for extra in starts:
        if getattr(extra, "value", None) != "":
            _stop(_line_of(extra), Message("a file holds one product, and a second one begins here."))
    return root


def _read_node(event: Any, events: Iterator[Any], line: int, path: str, faults: Faults, depth: int) -> Node:
    if depth > _MAX_DEPTH:
        _stop(line, Message("the keys and lists are nested too deeply."))
    if event.anchor or event.tag:
        # An alias can blow a small file up to any size, and a tag asks for a type.
        _stop(line, Message("YAML anchors, aliases and tags are not read. Quote a text that begins with &, * or !."))
    if isinstance(event, yaml.ScalarEvent):
        return Node(event.value, line, path, faults, _line_of(event) + (event.style in ("|", ">")))
    children = iter(lambda: _next_child(events), None)
    if isinstance(event, yaml.SequenceStartEvent):
        items = [
            _read_node(child, events, _line_of(child), _join(path, str(number)), faults, depth + 1)
            for number, child in enumerate(children, 1)
        ]
        return Node(items, line, path, faults)
    entries: dict[str, Node] = {}
    for key in children:
        key_line = _line_of(key)
        if not isinstance(key, yaml.ScalarEvent):
            _stop(key_line, Message("a key must be one word."))
        name = key.value.strip()
        value = next(events)
        node = _read_node(value, events, key_line, _join(path, name), faults, depth + 1)
        if event.flow_style and name.isdigit() and not node:
            node.refuse(Message("inside braces a comma parts the keys, so write decimals with a dot."))
        elif event.flow_style and not node and _touches(key, value):
            node.refuse(Message("inside braces a comma parts the keys, so quote a text or a formula that holds one."))
        elif entries.setdefault(name, node) is not node:
            node.refuse(Message("this key is already given in line {line}.", line=str(entries[name].line)))
    return Node(entries, line, path, faults)


def _touches(key: Any, value: Any) -> bool:
    """Tell whether not even a colon parts a key from its value, which is then empty."""
    return bool(key.end_mark.index == value.start_mark.index)


def _line_of(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _next_child(events: Iterator[Any]) -> Any:
    event = next(events)
    return None if isinstance(event, yaml.CollectionEndEvent) else event


def _join(path: str, key: str) -> str:
    shown = key if key.isprintable() and len(key) <= 50 else quoted(key).in_language("en")
    return f"{path}.{shown}" if path else shown


def _refuse_syntax(error: yaml.MarkedYAMLError, lines: list[str]) -> NoReturn:
    """Name the usual slips in plain words, since the parser's own are English and terse."""
    # An unclosed quote or bracket is noticed far below the line that opened it.
    opened = error.context_mark if re.search("flow|quoted|simple key", error.context or "") else None
    mark = opened or error.problem_mark
    number = min(mark.line + 1 if mark else 1, len(lines))
    line = lines[number - 1]
    if _INDENT.match(line):
        _stop(number, Message("indent with plain spaces, not with tabs or no-break spaces."))
    for glued in (number, number - 1):  # such a line reads as a text that runs on into the next
        if glued and _GLUED_VALUE.match(lines[glued - 1]):
            _stop(glued, Message("put a plain space after the colon."))
    if _BARE_INTERVAL.search(line):
        _stop(number, Message("put an interval that begins with a bracket in quotes: '[0, 100)'."))
    why = Message(
        "this cannot be read as YAML ({problem}). Check the indentation, the quotes and the brackets, "
        "and quote any text that holds a colon.",
        problem=error.problem,
    )
    _stop(number, why)


def _stop(line: int, why: Wording) -> NoReturn:
    raise FaultyFile([FileFault(line, "", why)]) from None
