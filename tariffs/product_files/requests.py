"""The request of a control example. Whether the tariff accepts it is seen when the example is run."""

from collections.abc import Callable, Mapping
from typing import Any

from office.parsing.dates import read_date
from office.parsing.numbers import read_decimal, read_money, read_percent, read_whole
from office.text import plain
from tariffs.product_files.keys import read_words, write_value
from tariffs.product_files.outline import Node

_KEYS = ("start", "end", "lines", "inputs", "coefficients", "load")
_LINE_KEYS = ("risk", "sum_insured", "count", "name")


def write_request(request: Mapping[str, Any]) -> dict[str, Any]:
    """In an order of its own, since PostgreSQL does not keep that of JSON keys."""
    written: dict[str, Any] = {key: write_value(request.get(key)) for key in _KEYS}
    written["lines"] = [
        {key: write_value(({"count": 1} | line).get(key)) for key in _LINE_KEYS} for line in request.get("lines") or ()
    ]
    for key in ("inputs", "coefficients"):
        written[key] = {code: write_value(value) for code, value in sorted((request.get(key) or {}).items())}
    return written


def read_request(node: Node) -> dict[str, Any]:
    """As `QuoteRequest.as_data` spells it."""
    nodes = node.keys(_KEYS, required=("start", "end", "lines"))
    return {
        "start": nodes["start"].read(lambda text: read_date(text).isoformat()),
        "end": nodes["end"].read(lambda text: read_date(text).isoformat()),
        "lines": [_read_line(line) for line in nodes["lines"].items()],
        "inputs": _read_by_code(nodes["inputs"], read_words),
        "coefficients": _read_by_code(nodes["coefficients"], lambda text: plain(read_decimal(text))),
        "load": nodes["load"].read(lambda text: plain(read_percent(text))),
    }


def _read_line(node: Node) -> dict[str, Any]:
    nodes = node.keys(_LINE_KEYS, required=("risk", "sum_insured"))
    count, name = nodes["count"].read(read_whole), nodes["name"].read(read_words)
    line = {
        "risk": nodes["risk"].read(read_words),
        "sum_insured": nodes["sum_insured"].read(lambda text: plain(read_money(text))),
        "count": 1 if count is None else count,
    }
    return {**line, "name": name} if name else line


def _read_by_code(node: Node, reader: Callable[[str], str]) -> dict[str, str | None]:
    return {
        entry.key(code).read(read_words) or "": entry.read(reader) for code, entry in node.entries().items() if entry
    }
