"""A workbook's sheet, parsed once and put aside, since parsing is slow and a table is gone through twice."""

import pickle
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from tempfile import SpooledTemporaryFile
from typing import Any
from weakref import finalize

from office.parsing.errors import Unreadable
from office.spreadsheets import limits
from office.spreadsheets.formats.sheet import Markup, Sheet, SheetRow

Parser = Callable[[Markup], Iterator[SheetRow]]  # yields a sheet's rows, and notes its markup on the way

_BATCH_ROWS = 1_000
_BATCH_CHARACTERS = 1_000_000
_KEPT_IN_MEMORY = 256 * 1024  # bytes of a sheet; more go to a temporary file
_is_text = str.__instancecheck__


def parsed_once(name: str, parse: Parser, **options: Any) -> Sheet:
    """Make a sheet that is parsed as far as its rows are asked for. `options` are other fields of `Sheet`."""
    kept = _KeptSheet(parse)
    return replace(Sheet(name or "1", kept.rows, markup=kept.markup, serial_year=1900), **options)


def parsed_now(name: str, parse: Parser, **options: Any) -> Sheet:
    """Make a sheet of a format whose sheets follow each other in one stream. A fault waits until it is read."""
    sheet = parsed_once(name, parse, **options)
    with suppress(Unreadable):
        sheet.markup()
    return sheet


class _KeptSheet:
    def __init__(self, parse: Parser) -> None:
        self._markup = Markup()
        self._unparsed = _batches(parse(self._markup))
        self._file = SpooledTemporaryFile(_KEPT_IN_MEMORY)  # noqa: SIM115 - closed with its sheet
        self._ends = [0]  # of each batch in the file
        self._refusal: Unreadable | None = None
        finalize(self, self._file.close)

    def rows(self) -> Iterator[SheetRow]:
        for position in count(1):
            if position == len(self._ends) and not self._parse_more():
                return
            self._file.seek(self._ends[position - 1])
            packed = self._file.read(self._ends[position] - self._ends[position - 1])
            yield from map(SheetRow._make, pickle.loads(zlib.decompress(packed)))

    def markup(self) -> Markup:
        while self._parse_more():
            pass
        return self._markup

    def _parse_more(self) -> bool:
        if self._refusal:
            raise self._refusal
        try:
            batch = next(self._unparsed, [])
        except Unreadable as error:
            self._refusal = error
            raise
        if batch:
            self._file.seek(self._ends[-1])
            self._file.write(zlib.compress(pickle.dumps(list(map(tuple, batch)), pickle.HIGHEST_PROTOCOL), level=1))
            self._ends.append(self._file.tell())
        return bool(batch)


def _batches(rows: Iterator[SheetRow]) -> Iterator[list[SheetRow]]:
    """Yield the filled rows within the limits: a small workbook can repeat one long text in every cell."""
    batch: list[SheetRow] = []
    filled = characters = batch_start = 0
    try:
        for row in rows:
            texts: list[Any] = list(filter(_is_text, row.cells))
            text = "".join(texts)
            if len(texts) == len(row.cells) and not text.strip():
                continue
            filled += 1
            characters += len(text)
            if len(text) > limits.MAX_ROW_LENGTH:
                raise limits.too_long(row.number)
            if characters > limits.MAX_FILE_SIZE:
                raise limits.too_large_unpacked(limits.MAX_FILE_SIZE)
            if filled > limits.MAX_WORKBOOK_ROWS + limits.MAX_OTHER_ROWS:
                raise limits.too_many_rows(limits.MAX_WORKBOOK_ROWS)
            batch.append(row)
            # The first batch is short: it is all that is needed to choose among the sheets.
            if filled % _BATCH_ROWS == limits.MAX_TOP_ROWS or characters - batch_start > _BATCH_CHARACTERS:
                yield batch
                batch, batch_start = [], characters
    except Unreadable:
        if batch:  # the rows above a fault still tell whether this sheet is the one to read
            yield batch
        raise
    if batch:
        yield batch
