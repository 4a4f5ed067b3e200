"""Intervals as people write them. Each reader takes back what `Interval` and `Ranges` print.

A reversed interval is read as typed: it is for a tariff's checks to report.
"""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import NoReturn

from office.intervals import Interval, Ranges
from office.parsing.cells import refuse_broken
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.dates import MONTHS
from office.parsing.errors import Unreadable, quoted
from office.parsing.money import read_money
from office.parsing.numbers import is_percentage, read_decimal, read_percent
from office.text import Message

_LONGEST_TEXT = 500
_TIDY = str.maketrans({"−": "-", "–": "-", "—": "-", "‒": "-", "ё": "е", "…": ".."})

_NUMBER = r"[+-]?(?:[0-9]+(?:[ .,][0-9]+)*|[.,][0-9]+)(?: ?%)?"
_LOW, _HIGH = rf"(?P<low>{_NUMBER})", rf"(?P<high>{_NUMBER})"
_FROM = r"(?:от|from|не менее|не меньше|at least|≥|>=)"
_OVER = r"(?P<over>свыше|св\.|более|больше|over|above|more than|>)"
_UP_TO = r"(?:до|по|up to|to|не более|не больше|at most|≤|<=)"
_UNDER = r"(?P<under>(?:до |to )?(?:менее|меньше|under|below|less than)|<)"
_LOWER_EDGE = rf"(?:{_FROM}|{_OVER}) ?{_LOW}"
_UPPER_EDGE = rf"(?:{_UNDER}|{_UP_TO}) ?{_HIGH}(?: включительно| вкл\.?| inclusive)?"

_POINT = re.compile(_NUMBER)
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?:от )?{_LOW} ?(?:-|\.\.\.?|to|до) ?\+?(?:∞|inf)",
        rf"{_LOW} ?(?:-|\.\.\.?|÷|to|до) ?{_HIGH}(?: включительно| inclusive)?",
        rf"{_LOWER_EDGE}(?:,? (?:и |and |но )?{_UPPER_EDGE})?",
        _UPPER_EDGE,
        rf"(?:от )?{_LOW}(?: (?:и (?:более|больше|выше|старше)|or more|and over|and above)| ?\+)",
        rf"{_HIGH} (?:и (?:менее|меньше|ниже)|or less)",
        r"any value|any|любое значение|любое",
    )
]
_SEPARATOR = re.compile(r";|\n|\s(?:или|or)\s(?!more|less)", re.IGNORECASE)
_BRACKETS = re.compile(r"(?P<opening>[\[(])(?P<edges>.+)(?P<closing>[\])])")
_DOUBTFUL_EDGE = re.compile(r"(?<![0-9,])(?<![0-9][ .])[1-9][0-9]{0,2},[0-9]{3}(?![0-9]|[.,][0-9])")
_INFINITY = re.compile(r"[+-]?(?:∞|inf)")
# What is left of `5-10` in a CSV file once Excel has taken it for a date: `05.окт`, `10-May`, `05.10.2027`.
_MONTH = "|".join(MONTHS)
_FORMER_BAND = re.compile(rf"[0-9]+[ .-](?:{_MONTH})\.?|(?:{_MONTH})[ .-][0-9]+|[0-9]{{2}}\.[0-9]{{2}}\.[0-9]{{4}}")


def read_cell(value: object) -> Interval:
    """Read a value of any sign, or the ends between which one is chosen: `0,94`, `-0.1..0.2`, `от 1,9 до 2,0`."""
    if is_percentage(value):
        read_decimal(value)  # says that a coefficient is not a percentage
    interval = _read(value)
    if interval is None or not interval.is_closed:
        _refuse(value, Message("{value} is neither a number nor a range like 1.9–2.0.", value=quoted(value)))
    return interval


def read_band(value: object, conventions: Conventions = UNSETTLED) -> Interval:
    """Read a table's heading: also `(1, 3]`, `[251, ∞)`, `> 5`, «свыше 1 до 3 включительно», «251 и более».

    An edge such as `50,000` is fifty thousand among English words, and fifty among Russian ones or with
    a decimal comma in the conventions. With neither words nor conventions it is ambiguous.
    """
    interval = _read(_settle_commas(value, conventions) if isinstance(value, str) else value)
    if interval is None:
        _refuse(
            value,
            Message("{value} is not a band. Write it like 5, 1–3, (1; 3] or “over 5”.", value=quoted(value)),
        )
    return interval


def read_ranges(value: object) -> Ranges:
    """Read the values to choose from: `0,1–0,99; 1,01–5`, or the same joined by «или». Blank text has none."""
    return Ranges(tuple(read_cell(part) for part in _split_ranges(value)))


def read_sum_ranges(value: object, conventions: Conventions = UNSETTLED) -> Ranges:
    """Read ranges of money, which may have no upper end: `30000; 50000`, `2000000..inf`, «от 500 000»."""
    ranges = []
    for part in _split_ranges(value):
        interval = _read(part, partial(read_money, conventions=conventions))
        if interval is None or interval.low is None or not (interval.includes_low and interval.includes_high):
            why = Message(
                "{value} is neither a sum nor a range of sums. "
                "Write it like 30000, 500000..5000000 or, with no upper limit, 2000000..inf.",
                value=quoted(part),
            )
            _refuse(part, why)
        ranges.append(interval)
    return Ranges(tuple(ranges))


def _split_ranges(value: object) -> list[object]:
    if not isinstance(value, str) or len(value) > _LONGEST_TEXT:
        return [value]
    return [part for part in _SEPARATOR.split(value) if part.strip()]


def _settle_commas(text: str, conventions: Conventions) -> str:
    text = " ".join(text.split())
    if conventions.decimal_mark == "," or re.search("[а-я]", text, re.IGNORECASE):
        return text
    if re.search("[a-z]", text, re.IGNORECASE) or conventions.decimal_mark == ".":
        return _DOUBTFUL_EDGE.sub(lambda edge: edge[0].replace(",", ""), text)
    if edge := _DOUBTFUL_EDGE.search(text):
        read_money(edge[0])  # refuses it as ambiguous
    return text


def _read(value: object, read_number: Callable[[object], Decimal] = read_percent) -> Interval | None:
    """Read an interval in any notation, or return None if the value is in none."""
    if not isinstance(value, str):
        point = read_number(value)
        return Interval(point, point)
    text = " ".join(value.lower().translate(_TIDY).split())
    if len(text) > _LONGEST_TEXT or _FORMER_BAND.fullmatch(text):
        return None
    if _POINT.fullmatch(text):
        point = read_number(text)
        return Interval(point, point)
    match = _BRACKETS.fullmatch(text)
    if match:
        return _read_brackets(match, read_number)
    for form in _FORMS:
        match = form.fullmatch(text)
        if match:
            parts = match.groupdict()
            low, high = _read_edge(parts.get("low"), read_number), _read_edge(parts.get("high"), read_number)
            return Interval(low, high, includes_low=not parts.get("over"), includes_high=not parts.get("under"))
    return None


def _read_brackets(match: re.Match[str], read_number: Callable[[object], Decimal]) -> Interval | None:
    # A comma is also a decimal mark, so it parts the edges only where nothing clearer does.
    for separator in (";", "..", ", ", ","):
        if separator in match["edges"]:
            break
    edges = match["edges"].split(separator)
    if len(edges) != 2:
        return None
    low, high = _read_edge(edges[0].strip(), read_number), _read_edge(edges[1].strip(), read_number)
    return Interval(
        low,
        high,
        includes_low=match["opening"] == "[" or low is None,
        includes_high=match["closing"] == "]" or high is None,
    )


def _read_edge(text: str | None, read_number: Callable[[object], Decimal]) -> Decimal | None:
    if text is None or _INFINITY.fullmatch(text):
        return None
    return read_number(text)


def _refuse(value: object, otherwise: Message) -> NoReturn:
    refuse_broken(value)
    if _FORMER_BAND.fullmatch(str(value).strip().lower()):
        raise Unreadable(
            Message(
                "{value} looks like a band that Excel turned into a date. "
                "Format the cell as text and type the value again.",
                value=quoted(value),
            )
        )
    raise Unreadable(otherwise)
