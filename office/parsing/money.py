"""Sums of money as people and accounting systems write them: `1,5 млн`, `1 000-00`, `(500,00)`, `30 000 €`."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from office.parsing.cells import AmountCell
from office.parsing.conventions import UNSETTLED, Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.numbers import parse_settled, read_numeric, read_whole, tidy
from office.parsing.units import Unit, split_sum, unit_shown, with_decimal_kopecks
from office.text import ROUBLES, Message
from office.text.figures import EXACT

_Value = TypeVar("_Value")

_CLEAN = r"[0-9]{1,15}(?:\.[0-9]{1,2})?"
_is_clean = re.compile(_CLEAN).fullmatch
_are_clean = re.compile(rf"(?:{_CLEAN}\n)*+").fullmatch
_are_clean_whole = re.compile(r"(?:[0-9]{1,15}\n)*+").fullmatch
_KOPECKS_AFTER_DASH = re.compile(r"(?P<whole>-?[0-9][0-9 ]*)[-=](?P<kopecks>[0-9]{2})")


def read_money(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read roubles, to at most two decimals. Whether they are positive, or too many, is for the caller to say."""
    return read_money_in(ROUBLES, value, conventions)


def read_money_in(currency: str, value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read money as `read_money` does, in this currency."""
    amount = read_any_money(value, conventions)
    refuse_other_currency(value, currency, conventions)
    return amount


def read_any_money(value: object, conventions: Conventions = UNSETTLED) -> Decimal:
    """Read money in whatever currency it shows. The caller must then call `refuse_other_currency`."""
    if isinstance(value, str) and _is_clean(value):
        return scaled(Decimal(value), conventions.unit.multiplier) if conventions.unit else Decimal(value)
    number = scaled(_read_figure(value, conventions), _multiplier_of(value, conventions) or 1)
    whole, _, kopecks = f"{number:f}".partition(".")
    if len(kopecks) <= 2:
        return number
    if kopecks[2:].strip("0"):
        raise Unreadable(Message("{value} has a fraction of a kopeck.", value=quoted(value)))
    return Decimal(f"{whole}.{kopecks[:2]}")


def currency_of(value: object, conventions: Conventions) -> str:
    """Return the currency that a sum's text, its cell's format or its column shows. Empty where none does."""
    return unit_shown(value).currency or (conventions.unit.currency if conventions.unit else "")


def refuse_other_currency(value: object, currency: str, conventions: Conventions) -> None:
    """Refuse a sum that shows another currency, since it would be misread."""
    shown = currency_of(value, conventions)
    if shown and shown != currency:
        why = Message(
            "{value} is in {shown}, but a sum in {currency} is needed.",
            value=quoted(value),
            shown=shown,
            currency=currency,
        )
        raise Unreadable(why)


def read_in_unit(
    unit: Unit, reader: Callable[[object, Conventions], _Value], value: object, conventions: Conventions = UNSETTLED
) -> _Value:
    """Read a figure that is measured in a unit of money. One that is given in another unit is converted."""
    refuse_other_currency(value, unit.currency, conventions)
    multiplier = _multiplier_of(value, conventions)
    if multiplier is None:
        return reader(value, conventions)
    return reader(scaled(_read_figure(value, conventions), multiplier, unit.multiplier), conventions)


def scaled(figure: Decimal, multiplier: int, divisor: int = 1) -> Decimal:
    """Multiply and divide by powers of ten. `1.5` million is 1500000, with no decimals."""
    if multiplier == divisor:
        return figure
    return read_numeric(figure.scaleb(len(str(multiplier)) - len(str(divisor)), EXACT).normalize(EXACT))


def read_clean(cells: Sequence[Any], reader: Callable[..., object]) -> list[Any] | None:
    """Read many cells at once, as the reader would where no unit is named. Return None unless all are bare digits."""
    if reader is not read_whole and reader is not read_any_money:
        return None
    texts = list(map(str, cells))
    lines = "\n".join([*texts, ""])
    if lines.count("\n") != len(texts):
        return None
    if reader is read_whole:
        return list(map(int, texts)) if _are_clean_whole(lines) else None
    return list(map(Decimal, texts)) if _are_clean(lines) else None


def _multiplier_of(value: object, conventions: Conventions) -> int | None:
    """Return what a figure is to be multiplied by: its own unit's, or else its column's. None where neither has one."""
    own, column = unit_shown(value), conventions.unit
    if own.multiplier > 1:
        return own.multiplier
    if own.currency and column and column.multiplier > 1:
        why = Message(
            "{value} is ambiguous: the cell and its column name different units. Keep one.", value=quoted(value)
        )
        raise Unreadable(why)
    if column:
        return column.multiplier
    return 1 if own.currency and not isinstance(value, AmountCell) else None


def _read_figure(value: object, conventions: Conventions) -> Decimal:
    """Read a sum without its unit: 1.5 for `1,5 млн руб.`."""
    if not isinstance(value, str):
        return read_numeric(value)
    figure, unit = split_sum(with_decimal_kopecks(tidy(value)))
    if figure.startswith("(") and figure.endswith(")") and figure[1:2].isdigit():  # an accountant's minus
        figure = f"-{figure[1:-1]}"
    if unit.multiplier == 1:  # «10-20 млн» is a range
        figure = _without_dash(figure)
    return parse_settled(figure, value, conventions)


def _without_dash(figure: str) -> str:
    """Rewrite `1 000-50` as `1 000,50`. `10-20` may be a range, and is left to be refused."""
    match = _KOPECKS_AFTER_DASH.fullmatch(figure)
    if match is None or abs(int(match["whole"].replace(" ", ""))) < int(match["kopecks"]):
        return figure
    return f"{match['whole']},{match['kopecks']}"
