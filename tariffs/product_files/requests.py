"""The request of a control example. Whether the tariff accepts it is seen when the example is run."""

from collections.abc import Callable, Mapping
from typing import Any

from office.parsing.dates import read_date, read_last_day
from office.parsing.money import read_money
from office.parsing.numbers import read_decimal, read_percent, read_whole
from office.text import Message, plain
from tariffs.product_files.outline import Node
from tariffs.product_files.values import read_currency_code, read_words, write_value

# In the order of writing, since PostgreSQL does not keep that of JSON keys.
_REQUEST = (
    "start",
    "end",
    "currency",
    "payment_plan",
    "lines",
    "objects",
    "inputs",
    "lists",
    "coefficients",
    "load",
)
_ITEM_KEYS = {
    "lines": ("risk", "sum_insured", "count", "name", "inputs", "coefficients"),
    "objects": ("name", "sum_insured", "count", "inputs", "coefficients", "covers"),
    "covers": ("risk", "sum_insured", "coefficients"),
}
_REQUIRED = ("start", "end", "risk", "covers")
_READERS: dict[str, Callable[[str], object]] = {
    "start": lambda text: read_date(text).isoformat(),
    "end": lambda text: read_last_day(text).isoformat(),
    "currency": read_currency_code,
    "sum_insured": lambda text: plain(read_money(text)),
    "count": read_whole,
    "load": lambda text: plain(read_percent(text)),
    "coefficients": lambda text: plain(read_decimal(text)),
}


def write_request(request: Mapping[str, Any], keys: tuple[str, ...] = _REQUEST) -> dict[str, Any]:
    """Write a request, or a line, an object or a cover of one."""
    written: dict[str, Any] = {}
    for key in keys:
        value = request.get(key, 1 if key == "count" else None)
        if key in _ITEM_KEYS:
            written[key] = [write_request(item, _ITEM_KEYS[key]) for item in value or ()]
        elif key == "lists":
            written[key] = {code: list(map(_write_by_code, members)) for code, members in sorted((value or {}).items())}
        elif key in ("inputs", "coefficients"):
            written[key] = _write_by_code(value)
        else:
            written[key] = write_value(value)
    return written


def _write_by_code(values: Mapping[str, Any] | None) -> dict[str, Any]:
    return {code: write_value(value) for code, value in sorted((values or {}).items())}


def read_request(node: Node) -> dict[str, Any]:
    """Read a request into what `QuoteRequest.as_data` would give."""
    # A request may be pasted from the API, with keys that have no bearing on its premium.
    request = _read_keys(node, _REQUEST, ignored=("product", "exchange_rate"))
    has_lines, has_objects = node.child("lines"), node.child("objects")
    if has_lines and has_objects:
        has_objects.refuse(Message("a request has `lines` or `objects`, not both."))
    elif isinstance(node.content, dict) and not (has_lines or has_objects):
        node.refuse(Message("a request needs `lines` or `objects`."))
    return {"inputs": {}, "coefficients": {}, "load": None, **request}


def _read_keys(node: Node, keys: tuple[str, ...], ignored: tuple[str, ...] = ()) -> dict[str, Any]:
    nodes = node.keys((*keys, *ignored), required=[key for key in keys if key in _REQUIRED])
    values: dict[str, Any] = {"count": 1} if "count" in keys else {}
    for key in keys:
        if nodes[key]:
            values[key] = _read_value(key, nodes[key])
    return values


def _read_value(key: str, node: Node) -> object:
    reader = _READERS.get(key, read_words)
    if key in _ITEM_KEYS:
        return [_read_keys(item, _ITEM_KEYS[key]) for item in node.items()]
    if key == "lists":
        lists = {}
        for code, members in _by_code(node).items():
            lists[code] = [_read_by_code(member, read_words) for member in members.items()]
        return lists
    return _read_by_code(node, reader) if key in ("inputs", "coefficients") else node.read(reader)


def _read_by_code(node: Node, reader: Callable[[str], object]) -> dict[str, object]:
    return {code: entry.read(reader) for code, entry in _by_code(node).items()}


def _by_code(node: Node) -> dict[str, Node]:
    return {entry.key(code).read(read_words) or "": entry for code, entry in node.entries().items() if entry}
