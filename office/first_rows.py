"""Finding repeated rows among millions, in a quarter of the memory that a dictionary would take."""

from array import array

_MASK = (1 << 64) - 1


class FirstRows:
    """The number of the first row that had each hash. It is a hash table in two flat arrays."""

    def __init__(self) -> None:
        self._count = 0
        self._hashes, self._rows = array("Q", [0]) * 1024, array("I", [0]) * 1024

    def setdefault(self, digest: int, row: int) -> int:
        """Return the first row with these lowest 64 bits, which is this one if they are new. Rows count from 1."""
        digest &= _MASK
        place = digest % (len(self._rows) - 1)
        while self._rows[place]:
            if self._hashes[place] == digest:
                return self._rows[place]
            place = (place + 1) % len(self._rows)
        self._hashes[place], self._rows[place] = digest, row
        self._count += 1
        if 3 * self._count > 2 * len(self._rows):
            self._grow()
        return row

    def _grow(self) -> None:
        entries, size = zip(self._hashes, self._rows, strict=True), 2 * len(self._rows)
        self._count, self._hashes, self._rows = 0, array("Q", [0]) * size, array("I", [0]) * size
        for digest, row in entries:
            if row:
                self.setdefault(digest, row)
