"""Intervals as people write them. Each reader takes back what `Interval` and `Ranges` print.

A reversed interval is read as typed: it is for a tariff's checks to report.
"""

import re
from decimal import Decimal
from typing import NoReturn

from office.intervals import Interval, Ranges
from office.parsing.cells import PercentCell, refuse_broken
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.dates import MONTHS
from office.parsing.errors import Unreadable, quoted
from office.parsing.numbers import read_decimal, read_money, read_percent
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
        rf"{_LOW} ?(?:-|\.\.\.?|÷|to|до) ?{_HIGH}(?: включительно| inclusive)?",
        rf"{_LOWER_EDGE}(?:,? (?:и |and |но )?{_UPPER_EDGE})?",
        _UPPER_EDGE,
        rf"(?:от )?{_LOW}(?: (?:и (?:более|больше|выше|старше)|or more|and over|and above)| ?\+)",
        rf"{_HIGH} (?:и (?:менее|меньше|ниже)|or less)",
        r"any value|any|любое значение|любое",
    )
]
_BRACKETS = re.compile(r"(?P<opening>[\[(])(?P<edges>.+)(?P<closing>[\])])")
_DOUBTFUL_EDGE = re.compile(r"(?<![0-9,])(?<![0-9][ .])[1-9][0-9]{0,2},[0-9]{3}(?![0-9]|[.,][0-9])")
_INFINITY = re.compile(r"[+-]?(?:∞|inf)")
# What is left of `5-10` in a CSV file once Excel has taken it for a date: `05.окт`, `10-May`, `05.10.2027`.
_MONTH = "|".join(MONTHS)
_FORMER_BAND = re.compile(rf"[0-9]+[ .-](?:{_MONTH})\.?|(?:{_MONTH})[ .-][0-9]+|[0-9]{{2}}\.[0-9]{{2}}\.[0-9]{{4}}")


def read_cell(value: object) -> Interval:
    """A coefficient, or the two ends between which one is chosen: `0,94`, `1,90–2,00`, `от 1,9 до 2,0`."""
    if isinstance(value, PercentCell) or (isinstance(value, str) and "%" in value):
        read_decimal(value)  # says that a coefficient is not a percentage
    interval = _read(value)
    if interval is None or not interval.is_closed:
        _refuse(value, Message("{value} is neither a number nor a range like 1.9–2.0.", value=quoted(value)))
    return interval


def read_band(value: object, conventions: Conventions = UNSETTLED) -> Interval:
    """A row of a table: also `(1, 3]`, `[251, ∞)`, `> 5`, «свыше 1 до 3 включительно», «251 и более».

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
    """The values to choose from: `0,1–0,99; 1,01–5`, or the same joined by «или». Blank text has none."""
    if not isinstance(value, str) or len(value) > _LONGEST_TEXT:
        return Ranges((read_cell(value),))
    parts = re.split(r";|\n|\s(?:или|or)\s", value, flags=re.IGNORECASE)
    return Ranges(tuple(read_cell(part) for part in parts if part.strip()))


def _settle_commas(text: str, conventions: Conventions) -> str:
    text = " ".join(text.split())
    if conventions.decimal_mark == "," or re.search("[а-я]", text, re.IGNORECASE):
        return text
    if re.search("[a-z]", text, re.IGNORECASE) or conventions.decimal_mark == ".":
        return _DOUBTFUL_EDGE.sub(lambda edge: edge[0].replace(",", ""), text)
    if edge := _DOUBTFUL_EDGE.search(text):
        read_money(edge[0])  # refuses it as ambiguous
    return text


def _read(value: object) -> Interval | None:
    if not isinstance(value, str):
        point = read_percent(value)
        return Interval(point, point)
    text = " ".join(value.lower().translate(_TIDY).split())
    if len(text) > _LONGEST_TEXT or _FORMER_BAND.fullmatch(text):
        return None
    if _POINT.fullmatch(text):
        point = read_percent(text)
        return Interval(point, point)
    if match := _BRACKETS.fullmatch(text):
        return _read_brackets(match)
    if match := next(filter(None, (form.fullmatch(text) for form in _FORMS)), None):
        parts = match.groupdict()
        low, high = _read_edge(parts.get("low")), _read_edge(parts.get("high"))
        return Interval(low, high, includes_low=not parts.get("over"), includes_high=not parts.get("under"))
    return None


def _read_brackets(match: re.Match[str]) -> Interval | None:
    # A comma is also a decimal mark, so it parts the edges only where nothing clearer does.
    separator = next((mark for mark in (";", "..", ", ", ",") if mark in match["edges"]), ";")
    edges = match["edges"].split(separator)
    if len(edges) != 2:
        return None
    low, high = (_read_edge(edge.strip()) for edge in edges)
    return Interval(
        low,
        high,
        includes_low=match["opening"] == "[" or low is None,
        includes_high=match["closing"] == "]" or high is None,
    )


def _read_edge(text: str | None) -> Decimal | None:
    return None if text is None or _INFINITY.fullmatch(text) else read_percent(text)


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
