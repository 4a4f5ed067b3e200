"""Files in the database, a piece at a time, so that none is ever held in memory."""

import zlib
from collections.abc import Iterator
from functools import partial
from io import SEEK_CUR, SEEK_END, SEEK_SET, BufferedReader, RawIOBase
from typing import IO, Any

from office.spreadsheets.limits import MEGABYTE
from underwriting.portfolio.models import Piece, StoredFile

PIECE_SIZE = MEGABYTE
_BUFFER_SIZE = 64 * 1024


def split_into_pieces(stored: StoredFile, source: IO[bytes]) -> Iterator[Piece]:
    """Yield the file's pieces unsaved, for a transaction each: a long one would hold up all of SQLite."""
    source.seek(0)
    for position, content in enumerate(iter(partial(source.read, PIECE_SIZE), b"")):
        yield Piece(file=stored, position=position, content=zlib.compress(content, level=1))


def open_stored(stored: StoredFile) -> IO[bytes]:
    """Open a stored file. Reading raises `Piece.DoesNotExist` once the file has been deleted."""
    return BufferedReader(_PieceReader(stored), _BUFFER_SIZE)


class _PieceReader(RawIOBase):
    def __init__(self, stored: StoredFile) -> None:
        self.stored = stored
        self.offset = 0
        self.held_position, self.held = -1, b""

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = SEEK_SET) -> int:
        offset += {SEEK_SET: 0, SEEK_CUR: self.offset, SEEK_END: self.stored.size}[whence]
        if offset < 0:
            raise OSError("A file has no negative offsets.")
        self.offset = offset
        return offset

    def readinto(self, buffer: Any) -> int:
        if self.offset >= self.stored.size:
            return 0
        position, start = divmod(self.offset, PIECE_SIZE)
        if position != self.held_position:
            self.held = zlib.decompress(self.stored.pieces.get(position=position).content)
            self.held_position = position
        part = self.held[start : start + len(buffer)]
        buffer[: len(part)] = part
        self.offset += len(part)
        return len(part)
