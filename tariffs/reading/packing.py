"""Rows as compressed JSON with their cells' types kept, to wait in memory or in the database."""

import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from tariffs.language import Money
from tariffs.reading.cells import BrokenCell, PercentCell
from tariffs.reading.formats.sheet import Row

# A cell that JSON has no type for becomes {"tag": "text"}.
_WRITERS: dict[type, Callable[[Any], dict[str, str]]] = {
    Decimal: lambda number: {"number": str(number)},
    Money: lambda money: {"money": str(money.amount)},
    PercentCell: lambda cell: {"percent": str(cell.shown)},
    BrokenCell: lambda cell: {"broken": cell.text},
    date: lambda day: {"date": day.isoformat()},
    datetime: lambda moment: {"datetime": moment.isoformat()},
    time: lambda clock: {"time": clock.isoformat()},
}
_READERS: dict[str, Callable[[str], object]] = {
    "number": Decimal,
    "money": lambda text: Money(Decimal(text)),
    "percent": lambda text: PercentCell(Decimal(text)),
    "broken": BrokenCell,
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
    "time": time.fromisoformat,
}
_BATCH_CHARACTERS = 4_000_000


def pack_rows(rows: Iterable[tuple[int, Sequence[object]]]) -> bytes:
    """Numbered rows of cells. Whole numbers and `Money` may stand among the cells too."""
    text = json.dumps(list(rows), default=_write, ensure_ascii=False, separators=(",", ":"))
    return zlib.compress(text.encode(errors="surrogatepass"), level=1)


def unpack_rows(packed: bytes | memoryview) -> list[Row]:
    return [Row(*row) for row in json.loads(zlib.decompress(packed), object_hook=_read)]


def in_batches(rows: Iterable[Row], size: int) -> Iterator[list[Row]]:
    """At most `size` rows at a time, and fewer where rows are so long that they would fill the memory."""
    batch: list[Row] = []
    characters = 0
    for row in rows:
        batch.append(row)
        characters += text_length(row)
        if len(batch) == size or characters > _BATCH_CHARACTERS:
            yield batch
            batch, characters = [], 0
    if batch:
        yield batch


def text_length(row: Row) -> int:
    return sum([len(cell) for cell in row.cells if type(cell) is str])


def _write(cell: object) -> dict[str, str]:
    return _WRITERS[type(cell)](cell)


def _read(tagged: dict[str, str]) -> object:
    tag, text = tagged.popitem()
    return _READERS[tag](text)
