"""Currencies as accounting systems name them."""

from decimal import Decimal

from office.parsing.cells import refuse_broken
from office.parsing.choices import match_key
from office.parsing.text import read_text

_LONGEST_TEXT = 100
_SPELLINGS = {
    "RUB": ("₽", "р", "руб", "рубль", "рубли", "российский рубль", "rur", "643", "810"),
    "USD": ("$", "долл", "долл. сша", "доллар", "доллары", "доллар сша", "доллары сша", "840"),
    "EUR": ("€", "евро", "euro", "978"),
}


def read_currency(value: object) -> str:
    """Read an ISO code in any case, or a usual name of the rouble, the dollar or the euro. Any other text is kept."""
    refuse_broken(value)
    text = read_text(str(value) if isinstance(value, Decimal) else value, _LONGEST_TEXT)
    spelling = match_key(text).rstrip(".")
    for code, spellings in _SPELLINGS.items():
        if spelling in map(match_key, (code, *spellings)):
            return code
    return text.upper()
