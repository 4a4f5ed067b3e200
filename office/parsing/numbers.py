"""Numbers as people type them. Typed digits are kept: `0,470` is Decimal("0.470")."""

import re
from datetime import date
from decimal import Decimal
from typing import NoReturn

from office.faults import Code
from office.parsing.cells import AmountCell, PercentCell, decimal_of_float, refuse_broken
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.units import split_sum
from office.text import Message

MAX_DIGITS = 30

_LONGEST_TEXT = 200
_TIDY = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009\u2007", " ") | dict.fromkeys("−–", "-"))

_is_clean = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,15})?").fullmatch
_is_clean_whole = re.compile(r"[0-9]{1,15}").fullmatch
_UNGROUPED = re.compile(r"(?P<whole>[0-9]+|(?=[.,]))(?:(?P<mark>[.,])(?P<fraction>[0-9]+))?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<group>[ .,'’])[0-9]{3}(?:(?P=group)[0-9]{3})*)"
    r"(?:(?!(?P=group))(?P<mark>[.,])(?P<fraction>[0-9]+))?"
)
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[.,])[0-9]{3}")
_ROUBLES = re.compile(r"^(?:₽|rub) ?| ?(?:₽|р\.?|руб\.?|рубл(?:ь|я|ей)|rub\.?|rur)$", re.IGNORECASE)
_EXPONENT = re.compile(r"[0-9]+(?:[.,][0-9]+)?[eе][+-]?[0-9]+", re.IGNORECASE)
_SCALE_WORD = re.compile(r"[0-9] ?(?:тыс|млн|млрд|милл|thousand|million|billion|[kкmм]$)", re.IGNORECASE)


def read_decimal(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read a coefficient or a rate. A lone comma or dot is always the decimal mark: `1,050` is 1.05."""
    if not isinstance(value, str):
        return read_numeric(value)
    if _is_clean(value):
        return Decimal(value)
    return _parse(tidy(value), value)


def read_quantity(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read a measure such as a mileage. As `read_decimal`, but `12,500` follows a file that settles it."""
    if isinstance(value, str) and conventions.decimal_mark:
        return parse_settled(tidy(value), value, conventions)
    return read_decimal(value)


def read_percent(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read a percentage: `2,5`, `2,5 %` and a cell that shows 2,5% are all 2.5."""
    if isinstance(value, PercentCell):
        return read_numeric(value.shown)
    if isinstance(value, str) and "%" in value:
        return _parse(tidy(value).removesuffix("%").rstrip(), value)
    return read_decimal(value)


def read_share(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read a share of 1: `0,75`, `75%` and a cell that shows 75% are all 0.75."""
    if is_percentage(value):
        return Decimal(f"{read_percent(value):f}E-2")
    return read_decimal(value)


def is_percentage(value: object) -> bool:
    """Tell whether a text or a cell's format shows a per cent sign."""
    return isinstance(value, PercentCell) or (isinstance(value, str) and "%" in value)


def read_probability(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read a probability: `0,03` or `3%`. A bare 3 may be a slip or three per cent, so it is refused."""
    number = read_share(value)
    if not 0 <= number <= 1:
        raise Unreadable(
            Message(
                "{value} is not a probability: write a share from 0 to 1, such as 0.03, or 3%.",
                value=quoted(value),
            ),
            Code.OUT_OF_RANGE,
        )
    return number


def read_amount(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read a mean sum or an exposure: roubles or a bare number, with any number of decimals."""
    if not isinstance(value, str):
        return read_numeric(value)
    return parse_settled(_ROUBLES.sub("", tidy(value), count=1), value, conventions)


def read_whole(value: object, conventions: Conventions = UNSETTLED) -> int:
    if not isinstance(value, str):
        number = read_numeric(value)
    elif _is_clean_whole(value):
        return int(value)
    else:
        number = parse_settled(tidy(value), value, conventions)
    whole, denominator = number.as_integer_ratio()
    if denominator != 1:
        raise Unreadable(Message("{value} is not a whole number.", value=quoted(value)))
    return whole


def detect_decimal_mark(text: str) -> str | None:
    """Return the decimal mark that the text proves: a comma for `1,05` or `1.000.000`, None for `50,000`."""
    digits = split_sum(text[:_LONGEST_TEXT].translate(_TIDY).strip())[0].rstrip("%) ").lstrip("+-(")
    match = _UNGROUPED.fullmatch(digits) or _GROUPED.fullmatch(digits)
    if not match or _TWO_READINGS.fullmatch(digits):
        return None
    if match["mark"]:
        return match["mark"]
    thousands_mark = match.groupdict().get("group", "")
    return {",": ".", ".": ","}.get(thousands_mark)


def tidy(typed: str) -> str:
    """Give a number's text one kind of space and of minus, refusing text that is too long to be a number."""
    text = " ".join(typed.translate(_TIDY).split())
    if len(text) > _LONGEST_TEXT:
        if sum(map(str.isdigit, text[:_LONGEST_TEXT])) > MAX_DIGITS:
            _refuse_length(typed)
        _refuse(typed)
    return text


def parse_settled(text: str, typed: str, conventions: Conventions) -> Decimal:
    """Parse a number that is likely to have thousands, so that the conventions must settle `50,000`."""
    doubt = _TWO_READINGS.fullmatch(text.lstrip("+-"))
    if not doubt or doubt["mark"] == conventions.decimal_mark:
        return _parse(text, typed)
    if conventions.plain_dot and doubt["mark"] == ".":
        return _parse(text, typed)
    thousands = _parse(text.replace(doubt["mark"], ""), typed)
    if conventions.decimal_mark:
        return thousands
    raise Unreadable(
        Message(
            "{value} is ambiguous: its separator may mark thousands or decimals. Write {large} or {small}.",
            value=quoted(typed),
            large=str(thousands),
            small=text.rstrip("0").rstrip(".,"),
        )
    )


def _parse(text: str, typed: str) -> Decimal:
    sign = "-" if text.startswith("-") else ""
    digits = text[1:].lstrip() if text.startswith(("+", "-")) else text
    match = _UNGROUPED.fullmatch(digits) or _GROUPED.fullmatch(digits)
    if not match:
        _refuse(typed)
    whole, fraction = re.sub(r"[^0-9]", "", match["whole"]), match["fraction"] or ""
    if len(whole or "0") + len(fraction) > MAX_DIGITS:
        _refuse_length(typed)
    number = Decimal(f"{sign}{whole or 0}.{fraction}")
    return number or number.copy_abs()  # never −0


def read_numeric(value: object) -> Decimal:
    """Read a number that arrives as one, from JSON or from a spreadsheet's cell."""
    if isinstance(value, AmountCell):
        value = value.number
    if isinstance(value, bool) or not isinstance(value, Decimal | int | float):
        _refuse(value)
    if isinstance(value, int):
        if abs(value) >= 10**MAX_DIGITS:
            _refuse_length(value)
        return Decimal(value)
    number = decimal_of_float(value) if isinstance(value, float) else value
    if not number.is_finite():
        _refuse(value)
    # The exponent is judged first, so that 1e999999 is never written out.
    if abs(number.adjusted()) >= MAX_DIGITS:
        _refuse_length(value)
    text = f"{number if number else number.copy_abs():f}"
    if len(text) - ("." in text) - ("-" in text) > MAX_DIGITS:
        _refuse_length(value)
    return Decimal(text)


def _refuse_length(value: object) -> NoReturn:
    raise Unreadable(
        Message("{value} has more than {limit} digits.", value=quoted(value), limit=MAX_DIGITS),
        Code.OUT_OF_RANGE,
    )


def _refuse(value: object) -> NoReturn:
    refuse_broken(value)
    text = value.strip()[:_LONGEST_TEXT] if isinstance(value, str) else ""
    if isinstance(value, date):
        day = date(value.year, value.month, value.day)
        message = Message(
            "the cell holds the date {day}: Excel turns entries such as 5-10 or 1.05 into dates. "
            "Format the cell as text and type the value again.",
            day=day,
        )
    elif isinstance(value, PercentCell) or text.endswith("%"):
        message = Message("{value} is a percentage, but a plain number is needed.", value=quoted(value))
    elif _EXPONENT.fullmatch(text) or _SCALE_WORD.search(text):
        message = Message("{value} is abbreviated: write the number out in full.", value=quoted(value))
    else:
        message = Message("{value} is not a number.", value=quoted(value))
    raise Unreadable(message)
