"""Keeps what was read from a file in the page between two steps, so that no web process has to hold it."""

from typing import Any

from django.core import signing


def pack(data: object, purpose: str) -> str:
    """Compress and sign JSON data, for a hidden input."""
    return signing.dumps(data, salt=purpose, compress=True)


def unpack(packed: str, purpose: str) -> Any:
    """Return the data that `pack` was given for the same purpose, or None."""
    try:
        return signing.loads(packed, salt=purpose)
    except signing.BadSignature:
        return None
