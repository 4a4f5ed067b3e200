"""The one parser of quote requests, as the form, the API or a row of a file gives them: untyped, perhaps faulty."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any, TypeVar, assert_never

from office.faults import Code, Fault, Refused
from office.intervals import Interval
from office.parsing.cells import is_blank, is_placeholder
from office.parsing.choices import ChoiceReader
from office.parsing.conventions import API, Conventions
from office.parsing.currencies import read_currency
from office.parsing.dates import read_any_date, read_date, read_last_day
from office.parsing.errors import Unreadable, quoted
from office.parsing.money import read_in_unit, read_money, read_money_in
from office.parsing.numbers import read_decimal, read_percent, read_quantity, read_whole
from office.parsing.text import read_text, replace_unprintable
from office.parsing.units import Unit, read_unit
from office.text import ROUBLES, Listed, Message, Wording
from tariffs.rating.built_ins import built_in_facts
from tariffs.rating.context import misplaced_input
from tariffs.rating.inputs import NUMBER_TYPES, Fact, Input, InputType
from tariffs.rating.labels import labelled_fault
from tariffs.rating.limits import (
    MAX_COVERS,
    MAX_EXCHANGE_RATE,
    MAX_MEMBERS,
    MAX_NAME_LENGTH,
    MAX_OBJECTS,
    MAX_REASON_LENGTH,
    MIN_EXCHANGE_RATE,
)
from tariffs.rating.phrases import not_allowed, not_among, size_not_allowed, too_many_covers, too_many_objects
from tariffs.rating.request import UNREAD_DATE, Cover, InsuredObject, QuoteRequest
from tariffs.rating.tariff import Tariff

_OWN_KEYS = frozenset({"sum_insured", "count", "name", "inputs", "coefficients"})
REQUEST_KEYS = frozenset(
    {
        "product",
        "start",
        "end",
        "lines",
        "objects",
        "inputs",
        "coefficients",
        "load",
        "currency",
        "payment_plan",
        "lists",
    }
)
LINE_KEYS = _OWN_KEYS | {"risk"}
OBJECT_KEYS = _OWN_KEYS | {"covers"}
COVER_KEYS = frozenset({"risk", "sum_insured", "coefficients"})

_Value = TypeVar("_Value")
ValueReader = Callable[[Any, Conventions], Any]


def read_request(
    tariff: Tariff, data: Mapping[str, Any], conventions: Conventions = API, other_keys: Collection[str] = ()
) -> QuoteRequest:
    """Read a request. What cannot be read is noted in its `parse_errors`, and `price()` refuses it."""
    return RequestReader(tariff, conventions).request(data, other_keys)


def fact_reader(spec: Input) -> Callable[[object, Conventions], Fact]:
    """Return the function that reads a value of an input."""
    match spec.type:
        case InputType.CHOICE:
            return ChoiceReader(spec.choices)
        case InputType.WHOLE:
            return _in_unit_of(spec, read_whole)
        case InputType.DATE:
            return read_any_date
        case InputType.DECIMAL:
            return read_percent if spec.is_percent else _in_unit_of(spec, read_quantity)
    assert_never(spec.type)


def money_unit(spec: Input) -> Unit | None:
    """Return the unit of an input that is a sum of money, such as a revenue in «млн руб.»."""
    is_number = spec.type in NUMBER_TYPES
    unit = read_unit(spec.unit.in_language("ru")) if is_number else None
    return unit if unit and unit.currency else None


def _in_unit_of(spec: Input, reader: ValueReader) -> ValueReader:
    unit = money_unit(spec)
    return partial(read_in_unit, unit, reader) if unit else reader


@lru_cache(maxsize=64)
def field_readers(tariff: Tariff) -> dict[str, ValueReader]:
    """Return the reader of each single value of a request: `start`, `risk`, `inputs.CODE`, `coefficients.CODE`…"""
    plans = built_in_facts({}, payment_plans={code: plan.name for code, plan in tariff.payment_plans.items()})
    return {
        "start": read_date,
        "end": read_last_day,
        "load": read_percent,
        "currency": partial(_read_currency, tariff),
        "payment_plan": fact_reader(plans["payment_plan"]),
        "risk": ChoiceReader({code: risk.name for code, risk in tariff.risks.items()}),
        "sum_insured": read_money,
        "count": read_whole,
        **{f"inputs.{code}": fact_reader(spec) for code, spec in tariff.inputs.items() if spec.is_typed},
        **{f"coefficients.{code}": read_decimal for code in tariff.factors},
    }


def read_exchange_rate(value: object, conventions: Conventions) -> Decimal:
    """Read how many roubles one unit of a currency costs."""
    rate = read_decimal(value, conventions)
    allowed = Interval(MIN_EXCHANGE_RATE, MAX_EXCHANGE_RATE)
    if rate not in allowed:
        raise Unreadable(not_allowed(rate, allowed.in_words()), Code.OUT_OF_RANGE)
    return rate


def _read_currency(tariff: Tariff, value: object, conventions: Conventions) -> str:
    code = read_currency(value)
    if code not in tariff.currencies:
        raise Unreadable(not_among(code[:10], Listed(tariff.currencies)), Code.UNKNOWN)
    return code


class FieldReader:
    """Reads one field after another, and gathers the faults."""

    def __init__(self, tariff: Tariff | None, conventions: Conventions = API) -> None:
        self.tariff = tariff
        self.conventions = conventions
        self.faults: list[Fault] = []

    def refuse(self, field: str, code: Code, why: Wording) -> None:
        self.faults.append(labelled_fault(self.tariff, field, code, why))

    def raise_faults(self) -> None:
        """Raise `Refused` with the faults gathered so far, if there are any."""
        if self.faults:
            raise Refused(self.faults)

    def read(
        self, field: str, value: object, reader: Callable[[Any, Conventions], _Value], required: bool = False
    ) -> _Value | None:
        """Return what the reader makes of a value; None where it is blank or faulty."""
        if is_blank(value):
            if required:
                self.refuse(field, Code.REQUIRED, Message("fill this in."))
            return None
        try:
            return reader(value, self.conventions)
        except Unreadable as error:
            if is_placeholder(value):
                return self.read(field, None, reader, required)
            self.refuse(field, error.code, error.message)
            return None

    def text(self, field: str, value: object, limit: int = MAX_NAME_LENGTH, required: bool = False) -> str:
        return self.read(field, value, lambda typed, _: read_text(typed, limit), required) or ""

    def mapping(self, field: str, value: object) -> Mapping[str, Any]:
        if value is not None and not isinstance(value, Mapping):
            self.refuse_not_mapping(field, value)
        return value if isinstance(value, Mapping) else {}

    def items(self, field: str, value: object) -> list[Any]:
        if value is not None and not isinstance(value, list):
            self.refuse(field, Code.INVALID, Message("{value} is not a list.", value=quoted(value)))
        return value if isinstance(value, list) else []

    def refuse_not_mapping(self, field: str, value: object) -> None:
        self.refuse(field, Code.INVALID, Message("{value} is not an object with keys.", value=quoted(value)))

    def refuse_unknown(self, prefix: str, data: Mapping[str, Any], known: Collection[str]) -> None:
        for key in data:
            if key not in known:
                why = Message(
                    "There is no {key} here. Known: {known}.", key=quoted(key), known=", ".join(sorted(known)) or "—"
                )
                self.faults.append(Fault(prefix + replace_unprintable(key), Code.UNKNOWN, why))


def read_comment(comment: object, required: bool, field: str = "comment") -> str:
    """Read the words that go with an action, such as its reason. Raises `Refused`."""
    reader = FieldReader(None)
    words = reader.text(field, comment, MAX_REASON_LENGTH, required)
    reader.raise_faults()
    return words


class RequestReader(FieldReader):
    """Reads a request, or those parts of one that an amendment holds."""

    tariff: Tariff

    def __init__(self, tariff: Tariff, conventions: Conventions = API) -> None:
        super().__init__(tariff, conventions)
        self.readers = field_readers(tariff)

    def request(self, data: Mapping[str, Any], other_keys: Collection[str]) -> QuoteRequest:
        self.refuse_unknown("", data, REQUEST_KEYS.union(other_keys))
        as_lines = data.get("objects") is None
        self.settle_currency(data.get("currency"))
        return QuoteRequest(
            start=self._value("", data, "start", required=True) or UNREAD_DATE,
            end=self._value("", data, "end", required=True) or UNREAD_DATE,
            objects=self._objects(data, as_lines),
            inputs=self.inputs("inputs", data.get("inputs")),
            coefficients=self.coefficients("", data),
            load=self._value("", data, "load"),
            currency=self._value("", data, "currency"),
            payment_plan=self._value("", data, "payment_plan"),
            lists=self.lists("lists", data.get("lists")),
            as_lines=as_lines,
            parse_errors=self.faults,
        )

    def settle_currency(self, given: object) -> None:
        """Have the sums read in the request's currency. A faulty one is refused in its turn."""
        currency = self.tariff.currencies[0]
        if not is_blank(given):
            currency = FieldReader(self.tariff).read("currency", given, self.readers["currency"]) or ROUBLES
        if currency != ROUBLES:
            self.readers = {**self.readers, "sum_insured": partial(read_money_in, currency)}

    def _value(self, prefix: str, data: Mapping[str, Any], key: str, required: bool = False) -> Any:
        return self.read(prefix + key, data.get(key), self.readers[key], required)

    def _objects(self, data: Mapping[str, Any], as_lines: bool) -> list[InsuredObject]:
        field = "lines" if as_lines else "objects"
        if not as_lines and data.get("lines") is not None:
            self.refuse(field, Code.CONFLICT, Message("a request has `lines` or `objects`, not both."))
            return []
        items = self.items(field, data.get(field))
        if len(items) > MAX_OBJECTS:
            self.refuse(field, Code.OUT_OF_RANGE, too_many_objects(len(items), as_lines))
            return []
        lists_of_covers = (item.get("covers") for item in items if isinstance(item, Mapping))
        covers = sum(len(covers) for covers in lists_of_covers if isinstance(covers, list))
        if covers > MAX_COVERS:
            self.refuse(field, Code.OUT_OF_RANGE, too_many_covers(covers))
            return []
        return [self.insured_object(f"{field}.{position}", item, as_lines) for position, item in enumerate(items)]

    def insured_object(self, field: str, data: object, is_line: bool = False) -> InsuredObject:
        if not isinstance(data, Mapping):
            self.refuse_not_mapping(field, data)
            return InsuredObject([Cover("")] if is_line else [])
        prefix = f"{field}."
        self.refuse_unknown(prefix, data, LINE_KEYS if is_line else OBJECT_KEYS)
        if is_line:
            covers = [Cover(self._value(prefix, data, "risk", required=True) or "")]
        else:
            items = self.items(f"{prefix}covers", data.get("covers"))
            covers = [self._cover(f"{prefix}covers.{index}", item) for index, item in enumerate(items)]
        sum_insured, count = self._value(prefix, data, "sum_insured"), self._value(prefix, data, "count")
        return InsuredObject(
            covers=covers,
            sum_insured=sum_insured,
            count=1 if count is None else count,
            name=self.text(f"{prefix}name", data.get("name")),
            inputs=self.inputs(f"{prefix}inputs", data.get("inputs")),
            coefficients=self.coefficients(prefix, data),
        )

    def _cover(self, field: str, data: object) -> Cover:
        if not isinstance(data, Mapping):
            self.refuse_not_mapping(field, data)
            return Cover("")
        prefix = f"{field}."
        self.refuse_unknown(prefix, data, COVER_KEYS)
        risk = self._value(prefix, data, "risk", required=True) or ""
        return Cover(risk, self._value(prefix, data, "sum_insured"), self.coefficients(prefix, data))

    def inputs(self, field: str, value: object, list_code: str = "") -> dict[str, Fact]:
        given, typed = self.mapping(field, value), self.tariff.input_groups[list_code].typed
        self.refuse_unknown(f"{field}.", {code: None for code in given if code not in self.tariff.inputs}, typed)
        facts = {}
        for code, text in given.items():
            if code in typed:
                fact = self.read(f"{field}.{code}", text, self.readers[f"inputs.{code}"])
                if fact is not None:
                    facts[code] = fact
            elif code in self.tariff.inputs and not is_blank(text):
                self.refuse(f"{field}.{code}", *misplaced_input(self.tariff, code))
        return facts

    def coefficients(self, prefix: str, data: Mapping[str, Any]) -> dict[str, Decimal]:
        field = f"{prefix}coefficients"
        given = self.mapping(field, data.get("coefficients"))
        self.refuse_unknown(f"{field}.", given, self.tariff.factors)
        values = {}
        for code, text in given.items():
            if code in self.tariff.factors:
                value = self.read(f"{field}.{code}", text, self.readers[f"coefficients.{code}"])
                if value is not None:
                    values[code] = value
        return values

    def lists(self, section: str, value: object) -> dict[str, list[dict[str, Fact]]]:
        given = self.mapping(section, value)
        self.refuse_unknown(f"{section}.", given, self.tariff.lists)
        lists = {}
        for code in self.tariff.lists:
            field = f"{section}.{code}"
            members = self.items(field, given.get(code))
            if len(members) > MAX_MEMBERS:
                allowed = self.tariff.lists[code].size.in_words()
                self.refuse(field, Code.OUT_OF_RANGE, size_not_allowed(len(members), allowed))
            elif members:
                lists[code] = [self.inputs(f"{field}.{at}", member, code) for at, member in enumerate(members)]
        return lists
