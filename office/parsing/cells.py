"""The spreadsheet cells that no built-in type can stand for."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal

from office.parsing.errors import Unreadable, quoted
from office.text import Message

EXCEL_ERRORS = frozenset(
    {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"}
    | {"#ДЕЛ/0!", "#Н/Д", "#ИМЯ?", "#ПУСТО!", "#ЧИСЛО!", "#ССЫЛКА!", "#ЗНАЧ!"}
)
ERRORS_BY_CODE = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_is_placeholder = re.compile(
    r"\s*(?:[-–—−]{1,3}|\.\s*\.(?:\s+:\s*:)?|01\.01\.0001(?:\s+0?0:00(?::00)?)?|0001-01-01(?:[ T]00:00(?::00)?)?)\s*"
).fullmatch
MULTIPLIER_WORDS = {10**3: "тыс.", 10**6: "млн", 10**9: "млрд"}


@dataclass(frozen=True, slots=True)
class PercentCell:
    """A cell that shows 2,5% and holds 0.025. `shown` is 2.5."""

    shown: Decimal

    def __str__(self) -> str:
        return f"{self.shown:f}%"


@dataclass(frozen=True, slots=True)
class AmountCell:
    """A number whose format shows a currency, or «тыс.» or «млн» after the number as it is held."""

    number: Decimal  # as it is held
    currency: str  # an ISO code, a sign that has none, or ""
    multiplier: int = 1  # 1000 for «тыс.»

    @property
    def unit(self) -> str:
        return write_unit(self.multiplier, self.currency)

    def __str__(self) -> str:
        return f"{self.number:f} {self.unit}"


@dataclass(frozen=True, slots=True)
class BrokenCell:
    """An error such as `#DIV/0!`, or a formula such as `=A1*2` that was saved without its value."""

    text: str

    def __str__(self) -> str:
        return self.text


Cell = str | Decimal | bool | date | datetime | time | PercentCell | AmountCell | BrokenCell | None


def write_unit(multiplier: int, currency: str) -> str:
    return f"{MULTIPLIER_WORDS.get(multiplier, '')} {currency}".strip()


def decimal_of_float(value: float) -> Decimal:
    """Convert a float to the number that a spreadsheet shows: 15 digits, without the binary noise."""
    number = Decimal(f"{value:.15g}")
    if number.is_finite() and 15 <= number.adjusted() < 30:
        return Decimal(f"{number:f}")  # without the exponent
    return number


def refuse_broken(value: object) -> None:
    """Raise `Unreadable` if the value is a spreadsheet's error, or a formula with no saved value."""
    if isinstance(value, BrokenCell) and value.text.startswith("="):
        raise Unreadable(
            Message(
                "the formula {value} has no saved value: open the file in Excel and save it again.",
                value=quoted(value),
            )
        )
    if isinstance(value, BrokenCell) or (isinstance(value, str) and value.strip() in EXCEL_ERRORS):
        raise Unreadable(Message("the cell holds the spreadsheet error {value}.", value=quoted(value)))


def is_blank(cell: object) -> bool:
    return not cell.strip() if isinstance(cell, str) else cell is None


def is_placeholder(cell: object) -> bool:
    """Tell whether a cell stands for an empty one: a dash, or the empty date of 1C."""
    if isinstance(cell, str):
        return bool(_is_placeholder(cell))
    return isinstance(cell, date) and cell.toordinal() == 1


def is_empty(cell: object) -> bool:
    """Tell whether a cell is blank, or stands for a blank one."""
    return is_blank(cell) or is_placeholder(cell)


def cell_text(cell: Cell) -> str:
    """Write a cell as text without stray spaces, for a name, a contract's number or a heading."""
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, AmountCell):
        return f"{cell.number:f}"
    return "" if cell is None else " ".join(str(cell).split())
