"""A workbook's sheet, parsed once and kept compressed, since parsing is slow and a table is gone through twice."""

import pickle
import zlib
from collections.abc import Callable, Iterator
from itertools import count

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow

Parser = Callable[[Markup], Iterator[SheetRow]]  # yields a sheet's rows, and notes its markup on the way

_BATCH_ROWS = 500
_BATCH_CHARACTERS = 1_000_000


def parsed_once(name: str, parse: Parser, hidden: bool = False, count_filled_rows: Callable[[], int] = int) -> Sheet:
    kept = _KeptSheet(parse)
    return Sheet(name or "1", kept.rows, hidden, count_filled_rows=count_filled_rows, markup=kept.markup)


class _KeptSheet:
    def __init__(self, parse: Parser) -> None:
        self._markup = Markup()
        self._unparsed = _batches(parse(self._markup))
        self._kept: list[bytes] = []
        self._refusal: Unreadable | None = None

    def rows(self) -> Iterator[SheetRow]:
        for position in count():
            if position < len(self._kept):
                yield from pickle.loads(zlib.decompress(self._kept[position]))
            elif batch := self._parse_more():
                yield from batch
            else:
                return

    def markup(self) -> Markup:
        while self._parse_more():
            pass
        return self._markup

    def _parse_more(self) -> list[SheetRow]:
        if self._refusal:
            raise self._refusal
        try:
            batch = next(self._unparsed, [])
        except Unreadable as error:
            self._refusal = error
            raise
        if batch:
            self._kept.append(zlib.compress(pickle.dumps(batch, pickle.HIGHEST_PROTOCOL), level=1))
        return batch


def _batches(rows: Iterator[SheetRow]) -> Iterator[list[SheetRow]]:
    """Yield the filled rows within the limits: a small workbook can repeat one long text in every cell."""
    batch: list[SheetRow] = []
    filled = characters = batch_start = 0
    try:
        for row in rows:
            texts = [cell for cell in row.cells if type(cell) is str]
            text = "".join(texts)
            if len(texts) == len(row.cells) and not text.strip():
                continue
            filled += 1
            characters += len(text)
            if len(text) > limits.MAX_ROW_LENGTH:
                raise limits.too_long(row.number)
            if characters > limits.MAX_FILE_SIZE:
                raise limits.too_large_unpacked(limits.MAX_FILE_SIZE)
            if filled > limits.MAX_WORKBOOK_ROWS + 2 * limits.MAX_TITLE_ROWS:
                raise limits.too_many_rows(limits.MAX_WORKBOOK_ROWS)
            batch.append(row)
            if len(batch) == _BATCH_ROWS or characters - batch_start > _BATCH_CHARACTERS:
                yield batch
                batch, batch_start = [], characters
    except Unreadable:
        if batch:  # the rows above a fault still tell whether this sheet is the one to read
            yield batch
        raise
    if batch:
        yield batch
