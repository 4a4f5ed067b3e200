"""What a cell's number format makes of the number in it: a date, a percentage, a sum in a currency, a padded code."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from office.parsing.cells import MULTIPLIER_WORDS, AmountCell, BrokenCell, Cell, PercentCell, decimal_of_float
from office.parsing.dates import SECONDS_IN_DAY, SERIAL_EPOCHS
from office.parsing.numbers import MAX_DIGITS

_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900, so the days before it are numbered one less
_LONGEST_FORMAT = 255  # as in Excel
# Quoted text, an escaped sign, a padding sign, a currency with its locale, a colour or a condition, or any one sign.
_TOKEN = re.compile(
    r'"(?P<text>[^"]*)"|\\(?P<escaped>.)|[_*].|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[(?![hms]+\])[^\]]*\]|general'
    r"|(?P<sign>.)",
    re.IGNORECASE | re.DOTALL,
)
_CURRENCY_SIGNS = {
    "RUB": r"₽|\bруб|\bр\b|\bp\.|\brur\b|\brub\b",
    "USD": r"\$|\bдолл|\busd\b",
    "EUR": r"€|\bевро\b|\beur\b|\beuro\b",
    "GBP": r"£|\bфунт",
    "CNY": r"[¥￥元]|\bюан|\brmb\b",
    "KZT": r"₸|\bтенге\b|\bтг\b",
    "UAH": r"₴|\bгрн\b",
    "BYN": r"\bbr\b|\bбел\.? ?руб",
    "TRY": "₺",
    "INR": "₹",
    "KRW": "₩",
    "ILS": "₪",
    "AMD": "֏",
    "AZN": "₼",
    "GEL": "₾",
    "PLN": "zł",
    "KGS": r"\bсом\b",
    "UZS": r"\bсум\b|\bсўм\b",
    "у.е.": r"\bу\. ?е\b",
}
_CURRENCY_CODE = re.compile(r"\b(?:AED|AMD|AZN|BYN|CAD|CHF|CNY|GBP|GEL|HKD|INR|JPY|KGS|KZT|TJS|TRY|UAH|UZS)\b")


@dataclass(frozen=True, slots=True)
class Style:
    """What a number format means. The default is a plain number."""

    is_date: bool = False
    is_percent: bool = False
    currency: str = ""
    multiplier: int = 1  # 1000 where the format prints «тыс.» after the number as it is held
    mask: str = ""  # as `000-000`: a whole number is shown with all these digits


PLAIN, DATE, PERCENT = Style(), Style(is_date=True), Style(is_percent=True)


@lru_cache(maxsize=1024)
def read_style(number_format: str) -> Style:
    """Read one of Excel's number formats, by its section for positive numbers."""
    signs = shown = symbol = ""
    for token in _TOKEN.finditer(number_format[:_LONGEST_FORMAT]):
        if token["sign"] == ";":
            break
        signs += token["sign"] or ""
        symbol += token["currency"] or ""
        shown += token["sign"] or token["text"] or token["escaped"] or ""
    if "%" in signs:
        return PERCENT
    if re.search("[dmyhs]", signs, re.IGNORECASE):
        return DATE
    words = re.sub("[0#?]", " ", shown)
    currency = currency_shown(symbol) or symbol.strip() or currency_shown(words)
    # Each comma after the last digit divides what is shown by a thousand: the number itself is whole.
    is_scaled = re.search(r"[0#?],+[^0#?]*$", signs)
    multiplier = 1 if is_scaled else _multiplier_shown(words)
    is_mask = shown.count("0") > 1 and re.fullmatch("0[0 -]*", shown.strip())
    style = Style(currency=currency, multiplier=multiplier, mask=shown.strip() if is_mask else "")
    return PLAIN if style == PLAIN else style


def currency_shown(text: str) -> str:
    """Name the currency that a format's text shows, by its ISO code where it has one."""
    if code := _CURRENCY_CODE.search(text):
        return code[0]
    for currency, signs in reversed(_CURRENCY_SIGNS.items()):  # the rouble last: «бел. руб.» is another's
        if re.search(signs, text, re.IGNORECASE):
            return currency
    return ""


def _multiplier_shown(text: str) -> int:
    for multiplier, word in MULTIPLIER_WORDS.items():
        if word.rstrip(".") in text.lower():
            return multiplier
    return 1


def number_cell(value: float, style: Style = PLAIN, serial_year: int = 1900) -> Cell:
    number = decimal_of_float(value * 100 if style.is_percent else value)
    if not number.is_finite() or abs(number.adjusted()) > 2 * MAX_DIGITS:
        return str(number)
    if style.is_date:
        return _date_cell(value, serial_year)
    if style.is_percent:
        return PercentCell(number)
    number = Decimal(f"{number:f}")
    if style.currency or style.multiplier > 1:
        return AmountCell(number, style.currency, style.multiplier)
    return _padded(number, style.mask) if style.mask else number


def moment_cell(moment: datetime) -> date | datetime:
    return moment.date() if moment.time() == time() else moment


def _padded(number: Decimal, mask: str) -> Cell:
    """Write a code such as an INN as its format shows it, unless the number alone says the same."""
    digits, width = str(number), mask.count("0")
    if not digits.isdigit() or len(digits) > width or (len(digits) == width and "-" not in mask):
        return number
    return mask.replace("0", "{}").format(*digits.zfill(width))


def _date_cell(days: float, serial_year: int) -> Cell:
    epoch = SERIAL_EPOCHS[serial_year]
    if serial_year == 1900 and int(days) == _FALSE_LEAP_DAY:
        return "29.02.1900"
    if serial_year == 1900 and 1 <= days < _FALSE_LEAP_DAY:
        epoch += timedelta(days=1)
    try:
        moment = epoch + timedelta(seconds=round(days * SECONDS_IN_DAY))
    except OverflowError:
        return BrokenCell("########")  # as Excel shows a date that it cannot
    return moment.time() if 0 <= days < 1 else moment_cell(moment)
