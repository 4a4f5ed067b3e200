"""A quote request as the form, the API or a row of a file gives it: untyped, and perhaps faulty."""

import re
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeVar

from office.faults import Code, Fault
from office.parsing.cells import is_blank
from office.parsing.choices import normalize, read_choice
from office.parsing.conventions import API, Conventions
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable, quoted
from office.parsing.numbers import read_decimal, read_money, read_percent, read_quantity, read_whole
from office.text import LANGUAGES, Message, Text, Wording
from tariffs.rating.inputs import Fact, Input, InputType
from tariffs.rating.limits import MAX_LINES
from tariffs.rating.request import UNREAD_DATE, Line, QuoteRequest
from tariffs.rating.review import labelled_fault, too_many_lines
from tariffs.rating.tariff import Tariff

REQUEST_KEYS = frozenset({"product", "start", "end", "lines", "inputs", "coefficients", "load"})
LINE_KEYS = frozenset({"risk", "sum_insured", "count", "name"})
MAX_NAME_LENGTH = 300

_Value = TypeVar("_Value")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def read_request(
    tariff: Tariff, data: Mapping[str, Any], conventions: Conventions = API, other_keys: Collection[str] = ()
) -> QuoteRequest:
    """Never raises: what cannot be read is noted in the request's `unread`, and `price()` refuses it."""
    reader = FieldReader(tariff, conventions)
    reader.refuse_unknown("", data, REQUEST_KEYS.union(other_keys))
    return QuoteRequest(
        start=reader.read("start", data.get("start"), read_date, required=True) or UNREAD_DATE,
        end=reader.read("end", data.get("end"), read_date, required=True) or UNREAD_DATE,
        lines=_read_lines(reader, tariff, data.get("lines")),
        inputs=_read_inputs(reader, tariff, reader.mapping("inputs", data.get("inputs"))),
        coefficients=_read_coefficients(reader, tariff, reader.mapping("coefficients", data.get("coefficients"))),
        load=reader.read("load", data.get("load"), read_percent),
        unread=reader.faults,
    )


class FieldReader:
    """Reads one field after another, and gathers the faults."""

    def __init__(self, tariff: Tariff | None, conventions: Conventions = API) -> None:
        self.tariff = tariff
        self.conventions = conventions
        self.faults: list[Fault] = []

    def refuse(self, field: str, code: Code, why: Wording) -> None:
        self.faults.append(labelled_fault(self.tariff, field, code, why))

    def read(
        self, field: str, value: object, reader: Callable[[Any, Conventions], _Value], required: bool = False
    ) -> _Value | None:
        if is_blank(value):
            if required:
                self.refuse(field, Code.REQUIRED, Message("fill this in."))
            return None
        try:
            return reader(value, self.conventions)
        except Unreadable as error:
            self.refuse(field, error.code, error.message)
            return None

    def text(self, field: str, value: object, limit: int = MAX_NAME_LENGTH, required: bool = False) -> str:
        return self.read(field, value, lambda typed, _: read_text(typed, limit), required) or ""

    def mapping(self, field: str, value: object) -> Mapping[str, Any]:
        if value is not None and not isinstance(value, Mapping):
            self.refuse(field, Code.INVALID, Message("{value} is not an object with keys.", value=quoted(value)))
        return value if isinstance(value, Mapping) else {}

    def refuse_unknown(self, prefix: str, data: Mapping[str, Any], known: Collection[str]) -> None:
        for key in data:
            if key not in known:
                why = Message(
                    "There is no {key} here. Known: {known}.", key=quoted(key), known=", ".join(sorted(known)) or "—"
                )
                self.faults.append(Fault(prefix + _UNPRINTABLE.sub("\ufffd", key), Code.UNKNOWN, why))


def read_text(value: object, limit: int) -> str:
    """Somebody's words, as long as a database and a document can hold them."""
    if not isinstance(value, str):
        raise Unreadable(Message("{value} is not text.", value=quoted(value)))
    text = value.strip().replace("\r\n", "\n")
    if len(text) > limit:
        why = Message("the text has {length} characters, and the limit is {limit}.", length=len(text), limit=limit)
        raise Unreadable(why, Code.OUT_OF_RANGE)
    if _UNPRINTABLE.search(text):
        raise Unreadable(Message("{value} holds a character that cannot be printed.", value=quoted(value)))
    return text


def spellings_of(labels: Mapping[str, Text]) -> dict[str, str]:
    """Each code by itself and by its label in either language. A label that two codes share names neither."""
    named: dict[str, set[str]] = {}
    for code, label in labels.items():
        for language in LANGUAGES:
            named.setdefault(normalize(label.in_language(language)), set()).add(code)
    by_label = {spelling: codes.pop() for spelling, codes in named.items() if len(codes) == 1}
    return {code: code for code in labels} | {key: code for key, code in by_label.items() if key not in labels}


def _choice_reader(labels: Mapping[str, Text]) -> Callable[[object, Conventions], str]:
    spellings = spellings_of(labels)
    shown = [Message("“{label}” ({code})", label=label, code=code) for code, label in labels.items()]
    return lambda value, _: read_choice(value, spellings, shown)


def fact_reader(spec: Input) -> Callable[[object, Conventions], Fact]:
    if spec.type is InputType.CHOICE:
        return _choice_reader(spec.choices)
    if spec.type is InputType.WHOLE:
        return read_whole
    return read_percent if spec.is_percent else read_quantity


@lru_cache(maxsize=64)
def risk_reader(tariff: Tariff) -> Callable[[object, Conventions], str]:
    return _choice_reader({code: risk.name for code, risk in tariff.risks.items()})


@lru_cache(maxsize=64)
def _fact_readers(tariff: Tariff) -> dict[str, Callable[[object, Conventions], Fact]]:
    return {code: fact_reader(spec) for code, spec in tariff.inputs.items()}


def _read_lines(reader: FieldReader, tariff: Tariff, lines: object) -> list[Line]:
    if lines is None:
        return []
    if not isinstance(lines, list):
        reader.refuse("lines", Code.INVALID, Message("{value} is not a list.", value=quoted(lines)))
        return []
    if len(lines) > MAX_LINES:
        reader.refuse("lines", Code.OUT_OF_RANGE, too_many_lines(len(lines)))
        return []
    return [_read_line(reader, tariff, f"lines.{position}", line) for position, line in enumerate(lines)]


def _read_line(reader: FieldReader, tariff: Tariff, field: str, line: object) -> Line:
    if not isinstance(line, Mapping):
        reader.refuse(field, Code.INVALID, Message("{value} is not an object with keys.", value=quoted(line)))
        return Line("", Decimal(1))
    reader.refuse_unknown(f"{field}.", line, LINE_KEYS)
    risk = reader.read(f"{field}.risk", line.get("risk"), risk_reader(tariff), required=True)
    sum_insured = reader.read(f"{field}.sum_insured", line.get("sum_insured"), read_money, required=True)
    count = reader.read(f"{field}.count", line.get("count"), read_whole)
    return Line(
        risk=risk or "",
        sum_insured=Decimal(1) if sum_insured is None else sum_insured,
        count=1 if count is None else count,
        name=reader.text(f"{field}.name", line.get("name")),
    )


def _read_inputs(reader: FieldReader, tariff: Tariff, given: Mapping[str, Any]) -> dict[str, Fact]:
    reader.refuse_unknown("inputs.", given, tariff.inputs)
    readers = _fact_readers(tariff)
    facts = {code: reader.read(f"inputs.{code}", given[code], readers[code]) for code in given if code in readers}
    return {code: fact for code, fact in facts.items() if fact is not None}


def _read_coefficients(reader: FieldReader, tariff: Tariff, given: Mapping[str, Any]) -> dict[str, Decimal]:
    reader.refuse_unknown("coefficients.", given, tariff.factors)
    values = {
        code: reader.read(f"coefficients.{code}", given[code], read_decimal) for code in given if code in tariff.factors
    }
    return {code: value for code, value in values.items() if value is not None}
