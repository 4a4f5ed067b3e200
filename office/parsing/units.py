"""The units that money is stated in: «тыс. руб.» after a sum, in a heading or in a title."""

import re
from typing import NamedTuple

from office.parsing.cells import AmountCell, write_unit
from office.text import ROUBLES, Listed, Message, Wording, currency_sign

_LONGEST_TEXT = 500
_MULTIPLIERS = {
    10**3: r"тыс(?:ячах|яч[аи]?)?\.?|т\.(?= ?р)|thousands?|ths\.?",
    10**6: r"млн\.?|миллион(?:а|ов|ах)?|millions?|mln\.?",
    10**9: r"млрд\.?|миллиард(?:а|ов|ах)?|billions?|bn",
}
_CURRENCIES = {
    ROUBLES: r"₽|р\.?|руб\.?|рубл(?:ь|я|и|ей|ях)|rub\.?|rur|ro?ubles?",
    "USD": r"(?:us)?\$|usd|(?:долл\.?|доллар(?:а|ы|ов|ах)?)(?: сша)?|(?:us )?dollars?",
    "EUR": r"€|евро|eur|euros?",
    "CNY": r"юан(?:ь|я|и|ей|ях)|cny|yuan",
    "GBP": r"£|gbp",
    "KZT": r"₸|тенге|kzt",
    "BYN": r"бел\. ?руб\.?|byn",
    "CHF": r"chf",
    "JPY": r"jpy",
}
_MULTIPLIER_NAMES = {10**3: Message("thousand"), 10**6: Message("million"), 10**9: Message("billion")}

_MULTIPLIER = "|".join(_MULTIPLIERS.values())
_CURRENCY = "|".join(_CURRENCIES.values())
_UNIT = rf"(?:(?P<multiplier>{_MULTIPLIER})(?: of)? ?)?(?P<currency>{_CURRENCY})?"
_NO_LETTER_BEFORE, _NO_LETTER_AFTER = r"(?<![^\W\d])", r"(?![^\W\d])"

_AFTER_SUM = re.compile(rf"(?<=[0-9)]) ?(?:{_UNIT}|(?P<code>(?-i:[A-Z]{{3}})))$", re.IGNORECASE)
_BEFORE_SUM = re.compile(rf"(?P<currency>{_CURRENCY}) ?(?=[-+(]?[0-9])", re.IGNORECASE)
_ENDS_HEADING = re.compile(rf"(?:^\(?|[ ,(/\[]+)(?:(?:в|in) )?{_UNIT}(?<=[^ ,(/\[])[)\]]?[ *:]*$", re.IGNORECASE)
_IN_TITLE = re.compile(
    rf"(?P<lead>^|[(,:] ?|\b(?:в|in) )?{_NO_LETTER_BEFORE}(?=\S){_UNIT}(?<=\S){_NO_LETTER_AFTER}", re.IGNORECASE
)
_KOPECKS_IN_WORDS = re.compile(
    rf"(?P<whole>-?[0-9][0-9 ]*?) ?(?:{_CURRENCIES[ROUBLES]}),? ?"
    r"(?P<kopecks>[0-9]{1,2}) ?(?:к|коп|копе[ей]к[аи]?)\.?",
    re.IGNORECASE,
)
_has_words_or_signs = re.compile(r"[^0-9\s.,]").search
_ENDS_IN_YEAR = re.compile(r"(?:(?:за|на|for|in) |\.)(?:19|20)[0-9]{2}$", re.IGNORECASE)


class Unit(NamedTuple):
    """«тыс. руб.» is Unit(1000, "RUB"). The currency is empty where none is named."""

    multiplier: int = 1
    currency: str = ""

    @property
    def name(self) -> Wording:
        return Listed(filter(None, (_MULTIPLIER_NAMES.get(self.multiplier), currency_sign(self.currency))), " ")

    def __str__(self) -> str:
        """The unit as it is read back."""
        return write_unit(self.multiplier, self.currency)


def split_sum(text: str) -> tuple[str, Unit]:
    """Split a typed sum, such as `1,5 млн руб.` or `$500`, into its figure and its unit."""
    if not _has_words_or_signs(text):
        return text, Unit()
    if text.startswith("(") and text.endswith(")"):
        figure, unit = _split_bare_sum(text[1:-1].strip())
        return f"({figure})", unit
    if text.startswith("-"):
        figure, unit = _split_bare_sum(text[1:].strip())
        return f"-{figure}", unit
    return _split_bare_sum(text)


def _split_bare_sum(text: str) -> tuple[str, Unit]:
    currency = ""
    before = _BEFORE_SUM.match(text)
    if before:
        currency, text = _unit_of(before).currency, text[before.end() :]
    after = _AFTER_SUM.search(text)
    unit = _unit_of(after) if after else Unit()
    if after is None or (currency and unit.currency):
        return text, Unit(1, currency)
    return text[: after.start()], Unit(unit.multiplier, unit.currency or currency)


def unit_shown(value: object) -> Unit:
    """Return the unit that a sum's text or its cell's format shows."""
    if isinstance(value, AmountCell):
        return Unit(value.multiplier, value.currency)
    if isinstance(value, str) and len(value) <= _LONGEST_TEXT and _has_words_or_signs(value):
        return split_sum(with_decimal_kopecks(" ".join(value.split())))[1]
    return Unit()


def with_decimal_kopecks(text: str) -> str:
    """Rewrite `1 000 руб. 50 коп.` as `1 000,50 ₽`."""
    match = _KOPECKS_IN_WORDS.fullmatch(text)
    return f"{match['whole']},{match['kopecks']:0>2} ₽" if match else text


def split_heading(heading: str) -> tuple[str, Unit | None]:
    """Split a heading such as «Сумма, тыс. руб.» into its words and the unit of money that it ends in."""
    text = " ".join(heading.split())
    match = _ENDS_HEADING.search(text) if len(text) <= _LONGEST_TEXT else None
    if match is None or _unit_of(match) == Unit():
        return heading, None
    return text[: match.start()], _unit_of(match)


def read_unit(text: str) -> Unit | None:
    """Read a text that is a unit of money and nothing else."""
    words, unit = split_heading(text)
    return None if words else unit


def units_in_title(title: str) -> set[Unit]:
    """Find the units that a title gives its table: «(тыс. руб.)», «в евро». In «свыше 500 тыс. руб.» there is none."""
    text = " ".join(title.split())[:_LONGEST_TEXT]
    units = set()
    for match in _IN_TITLE.finditer(text):
        unit, is_led = _unit_of(match), match["lead"] is not None
        before, after = text[: match.start()].rstrip(), text[match.end() :].lstrip()
        closes_phrase = not after or after[0] in ").,;"
        if not is_led and before[-1:].isdigit() and not _ENDS_IN_YEAR.search(before):
            continue
        if unit.multiplier > 1 and unit.currency:
            units.add(unit)
        elif unit != Unit() and is_led and closes_phrase and (match["currency"] or "").lower() not in ("р", "р."):
            units.add(unit)  # a lone «Р.» is somebody's initial
    return units


def _unit_of(match: re.Match[str]) -> Unit:
    found = match.groupdict()
    multiplier, currency = 1, found.get("code") or ""
    for value, spellings in _MULTIPLIERS.items():
        if found.get("multiplier") and re.match(spellings, match.string[match.start("multiplier") :], re.IGNORECASE):
            multiplier = value
    for code, spellings in _CURRENCIES.items():
        if found["currency"] and re.fullmatch(spellings, found["currency"], re.IGNORECASE):
            currency = code
    return Unit(multiplier, currency)
