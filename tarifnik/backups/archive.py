"""The backup file: JSON lines in gzip, written and read as a stream.

{"tarifnik_backup": 1, "created": "…", "migrations": [["accounts", "0001_initial"], …]}
{"table": "accounts_user", "columns": ["id", …], "last_id": 4}
[1, …]                          a row; more rows and more tables follow
{"sha256": "…"}                 of all the lines above
"""

import gzip
import json
import os
import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from hashlib import sha256
from itertools import chain
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.core.management.base import CommandError

FORMAT = 1

_FORMAT_KEY = "tarifnik_backup"
_OPENING = f'{{"{_FORMAT_KEY}":'.encode()
_COMPRESSION = 3  # most of a backup is PDFs, which harder work would not shrink

Record = dict[str, Any] | list[Any]


def write_archive(path: Path, header: dict[str, Any], records: Iterable[Record]) -> None:
    """Write a backup. The file appears whole or not at all, and only its owner may read it."""
    if path.exists() and not _is_replaceable(path):
        raise CommandError(f"{path} is already there and is not a backup, so it is left alone. Choose another name.")
    with NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", delete=False) as partial:
        try:
            with gzip.GzipFile("", "wb", _COMPRESSION, partial, mtime=0) as stream:
                digest = sha256()
                for record in chain([{_FORMAT_KEY: FORMAT, **header}], records):
                    line = _encode_line(record)
                    digest.update(line)
                    stream.write(line)
                stream.write(_encode_line({"sha256": digest.hexdigest()}))
            partial.flush()
            os.fsync(partial.fileno())
            Path(partial.name).replace(path)
        finally:
            Path(partial.name).unlink(missing_ok=True)


def check_archive(path: Path) -> dict[str, Any]:
    """Read a backup to its end, refuse it unless it is whole, and return its header."""
    with closing(_read_lines(path)) as lines:
        first = next(lines, b"")
        header: dict[str, Any] = _decode_line(path, first)
        file_format = header[_FORMAT_KEY]
        if file_format != FORMAT:
            raise CommandError(f"{path} is in format {file_format}, from a later release. Upgrade Tarifnik first.")
        digest, last = sha256(), first
        for line in lines:
            digest.update(last)
            last = line
    if last != _encode_line({"sha256": digest.hexdigest()}):
        raise _damaged_file_error(path, "its checksum does not match")
    return header


def read_records(path: Path) -> Iterator[Record]:
    """Yield each table's heading, and then its rows."""
    for line in _read_lines(path):
        record = _decode_line(path, line)
        if isinstance(record, list) or "table" in record:
            yield record


def _encode_line(record: Record) -> bytes:
    return json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


def _read_lines(path: Path) -> Generator[bytes, None, None]:
    if not _opens_as_backup(path):
        raise CommandError(f"{path} is not a Tarifnik backup, or its beginning is damaged.")
    try:
        with gzip.open(path) as stream:
            yield from stream
    except EOFError:
        raise _damaged_file_error(path, "it is cut short") from None
    except (gzip.BadGzipFile, zlib.error) as error:
        raise _damaged_file_error(path, str(error)) from None


def _decode_line(path: Path, line: bytes) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        raise _damaged_file_error(path, "a line cannot be read") from None


def _opens_as_backup(path: Path) -> bool:
    try:
        with gzip.open(path) as stream:
            return stream.read(len(_OPENING)) == _OPENING
    except (EOFError, gzip.BadGzipFile, zlib.error):
        return False


def _is_replaceable(path: Path) -> bool:
    return path.is_file() and (path.stat().st_size == 0 or _opens_as_backup(path))


def _damaged_file_error(path: Path, how: str) -> CommandError:
    return CommandError(f"{path} is damaged: {how}.")
