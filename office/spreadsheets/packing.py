"""Rows and other data as compressed JSON with their types kept, to wait in memory or in the database."""

import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from typing import Any

from office.parsing.cells import AmountCell, BrokenCell, PercentCell
from office.spreadsheets.formats.sheet import SheetRow
from office.text import LANGUAGES, ROUBLES, Money, Text


def _read_money(text: str) -> Money:
    """Read "12.50 USD". Release 1.0.0 packed roubles only, without their code."""
    amount, _, currency = text.partition(" ")
    return Money(Fraction(amount) if "/" in amount else Decimal(amount), currency or ROUBLES)


def _read_amount(text: str) -> AmountCell:
    number, multiplier, currency = text.split(" ", 2)
    return AmountCell(Decimal(number), currency, int(multiplier))


# A value that JSON has no type for becomes {"$tag": "text"}.
_WRITERS: dict[type, Callable[[Any], dict[str, str]]] = {
    Decimal: lambda number: {"$number": str(number)},
    Fraction: lambda number: {"$fraction": str(number)},
    Money: lambda money: {"$money": f"{money.amount} {money.currency}"},
    PercentCell: lambda cell: {"$percent": str(cell.shown)},
    AmountCell: lambda cell: {"$amount": f"{cell.number} {cell.multiplier} {cell.currency}"},
    BrokenCell: lambda cell: {"$broken": cell.text},
    date: lambda day: {"$date": day.isoformat()},
    datetime: lambda moment: {"$datetime": moment.isoformat()},
    time: lambda clock: {"$time": clock.isoformat()},
}
_READERS: dict[str, Callable[[Any], object]] = {
    "$number": Decimal,
    "$fraction": Fraction,
    "$money": _read_money,
    "$percent": lambda text: PercentCell(Decimal(text)),
    "$amount": _read_amount,
    "$broken": BrokenCell,
    "$date": date.fromisoformat,
    "$datetime": datetime.fromisoformat,
    "$time": time.fromisoformat,
    "$text": lambda texts: Text(*texts),
}
_BATCH_CHARACTERS = 4_000_000


def pack(data: object) -> bytes:
    """Compress what JSON holds, with cells, fractions and `Money` among it.

    Any other wording comes back as a `Text`. A user's text must not be a key of a dictionary, since it could pass for
    a tag.
    """
    text = json.dumps(data, default=_write, ensure_ascii=False, separators=(",", ":"))
    return zlib.compress(text.encode(errors="surrogatepass"), level=1)


def unpack(packed: bytes | memoryview) -> Any:
    return json.loads(zlib.decompress(packed), object_hook=_read)


def pack_rows(rows: Iterable[tuple[int, Sequence[object]]]) -> bytes:
    return pack(list(rows))


def unpack_rows(packed: bytes | memoryview) -> list[SheetRow]:
    return [SheetRow(*row) for row in unpack(packed)]


def in_batches(rows: Iterable[SheetRow], size: int) -> Iterator[list[SheetRow]]:
    """Yield at most `size` rows at a time, and fewer where rows are so long that they would fill the memory."""
    batch: list[SheetRow] = []
    characters = 0
    for row in rows:
        batch.append(row)
        characters += _text_length(row)
        if len(batch) == size or characters > _BATCH_CHARACTERS:
            yield batch
            batch, characters = [], 0
    if batch:
        yield batch


def _text_length(row: SheetRow) -> int:
    return sum([len(cell) for cell in row.cells if type(cell) is str])


def _write(value: Any) -> Mapping[str, object]:
    if writer := _WRITERS.get(type(value)):
        return writer(value)
    return {"$text": [value.in_language(language) for language in LANGUAGES]}


def _read(mapping: dict[str, Any]) -> object:
    tag = next(iter(mapping), "")
    return _READERS[tag](mapping[tag]) if tag in _READERS else mapping
