"""Encrypted workbooks. Excel encrypts one that is only protected against edits too, with a password that it knows."""

from io import BytesIO

from office.spreadsheets.formats.sheet import encrypted

_DEFAULT_PASSWORD = "VelvetSweatshop"  # published in [MS-OFFCRYPTO]
_MOST_HASHING_ROUNDS = 1_000_000  # Excel asks for a tenth of this; a file may ask for hours of them


def decrypted(content: bytes) -> bytes:
    """Return a compound file as it is, or decrypted. One with a password of its own is refused."""
    from msoffcrypto import OfficeFile  # slow to import, and seldom needed

    try:
        file = OfficeFile(BytesIO(content))
        is_encrypted = file.is_encrypted()
    except Exception:  # the reader of xls says better what is wrong
        is_encrypted = False
    if not is_encrypted:
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise encrypted()
        return content
    if file.format == "ooxml" and file.info.get("spinValue", 0) > _MOST_HASHING_ROUNDS:
        raise encrypted()
    plain = BytesIO()
    try:
        file.load_key(password=_DEFAULT_PASSWORD)
        file.decrypt(plain)
    except Exception as error:
        raise encrypted() from error
    return plain.getvalue()
